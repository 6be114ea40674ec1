//! Why a command stops, and with which exit code.

use crate::checks::UnknownCheck;
use crate::custom::Problems;
use crate::formats::ReadError;
use crate::lp::SolverError;
use crate::model::Warning;
use crate::output::WriteError;
use crate::repo::RepoError;
use crate::report::RenderError;

const MOST_SHOWN: usize = 100;

pub struct Failure {
    pub messages: Vec<String>,
    pub exit_code: u8,
}

impl Failure {
    pub fn cannot_run(message: impl ToString) -> Self {
        Self { messages: vec![message.to_string()], exit_code: 1 }
    }

    pub fn gate(reason: impl std::fmt::Display) -> Self {
        Self { messages: vec![format!("the gate failed: {reason}")], exit_code: 3 }
    }

    pub fn usage(message: impl ToString) -> Self {
        Self { messages: vec![message.to_string()], exit_code: 2 }
    }
}

impl From<Problems> for Failure {
    fn from(problems: Problems) -> Self {
        Self { messages: problems.0.iter().map(ToString::to_string).collect(), exit_code: 1 }
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        let located =
            |it: &Warning| ReadError::new(&error.file, it.line, format!("also, {}", it.text)).to_string();
        let mut messages: Vec<_> =
            error.all().map(ToString::to_string).chain(error.warnings.iter().map(located)).collect();
        if let Some(rest) = messages.len().checked_sub(MOST_SHOWN).filter(|&rest| rest > 1) {
            messages.truncate(MOST_SHOWN);
            messages.push(format!("and {rest} more; `gemcheck snapshot` lists them on a page"));
        }
        Self { messages, exit_code: 1 }
    }
}

macro_rules! failures {
    ($($error:ty => $kind:ident),* $(,)?) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::$kind(error)
            }
        }
    )*};
}

failures! {
    UnknownCheck => usage,
    SolverError => cannot_run,
    WriteError => cannot_run,
    RepoError => cannot_run,
    RenderError => cannot_run,
    std::io::Error => cannot_run,
}
