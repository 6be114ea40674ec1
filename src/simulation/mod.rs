//! Flux analyses in the forms that other programs read.

pub mod frog;
pub mod program;
