//! A block's body: choosing its kind, and decoding any kind.

use super::kernels::Kernels;
use super::plain::{self, Counts, Kind, PlainDecoder, is_run};
use super::split::{Width, choose};
use super::{Fault, planes};

/// Encodes bodies. Some kernels count the next block while they pack this one.
pub(super) struct BodyEncoder {
    kernels: Kernels,
    width: Width,
    /// The counts of the block that was last given as the next one, if they were taken.
    next_counts: Option<Counts>,
    scratch: Vec<u8>,
}

impl BodyEncoder {
    pub(super) fn new(kernels: Kernels, width: Width) -> Self {
        Self { kernels, width, next_counts: None, scratch: Vec::new() }
    }

    /// Appends the body for `block`, which is not empty, and returns its kind. The following call
    /// must be for `next`, unless that is empty.
    pub(super) fn encode(&mut self, block: &[u8], next: &[u8], output: &mut Vec<u8>) -> Kind {
        let (start, known_counts) = (output.len(), self.next_counts.take());
        if is_run(block) {
            output.push(block[0]);
            return Kind::Run;
        }
        let choice = choose(block, self.width);
        if let Some(choice) = &choice {
            planes::encode(self.kernels, choice.split, block, &mut self.scratch, output);
            if output.len() - start < block.len() && choice.is_sure(block, output.len() - start) {
                return Kind::Planes;
            }
        }
        let counts = known_counts.unwrap_or_else(|| self.kernels.count(block));
        if choice.is_some() && output.len() - start < plain::fewest_bytes(&counts).min(block.len())
        {
            return Kind::Planes;
        }
        output.truncate(start);
        let (kind, next_counts) = plain::encode(self.kernels, (block, &counts), next, output);
        self.next_counts = next_counts.filter(|_| !next.is_empty());
        kind
    }
}

/// Decodes bodies, reusing its memory.
pub(super) struct BodyDecoder {
    plain: PlainDecoder,
    scratch: Vec<u8>,
}

impl BodyDecoder {
    pub(super) fn new(kernels: Kernels) -> Self {
        Self { plain: PlainDecoder::new(kernels), scratch: Vec::new() }
    }

    /// Appends the `size` bytes that `body` stands for, or nothing on a fault. The frame has
    /// checked that the two sizes suit the kind.
    pub(super) fn decode(
        &mut self,
        kind: Kind,
        size: usize,
        body: &[u8],
        output: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        match kind {
            Kind::End => Ok(()),
            Kind::Planes => planes::decode(&mut self.plain, size, body, &mut self.scratch, output),
            _ => self.plain.decode(kind, size, body, output),
        }
    }
}
