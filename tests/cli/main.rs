//! The `gemcheck` command, end to end. One test binary, since each takes long to link.
#![allow(clippy::unwrap_used)]

mod action;
mod advice;
mod batch;
mod config;
mod corpus;
mod custom;
mod diff;
mod docs;
mod experiments;
mod fix;
mod flux;
mod formats;
mod gates;
mod git;
mod history;
mod run;
mod scaffold;
mod snapshot;
mod storage;
mod support;
mod thermodynamics;
mod why;
