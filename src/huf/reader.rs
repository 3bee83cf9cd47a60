//! The format as a `Read` adapter, which can seek if its source can.

use std::fmt;
use std::io::{self, BufRead, Read, Seek, SeekFrom};

use super::BLOCK_BYTES;
use super::block::BodyDecoder;
use super::error::Error;
use super::frame::Scanner;
use super::kernels::Kernels;
use super::supply::{Buffer, ReadSupply};

/// Decompresses what is read through it, in linear time and constant memory.
///
/// It yields only verified bytes. A fault is an [`io::ErrorKind::InvalidData`] that wraps an
/// [`Error`]. After any error, every later read and seek fails too.
///
/// ```
/// use std::io::{Cursor, Read, Seek, SeekFrom};
/// use huffkit::huf::{self, Reader};
///
/// let mut reader = Reader::new(Cursor::new(huf::compress(b"abracadabra")));
/// reader.seek(SeekFrom::End(-4))?;
/// assert_eq!(std::io::read_to_string(reader)?, "abra");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Reader<R> {
    inner: R,
    scanner: Scanner,
    decoder: BodyDecoder,
    buffer: Buffer,
    block: Vec<u8>,
    /// Where `block` starts in the original.
    block_start: u64,
    used: usize,
    /// Places that seeks have come by, in order: each in the original, and the scanner there.
    index: Vec<(u64, Scanner)>,
    failed: bool,
    is_single: bool,
}

impl<R: Read> Reader<R> {
    /// Starts reading one or more files in a row from `inner`. O(1).
    pub fn new(inner: R) -> Self {
        Self {
            inner,
            scanner: Scanner::default(),
            decoder: BodyDecoder::new(Kernels::chosen()),
            buffer: Buffer::default(),
            block: Vec::new(),
            block_start: 0,
            used: 0,
            index: vec![(0, Scanner::default())],
            failed: false,
            is_single: false,
        }
    }

    /// Like [`Self::new`], but ends with the first file. Once a read has given 0 bytes, `inner`
    /// stands just after that file: nothing is read ahead. O(1).
    pub fn single(inner: R) -> Self {
        Self { is_single: true, ..Self::new(inner) }
    }

    /// The inner reader. O(1).
    pub fn get_ref(&self) -> &R {
        &self.inner
    }

    /// The inner reader. Using it in the middle of a file damages that file. O(1).
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.inner
    }

    /// Gives the inner reader back. Bytes that are decoded but not yet read are lost. O(1).
    pub fn into_inner(self) -> R {
        self.inner
    }

    fn is_at_end_of_single(&self) -> bool {
        self.is_single && self.scanner.is_after_file()
    }

    /// Decodes until there are bytes to give, or the input ends.
    fn next_block(&mut self) -> Result<(), Error> {
        (self.block_start, self.used) = (self.block_start + self.block.len() as u64, 0);
        self.block.clear();
        while self.block.is_empty()
            && !self.is_at_end_of_single()
            && let Some(block) = self.scanner.next(&mut self.buffer.refill(&mut self.inner))?
        {
            block.decode(self.buffer.bytes(), &mut self.decoder, &mut self.block)?;
        }
        Ok(())
    }

    /// Does `work`, unless earlier work has failed.
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Error>) -> io::Result<()> {
        if self.failed {
            return Err(io::Error::other("an earlier read of this .huf file failed"));
        }
        work(self).inspect_err(|_| self.failed = true).map_err(|error| match error {
            Error::Read(error) => error,
            invalid => io::Error::new(io::ErrorKind::InvalidData, invalid),
        })
    }
}

impl<R: Read + Seek> Reader<R> {
    /// Goes to `target`, or to the end of the input if that comes first.
    fn go_to(&mut self, target: u64) -> Result<(), Error> {
        let (start, scanner) =
            &self.index[self.index.partition_point(|place| place.0 <= target) - 1];
        // The files need not start where `inner` does, so every move is from here.
        let distance = scanner.offset() as i64 - self.scanner.offset() as i64;
        self.inner.seek_relative(distance).map_err(Error::Read)?;
        (self.block_start, self.scanner, self.used) = (*start, scanner.clone(), 0);
        self.block.clear();
        while self.block.is_empty() && !self.is_at_end_of_single() {
            if self.index.last().is_some_and(|last| self.block_start >= last.0 + BLOCK_BYTES as u64)
            {
                self.index.push((self.block_start, self.scanner.clone()));
            }
            // A wrong size would shift every later byte. No flipped bit can make a size that of a
            // full block, so only those are passed over unread, and any other is verified.
            let ahead = target - self.block_start;
            let is_skipped = |size: usize| size == BLOCK_BYTES && size as u64 <= ahead;
            let source = &mut self.buffer.refill(&mut self.inner);
            let Some(block) = self.scanner.next_skipping(source, is_skipped, ReadSupply::skip)?
            else {
                break;
            };
            if block.size as u64 > ahead {
                block.decode(self.buffer.bytes(), &mut self.decoder, &mut self.block)?;
                self.used = ahead as usize;
                break;
            } else if !is_skipped(block.size) {
                block.verify(self.buffer.bytes())?;
            }
            self.block_start += block.size as u64;
        }
        Ok(())
    }
}

/// A seek reads the headers of the blocks that it passes, and notes their places for later seeks: some
/// 50 bytes for each. It does not check the contents of those that are full. Past the end, reads give nothing.
impl<R: Read + Seek> Seek for Reader<R> {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        let target = match from {
            SeekFrom::Start(target) => Some(target),
            SeekFrom::Current(distance) => {
                (self.block_start + self.used as u64).checked_add_signed(distance)
            }
            SeekFrom::End(distance) => {
                let position = self.stream_position()?;
                self.attempt(|reader| reader.go_to(u64::MAX))?;
                let target = self.block_start.checked_add_signed(distance);
                if target.is_none() {
                    self.seek(SeekFrom::Start(position))?;
                }
                target
            }
        };
        let target = target.ok_or_else(|| {
            io::Error::new(io::ErrorKind::InvalidInput, "cannot seek to before the start")
        })?;
        self.attempt(|reader| {
            match target
                .checked_sub(reader.block_start)
                .filter(|&within| within <= reader.block.len() as u64)
            {
                Some(within) => reader.used = within as usize,
                None => {
                    reader.go_to(target)?;
                    reader.block_start = target - reader.used as u64;
                }
            }
            Ok(())
        })?;
        Ok(target)
    }
}

impl<R: fmt::Debug> fmt::Debug for Reader<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Reader").field("inner", &self.inner).finish_non_exhaustive()
    }
}

impl<R: Read> BufRead for Reader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.attempt(
            |reader| if reader.used == reader.block.len() { reader.next_block() } else { Ok(()) },
        )?;
        Ok(&self.block[self.used..])
    }

    fn consume(&mut self, count: usize) {
        self.used = self.block.len().min(self.used + count);
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
