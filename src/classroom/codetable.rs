//! `codetable`: rows of a raw byte and its codeword, the line `stop`, then packed bits.
//! Ties follow [`TieRule::Oldest`].
//!
//! The format stores no length, so the last byte is filled with the start of a longer codeword,
//! which cannot decode as a symbol.

use itertools::Itertools;

use super::coding::{MessageCode, decode};
use super::error::{check_input, output_of};
use super::text::{CodewordRows, Cursor};
use super::{Error, Fault};
use crate::code::{self, BitWriter, TieRule, Tree};

/// The bytes that would break a row, and what stands for them.
const ESCAPES: [(u8, &[u8]); 2] = [(b'\n', b"*n"), (b'\r', b"*r")];
const STOP: &[u8] = b"stop\r\n";

/// Writes `message` in this format, in linear time.
///
/// # Errors
/// [`Error::InputTooLarge`] or [`Error::OutputTooLarge`].
pub fn compress(message: &[u8]) -> Result<Vec<u8>, Error> {
    let Some(mut code) = MessageCode::of(message, TieRule::Oldest)? else { return Ok(STOP.into()) };
    let padding = |code: &MessageCode| code.total_bits().wrapping_neg() as usize % 8;
    if code.tree.height() <= padding(&code) {
        code.tree = with_long_codeword(&code);
    }
    let rows =
        code.tree.codebook().into_iter().sorted_by(|a, b| b.1.iter().cmp(a.1.iter())).collect_vec();
    let mut table = Vec::new();
    for (byte, codeword) in &rows {
        let escape = ESCAPES.iter().find(|(escaped, _)| escaped == byte);
        table.extend(escape.map_or(std::slice::from_ref(byte), |(_, escape)| escape));
        table.extend(format!(" {codeword}\r\n").bytes());
    }
    table.extend(STOP);

    let mut file = output_of(table.len() as u64 + code.total_bits().div_ceil(8))?;
    file.extend(table);
    let mut bits = BitWriter::after(file);
    code.pack(message, &mut bits);
    // The lowest such codeword gives the original program's zeros wherever those are safe.
    let padding = padding(&code);
    let filler = rows.iter().rfind(|(_, codeword)| codeword.len() > padding);
    filler
        .iter()
        .flat_map(|(_, codeword)| codeword.iter().take(padding))
        .for_each(|bit| bits.write_bit(bit));
    Ok(bits.into_bytes())
}

/// Moves the rarest symbol down a level, and hangs an unused byte beside it, at least 8 bits deep.
fn with_long_codeword(code: &MessageCode) -> Tree<u8> {
    let count =
        |byte: u8| code.counts.rows().iter().find(|row| row.0 == byte).map_or(0, |row| row.1);
    let mut rows =
        code.tree.codebook().into_iter().sorted_by_key(|&(byte, _)| count(byte)).collect_vec();
    let mut long = rows[0].1.clone();
    rows[0].1.push(false);
    long.push(true);
    (long.len()..8).for_each(|_| long.push(false));
    // A printable byte keeps the table readable. A tree this low has at most 128 symbols.
    let unused = (b'!'..=u8::MAX).find(|byte| !code.tree.symbols().contains(byte));
    rows.extend(unused.map(|byte| (byte, long)));
    Tree::from_codewords(rows).expect("extending a codeword in two ways leaves a prefix code")
}

/// Restores a message, in linear time. Lines may end in CRLF or LF. An unfinished codeword of
/// under 8 bits at the end is padding.
///
/// # Errors
/// [`Error::Invalid`] with the fault and its line or bit, or [`Error::InputTooLarge`].
pub fn decompress(file: &[u8]) -> Result<Vec<u8>, Error> {
    check_input(file)?;
    let (mut cursor, mut rows) = (Cursor::new(file), CodewordRows::new());
    let packed = loop {
        if let Some(packed) = cursor.rest.strip_prefix(STOP).or(cursor.rest.strip_prefix(b"stop\n"))
        {
            break packed;
        }
        let place = cursor;
        rows.add(split_row(cursor.line()), place, "a row `byte codeword` or the line `stop`")?;
    };
    let mut message = Vec::new();
    match decode(rows.finish().as_ref(), packed, 0..8 * packed.len(), &mut message) {
        Ok(()) => Ok(message),
        Err(Fault::Code(code::Error::UnfinishedCodeword { start, end })) if end + 1 - start < 8 => {
            Ok(message)
        }
        Err(Fault::Code(code::Error::UnfinishedCodeword { start, end })) => {
            Err(Fault::Truncated { start, end }.at(None))
        }
        Err(fault) => Err(fault.at(None)),
    }
}

fn split_row(line: &[u8]) -> Option<(u8, &[u8])> {
    let escaped =
        ESCAPES.iter().find_map(|(byte, escape)| Some((byte, line.strip_prefix(*escape)?)));
    let (&byte, rest) = escaped.or(line.split_first())?;
    Some((byte, rest.strip_prefix(b" ")?))
}
