//! Runs two pieces of work side by side.
//!
//! How work is divided never depends on the number of threads, so results do not either. This starts a thread
//! of its own, because an analysis must not wait for rayon's.

use std::panic::resume_unwind;
use std::thread;

use crate::lp::SolverOptions;

/// Runs `here` on this thread, and `beside` on another if the options allow one.
pub fn side_by_side<A, B: Send>(
    options: SolverOptions,
    here: impl FnOnce() -> A,
    beside: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !options.may_start_threads {
        return (here(), beside());
    }
    thread::scope(|scope| {
        let other = scope.spawn(beside);
        (here(), other.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}
