//! `gemcheck new`

use std::fs;
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::config::Config;
use super::{Failure, console};
use crate::repo::github::is_valid_name;
use crate::repo::{Deployment, Repo};
use crate::report::ci::badge;

/// Stands in for an account that the user has not named. GitHub allows no such name.
const NO_ACCOUNT: &str = "YOUR_ACCOUNT";

macro_rules! template {
    ($name:literal) => {
        include_str!(concat!("../../templates/repository/", $name))
    };
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to create [default: equip --directory itself]
    name: Option<String>,

    /// Where to start from
    #[arg(long, value_name = "FOLDER", default_value = ".")]
    directory: PathBuf,

    /// The model file; one from elsewhere is copied in [default: model.xml]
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

fn given_or_asked(given: Option<String>, question: &str) -> Result<Option<String>, Failure> {
    given.map_or_else(|| ask(question), |given| Ok(Some(given)))
}

struct Plan {
    folder: PathBuf,
    /// From `folder`.
    model: String,
    /// The file to copy there.
    outside_model: Option<PathBuf>,
    account: Option<String>,
    repository: String,
    deployment: Deployment,
    action: String,
    has_settings: bool,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    if arguments.replay {
        console::note("--replay has no effect: give the answers as flags");
    }
    let plan = plan(arguments)?;
    fs::create_dir_all(&plan.folder)?;
    let existing = Repo::discover(&plan.folder)?
        .filter(|repo| plan.folder.canonicalize().is_ok_and(|folder| folder == repo.root()));
    let repo = existing.map_or_else(|| Repo::create(&plan.folder), Ok)?;

    let (mut out, mut created) = (String::new(), Vec::new());
    for (name, content) in files(&plan)? {
        let is_new = create(&plan.folder.join(&name), &content)?;
        out += &format!("{} {name}\n", if is_new { "Created" } else { "Kept   " });
        created.extend(is_new.then_some(name));
    }
    if plan.deployment.tips(&repo)?.is_empty() {
        let files = vec![
            (".nojekyll".to_owned(), Vec::new()),
            ("badge.svg".to_owned(), badge::render(None).into_bytes()),
        ];
        plan.deployment.commit(&repo, "Start the branch for results", |_| Ok(files.clone()))?;
        out += &format!("Created the branch {}\n", plan.deployment.branch);
    }
    out += "\nNext:\n";
    let has_model = plan.folder.join(&plan.model).is_file();
    if repo.is_blank()? {
        created.extend(has_model.then(|| plan.model.clone()));
        repo.commit_first(&created, "Set up the model repository")?;
    } else if !created.is_empty() {
        out += "- Commit the new files.\n";
    }
    out += &advice(&plan, has_model, &created);
    Ok(console::print(&out)?)
}

fn plan(arguments: &Arguments) -> Result<Plan, Failure> {
    let name = match &arguments.name {
        None if !arguments.directory.join(".git").exists() => {
            ask("Folder to create (leave empty to use this one)")?
        }
        name => name.clone(),
    };
    let folder = arguments.directory.join(name.unwrap_or_default());
    let config = Config::read(&folder)?;
    let given_model = match (&arguments.model, config.path("model")) {
        (None, None) => ask("Model file (leave empty for model.xml)")?.map(PathBuf::from),
        (flag, setting) => flag.clone().or(setting),
    };
    let (model, outside_model) =
        place_model(&folder, given_model.as_deref().unwrap_or(&folder.join("model.xml")))?;
    let account = given_or_asked(
        arguments.github_username.clone().or(config.text("github_username")),
        "GitHub user or organisation (may be empty)",
    )?;
    let folder_name = std::path::absolute(&folder)?
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(|c: char| !is_valid_name(&format!("a{c}")), "-");
    let repository =
        arguments.github_repository.clone().or(config.text("github_repository")).unwrap_or(folder_name);
    if let Some(name) = account.iter().chain([&repository]).find(|name| !is_valid_name(name)) {
        return Err(Failure::usage(format!("\"{name}\" is not a name that GitHub allows")));
    }
    let action = arguments
        .action
        .clone()
        .unwrap_or_else(|| format!("{}/gemcheck@main", account.as_deref().unwrap_or(NO_ACCOUNT)));
    if !action.contains('@') || !action.split(['/', '@']).all(is_valid_name) {
        return Err(Failure::usage("--action must have the form OWNER/REPO@REF"));
    }
    let deployment = Deployment::new(&arguments.deployment.clone().unwrap_or_else(|| config.deployment()))
        .map_err(Failure::usage)?;
    Ok(Plan {
        folder,
        model,
        outside_model,
        account,
        repository,
        deployment,
        action,
        has_settings: !config.is_empty(),
    })
}

/// The model's name in the folder, and the file to copy if it is not there yet.
fn place_model(folder: &Path, given: &Path) -> Result<(String, Option<PathBuf>), Failure> {
    let resolved = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path));
    let (inside, outside) = match resolved(given)?.strip_prefix(resolved(folder)?) {
        Ok(inside) => (inside.to_owned(), None),
        Err(_) if given.is_file() => (given.file_name().unwrap_or_default().into(), Some(given.to_owned())),
        Err(_) if given.is_relative() && folder.join(given).is_file() => (given.to_owned(), None),
        Err(_) => return Err(Failure::cannot_run(format!("{}: there is no such file", given.display()))),
    };
    let name = inside
        .to_str()
        .filter(|name| !name.contains(char::is_control))
        .ok_or_else(|| Failure::usage("the model's name cannot be written in memote.ini"))?;
    Ok((name.replace(std::path::MAIN_SEPARATOR, "/"), outside))
}

fn badge_line(plan: &Plan) -> String {
    let site =
        format!("https://{}.github.io/{}", plan.account.as_deref().unwrap_or(NO_ACCOUNT), plan.repository);
    format!("[![gemcheck score]({site}/badge.svg)]({site}/)")
}

fn files(plan: &Plan) -> Result<Vec<(String, Vec<u8>)>, Failure> {
    let mut context = tera::Context::new();
    context.insert("model", &plan.model);
    context.insert("account", &plan.account);
    context.insert("repository", &plan.repository);
    context.insert("deployment", &plan.deployment.branch);
    context.insert("action", &plan.action);
    context.insert("badge", &badge_line(plan));
    let templates = [
        ("README.md", template!("README.md")),
        (".gitignore", template!("gitignore")),
        (".github/workflows/gemcheck.yml", template!("workflow.yml")),
        ("data/experiments.yml", template!("experiments.yml")),
        ("data/media/.gitkeep", ""),
        ("data/growth/.gitkeep", ""),
        ("data/essentiality/.gitkeep", ""),
    ];
    // A new memote.ini would override the settings in an existing setup.cfg.
    let settings = (!plan.has_settings).then_some(("memote.ini", template!("memote.ini")));
    let mut files = Vec::new();
    for (name, template) in settings.into_iter().chain(templates) {
        files.push((
            name.to_owned(),
            tera::Tera::one_off(template, &context, false).map_err(Failure::cannot_run)?.into_bytes(),
        ));
    }
    files.extend(
        plan.outside_model.as_ref().map(fs::read).transpose()?.map(|content| (plan.model.clone(), content)),
    );
    Ok(files)
}

/// Returns false, and leaves it alone, if the file exists.
fn create(path: &Path, content: &[u8]) -> Result<bool, Failure> {
    if path.symlink_metadata().is_ok() {
        return Ok(false);
    }
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    crate::output::write_atomically(path, content)?;
    Ok(true)
}

fn advice(plan: &Plan, has_model: bool, created: &[String]) -> String {
    let was_created = |name: &str| created.iter().any(|created| created == name);
    let steps = [
        (!has_model).then(|| format!("Save the model as {}, and commit it.", plan.model)),
        (!was_created("README.md")).then(|| format!("Add the badge to your README: {}", badge_line(plan))),
        plan.account.is_none().then(|| format!("Replace {NO_ACCOUNT} in the README and the workflow.")),
        Some(format!("The workflow uses {}: make sure that is a copy of gemcheck on GitHub.", plan.action)),
        Some(
            "Run `gemcheck history` to check each version, and `gemcheck online` to put it on GitHub."
                .to_owned(),
        ),
    ];
    steps.into_iter().flatten().map(|step| format!("- {step}\n")).collect()
}
