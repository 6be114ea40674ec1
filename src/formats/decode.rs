//! Undoes text encodings.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::guard::{Capped, peek};
use super::limits::MOST_TREE_BYTES;
use super::unpack::decompress;

pub const BUFFER_SIZE: usize = 1 << 16;

/// A small file that a person may have saved in any way. Ids and numbers are the same in all legacy
/// code pages, so taking text that is not UTF-8 for Windows-1252 can garble only remarks.
pub fn read_text(content: &[u8]) -> io::Result<String> {
    whole(open_text(content)?)
}

/// The rest of an opened text, taken as in [`read_text`].
pub fn whole(text: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    Capped::new(text, MOST_TREE_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode(error.as_bytes()).0.into_owned()))
}

/// Streams a file as UTF-8 without a byte-order mark.
pub fn open_text<'a>(source: impl Read + 'a) -> io::Result<impl BufRead + 'a> {
    let (head, plain) = peek(decompress(source)?, 256)?;
    let text = DecodeReaderBytesBuilder::new()
        .encoding(unmarked_encoding(&head))
        .bom_override(true)
        .strip_bom(true)
        .utf8_passthru(true)
        .build(plain);
    // So that the first `fill_buf` shows enough to tell the format by.
    Ok(BufReader::with_capacity(BUFFER_SIZE, peek(text, 256)?.1))
}

/// The encoding of text with no byte-order mark, unless it is UTF-8 (XML 1.0, appendix F).
fn unmarked_encoding(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [first, 0, ..] if first.is_ascii_graphic() => return Some(UTF_16LE),
        [0, first, ..] if first.is_ascii_graphic() => return Some(UTF_16BE),
        _ => {}
    }
    let head = String::from_utf8_lossy(head);
    let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A declaration that could be read as ASCII is not UTF-16, whatever it says.
    Encoding::for_label(label.as_bytes())
        .filter(|&encoding| encoding != UTF_8 && encoding.is_ascii_compatible())
}
