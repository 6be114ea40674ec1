//! What is remembered from one version of a model must never show in the result of the next.

use std::cell::Cell;

use fastrand::Rng;
use serde_json::Value;

use super::*;
use crate::lp::{Backend, SolverError};
use crate::model::{Annotations, Formula};

thread_local! {
    static PROGRAMS: Cell<usize> = const { Cell::new(0) };
    static IS_OUT_OF_TIME: Cell<bool> = const { Cell::new(false) };
}

/// The usual solver, which counts the programs that it loads.
fn counting_options(memory: Option<Memory>) -> RunOptions {
    let backend = Backend {
        load: |program| {
            PROGRAMS.set(PROGRAMS.get() + 1);
            if IS_OUT_OF_TIME.get() {
                Err(SolverError::TimedOut)
            } else {
                (SolverOptions::DEFAULT.backend.load)(program)
            }
        },
        ..SolverOptions::DEFAULT.backend
    };
    let solver_options = SolverOptions { backend, general: backend, ..SolverOptions::DEFAULT };
    RunOptions { solver_options, memory, ..RunOptions::default() }
}

/// Returns the checks' results without their durations, and how many programs were loaded for them.
fn run(model: &Model, options: &RunOptions) -> (Value, usize) {
    PROGRAMS.set(0);
    let result = Registry::builtin().run_validated(model, options, Threads::One, &());
    let mut checks = serde_json::to_value(&result).unwrap()["tests"].take();
    checks.as_object_mut().unwrap().values_mut().for_each(|check| _ = check["duration"].take());
    (checks, PROGRAMS.get())
}

fn example() -> Model {
    crate::read_model_bytes(include_bytes!("../../examples/central-carbon.xml"), "example").unwrap()
}

/// Makes one edit. Many change no coefficient or bound, but do change what the model is taken to mean.
fn edit(model: &mut Model, random: &mut Rng) {
    let chosen = random.usize(..model.reactions.len());
    let (reaction, metabolite) =
        (&mut model.reactions[chosen], random.choice(&mut model.metabolites).unwrap());
    match random.usize(..14) {
        0 => reaction.stoichiometry[0].1 *= 2.0,
        1 => (reaction.lower, reaction.upper) = (0.0, 0.0),
        2 => (reaction.lower, reaction.upper) = (-1000.0, 1000.0),
        3 => reaction.lower = reaction.upper.min(30.0),
        4 => model.objective.terms[0].0 = crate::model::ReactionIndex(chosen),
        5 | 6 => {
            reaction.annotations = Annotations::default();
            reaction
                .annotations
                .add("sbo", random.choice(["SBO:0000629", "SBO:0000628", "SBO:0000631"]).unwrap());
        }
        7 => reaction.name = "lipid pool".to_owned(),
        8 => metabolite.formula = None,
        9 => metabolite.formula = Formula::new("C3H4O3"),
        10 => (metabolite.name, metabolite.formula) = ("photon".to_owned(), None),
        _ => {
            (metabolite.id, metabolite.name) = (format!("m{}", random.u32(..)), String::new());
            metabolite.annotations = Annotations::default();
        }
    }
}

#[test]
fn a_result_is_the_same_whatever_was_checked_before() {
    let (remembering, mut spared) = (counting_options(Some(Memory::default())), 0);
    for seed in 0..40 {
        let (mut random, mut model) = (Rng::with_seed(seed), example());
        for step in 0..8 {
            edit(&mut model, &mut random);
            let ((warm, loaded), (cold, all)) =
                (run(&model, &remembering), run(&model, &counting_options(None)));
            for (id, check) in cold.as_object().unwrap() {
                assert_eq!(&warm[id], check, "seed {seed}, edit {step}, {id}");
            }
            spared += usize::from(2 * loaded < all);
        }
    }
    assert!(spared > 50, "only {spared} versions reused most analyses");
}

#[test]
fn after_an_edit_to_links_or_one_that_is_undone_nothing_is_solved() {
    let (options, mut model) = (counting_options(Some(Memory::default())), example());
    let (first, programs) = run(&model, &options);
    assert!(programs > 10);
    model.reactions[3].annotations.add("rhea", "not an id");
    let (second, programs) = run(&model, &options);
    assert!(second != first && programs == 0, "{programs} programs");
    model.reactions[3].upper = 5.0;
    assert!(run(&model, &options).1 > 10);
    assert_eq!(run(&example(), &options), (first, 0));
}

#[test]
fn running_out_of_time_is_not_remembered() {
    let (options, expected) =
        (counting_options(Some(Memory::default())), run(&example(), &counting_options(None)).0);
    IS_OUT_OF_TIME.set(true);
    assert_eq!(run(&example(), &options).0["test_blocked_reactions"]["result"], "errored");
    IS_OUT_OF_TIME.set(false);
    assert_eq!(run(&example(), &options).0, expected);
}
