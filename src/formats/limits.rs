//! How much a file may hold. Each limit is far above any real model; the manual lists them.

use super::Fault;

/// Of any file, once unpacked.
pub const MOST_BYTES: u64 = 2_000_000_000;
/// Of JSON, YAML and other text that is held in memory whole.
pub const MOST_TREE_BYTES: u64 = 200_000_000;
/// In a JSON, YAML or MATLAB file.
pub const MOST_VALUES: usize = 6_000_000;
/// Of one XML tag, or of the text between two.
pub const MOST_PIECE_BYTES: usize = 20_000_000;
/// Of one YAML value, or of a list in brackets.
pub const MOST_YAML_PIECE_BYTES: usize = 2_000_000;
pub const MOST_RULE_BYTES: usize = 2_000_000;
pub const MOST_XML_DEPTH: usize = 500;
/// Of JSON, YAML, MATLAB cells and MathML.
pub const MOST_TREE_DEPTH: usize = 100;
/// Aliases may stand for this many values in all. Real files use few; a "billion laughs" needs more.
pub const MOST_ALIASED_VALUES: usize = 1_000_000;
pub const MOST_ARCHIVE_ENTRIES: usize = 10_000;
/// Archives and compression within each other.
pub const MOST_LAYERS: usize = 3;
/// Listed for one file.
pub const MOST_PROBLEMS: usize = 10_000;

pub fn too_large(most: u64) -> Fault {
    Fault::whole(format!("unpacked, this is larger than the limit of {} MB", most / 1_000_000))
}

pub fn too_many_values() -> String {
    format!("the file holds more than the limit of {MOST_VALUES} values; save the model as SBML")
}
