//! Decompresses raw DEFLATE (RFC 1951) from standard input to standard output.
//!
//! ```sh
//! gzip < notes.txt | tail -c +11 | head -c -8 | cargo run --example inflate
//! ```

use std::error::Error;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use huffkit::{BitReader, LowFirst, TableDecoder, Tree};

type Reader<'a> = BitReader<'a, LowFirst>;
type Decoder = TableDecoder<u16, LowFirst>;
type Result<T> = std::result::Result<T, Box<dyn Error>>;

const END_OF_BLOCK: u16 = 256;
/// How far back a match can reach.
const WINDOW: usize = 32 << 10;
/// The order in which a block gives the lengths of the code for its lengths.
const LENGTH_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

fn main() -> ExitCode {
    let mut input = Vec::new();
    let read = io::stdin().read_to_end(&mut input);
    let mut reader = Reader::new(&input);
    let outcome =
        read.map_err(Into::into).and_then(|_| inflate(&mut reader, &mut io::stdout().lock()));
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    eprintln!("inflate: at byte {}: {error}", reader.position() / 8);
    ExitCode::FAILURE
}

fn inflate(reader: &mut Reader<'_>, output: &mut impl Write) -> Result<()> {
    let fixed_lengths = [[8u8; 144].as_slice(), &[9; 112], &[7; 24], &[8; 8]].concat();
    let fixed = (decoder(&fixed_lengths)?, Some(decoder(&[5; 32])?));
    let mut recent = Vec::new();
    loop {
        let is_last = reader.read_bit()?;
        match reader.read_bits(2)? {
            0 => recent.extend_from_slice(stored_block(reader)?),
            1 => coded_block(reader, &fixed, &mut recent, output)?,
            2 => {
                let codes = read_codes(reader)?;
                coded_block(reader, &codes, &mut recent, output)?;
            }
            _ => return Err("there is no block type 3".into()),
        }
        if is_last {
            output.write_all(&recent)?;
            output.flush()?;
            return if reader.remaining() < 8 {
                Ok(())
            } else {
                Err("bytes follow the last block".into())
            };
        }
        write_old(&mut recent, output)?;
    }
}

/// Keeps the memory bounded: a byte of input can stand for a thousand of output.
fn write_old(recent: &mut Vec<u8>, output: &mut impl Write) -> io::Result<()> {
    if recent.len() > 8 * WINDOW {
        output.write_all(recent.drain(..recent.len() - WINDOW).as_slice())?;
    }
    Ok(())
}

fn stored_block<'a>(reader: &mut Reader<'a>) -> Result<&'a [u8]> {
    let mut header = Reader::new(reader.read_aligned_bytes(4)?);
    let (length, complement) = (header.read_bits(16)?, header.read_bits(16)?);
    if length ^ complement != 0xffff {
        return Err("a stored block's length does not match its complement".into());
    }
    Ok(reader.read_aligned_bytes(length as usize)?)
}

/// A code must be full, unless it is a single codeword of one bit.
fn decoder(lengths: &[u8]) -> Result<Decoder> {
    let tree = Tree::from_length_table(lengths.iter().copied())?;
    if !tree.is_full() && tree.height() > 1 {
        return Err("a code's lengths leave codewords unused".into());
    }
    Ok(Decoder::new(tree))
}

/// The codes for literals and for distances. A block with no match needs none for distances.
fn read_codes(reader: &mut Reader<'_>) -> Result<(Decoder, Option<Decoder>)> {
    let literals = reader.read_bits(5)? as usize + 257;
    let total = literals + reader.read_bits(5)? as usize + 1;
    let mut length_lengths = [0; 19];
    for &symbol in &LENGTH_ORDER[..reader.read_bits(4)? as usize + 4] {
        length_lengths[symbol] = reader.read_bits(3)? as u8;
    }
    let (length_code, mut lengths) = (decoder(&length_lengths)?, Vec::new());
    while lengths.len() < total {
        let (length, times) = match length_code.decode(reader)? {
            16 => (
                *lengths.last().ok_or("a repeat comes before any length")?,
                3 + reader.read_bits(2)?,
            ),
            17 => (0, 3 + reader.read_bits(3)?),
            18 => (0, 11 + reader.read_bits(7)?),
            length => (length as u8, 1),
        };
        lengths.resize(lengths.len() + times as usize, length);
    }
    if lengths.len() > total || literals > 286 || total - literals > 30 {
        return Err("a block gives too many lengths".into());
    }
    let (literal_lengths, distance_lengths) = lengths.split_at(literals);
    let has_distances = distance_lengths.iter().any(|&length| length > 0);
    Ok((decoder(literal_lengths)?, has_distances.then(|| decoder(distance_lengths)).transpose()?))
}

fn coded_block(
    reader: &mut Reader<'_>,
    (literals, distances): &(Decoder, Option<Decoder>),
    recent: &mut Vec<u8>,
    output: &mut impl Write,
) -> Result<()> {
    loop {
        write_old(recent, output)?;
        let length = match literals.decode(reader)? {
            byte @ ..END_OF_BLOCK => {
                recent.push(byte as u8);
                continue;
            }
            END_OF_BLOCK => return Ok(()),
            symbol @ ..285 => 3 + with_extra_bits(reader, symbol - 257, 4)?,
            285 => 258,
            symbol => return Err(format!("there is no length symbol {symbol}").into()),
        };
        let distance = match distances
            .as_ref()
            .ok_or("a match has no code for its distance")?
            .decode(reader)?
        {
            symbol @ ..30 => 1 + with_extra_bits(reader, symbol, 2)?,
            symbol => return Err(format!("there is no distance symbol {symbol}").into()),
        };
        let start =
            recent.len().checked_sub(distance).ok_or("a match starts before the output does")?;
        // A match may overlap its own result, so it is copied byte by byte.
        (start..start + length).for_each(|from| recent.push(recent[from]));
    }
}

/// After the first two groups of symbols, each `group` takes one more extra bit (section 3.2.5).
fn with_extra_bits(reader: &mut Reader<'_>, symbol: u16, group: u16) -> Result<usize> {
    let Some(extra) = (symbol / group).checked_sub(1) else { return Ok(symbol.into()) };
    Ok((usize::from(group + symbol % group) << extra) + reader.read_bits(extra.into())? as usize)
}
