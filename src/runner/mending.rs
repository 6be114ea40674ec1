//! Mends a model without losing what it gets right of a registry's tasks and experiments.

use std::collections::BTreeSet;

use super::{RunOptions, Threads};
use crate::analysis::Facts;
use crate::checks::{ExperimentKind, Registry, metabolic_tasks};
use crate::fix::{Answer, Curator, FixOptions, Fixed, mend};
use crate::formats::ReadError;
use crate::model::Model;
use crate::result::{Evidence, Verdict};

impl Registry {
    /// Does what [`fix`](crate::fix()) does, and also withdraws any edit with which one of the registry's tasks
    /// would fail, or a right prediction of one of its experiments would turn wrong.
    pub fn fix(&self, file: &[u8], name: &str, options: &FixOptions) -> Result<Fixed, ReadError> {
        self.fix_asking(file, name, options, Curator { ask: &mut |_| Answer::Yes, announce: &|_| {} })
    }

    pub(crate) fn fix_asking(
        &self,
        file: &[u8],
        name: &str,
        options: &FixOptions,
        curator: Curator,
    ) -> Result<Fixed, ReadError> {
        let everything = RunOptions { statements: options.statements.clone(), ..RunOptions::default() };
        let tasks = metabolic_tasks();
        let predicting = [tasks.id(), ExperimentKind::Growth.id(), ExperimentKind::Essentiality.id()];
        let run = predicting.into_iter().fold(everything, RunOptions::exclusive);
        mend(file, name, options, &|model| self.right_predictions(model, &run), curator)
    }

    /// Names each task that the model passes, and each prediction that agrees with an experiment.
    fn right_predictions(&self, model: &Model, options: &RunOptions) -> BTreeSet<String> {
        let facts = Facts::new(model, options.statements.resolve(model).0, options.solver_options);
        let mut right = BTreeSet::new();
        for case in self.run_all(&facts, options, Threads::All, &()).into_values().flat_map(|it| it.cases) {
            let name = case.param.as_deref().unwrap_or_default();
            match case.evidence() {
                Evidence::Confusion(confusion) => {
                    right.extend(confusion.predictions.iter().filter(|it| !it.is_wrong()).map(|it| {
                        let row = it.row.map(|row| format!(", row {}", row + 1)).unwrap_or_default();
                        format!("the right prediction for {} in {name}{row}", it.subject)
                    }));
                }
                _ => right.extend((case.verdict == Verdict::Passed).then(|| format!("the task {name}"))),
            }
        }
        right
    }
}
