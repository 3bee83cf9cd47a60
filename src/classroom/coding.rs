//! Encoding and decoding bytes, as all four formats do it.

use std::ops::Range;

use super::error::check_input;
use super::{Error, Fault};
use crate::code::{BitReader, Bits, Frequencies, Link, TieRule, Tree};

/// A message's counts, and the tree chosen for them.
pub(super) struct Code {
    pub(super) counts: Frequencies<u8>,
    pub(super) tree: Tree<u8>,
}

impl Code {
    /// The code for `message`, or `None` if it is empty.
    pub(super) fn of(message: &[u8], rule: TieRule) -> Result<Option<Self>, Error> {
        check_input(message)?;
        let Ok(counts) = Frequencies::count_bytes(message) else { return Ok(None) };
        let tree = match *counts.rows() {
            [(lone, _)] => {
                let partner = if lone % 128 == 127 { 0 } else { lone + 1 };
                Tree::from_parts(vec![[Link::leaf(0), Link::leaf(1)]], vec![partner, lone])
            }
            _ => Tree::huffman_with_ties(&counts, rule),
        };
        Ok(Some(Self { counts, tree }))
    }

    pub(super) fn total_bits(&self) -> u64 {
        self.tree.cost(&self.counts).expect("the tree holds every counted byte") as u64
    }

    /// Appends the message's codewords to `bits`. Within the size limit, none exceeds 44 bits.
    pub(super) fn pack(&self, message: &[u8], bits: &mut Bits) {
        let mut codewords = [(0u64, 0); 256];
        for (byte, codeword) in self.tree.codebook() {
            let value = codeword.iter().fold(0, |value, bit| value << 1 | u64::from(bit));
            codewords[usize::from(byte)] = (value, codeword.len());
        }
        let (mut pending, mut pending_len) = (0, 0);
        for &byte in message {
            let (value, length) = codewords[usize::from(byte)];
            if pending_len + length > Bits::WORD {
                bits.push_low(pending, std::mem::take(&mut pending_len));
            }
            (pending, pending_len) = (pending << length | value, pending_len + length);
        }
        if pending_len > 0 {
            bits.push_low(pending, pending_len);
        }
    }

    /// Appends the message's codewords as text, each followed by `suffix`.
    pub(super) fn write_digits(&self, message: &[u8], suffix: &[u8], output: &mut Vec<u8>) {
        let mut codewords = [const { Vec::new() }; 256];
        for (byte, codeword) in self.tree.codebook() {
            codewords[usize::from(byte)] =
                codeword.digits().chain(suffix.iter().copied()).collect();
        }
        for &byte in message {
            output.extend_from_slice(&codewords[usize::from(byte)]);
        }
    }
}

/// Decodes the bits `range` of `bytes`. On a fault, `message` holds what came before it.
pub(super) fn decode(
    tree: Option<&Tree<u8>>,
    bytes: &[u8],
    range: Range<usize>,
    message: &mut Vec<u8>,
) -> Result<(), Fault> {
    match tree {
        Some(tree) => tree
            .decode_once(BitReader::within(bytes, range), |&byte| byte, message)
            .map_err(Fault::Code),
        None if range.is_empty() => Ok(()),
        None => Err(Fault::NoCode),
    }
}
