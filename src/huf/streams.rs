//! Whole streams, on several threads.

use std::io::{self, BufReader, Read, Write};
use std::num::NonZeroUsize;

use super::block::{BodyDecoder, BodyEncoder};
use super::frame::{Block, Scanner, Sequence};
use super::kernels::Kernels;
use super::supply::{Buffer, Supply};
use super::{BLOCK_BYTES, Error, Width, pipeline};

/// Enough work to make handing over cheap, and little enough to stay in a core's cache.
const BATCH_BLOCKS: usize = 4;
const BATCH_BYTES: usize = BATCH_BLOCKS * BLOCK_BYTES;

#[derive(Default)]
struct PlainBatch {
    input: Buffer,
    read_error: Option<io::Error>,
    sequence: Sequence,
    encoder: Option<BodyEncoder>,
    output: Vec<u8>,
}

/// Compresses all of `input` to `output` on up to `threads` threads, at most 16, and flushes.
/// Takes linear time and about a megabyte a thread.
///
/// # Errors
/// [`Error::Read`] or [`Error::Write`]; the output then has no end record.
pub fn compress_stream(
    input: impl Read + Send,
    output: impl Write + Send,
    threads: NonZeroUsize,
) -> Result<(), Error> {
    compress_stream_with_width(input, output, threads, Width::Auto)
}

/// Like [`compress_stream`], for numbers of this `width`.
///
/// # Errors
/// As for [`compress_stream`].
pub fn compress_stream_with_width(
    mut input: impl Read + Send,
    mut output: impl Write + Send,
    threads: NonZeroUsize,
    width: Width,
) -> Result<(), Error> {
    let (mut next_index, mut written) = (0, Sequence::default());
    let read = |batch: &mut PlainBatch| {
        batch.read_error = batch.input.refill(&mut input).take(BATCH_BYTES).err();
        batch.sequence = Sequence::starting_at(next_index);
        next_index += BATCH_BLOCKS as u64;
        batch.input.bytes().len() == BATCH_BYTES
    };
    let work = |batch: &mut PlainBatch| {
        batch.output.clear();
        let encoder =
            batch.encoder.get_or_insert_with(|| BodyEncoder::new(Kernels::chosen(), width));
        batch.sequence.write(encoder, batch.input.bytes(), &mut batch.output);
    };
    let write = |batch: &mut PlainBatch| {
        batch.read_error.take().map_or(Ok(()), |error| Err(Error::Read(error)))?;
        written.extend(&batch.sequence);
        output.write_all(&batch.output).map_err(Error::Write)
    };
    pipeline::run(threads, read, work, write)?;
    let mut end = Vec::new();
    written.finish(&mut end);
    output.write_all(&end).and_then(|()| output.flush()).map_err(Error::Write)
}

#[derive(Default)]
struct PackedBatch {
    input: Buffer,
    blocks: Vec<Block>,
    /// What stopped the batch short. It is raised after the sound blocks before it are written.
    error: Option<Error>,
    decoder: Option<BodyDecoder>,
    output: Vec<u8>,
}

/// Restores one or more `.huf` files in a row to `output` on up to `threads` threads, at most 16,
/// and flushes. Takes linear time and about a megabyte a thread.
///
/// # Errors
/// Any [`Error`]. Just the verified blocks before a fault have been written.
pub fn decompress_stream(
    input: impl Read + Send,
    mut output: impl Write + Send,
    threads: NonZeroUsize,
) -> Result<(), Error> {
    let (mut input, mut scanner) = (BufReader::with_capacity(4096, input), Scanner::default());
    // With nothing to hand over, one block at a time keeps both buffers in the second cache.
    let most_blocks = if threads.get() == 1 { 1 } else { BATCH_BLOCKS };
    let read = |batch: &mut PackedBatch| {
        let mut source = batch.input.refill(&mut input);
        batch.blocks.clear();
        while batch.blocks.len() < most_blocks {
            match scanner.next(&mut source) {
                Ok(Some(block)) => batch.blocks.push(block),
                stop => {
                    batch.error = stop.err();
                    return false;
                }
            }
        }
        true
    };
    let work = |batch: &mut PackedBatch| {
        batch.output.clear();
        let decoder = batch.decoder.get_or_insert_with(|| BodyDecoder::new(Kernels::chosen()));
        let decode = |block: &Block| block.decode(batch.input.bytes(), decoder, &mut batch.output);
        batch.error = batch.blocks.iter().try_for_each(decode).err().or(batch.error.take());
    };
    let write = |batch: &mut PackedBatch| {
        output.write_all(&batch.output).map_err(Error::Write)?;
        batch.error.take().map_or(Ok(()), Err)
    };
    let outcome = pipeline::run(threads, read, work, write);
    outcome.and(output.flush().map_err(Error::Write))
}
