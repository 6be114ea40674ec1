//! Asks the curator about unsafe edits, on standard error and standard input.

use std::io;

use crate::cli::console;
use crate::cli::progress::while_paused;
use crate::fix::{Answer, Edit, EditKind};
use crate::text;

const QUESTION: &str = "Make it? [y]es, [n]o, [a]ll of this kind, [s]kip this kind, [q]uit and save: ";

#[derive(Default)]
pub struct Interview {
    approved_kinds: Vec<EditKind>,
    is_over: bool,
}

impl Interview {
    pub fn ask(&mut self, edits: &[Edit]) -> Answer {
        if self.is_over {
            return Answer::NoneOfTheseKinds;
        }
        if edits.iter().all(|edit| self.approved_kinds.contains(&edit.kind)) {
            return Answer::Yes;
        }
        while_paused(|| self.put_question(edits))
    }

    fn put_question(&mut self, edits: &[Edit]) -> Answer {
        console::aside(&describe(edits));
        loop {
            console::aside(QUESTION);
            let mut line = String::new();
            // Input that ends or breaks approves nothing more.
            let is_ended = !matches!(io::stdin().read_line(&mut line), Ok(1..));
            match if is_ended { "q" } else { line.trim() }.to_lowercase().as_str() {
                "y" | "yes" => return Answer::Yes,
                "n" | "no" => return Answer::No,
                "a" | "all" => {
                    self.approved_kinds.extend(edits.iter().map(|edit| edit.kind));
                    return Answer::Yes;
                }
                "s" | "skip" => return Answer::NoneOfTheseKinds,
                "q" | "quit" => {
                    self.is_over = true;
                    console::aside(if is_ended { "\n" } else { "" });
                    return Answer::NoneOfTheseKinds;
                }
                _ => {}
            }
        }
    }
}

fn describe(edits: &[Edit]) -> String {
    let mut lines = vec![String::new()];
    // A compound's copies in several compartments get the same edit, which is shown once.
    let is_same = |a: &Edit, b: &Edit| {
        (a.kind, &a.before, &a.after, &a.evidence) == (b.kind, &b.before, &b.after, &b.evidence)
    };
    for copies in edits.chunk_by(is_same) {
        let (edit, ids) = (&copies[0], Vec::from_iter(copies.iter().map(|it| it.subject.as_str())));
        lines.push(format!("{}: {}", edit.kind, text::with_name(&ids.join(", "), &edit.name)));
        lines.extend((!edit.before.is_empty()).then(|| format!("  - {}", edit.before)));
        lines.extend([format!("  + {}", edit.after), format!("  {}", edit.evidence)]);
    }
    lines.iter().map(|line| text::printable(line) + "\n").collect()
}
