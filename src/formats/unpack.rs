//! Undoes compression and opens archives, going by content and not by file name.

use std::io::{self, Read, Seek};

use bzip2::read::MultiBzDecoder;
use flate2::read::MultiGzDecoder;
use tempfile::SpooledTempFile;

use super::guard::{Capped, peek};
use super::limits::{MOST_BYTES, MOST_LAYERS};
use super::{Fault, archive};

/// Larger packed files wait on disk.
const MOST_IN_MEMORY: usize = 64 << 20;
/// Deflate cannot shrink anything further than this.
const DEFLATE_RATIO: u64 = 1032;

#[derive(Clone, Copy, PartialEq)]
enum Packing {
    Gzip,
    Bzip2,
    Zip,
}

fn packing(head: &[u8]) -> Option<Packing> {
    match head {
        [0x1f, 0x8b, ..] => Some(Packing::Gzip),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Packing::Bzip2),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Packing::Zip),
        _ => None,
    }
}

pub fn is_compressed(head: &[u8]) -> bool {
    packing(head).is_some()
}

/// The file inside all its layers; of an archive, the model.
pub fn decompress<'a>(source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut source: Box<dyn Read + 'a> = Box::new(source);
    for _ in 0..=MOST_LAYERS {
        let (head, whole) = peek(Capped::new(source, MOST_BYTES), 4)?;
        let Some(packing) = packing(&head) else {
            return Ok(Box::new(whole));
        };
        let (mut packed, size) = spool(whole)?;
        if packing == Packing::Zip {
            source = Box::new(archive::model_in(packed)?);
            continue;
        }
        // Measured first, so that a bomb is refused before a parser has filled the memory with it.
        if packing == Packing::Bzip2 || size.saturating_mul(DEFLATE_RATIO) > MOST_BYTES {
            io::copy(&mut Capped::new(decoder(packing, &mut packed), MOST_BYTES), &mut io::sink())?;
            packed.rewind()?;
        }
        source = decoder(packing, packed);
    }
    Err(Fault::whole(format!("this is packed more than {MOST_LAYERS} times over")).into())
}

fn decoder<'a>(packing: Packing, packed: impl Read + 'a) -> Box<dyn Read + 'a> {
    if packing == Packing::Gzip {
        Box::new(MultiGzDecoder::new(packed))
    } else {
        Box::new(MultiBzDecoder::new(packed))
    }
}

/// A copy that can be read again, and its size.
pub fn spool(mut source: impl Read) -> io::Result<(SpooledTempFile, u64)> {
    let mut copy = SpooledTempFile::new(MOST_IN_MEMORY);
    let size = io::copy(&mut source, &mut copy)?;
    copy.rewind()?;
    Ok((copy, size))
}
