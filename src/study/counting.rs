//! Counting all that a reader yields, in constant memory.

use std::io::{self, BufRead, BufReader, Read};

use anyhow::{Result, bail};

use crate::histogram::{CharCounts, add_byte_counts};
use crate::notation::{Utf8Stream, valid_prefix};

const READ_BYTES: usize = 128 << 10;

pub(crate) fn count_bytes(input: impl Read) -> io::Result<[u64; 256]> {
    let (mut counts, mut input) = ([0; 256], BufReader::with_capacity(READ_BYTES, input));
    while let bytes @ [_, ..] = input.fill_buf()? {
        add_byte_counts(&mut counts, bytes);
        let length = bytes.len();
        input.consume(length);
    }
    Ok(counts)
}

/// The counts, and the text's size in UTF-8.
pub(crate) fn count_chars(input: impl Read) -> Result<(CharCounts, u64)> {
    let (mut counts, mut total) = (CharCounts::new(), 0);
    let (mut input, mut buffer) = (Utf8Stream::new(input), Vec::new());
    loop {
        let fresh = input.by_ref().take(READ_BYTES as u64).read_to_end(&mut buffer)?;
        let text = valid_prefix(&buffer);
        counts.add(text);
        total += text.len() as u64;
        // What is left may be a character cut in two, which the next read completes.
        buffer.drain(..text.len());
        match (fresh, buffer.len()) {
            (0, 0) => return Ok((counts, total)),
            (0, _) | (_, 4..) => {
                bail!("at byte {total}: not valid UTF-8; save it as UTF-8, or leave out --chars")
            }
            _ => {}
        }
    }
}
