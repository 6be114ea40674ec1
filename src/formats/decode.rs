//! Undoes compression and text encodings, going by content and not by file name.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
const BUFFER_SIZE: usize = 1 << 16;

pub fn is_compressed(head: &[u8]) -> bool {
    head.starts_with(&GZIP_MAGIC)
}

pub fn decompress<'a>(source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let (head, source) = peek(source)?;
    Ok(if head.starts_with(&GZIP_MAGIC) { Box::new(MultiGzDecoder::new(source)) } else { Box::new(source) })
}

/// A small file that a person may have saved in any way. Ids and numbers are the same in all legacy
/// code pages, so taking text that is not UTF-8 for Windows-1252 can garble only remarks.
pub fn read_text(content: &[u8]) -> io::Result<String> {
    let mut bytes = Vec::new();
    open_text(content)?.read_to_end(&mut bytes)?;
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode(error.as_bytes()).0.into_owned()))
}

/// Streams a file as UTF-8 without a byte-order mark.
pub fn open_text<'a>(source: impl Read + 'a) -> io::Result<impl BufRead + 'a> {
    let (head, plain) = peek(decompress(source)?)?;
    let text = DecodeReaderBytesBuilder::new()
        .encoding(unmarked_encoding(&head))
        .bom_override(true)
        .strip_bom(true)
        .utf8_passthru(true)
        .build(plain);
    // So that the first `fill_buf` shows enough to tell the format by.
    Ok(BufReader::with_capacity(BUFFER_SIZE, peek(text)?.1))
}

/// The first bytes, and a reader that still has them.
fn peek<R: Read>(mut source: R) -> io::Result<(Vec<u8>, impl Read)> {
    let mut head = Vec::new();
    source.by_ref().take(256).read_to_end(&mut head)?;
    Ok((head.clone(), Cursor::new(head).chain(source)))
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
