//! Turns results into pages and terminal text. Nothing here sees a model or a solver.

mod coverage;
mod html;
pub mod manual;
mod overview;
mod snapshot;
mod tables;
pub mod terminal;

pub use html::RenderError;
pub use snapshot::render_snapshot;
