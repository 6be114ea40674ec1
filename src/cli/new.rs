//! `gemcheck new`

use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use super::progress::Terminal;
use super::{Failure, console};
use crate::project::Settings;
use crate::project::scaffold::{Choices, NO_ACCOUNT, Plan, Scaffolded};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to create [default: equip --directory itself]
    name: Option<String>,

    /// Where to start from
    #[arg(long, value_name = "FOLDER", default_value = ".")]
    directory: PathBuf,

    /// The model file; one from elsewhere is copied in [default: model/NAME.yml or .xml if there is one, else model.xml]
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,

    /// The GitHub user or organisation that will own the repository
    #[arg(long, alias = "github_username", value_name = "NAME")]
    github_username: Option<String>,

    /// The repository's name on GitHub [default: the folder's]
    #[arg(long, alias = "github_repository", value_name = "NAME")]
    github_repository: Option<String>,

    /// The branch for results [default: gh-pages]
    #[arg(long, value_name = "BRANCH")]
    deployment: Option<String>,

    /// Where the workflow finds gemcheck [default: <github-username>/gemcheck@main]
    #[arg(long, value_name = "OWNER/REPO@REF")]
    action: Option<String>,

    /// Write .gitlab-ci.yml instead of a workflow for GitHub
    #[arg(long)]
    gitlab: bool,

    /// Accepted for memote's sake; has no effect
    #[arg(long)]
    replay: bool,
}

/// Asks on a terminal; elsewhere, and for an empty answer, gives nothing.
fn ask(question: &str) -> Result<Option<String>, Failure> {
    if !std::io::stdin().is_terminal() || !std::io::stderr().is_terminal() {
        return Ok(None);
    }
    write!(std::io::stderr(), "{question}: ")?;
    let mut answer = String::new();
    std::io::stdin().read_line(&mut answer)?;
    Ok(Some(answer.trim().to_owned()).filter(|answer| !answer.is_empty()))
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    if arguments.replay {
        console::note("--replay has no effect: give the answers as flags");
    }
    let (choices, settings) = choices(arguments)?;
    let plan = Plan::new(choices, &settings)?;
    let done = plan.carry_out()?;

    let mut out = String::new();
    for (name, is_new) in &done.files {
        out += &format!("{} {name}\n", if *is_new { "Created" } else { "Kept   " });
    }
    if done.is_branch_new {
        out += &format!("Created the branch {}\n", plan.deployment.branch);
    }
    Ok(console::print(&format!("{out}\nNext:\n{}", next_steps(&plan, &done)))?)
}

/// Asks for what neither the flags nor the folder's own settings give.
fn choices(arguments: &Arguments) -> Result<(Choices, Settings), Failure> {
    let name = match &arguments.name {
        None if !arguments.directory.join(".git").exists() => {
            ask("Folder to create (leave empty to use this one)")?
        }
        name => name.clone(),
    };
    let folder = arguments.directory.join(name.unwrap_or_default());
    let settings = Settings::read(&folder, &Terminal)?;
    let model = match arguments.model.clone().or(settings.own_model()) {
        None => ask("Model file (leave empty for model.xml)")?.map(PathBuf::from),
        given => given,
    };
    let account = match arguments.github_username.clone().or(settings.text("github_username")) {
        None => ask("GitHub user or organisation (may be empty)")?,
        given => given,
    };
    let choices = Choices {
        folder,
        model,
        account,
        repository: arguments.github_repository.clone(),
        deployment: arguments.deployment.clone(),
        action: arguments.action.clone(),
        uses_gitlab: arguments.gitlab,
    };
    Ok((choices, settings))
}

fn next_steps(plan: &Plan, done: &Scaffolded) -> String {
    let is_readme_new = done.files.iter().any(|(name, is_new)| name == "README.md" && *is_new);
    let steps = [
        done.needs_commit.then(|| "Commit the new files.".to_owned()),
        (!done.has_model).then(|| format!("Save the model as {}, and commit it.", plan.model)),
        (!is_readme_new && !plan.uses_gitlab)
            .then(|| format!("Add the badge to your README: {}", plan.badge_line())),
        plan.account.is_none().then(|| format!("Replace {NO_ACCOUNT} in the README and the workflow.")),
        Some(format!("The workflow uses {}: make sure that is a copy of gemcheck on GitHub.", plan.action)),
        Some(format!(
            "Run `gemcheck history` to check each version{}.",
            if plan.uses_gitlab { "" } else { ", and `gemcheck online` to put it on GitHub" }
        )),
    ];
    steps.into_iter().flatten().map(|step| format!("- {step}\n")).collect()
}
