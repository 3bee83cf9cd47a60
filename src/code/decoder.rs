//! The decoder's view of a code: a table for short codewords, and the tree for the others.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::bits::{bit_at, window};
use super::{Bits, Error, Link, Target, Tree};

/// Enough to finish most codewords, and few enough that a short message repays the table.
const TABLE_BITS: usize = 8;
const PER_WINDOW: usize = Bits::WORD / TABLE_BITS;
/// Leaves are turned into symbols in batches, which keeps both loops tight.
const BATCH: usize = 256;

/// A leaf's index above the length of its codeword, or a branch's index above [`LONG`].
type Entry = u32;
/// Two lengths that no window holds: the codeword goes on past the table, or the table cannot say.
const LONG: Entry = 0xfe;
const UNKNOWN: Entry = 0xff;

/// Decodes any number of messages with one tree. Made by [`Tree::decoder`].
#[derive(Clone, Debug)]
pub struct Decoder<'a, S> {
    tree: &'a Tree<S>,
    table: [Entry; 1 << TABLE_BITS],
}

impl<S> Tree<S> {
    /// Prepares a decoder, in O(1).
    pub fn decoder(&self) -> Decoder<'_, S> {
        // Each node within reach marks the first entry that leads to it, over its parent's mark.
        let mut table = [0; 1 << TABLE_BITS];
        let mut queue = [(self.root_link(), 0u8, 0u8); 1 << TABLE_BITS];
        let (mut head, mut tail) = (0, 1);
        while head < tail {
            let (parent, start, depth) = queue[head];
            let starts = [start, start | 0x80 >> depth];
            for (child, start) in self.branches()[parent.index()].into_iter().zip(starts) {
                let length = select_unpredictable(child.is_leaf(), Entry::from(depth + 1), LONG);
                // An absent child's index is out of range too.
                let fits = child.index() < 1 << 24;
                table[usize::from(start)] =
                    if fits { (child.index() as Entry) << 8 | length } else { UNKNOWN };
                queue[tail] = (child, start, depth + 1);
                tail += usize::from(child.is_branch() & (usize::from(depth) + 1 < TABLE_BITS));
            }
            head += 1;
        }
        let mut mark = UNKNOWN;
        for entry in &mut table {
            mark = select_unpredictable(*entry == 0, mark, *entry);
            *entry = mark;
        }
        Decoder { tree: self, table }
    }
}

impl<S: Clone> Decoder<'_, S> {
    /// Decodes a message of N bits, in O(N).
    ///
    /// # Errors
    /// [`Error::UnfinishedCodeword`] or [`Error::AbsentChild`], with the bit's position.
    pub fn decode(&self, bits: &Bits) -> Result<Vec<S>, Error<S>> {
        let mut message = Vec::new();
        self.decode_into(bits.as_bytes(), 0..bits.len(), self.tree.symbols(), &mut message)?;
        Ok(message)
    }

    /// Decodes the bits `range` of `bytes`, appending for each leaf its item of `values`, which
    /// parallel the tree's symbols. On an error, whose positions count from the range's start,
    /// everything before the faulty codeword has been appended.
    pub(crate) fn decode_into<T: Clone>(
        &self,
        bytes: &[u8],
        range: Range<usize>,
        values: &[T],
        message: &mut impl Extend<T>,
    ) -> Result<(), Error<S>> {
        let mut entries = [0; BATCH + PER_WINDOW];
        let mut position = range.start;
        while position < range.end {
            let (count, outcome) = self.decode_batch(bytes, &range, &mut position, &mut entries);
            message.extend(entries[..count].iter().map(|&leaf| values[leaf as usize].clone()));
            outcome?;
        }
        Ok(())
    }

    /// Fills `leaves` from `position` on. Returns how many there are, and any fault after them.
    fn decode_batch(
        &self,
        bytes: &[u8],
        range: &Range<usize>,
        position: &mut usize,
        leaves: &mut [u32; BATCH + PER_WINDOW],
    ) -> (usize, Result<(), Error<S>>) {
        let (mut count, mut at) = (0, *position);
        while count < BATCH && at < range.end {
            let mut ahead = window(bytes, at);
            // Counts down the bits that the window and the message both hold.
            let available = Bits::WORD.min(range.end - at);
            let mut left = available;
            let mut found = 0;
            while found < PER_WINDOW {
                let entry = self.table[(ahead >> (64 - TABLE_BITS)) as usize];
                let Some(rest) = left.checked_sub(usize::from(entry as u8)) else { break };
                leaves[count + found] = entry >> 8;
                (ahead, left, found) = (ahead.wrapping_shl(entry), rest, found + 1);
            }
            (at, count) = (at + available - left, count + found);
            if found < PER_WINDOW && at < range.end {
                match self.descend(bytes, range, at) {
                    Ok((leaf, end)) => (leaves[count], at) = (leaf.index() as u32, end),
                    Err(error) => return (count, Err(error)),
                }
                count += 1;
            }
        }
        *position = at;
        (count, Ok(()))
    }

    /// Follows the codeword at `start` bit by bit, to its leaf and its end.
    fn descend(
        &self,
        bytes: &[u8],
        range: &Range<usize>,
        start: usize,
    ) -> Result<(Link, usize), Error<S>> {
        let entry = self.table[(window(bytes, start) >> (64 - TABLE_BITS)) as usize];
        let (mut link, resume) = match entry & 0xff {
            LONG => (Link::branch((entry >> 8) as usize), start + TABLE_BITS),
            _ => (self.tree.root_link(), start),
        };
        for at in resume..range.end {
            link = self.tree.branches()[link.index()][usize::from(bit_at(bytes, at))];
            match link.target() {
                Target::Branch(_) => {}
                Target::Leaf(_) => return Ok((link, at + 1)),
                Target::Absent => {
                    return Err(Error::AbsentChild { position: at - range.start + 1 });
                }
            }
        }
        Err(Error::UnfinishedCodeword { start: start - range.start + 1, end: range.len() })
    }
}
