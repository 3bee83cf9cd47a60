//! A block's counts, from a sample. Counting every byte would take as long as packing them.

use super::kernels::Kernels;

pub(super) type Counts = [u64; 256];

/// So many bytes are counted out of every `STRIDE`. That is prime, so that records of 8, 64 or 128
/// bytes are seen at all of their places.
const TAKEN: usize = 16;
const STRIDE: usize = 127;
/// What each byte of the sample stands for, near enough.
const SCALE: u64 = 8;
/// The sample of a shorter block would be too rough.
const SHORTEST_BLOCK: usize = 48 << 10;
/// Codewords for so few values that may never come cost less than looking for them.
const FEW_MISSING: usize = 6;

/// Counts that are near the true ones, and positive for every value in `block`.
pub(super) fn counts(kernels: Kernels, block: &[u8]) -> Counts {
    if block.len() < SHORTEST_BLOCK {
        return kernels.count(block);
    }
    // Neighbours go to different tables, so that a run does not make each increment wait for the last.
    let mut tables = [[0u32; 256 + 16]; 4];
    for stride in block.as_chunks::<STRIDE>().0 {
        for (at, &byte) in stride[..TAKEN].iter().enumerate() {
            tables[at % 4][usize::from(byte)] += 1;
        }
    }
    let sampled: [u32; 256] =
        std::array::from_fn(|value| tables.iter().map(|table| table[value]).sum());
    let mut is_present = sampled.map(|count| count > 0);
    if is_present.iter().filter(|&&is_present| !is_present).count() <= FEW_MISSING {
        is_present.fill(true);
    } else {
        kernels.mark_present(&mut is_present, block);
    }
    std::array::from_fn(|value| (SCALE * u64::from(sampled[value])).max(is_present[value].into()))
}
