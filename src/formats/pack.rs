//! Compresses what gemcheck stores.

use std::io::{self, Write};

use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};
use rayon::prelude::*;

/// Pieces of this size are compressed side by side. Each starts without a history, which costs about 1%.
const PIECE_BYTES: usize = 1 << 18;
/// The magic number, the method, and then no flags, time or named system (RFC 1952).
const HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255];
/// An empty deflate block that is marked as the last.
const LAST_BLOCK: [u8; 2] = [3, 0];

/// `level` goes from 1, the fastest, to 9, the smallest. The result is one ordinary gzip member.
pub fn gzip(content: &[u8], level: u32) -> io::Result<Vec<u8>> {
    let deflate = |piece: &[u8]| {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(level));
        encoder.write_all(piece)?;
        // Flushing ends the blocks on a whole byte, so the next piece's can follow.
        encoder.flush()?;
        Ok(std::mem::take(encoder.get_mut()))
    };
    let pieces: Vec<Vec<u8>> = content.par_chunks(PIECE_BYTES).map(deflate).collect::<io::Result<_>>()?;
    let mut crc = Crc::new();
    crc.update(content);
    Ok([&HEADER[..], &pieces.concat(), &LAST_BLOCK, &crc.sum().to_le_bytes(), &crc.amount().to_le_bytes()]
        .concat())
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn a_reader_of_one_member_gets_everything_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in [0, 1, PIECE_BYTES, 3 * PIECE_BYTES + 7] {
            for letters in [4, 255] {
                let content = Vec::from_iter((0..length).map(|_| random.u8(..=letters)));
                let mut unpacked = Vec::new();
                flate2::read::GzDecoder::new(&gzip(&content, 4).unwrap()[..])
                    .read_to_end(&mut unpacked)
                    .unwrap();
                assert!(unpacked == content, "{length} bytes");
            }
        }
    }
}
