//! The format as `Write` and `Read` adapters.

use std::fmt;
use std::io::{self, BufRead, Read, Write};

use super::block::{BodyDecoder, BodyEncoder};
use super::frame::{Scanner, Sequence};
use super::kernels::Kernels;
use super::supply::Buffer;
use super::{BLOCK_BYTES, Error, Width};

/// Compresses what is written to it, in linear time and constant memory.
///
/// Call [`Self::finish`] at the end. Dropping it writes no end record, so that an abandoned file
/// reads as truncated and never as whole. Flushing ends the current block early.
///
/// ```
/// use std::io::{Read, Write};
/// use huffkit::huf::{Reader, Writer};
///
/// let mut writer = Writer::new(Vec::new());
/// writer.write_all(b"abracadabra")?;
/// let file = writer.finish()?;
///
/// let mut text = String::new();
/// Reader::new(file.as_slice()).read_to_string(&mut text)?;
/// assert_eq!(text, "abracadabra");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Writer<W> {
    inner: W,
    sequence: Sequence,
    encoder: BodyEncoder,
    block: Vec<u8>,
    packed: Vec<u8>,
    /// How much of `packed` has been sent, so that a failed write can be tried again.
    sent: usize,
}

impl<W: Write> Writer<W> {
    /// Starts a file in `inner`. O(1).
    pub fn new(inner: W) -> Self {
        Self::with_width(inner, Width::Auto)
    }

    /// Like [`Self::new`], for numbers of this `width`.
    pub fn with_width(inner: W, width: Width) -> Self {
        Self {
            inner,
            sequence: Sequence::default(),
            encoder: BodyEncoder::new(Kernels::fastest(), width),
            block: Vec::new(),
            packed: Vec::new(),
            sent: 0,
        }
    }

    /// The inner writer. O(1).
    pub fn get_ref(&self) -> &W {
        &self.inner
    }

    /// The inner writer. Using it in the middle of a file damages that file. O(1).
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.inner
    }

    /// Writes the last block and the end record, flushes, and returns the inner writer.
    ///
    /// # Errors
    /// Those of the inner writer.
    pub fn finish(mut self) -> io::Result<W> {
        self.end_block();
        std::mem::take(&mut self.sequence).finish(&mut self.packed);
        self.flush()?;
        Ok(self.inner)
    }

    fn end_block(&mut self) {
        self.sequence.write(&mut self.encoder, &self.block, &mut self.packed);
        self.block.clear();
    }

    fn send(&mut self) -> io::Result<()> {
        while self.sent < self.packed.len() {
            match self.inner.write(&self.packed[self.sent..]) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(count) => self.sent += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.packed.clear();
        self.sent = 0;
        Ok(())
    }
}

impl<W: fmt::Debug> fmt::Debug for Writer<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Writer").field("inner", &self.inner).finish_non_exhaustive()
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.block.len() == BLOCK_BYTES {
            self.end_block();
        }
        self.send()?;
        let taken = bytes.len().min(BLOCK_BYTES - self.block.len());
        self.block.extend_from_slice(&bytes[..taken]);
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.end_block();
        self.send()?;
        self.inner.flush()
    }
}

/// Decompresses what is read through it, in linear time and constant memory.
///
/// It yields only verified bytes. A fault is an [`io::ErrorKind::InvalidData`] that wraps an
/// [`Error`]. After any error, every later read fails too.
pub struct Reader<R> {
    inner: R,
    scanner: Scanner,
    decoder: BodyDecoder,
    buffer: Buffer,
    block: Vec<u8>,
    used: usize,
    failed: bool,
    is_single: bool,
}

impl<R: Read> Reader<R> {
    /// Starts reading one or more files in a row from `inner`. O(1).
    pub fn new(inner: R) -> Self {
        let (scanner, decoder) = (Scanner::default(), BodyDecoder::new(Kernels::fastest()));
        Self {
            inner,
            scanner,
            decoder,
            buffer: Buffer::default(),
            block: Vec::new(),
            used: 0,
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

    /// Decodes until there are bytes to give, or the input ends.
    fn next_block(&mut self) -> Result<(), Error> {
        self.block.clear();
        self.used = 0;
        while self.block.is_empty()
            && !(self.is_single && self.scanner.is_after_file())
            && let Some(block) = self.scanner.next(&mut self.buffer.refill(&mut self.inner))?
        {
            block.decode(self.buffer.bytes(), &mut self.decoder, &mut self.block)?;
        }
        Ok(())
    }
}

impl<R: fmt::Debug> fmt::Debug for Reader<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Reader").field("inner", &self.inner).finish_non_exhaustive()
    }
}

impl<R: Read> BufRead for Reader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.failed {
            return Err(io::Error::other("an earlier read of this .huf file failed"));
        }
        if self.used == self.block.len() {
            self.next_block().inspect_err(|_| self.failed = true).map_err(|error| match error {
                Error::Read(error) => error,
                invalid => io::Error::new(io::ErrorKind::InvalidData, invalid),
            })?;
        }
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
