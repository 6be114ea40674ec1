//! `gemcheck flux`

use std::path::PathBuf;

use super::progress::Terminal;
use super::{Failure, conditions, console};
use crate::analysis::{Facts, Scenario, Solution, Solved};
use crate::checks::diagnose_conflict;
use crate::lp::tolerance;
use crate::model::{Lookup, Model, ReactionIndex};
use crate::project::{Settings, Source};
use crate::report::figures::{Figures, Row};

const MOST_CONFLICTING: usize = 15;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Optimise the objective, and show what is taken up and secreted
    Fba {
        #[command(flatten)]
        common: Common,
        /// Take the optimal state with the least total flux
        #[arg(long, conflicts_with = "loopless")]
        parsimonious: bool,
        /// Take the loops out of the optimal state
        #[arg(long)]
        loopless: bool,
        /// Show what makes and consumes this metabolite
        #[arg(long, value_name = "ID")]
        metabolite: Option<String>,
    },
    /// Find the least and greatest flux of each reaction
    Fva {
        #[command(flatten)]
        common: Common,
        /// The share of the optimum that must be kept
        #[arg(long, value_name = "SHARE", default_value_t = 1.0, value_parser = share)]
        fraction: f64,
        /// Only these reactions
        #[arg(long, value_name = "ID,…", value_delimiter = ',')]
        reactions: Vec<String>,
    },
    /// Optimise without each gene, or each reaction, in turn
    Knockout {
        #[command(flatten)]
        common: Common,
        /// These genes, or all, which is the default
        #[arg(long, value_name = "ID,…", value_delimiter = ',', num_args = 0..=1, conflicts_with = "reactions")]
        genes: Option<Vec<String>>,
        /// These reactions, or all
        #[arg(long, value_name = "ID,…", value_delimiter = ',', num_args = 0..=1)]
        reactions: Option<Vec<String>>,
    },
}

#[derive(clap::Args)]
pub struct Common {
    /// The model file, or - for standard input [env: MEMOTE_MODEL]
    model: Option<PathBuf>,

    /// How to print the result
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,

    #[command(flatten)]
    conditions: conditions::Flags,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Table,
    Tsv,
    Json,
}

pub fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected a number from 0 to 1")
}

pub fn execute(command: &Command, settings: &Settings) -> Result<(), Failure> {
    let (Command::Fba { common, .. } | Command::Fva { common, .. } | Command::Knockout { common, .. }) =
        command;
    let path = settings.model_or(common.model.as_ref())?;
    let source = Source::at(&path)?;
    let model = source.read_model_with_warnings(&Terminal)?;
    let facts = settings.facts(&model);
    let scenario = common.conditions.scenario(&facts, &path)?;
    let solved = match command {
        Command::Fba { parsimonious: true, .. } => scenario.solve_parsimoniously(),
        Command::Fba { loopless: true, .. } => scenario.solve_without_loops(),
        _ => scenario.solve(),
    };
    let solution = match solved? {
        Solved::Optimal(solution) => solution,
        Solved::Infeasible => return Err(conflict(&facts, &scenario)?),
        Solved::Unbounded => {
            return Err(Failure::cannot_run("nothing limits the objective; give a bound to an uptake"));
        }
    };
    let figures = match command {
        Command::Fba { metabolite: Some(id), .. } => turnover(&facts, &solution, id)?,
        Command::Fba { .. } => fluxes(&model, &solution, common.format == Format::Table),
        Command::Fva { fraction, reactions, .. } => {
            let reactions = chosen(reactions, &model.reaction_lookup(), model.reaction_indices())?;
            let ranges = scenario.variability(&reactions, *fraction)?.unwrap_or_default();
            let rows =
                reactions.iter().zip(ranges).map(|(&each, range)| row(&model, each, vec![range.0, range.1]));
            listing(&solution, "reaction", &["minimum", "maximum"], rows)
        }
        Command::Knockout { reactions: Some(ids), .. } => {
            let reactions = chosen(ids, &model.reaction_lookup(), model.reaction_indices())?;
            let optima = reactions.iter().zip(scenario.reaction_knockouts_in_parallel(&reactions)?);
            listing(
                &solution,
                "reaction",
                &["objective"],
                optima.map(|(&each, optimum)| row(&model, each, vec![optimum.unwrap_or(f64::NAN)])),
            )
        }
        Command::Knockout { genes, .. } => {
            let genes =
                chosen(genes.as_deref().unwrap_or_default(), &model.gene_lookup(), model.gene_indices())?;
            let optima = genes.iter().zip(scenario.gene_knockouts_in_parallel(&genes)?);
            let rows = optima.map(|(&each, optimum)| {
                (model[each].id.clone(), vec![optimum.unwrap_or(f64::NAN)], model[each].name.clone())
            });
            listing(&solution, "gene", &["objective"], rows)
        }
    };
    Ok(console::print_raw(&match common.format {
        Format::Table => figures.table(),
        Format::Tsv => figures.tsv()?,
        Format::Json => figures.json(),
    })?)
}

fn chosen<I: Copy>(
    ids: &[String],
    lookup: &Lookup<I>,
    all: impl Iterator<Item = I>,
) -> Result<Vec<I>, Failure> {
    if ids.is_empty() {
        Ok(all.collect())
    } else {
        ids.iter().map(|id| lookup.find(id.trim()).map_err(Failure::usage)).collect()
    }
}

fn conflict(facts: &Facts, scenario: &Scenario) -> Result<Failure, Failure> {
    let diagnosis = diagnose_conflict(facts, scenario.problem().0)?;
    let mut text = format!(
        "No steady state fits the bounds. {}\n",
        crate::text::printable(&diagnosis.remarks.join(" "))
    );
    for finding in diagnosis.findings.iter().take(MOST_CONFLICTING) {
        text += &format!("  {}\n", crate::text::printable(&format!("{}: {}", finding.subject, finding.note)));
    }
    let rest = diagnosis.findings.len().saturating_sub(MOST_CONFLICTING);
    text.extend((rest > 0).then(|| format!("  and {rest} more\n")));
    console::aside(&text);
    Ok(Failure::cannot_run("the model is infeasible"))
}

fn row(model: &Model, reaction: ReactionIndex, values: Vec<f64>) -> Row {
    (model[reaction].id.clone(), values, model[reaction].name.clone())
}

fn listing(
    solution: &Solution,
    id_column: &'static str,
    columns: &'static [&'static str],
    rows: impl Iterator<Item = Row>,
) -> Figures {
    Figures {
        objective: solution.objective_value(),
        id_column,
        columns,
        groups: vec![(String::new(), rows.collect())],
    }
}

/// The rows whose `rate` is positive, then those whose is negative; the largest first in each.
fn by_sign(titles: [String; 2], mut rows: Vec<(f64, Row)>) -> Vec<(String, Vec<Row>)> {
    rows.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
    let side =
        |sign: f64| rows.iter().filter(|it| it.0 * sign > tolerance::NOISE).map(|it| it.1.clone()).collect();
    titles.into_iter().zip([side(1.0), side(-1.0)]).collect()
}

/// People get what crosses the boundary, and programs every flux.
fn fluxes(model: &Model, solution: &Solution, is_for_people: bool) -> Figures {
    let of = |each| row(model, each, vec![solution.flux(each)]);
    let mut figures = listing(solution, "reaction", &["flux"], model.reaction_indices().map(of));
    if is_for_people {
        let boundary = model.reaction_indices().filter(|&each| model[each].is_boundary());
        let rows = boundary.map(|each| (model[each].stoichiometry[0].1 * solution.flux(each), of(each)));
        figures.groups = by_sign(["Uptake", "Secretion"].map(str::to_owned), rows.collect());
    }
    figures
}

fn turnover(facts: &Facts, solution: &Solution, id: &str) -> Result<Figures, Failure> {
    let model = facts.model();
    let metabolite = model.metabolite_lookup().find(id).map_err(Failure::usage)?;
    let of = |&each: &ReactionIndex| {
        let rate = model[each].coefficient(metabolite) * solution.flux(each);
        (rate, row(model, each, vec![rate, solution.flux(each)]))
    };
    let titles = ["Making", "Consuming"].map(|verb| format!("{verb} {}", model[metabolite].id));
    let groups = by_sign(titles, facts.reactions_of(metabolite).iter().map(of).collect());
    Ok(Figures {
        objective: solution.objective_value(),
        id_column: "reaction",
        columns: &["rate", "flux"],
        groups,
    })
}
