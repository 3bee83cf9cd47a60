//! The format as a `Write` adapter.

use std::fmt;
use std::io::{self, Write};

use super::BLOCK_BYTES;
use super::block::BodyEncoder;
use super::frame::Sequence;
use super::kernels::Kernels;
use super::width::Width;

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
            encoder: BodyEncoder::new(Kernels::chosen(), width),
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
