//! Which solver to use, and for how long.

use std::time::Duration;

use super::Backend;

#[derive(Debug, Clone, Copy)]
pub struct SolverOptions {
    pub backend: Backend,
    /// HiGHS alone, unless the caller chose a solver for everything.
    pub general: Backend,
    /// How long one program may take.
    pub time: Option<Duration>,
    /// Whether a long analysis may start a second thread. Its results are the same either way.
    pub may_start_threads: bool,
}

impl SolverOptions {
    /// The built-in solvers, with no time limit.
    pub const DEFAULT: Self = {
        #[cfg(any(not(target_family = "wasm"), feature = "web"))]
        let [backend, general] =
            [Backend::of::<super::combined::CombinedSolver>(), Backend::of::<super::highs::HighsSolver>()];
        #[cfg(all(target_family = "wasm", not(feature = "web")))]
        let [backend, general] = [Backend {
            identity: || ("solver".to_owned(), "none".to_owned()),
            load: |_| {
                Err(super::SolverError::Failed("this build has none; set one in RunOptions".to_owned()))
            },
        }; 2];
        Self { backend, general, time: None, may_start_threads: false }
    };

    /// Leaves our own simplex method out. A verification should not share it with what it verifies, and
    /// where equally good optima give different lists, stored results have those of HiGHS.
    pub const fn with_general_solver(self) -> Self {
        Self { backend: self.general, ..self }
    }
}

impl Default for SolverOptions {
    fn default() -> Self {
        Self::DEFAULT
    }
}
