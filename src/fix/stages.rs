//! Takes a model through the planners in turn. Each one's proposals are confirmed, put to the curator and
//! applied before the next one plans.

use super::confirm::Guard;
use super::proposal::{Barred, Planning, Proposal, changes, with};
use super::{Edit, EditKind, FixOptions, Predictions, Withdrawn, annotation, chemistry, directions};
use crate::analysis::Facts;
use crate::analysis::causes::Budget;
use crate::lp::SolverError;
use crate::model::{Change, Model};

/// How often a stage looks for another way after edits were withdrawn. It then keeps the harmless ones.
const MOST_REPLANS: usize = 5;

struct Stage {
    /// It is skipped unless one of these is allowed.
    kinds: &'static [EditKind],
    plan: fn(&Planning) -> Result<Vec<Proposal>, SolverError>,
}

/// One of these can help another, as when a new formula identifies a compound, so they are repeated.
const EARLY: [Stage; 6] = [
    Stage { kinds: &[EditKind::Notes], plan: |it| Ok(chemistry::notes::plan(it)) },
    Stage {
        kinds: &[EditKind::Notes, EditKind::Identifiers, EditKind::Links],
        plan: |it| Ok(annotation::links(it)),
    },
    Stage { kinds: &[EditKind::Formulas, EditKind::Charges], plan: chemistry::missing::plan },
    Stage { kinds: &[EditKind::Protonation, EditKind::Protons], plan: chemistry::protons::plan },
    Stage { kinds: &[EditKind::Water], plan: |it| Ok(chemistry::water::plan(it)) },
    Stage { kinds: &[EditKind::Protons], plan: chemistry::proton_leak::plan },
];

/// These wait until the chemistry is settled, since it decides which cycles and which transport there are.
const LATE: [Stage; 2] = [
    Stage { kinds: &[EditKind::Directions], plan: directions::plan },
    Stage { kinds: &[EditKind::Sbo], plan: |it| Ok(annotation::terms(it)) },
];

/// What the curator says to unsafe edits that belong together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    /// No to these, and to all others of their kinds that were not yet approved.
    NoneOfTheseKinds,
}

/// Whoever runs `fix`.
pub struct Curator<'a> {
    /// Decides on unsafe edits that belong together.
    pub ask: &'a mut dyn FnMut(&[Edit]) -> Answer,
    /// Hears which kind of edit is planned next.
    pub announce: &'a dyn Fn(EditKind),
}

/// The state of one run of `fix`.
pub struct Mender<'a, 'b> {
    options: &'a FixOptions,
    predictions: &'a Predictions<'a>,
    curator: Curator<'b>,
    /// What did harm when it was tried.
    harmful: Barred,
    declined: Barred,
    declined_kinds: Vec<EditKind>,
    pub edits: Vec<Edit>,
    pub changes: Vec<Change>,
    pub withdrawn: Vec<Withdrawn>,
    /// The kinds of edit that could not be planned, with the solver's reason.
    pub failures: Vec<(EditKind, SolverError)>,
}

impl<'a, 'b> Mender<'a, 'b> {
    pub fn new(options: &'a FixOptions, predictions: &'a Predictions<'a>, curator: Curator<'b>) -> Self {
        Self {
            options,
            predictions,
            curator,
            harmful: Barred::new(),
            declined: Barred::new(),
            declined_kinds: Vec::new(),
            edits: Vec::new(),
            changes: Vec::new(),
            withdrawn: Vec::new(),
            failures: Vec::new(),
        }
    }

    /// Runs the stages once, and returns the changes that they made. If there is none, a new run of `fix`
    /// on this model would make none either.
    pub fn pass(&mut self, model: &Model, can_write: &dyn Fn(&Change) -> bool) -> &[Change] {
        let (first, has_memory) = (self.changes.len(), !self.harmful.is_empty());
        self.run_all(model, can_write);
        if has_memory && self.changes.len() == first {
            // What did harm in an earlier pass may do none now, and a new run would try it.
            (self.harmful, self.withdrawn) = Default::default();
            self.run_all(model, can_write);
        }
        &self.changes[first..]
    }

    fn run_all(&mut self, model: &Model, can_write: &dyn Fn(&Change) -> bool) {
        self.failures.clear();
        let (first, mut model) = (self.changes.len(), model.clone());
        let mut stages = EARLY.iter().chain(&LATE).enumerate();
        loop {
            let (facts, is_changed) = (self.options.facts(&model), self.changes.len() > first);
            let mut due = stages.by_ref().take_while(|&(index, _)| !(is_changed && index == EARLY.len()));
            let Some(proposals) = due.find_map(|(_, stage)| self.run(stage, &facts, can_write)) else {
                return;
            };
            let mended = with(&model, &proposals);
            self.edits.extend(proposals.iter().flatten().map(|it| Edit::new(it, &model, &mended)));
            self.changes.extend(changes(&proposals).cloned());
            model = mended;
        }
    }

    /// Plans until a plan is harmless and approved. Each round bars more, so that the planner must find
    /// another way or none.
    fn run(
        &mut self,
        stage: &Stage,
        facts: &Facts,
        can_write: &dyn Fn(&Change) -> bool,
    ) -> Option<Vec<Proposal>> {
        let is_wanted = |kind: &&EditKind| self.options.allows(**kind) && !self.declined_kinds.contains(kind);
        let kind = *stage.kinds.iter().find(is_wanted)?;
        (self.curator.announce)(kind);
        let mut options = self.options.clone();
        options.except.extend(&self.declined_kinds);
        let guard = Guard::new(facts, self.options, self.predictions);
        let (mut approved, mut replanning) = (Vec::new(), Budget::new(MOST_REPLANS));
        loop {
            let barred = &self.harmful | &self.declined;
            let planning = Planning { facts, options: &options, barred: &barred, can_write };
            let mut proposals = (stage.plan)(&planning).map_err(|it| self.failures.push((kind, it))).ok()?;
            proposals.retain(|proposal| !proposal.is_empty() && planning.may_all(proposal));
            if kind.is_safe() || proposals.is_empty() {
                return Some(proposals).filter(|it| !it.is_empty());
            }
            if self.withdraw_harmful(&guard, &planning, &mut proposals) && replanning.spend() {
                continue;
            }
            match self.consult(facts.model(), &proposals, &mut approved) {
                Answer::Yes => return Some(proposals).filter(|it| !it.is_empty()),
                Answer::No => {}
                Answer::NoneOfTheseKinds => {
                    proposals.retain(|proposal| approved.iter().any(|it| is_same(it, proposal)));
                    // They were confirmed only together with the others.
                    self.withdraw_harmful(&guard, &planning, &mut proposals);
                    return Some(proposals).filter(|it| !it.is_empty());
                }
            }
        }
    }

    /// Takes out and bars the proposals that would do harm, and returns whether there was any.
    fn withdraw_harmful(
        &mut self,
        guard: &Guard,
        planning: &Planning,
        proposals: &mut Vec<Proposal>,
    ) -> bool {
        let model = planning.facts.model();
        let harmful = if proposals.is_empty() { Vec::new() } else { guard.harmful(planning, proposals) };
        for (index, harm) in &harmful {
            let after = with(model, [&proposals[*index]]);
            for planned in &proposals[*index] {
                self.harmful.insert((planned.kind, planned.element));
                self.withdrawn
                    .push(Withdrawn { edit: Edit::new(planned, model, &after), harm: harm.clone() });
            }
        }
        harmful.iter().rev().for_each(|(index, _)| _ = proposals.remove(*index));
        !harmful.is_empty()
    }

    /// Asks about each proposal that is not yet approved, and stops at the first refusal, on which later
    /// ones may rest.
    fn consult(&mut self, model: &Model, proposals: &[Proposal], approved: &mut Vec<Proposal>) -> Answer {
        let (after, earlier) = (with(model, proposals), approved.len());
        for proposal in proposals {
            if approved[..earlier].iter().any(|it| is_same(it, proposal)) {
                continue;
            }
            let answer =
                (self.curator.ask)(&Vec::from_iter(proposal.iter().map(|it| Edit::new(it, model, &after))));
            match answer {
                Answer::Yes => approved.push(proposal.clone()),
                Answer::No => self.declined.extend(proposal.iter().map(|it| (it.kind, it.element))),
                Answer::NoneOfTheseKinds => self.declined_kinds.extend(proposal.iter().map(|it| it.kind)),
            }
            if answer != Answer::Yes {
                return answer;
            }
        }
        Answer::Yes
    }
}

/// Whether two proposals make the same changes, whatever their evidence.
fn is_same(a: &Proposal, b: &Proposal) -> bool {
    changes([a]).eq(changes([b]))
}
