//! The `gemcheck` command, end to end. One test binary, since each takes long to link.
#![allow(clippy::unwrap_used)]

mod corpus;
mod docs;
mod run;
mod snapshot;
mod support;
