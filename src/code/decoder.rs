//! The decoder that borrows its tree.

use std::hint::select_unpredictable;

use super::decode_table::DecodeTable;
use super::{BitReader, Bits, Error, HighFirst, Link, Tree};

/// The most bits that index the table. It then fits the first cache, and finishes most codewords.
const TABLE_BITS: u32 = 11;
/// Fewer bits than this repay no table at all.
const SHORT_BITS: usize = 256;

/// Decodes any number of messages with one tree. Made by [`Tree::decoder`].
#[derive(Clone, Debug)]
pub struct Decoder<'a, S> {
    tree: &'a Tree<S>,
    table: DecodeTable<HighFirst>,
}

impl<S> Tree<S> {
    /// Prepares a decoder, in O(1).
    pub fn decoder(&self) -> Decoder<'_, S> {
        Decoder { tree: self, table: DecodeTable::new(self, TABLE_BITS, 0) }
    }

    /// Decodes one message with no more of a table than it repays, appending each symbol's value.
    /// On an error, everything before the faulty codeword has been appended.
    pub(crate) fn decode_once<T: Clone>(
        &self,
        reader: BitReader<'_>,
        values: impl Fn(&S) -> T,
        message: &mut impl Extend<T>,
    ) -> Result<(), Error<S>> {
        let mut slots = [0; SHORT_BITS];
        if let Some(count) = self.walk_short(reader.clone(), &mut slots) {
            message.extend(
                slots[..count].iter().map(|&slot| values(&self.symbols()[usize::from(slot / 2)])),
            );
            return Ok(());
        }
        let table_bits = (reader.remaining() / 2).max(2).ilog2().min(TABLE_BITS);
        let values: Vec<T> = self.symbols().iter().map(values).collect();
        DecodeTable::new(self, table_bits, 0).decode(
            self,
            &mut reader.clone(),
            usize::MAX,
            (&values, message),
        )
    }

    /// Lists the leaves of a short message in a small tree, and returns how many there are. `None`
    /// leaves the message to a table, faults included.
    ///
    /// A table costs more to build than a short message takes to decode. This walks the tree instead,
    /// with one load and no branch for each bit: every node reached is written to `leaves`, and the
    /// count moves on only past a leaf. Without it, a script of `DecodeMessage` takes 1.3 times as long.
    fn walk_short(
        &self,
        mut reader: BitReader<'_>,
        leaves: &mut [u8; SHORT_BITS],
    ) -> Option<usize> {
        let root = u8::try_from(self.root_link().slot() + 1)
            .ok()
            .filter(|_| reader.remaining() < SHORT_BITS)?
            - 1;
        // Where each bit leads from each slot. A leaf acts as the root, and nothing leaves the absent slot.
        let [mut lefts, mut rights] =
            self.branches().last()?.map(|child| [child.slot() as u8; 256]);
        (lefts[Link::ABSENT.slot()], rights[Link::ABSENT.slot()]) = (0, 0);
        for (branch, [left, right]) in self.branches().iter().enumerate() {
            let slot = Link::branch(branch).slot() % 256;
            (lefts[slot], rights[slot]) = (left.slot() as u8, right.slot() as u8);
        }
        let (mut slot, mut count) = (root, 0u8);
        let mut step = |window: &mut u64| {
            // The choice of an array does not wait for the last step, so only the load does.
            slot = select_unpredictable(*window >> 63 == 0, &lefts, &rights)[usize::from(slot)];
            *window <<= 1;
            leaves[usize::from(count)] = slot;
            count = count.wrapping_add(slot % 2);
        };
        while reader.remaining() > 0 {
            let (mut window, available) = (reader.window(), reader.remaining().min(Bits::WORD));
            (0..available / 8).for_each(|_| (0..8).for_each(|_| step(&mut window)));
            (0..available % 8).for_each(|_| step(&mut window));
            reader.advance(available);
        }
        Link::from_slot(slot.into()).is_leaf().then_some(count.into())
    }
}

impl<S: Clone> Decoder<'_, S> {
    /// Decodes a message of N bits, in O(N).
    ///
    /// # Errors
    /// [`Error::UnfinishedCodeword`] or [`Error::AbsentChild`], with the bit's position.
    pub fn decode(&self, bits: &Bits) -> Result<Vec<S>, Error<S>> {
        let mut message = Vec::new();
        self.table.decode(
            self.tree,
            &mut bits.into(),
            usize::MAX,
            (self.tree.symbols(), &mut message),
        )?;
        Ok(message)
    }
}
