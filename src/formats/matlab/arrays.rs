//! The data elements of a Level 5 MAT-file, as MathWorks' "MAT-File Format" describes them.
//!
//! The crates for this format read neither cells nor structs. It streams and keeps no zeros, since
//! cobrapy saves S as a full matrix.

use std::io::{self, BufReader, Read};

use flate2::read::ZlibDecoder;

use crate::formats::Fault;
use crate::formats::guard::Capped;
use crate::formats::limits::{
    MOST_BYTES, MOST_TREE_BYTES, MOST_TREE_DEPTH, MOST_VALUES, too_large, too_many_values,
};

mod kind {
    pub const INT8: u32 = 1;
    pub const UINT8: u32 = 2;
    pub const INT16: u32 = 3;
    pub const UINT16: u32 = 4;
    pub const INT32: u32 = 5;
    pub const UINT32: u32 = 6;
    pub const SINGLE: u32 = 7;
    pub const DOUBLE: u32 = 9;
    pub const INT64: u32 = 12;
    pub const UINT64: u32 = 13;
    pub const MATRIX: u32 = 14;
    pub const COMPRESSED: u32 = 15;
    pub const UTF8: u32 = 16;
    pub const UTF16: u32 = 17;
    pub const UTF32: u32 = 18;
}

mod class {
    pub const CELL: u32 = 1;
    pub const STRUCT: u32 = 2;
    pub const CHAR: u32 = 4;
    pub const SPARSE: u32 = 5;
    pub const DOUBLE: u32 = 6;
    pub const UINT64: u32 = 15;
}

pub enum Array {
    Numbers(Numbers),
    /// One for each row.
    Text(Vec<String>),
    Cells(Vec<Array>),
    /// Of an array of structs, the first.
    Struct(Vec<(String, Array)>),
    /// An object, such as a `string` or a `table`, whose form is not published.
    Opaque,
}

#[derive(Default)]
pub struct Numbers {
    pub rows: usize,
    pub columns: usize,
    /// By place, counted down the columns, in order.
    pub nonzero: Vec<(usize, f64)>,
}

impl Array {
    pub fn field(&self, name: &str) -> Option<&Array> {
        let Self::Struct(fields) = self else { return None };
        fields.iter().find(|field| field.0 == name).map(|field| &field.1)
    }
}

fn damaged() -> io::Error {
    Fault::whole("the MATLAB file is damaged").into()
}

/// The file's variables, with their names.
pub fn variables(mut source: impl Read) -> Result<Vec<(String, Array)>, Fault> {
    let mut header = [0; 128];
    source.read_exact(&mut header)?;
    if header.starts_with(b"MATLAB 7.3") {
        return Err(Fault::whole(
            "this is a MATLAB v7.3 file, which is HDF5; load it in MATLAB, and save it with \
             save('model.mat', 'model', '-v7')",
        ));
    }
    let mut reader = Reader { is_big_endian: header.ends_with(b"MI"), values: 0, text_bytes: 0, bytes: 0 };
    let mut variables = Vec::new();
    while let Some(variable) = reader.element(&mut source, |reader, kind, _, body| match kind {
        kind::COMPRESSED => {
            let mut inflated = BufReader::new(Capped::new(ZlibDecoder::new(body), MOST_BYTES));
            let variable = reader.named_array(&mut inflated, 0)?;
            io::copy(&mut inflated, &mut io::sink()).map(|_| variable)
        }
        _ => reader.array(body, 0),
    })? {
        variables.push(variable);
    }
    Ok(variables)
}

struct Reader {
    is_big_endian: bool,
    values: usize,
    text_bytes: u64,
    /// Of all arrays at the top, once inflated.
    bytes: u64,
}

impl Reader {
    fn count(&mut self, values: usize) -> io::Result<()> {
        self.values = self.values.saturating_add(values);
        if self.values > MOST_VALUES { Err(Fault::whole(too_many_values()).into()) } else { Ok(()) }
    }

    fn unsigned(&self, bytes: &[u8]) -> u64 {
        let shift = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
        if self.is_big_endian { bytes.iter().fold(0, shift) } else { bytes.iter().rev().fold(0, shift) }
    }

    /// Hands the next element's type, size and body to `read`; `None` at the end.
    fn element<T>(
        &mut self,
        source: &mut dyn Read,
        read: impl FnOnce(&mut Self, u32, u64, &mut dyn Read) -> io::Result<T>,
    ) -> io::Result<Option<T>> {
        let mut tag = [0; 8];
        if source.read(&mut tag[..1])? == 0 {
            return Ok(None);
        }
        source.read_exact(&mut tag[1..])?;
        let (first, size) = (self.unsigned(&tag[..4]) as u32, self.unsigned(&tag[4..]));
        // Up to four bytes are packed into the tag itself.
        if first >> 16 != 0 {
            let mut body = tag[4..].get(..(first >> 16) as usize).ok_or_else(damaged)?;
            return read(self, first & 0xffff, body.len() as u64, &mut body).map(Some);
        }
        if size > MOST_BYTES {
            return Err(too_large(MOST_BYTES).into());
        }
        let mut body = source.take(size);
        let value = read(self, first, size, &mut body)?;
        io::copy(&mut body, &mut io::sink())?;
        if body.limit() > 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let padding = if first == kind::COMPRESSED { 0 } else { size.next_multiple_of(8) - size };
        io::copy(&mut source.take(padding), &mut io::sink())?;
        Ok(Some(value))
    }

    fn named_array(&mut self, source: &mut dyn Read, depth: usize) -> io::Result<(String, Array)> {
        let read = |reader: &mut Self, kind, size, body: &mut dyn Read| {
            reader.bytes += if depth == 0 { size } else { 0 };
            match kind {
                _ if reader.bytes > MOST_BYTES => Err(too_large(MOST_BYTES).into()),
                kind::MATRIX => reader.array(body, depth),
                _ => Err(damaged()),
            }
        };
        self.element(source, read)?.ok_or_else(damaged)
    }

    /// Calls `each` with the place and value of each number of the next element. False at the end.
    fn each_number(
        &mut self,
        source: &mut dyn Read,
        mut each: impl FnMut(&mut Self, usize, f64) -> io::Result<()>,
    ) -> io::Result<bool> {
        let read = |reader: &mut Self, kind, size: u64, body: &mut dyn Read| {
            let (width, convert): (usize, fn(u64) -> f64) = match kind {
                kind::INT8 => (1, |bits| (bits as i8).into()),
                kind::UINT8 => (1, |bits| bits as f64),
                kind::INT16 => (2, |bits| (bits as i16).into()),
                kind::UINT16 => (2, |bits| bits as f64),
                kind::INT32 => (4, |bits| (bits as i32).into()),
                kind::UINT32 => (4, |bits| bits as f64),
                kind::SINGLE => (4, |bits| f32::from_bits(bits as u32).into()),
                kind::DOUBLE => (8, f64::from_bits),
                kind::INT64 => (8, |bits| bits as i64 as f64),
                kind::UINT64 => (8, |bits| bits as f64),
                _ => return Err(damaged()),
            };
            let (mut buffer, size) = (vec![0; size.min(1 << 16) as usize], size as usize);
            for start in (0..size).step_by(1 << 16) {
                let chunk = &mut buffer[..(size - start).min(1 << 16)];
                body.read_exact(chunk)?;
                for (place, bytes) in (start / width..).zip(chunk.chunks_exact(width)) {
                    each(reader, place, convert(reader.unsigned(bytes)))?;
                }
            }
            Ok(())
        };
        Ok(self.element(source, read)?.is_some())
    }

    fn whole_numbers(&mut self, source: &mut dyn Read) -> io::Result<Vec<usize>> {
        let mut numbers = Vec::new();
        self.each_number(source, |_, place, value| {
            numbers.push(value as usize);
            if place < MOST_VALUES { Ok(()) } else { Err(Fault::whole(too_many_values()).into()) }
        })?;
        Ok(numbers)
    }

    fn characters(&mut self, source: &mut dyn Read) -> io::Result<Vec<u16>> {
        let read = |reader: &mut Self, kind, size, body: &mut dyn Read| {
            reader.text_bytes += size;
            if reader.text_bytes > MOST_TREE_BYTES / 2 {
                return Err(Fault::whole(too_many_values()).into());
            }
            let mut bytes = Vec::new();
            body.read_to_end(&mut bytes)?;
            let units = |width| bytes.chunks_exact(width).map(|unit| reader.unsigned(unit) as u16).collect();
            Ok(match kind {
                kind::UTF8 => String::from_utf8_lossy(&bytes).encode_utf16().collect(),
                kind::UINT16 | kind::UTF16 => units(2),
                kind::UTF32 => units(4),
                _ => units(1),
            })
        };
        Ok(self.element(source, read)?.unwrap_or_default())
    }

    fn array(&mut self, body: &mut dyn Read, depth: usize) -> io::Result<(String, Array)> {
        self.count(1)?;
        if depth > MOST_TREE_DEPTH {
            return Err(
                Fault::whole(format!("its cells nest more than {MOST_TREE_DEPTH} levels deep")).into()
            );
        }
        let class = match self.whole_numbers(body)?.first().map(|flags| *flags as u32 & 0xff) {
            None => return Ok((String::new(), Array::Numbers(Numbers::default()))),
            Some(class @ (class::CELL | class::STRUCT | class::CHAR..=class::UINT64)) => class,
            Some(_) => return Ok((String::new(), Array::Opaque)),
        };
        let shape = self.whole_numbers(body)?;
        let (&rows, others) = shape.split_first().ok_or_else(damaged)?;
        let columns = others
            .iter()
            .try_fold(1_usize, |product, &size| product.checked_mul(size))
            .ok_or_else(damaged)?;
        let size = rows.checked_mul(columns).ok_or_else(damaged)?;
        let name = String::from_utf16_lossy(&self.characters(body)?);
        let array = match class {
            class::CELL => Array::Cells(
                (0..size).map(|_| Ok(self.named_array(body, depth + 1)?.1)).collect::<io::Result<_>>()?,
            ),
            class::STRUCT if size == 0 => Array::Struct(Vec::new()),
            class::STRUCT => self.fields(body, depth)?,
            class::CHAR => {
                let units = self.characters(body)?;
                let rows = rows.min(units.len());
                self.count(rows.saturating_sub(1))?;
                let row = |row| {
                    String::from_utf16_lossy(&Vec::from_iter(units[row..].iter().copied().step_by(rows)))
                };
                Array::Text((0..rows).map(row).collect())
            }
            class::DOUBLE.. => Array::Numbers(Numbers { rows, columns, nonzero: self.nonzero(body, size)? }),
            class::SPARSE => Array::Numbers(self.sparse(body, rows, columns)?),
            _ => Array::Opaque,
        };
        Ok((name, array))
    }

    fn fields(&mut self, body: &mut dyn Read, depth: usize) -> io::Result<Array> {
        let width = self.whole_numbers(body)?.first().copied().unwrap_or_default().max(1);
        let names = self.characters(body)?;
        let field = |padded: &[u16]| {
            let name = String::from_utf16_lossy(padded.split(|&unit| unit == 0).next().unwrap_or_default());
            Ok((name, self.named_array(body, depth + 1)?.1))
        };
        names.chunks(width).map(field).collect::<io::Result<_>>().map(Array::Struct)
    }

    fn nonzero(&mut self, body: &mut dyn Read, size: usize) -> io::Result<Vec<(usize, f64)>> {
        let mut nonzero = Vec::new();
        self.each_number(body, |reader, place, value| {
            if value == 0.0 || place >= size {
                return Ok(());
            }
            nonzero.push((place, value));
            reader.count(1)
        })?;
        Ok(nonzero)
    }

    fn sparse(&mut self, body: &mut dyn Read, rows: usize, columns: usize) -> io::Result<Numbers> {
        let (row_of, starts) = (self.whole_numbers(body)?, self.whole_numbers(body)?);
        let mut nonzero = self.nonzero(body, starts.last().copied().unwrap_or_default())?;
        for (place, _) in &mut nonzero {
            let row = row_of.get(*place).filter(|&&row| row < rows);
            let column = starts
                .partition_point(|start| start <= place)
                .checked_sub(1)
                .filter(|&column| column < columns);
            *place = column.ok_or_else(damaged)? * rows + row.ok_or_else(damaged)?;
        }
        nonzero.sort_by_key(|entry| entry.0);
        Ok(Numbers { rows, columns, nonzero })
    }
}
