//! Splitting a block into planes, and joining them again.
//!
//! Each loop treats a number as one word, in a form that compiles to vector code. It is compiled
//! once for any processor and once for AVX2. Widths other than 2, 4 and 8 go byte by byte.

use std::array::from_fn;
use std::mem::MaybeUninit;

use super::room::Room;
use crate::huf::width::Split;

/// Defines the loops over the whole words of one width.
macro_rules! word_loops {
    ($split:ident, $join:ident, $word:ty) => {
        /// Fills all but the first byte of each plane that stands for a whole word.
        #[inline(always)]
        fn $split<const ROTATION: u32>(block: &[u8], planes: &mut [&mut [u8]]) {
            const WIDTH: usize = size_of::<$word>();
            let words = block.as_chunks::<WIDTH>().0;
            let (before, own) = (&words[..words.len() - 1], &words[1..]);
            let planes: &mut [_; WIDTH] = planes.try_into().expect("a plane for each byte");
            let planes = planes.each_mut().map(|plane| plane[1..][..own.len()].as_mut_ptr());
            for (at, (&before, &own)) in before.iter().zip(own).enumerate() {
                let carry = <$word>::from_le_bytes(before).unbounded_shr(<$word>::BITS - ROTATION);
                let word = <$word>::from_le_bytes(own) << ROTATION | carry;
                for (place, plane) in planes.into_iter().enumerate() {
                    debug_assert!(at < words.len() - 1);
                    // SAFETY: each pointer is to a slice of `own.len()` bytes, and `at` is below that.
                    unsafe { plane.add(at).write((word >> (8 * place)) as u8) };
                }
            }
        }

        /// Fills all the whole words of `block` but the last.
        #[inline(always)]
        fn $join<const ROTATION: u32>(planes: &[&[u8]], block: &mut [MaybeUninit<u8>]) {
            const WIDTH: usize = size_of::<$word>();
            let words = block.as_chunks_mut::<WIDTH>().0;
            let count = words.len() - 1;
            let (words, after) = (&mut words[..count], &planes[0][1..][..count]);
            let planes: [&[u8]; WIDTH] = from_fn(|place| &planes[place][..count]);
            for at in 0..count {
                let word = (0..WIDTH)
                    .fold(0, |word, place| word | <$word>::from(planes[place][at]) << (8 * place));
                let carry = <$word>::from(after[at]).unbounded_shl(<$word>::BITS - ROTATION);
                words[at] = (word >> ROTATION | carry).to_le_bytes().map(MaybeUninit::new);
            }
        }
    };
}
word_loops!(split_2, join_2, u16);
word_loops!(split_4, join_4, u32);
word_loops!(split_8, join_8, u64);

/// Fills `planes`, which have the sizes that `split` gives for `block`, of at least one word.
#[inline(always)]
pub(super) fn split(split: Split, block: &[u8], planes: &mut [&mut [u8]]) {
    match (split.width, split.is_rotated) {
        (2, false) => split_2::<0>(block, planes),
        (2, true) => split_2::<1>(block, planes),
        (4, false) => split_4::<0>(block, planes),
        (4, true) => split_4::<1>(block, planes),
        (8, false) => split_8::<0>(block, planes),
        (8, true) => split_8::<1>(block, planes),
        (width, is_rotated) => {
            for (place, plane) in planes.iter_mut().enumerate() {
                let pairs =
                    block.get(width + place - 1..).unwrap_or_default().windows(2).step_by(width);
                for (byte, pair) in plane[1..].iter_mut().zip(pairs) {
                    *byte =
                        (u16::from_le_bytes([pair[0], pair[1]]) << u8::from(is_rotated) >> 8) as u8;
                }
            }
        }
    }
    let (size, width) = (block.len(), split.width);
    for at in (0..width).chain(size - size % width..size) {
        let pair = u16::from_le_bytes([block[(at + size - 1) % size], block[at]]);
        planes[at % width][at / width] = (pair << u8::from(split.is_rotated) >> 8) as u8;
    }
}

/// Fills `room`, of at least one word, from `planes` that have the sizes that `split` gives.
#[inline(always)]
pub(super) fn join(split: Split, planes: &[&[u8]], room: &mut Room<'_>) {
    let (size, width, block) = (room.size(), planes.len(), &mut *room.bytes);
    match (width, split.is_rotated) {
        (2, false) => join_2::<0>(planes, block),
        (2, true) => join_2::<1>(planes, block),
        (4, false) => join_4::<0>(planes, block),
        (4, true) => join_4::<1>(planes, block),
        (8, false) => join_8::<0>(planes, block),
        (8, true) => join_8::<1>(planes, block),
        (_, is_rotated) => {
            for (place, plane) in planes.iter().enumerate() {
                let after = planes.get(place + 1).copied().unwrap_or(&planes[0][1..]);
                for at in 0..size / width - 1 {
                    let pair = u16::from_le_bytes([plane[at], after[at]]);
                    block[at * width + place].write((pair >> u8::from(is_rotated)) as u8);
                }
            }
        }
    }
    let byte = |at: usize| planes[at % width][at / width];
    for (at, slot) in block.iter_mut().enumerate().skip(size - size % width - width) {
        let pair = u16::from_le_bytes([byte(at), byte((at + 1) % size)]);
        slot.write((pair >> u8::from(split.is_rotated)) as u8);
    }
    // The first loop wrote all the whole words but the last, and the second everything from there on.
    room.is_filled = true;
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
pub(super) fn split_avx2(how: Split, block: &[u8], planes: &mut [&mut [u8]]) {
    split(how, block, planes);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
pub(super) fn join_avx2(how: Split, planes: &[&[u8]], room: &mut Room<'_>) {
    join(how, planes, room);
}
