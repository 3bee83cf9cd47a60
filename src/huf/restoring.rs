//! Restoring a whole file in memory on several threads, straight into memory that the caller owns.

use std::io::{self, Read};
use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::block::BodyDecoder;
use super::error::Error;
use super::frame::{Block, Scanner};
use super::kernels::Kernels;
use super::pipeline::MAX_THREADS;
use super::supply::Buffer;

/// A thread takes blocks for about this many bytes at a time: a huge page, so that two seldom fault in one.
const TURN_BYTES: usize = 2 << 20;

/// Bytes in memory, which someone else may be changing.
pub trait Memory: Sync {
    /// How many there are.
    fn size(&self) -> usize;

    /// These bytes, copied to `copy` if they could change while they are in use.
    fn get<'a>(&'a self, range: Range<usize>, copy: &'a mut Vec<u8>) -> &'a [u8];
}

/// The blocks of one or more files, found by their headers.
pub struct Restoring<'a, M> {
    file: &'a M,
    blocks: Vec<Block>,
}

struct Cursor<'a, M> {
    file: &'a M,
    position: usize,
    copy: Vec<u8>,
}

impl<M: Memory> Read for Cursor<'_, M> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let [start, end] =
            [0, buffer.len()].map(|ahead| self.file.size().min(self.position + ahead));
        self.position += end - start;
        self.file.get(start..end, &mut self.copy).read(buffer)
    }
}

impl<'a, M: Memory> Restoring<'a, M> {
    /// Reads the headers and the end records.
    pub fn new(file: &'a M) -> Result<Self, Error> {
        let (mut scanner, mut buffer, mut blocks) =
            (Scanner::default(), Buffer::default(), Vec::new());
        let mut cursor = Cursor { file, position: 0, copy: Vec::new() };
        while let Some(block) = scanner.next_skipping(
            &mut buffer.refill(&mut cursor),
            |size| size > 0,
            |supply, count| {
                supply.reader.position += count;
                Ok(())
            },
        )? {
            blocks.try_reserve(1).map_err(|error| Error::Read(error.into()))?;
            blocks.push(block);
        }
        blocks.retain(|block| block.size > 0);
        Ok(Self { file, blocks })
    }

    /// The size of the original, as the headers give it.
    pub fn size(&self) -> u64 {
        self.blocks.iter().map(|block| block.size as u64).sum()
    }

    /// Verifies every block and fills all of `output`, which has that size. Between its turns, the
    /// calling thread asks whether to `go_on`; an error from that is an [`Error::Write`].
    pub fn fill(
        &self,
        output: &mut [MaybeUninit<u8>],
        threads: usize,
        go_on: &mut dyn FnMut() -> io::Result<()>,
    ) -> Result<(), Error> {
        assert_eq!(output.len() as u64, self.size());
        let helpers =
            threads.min(MAX_THREADS).min(output.len().div_ceil(TURN_BYTES)).saturating_sub(1);
        let left = Mutex::new((&self.blocks[..], output));
        let take_turn = |most_bytes: usize| {
            let (blocks, output) = &mut *left.lock().unwrap_or_else(PoisonError::into_inner);
            let (mut count, mut bytes) = (0, 0);
            while let Some(block) = blocks.get(count).filter(|_| bytes < most_bytes) {
                (count, bytes) = (count + 1, bytes + block.size);
            }
            blocks.split_off(..count).zip(output.split_off_mut(..bytes)).filter(|_| count > 0)
        };
        let work = |go_on: &mut dyn FnMut() -> io::Result<()>| {
            let (mut decoder, mut copy) = (BodyDecoder::new(Kernels::chosen()), Vec::new());
            let mut turns = std::iter::from_fn(|| take_turn(TURN_BYTES));
            let outcome = turns.try_for_each(|(blocks, mut output)| {
                for block in blocks {
                    let room = output
                        .split_off_mut(..block.size)
                        .expect("the turn has room for its blocks");
                    block.decode_within(
                        self.file.get(block.place(), &mut copy),
                        &mut decoder,
                        room,
                    )?;
                }
                go_on().map_err(Error::Write)
            });
            // After a failure, nothing is left for the other threads.
            take_turn(usize::MAX);
            outcome
        };
        let outcomes: Vec<_> = std::thread::scope(|scope| {
            let start =
                |_| std::thread::Builder::new().spawn_scoped(scope, || work(&mut || Ok(()))).ok();
            let helpers: Vec<_> = (0..helpers).filter_map(start).collect();
            let own = work(go_on);
            let joined = helpers
                .into_iter()
                .map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            joined.chain([own]).collect()
        });
        let offset = |error: &Error| {
            if let Error::Invalid { offset, .. } = error { Some(*offset) } else { None }
        };
        outcomes.into_iter().filter_map(Result::err).min_by_key(offset).map_or(Ok(()), Err)
    }
}
