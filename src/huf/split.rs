//! Whether and how a block is split into planes, judged from a sample.
//!
//! A quick screen lets most ordinary blocks go: in an array of numbers, bytes that are a multiple of
//! eight apart agree far more often than others. The rest have the entropy of each split estimated.
//! All of it is in whole numbers, so every processor chooses alike.

use super::Fault;

const SPOT_BYTES: usize = 128;
const MOST_SPOTS: usize = 24;
const MAX_WIDTH: usize = 8;
/// In a shorter block, the planes' own tables eat any gain.
const SHORTEST_BLOCK: usize = 1024;
/// Costs are in these parts of a bit.
const BIT: u64 = 256;
const ROTATED: u8 = 0x80;

/// The size of the numbers that a file is made of. Each of their byte positions gets its own code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Width {
    /// Chosen for each block, and one byte wherever that is as small.
    #[default]
    Auto,
    /// No splitting. Release 1.0.0 reads such a file.
    One,
    /// As for `i16`, `f16` and `bf16`.
    Two,
    /// As for `i32` and `f32`.
    Four,
    /// As for `i64` and `f64`.
    Eight,
}

/// Plane p holds the bytes whose place is p modulo `width`.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub(super) width: usize,
    /// The block is first rotated left by one bit, as one little-endian number. Every float's
    /// exponent then fills a byte, wherever in the block the floats start.
    pub(super) is_rotated: bool,
}

pub(super) struct Choice {
    pub(super) split: Split,
    /// The bytes that the sample promises.
    expected: usize,
    is_forced: bool,
}

impl Split {
    pub(super) fn byte(self) -> u8 {
        self.width as u8 | if self.is_rotated { ROTATED } else { 0 }
    }

    pub(super) fn from_byte(byte: u8) -> Result<Self, Fault> {
        match usize::from(byte & !ROTATED) {
            width @ (2 | 4 | 8) => Ok(Self { width, is_rotated: byte & ROTATED != 0 }),
            width => Err(Fault::BadWidth(width as u8)),
        }
    }

    /// The size of each plane of a block of `size` bytes.
    pub(super) fn sizes(self, size: usize) -> impl Iterator<Item = usize> {
        (0..self.width).map(move |plane| (size - plane).div_ceil(self.width))
    }
}

impl Choice {
    /// Whether planes that came to `bytes` need no comparing with the plain `block`, which would
    /// cost a count of all of it: the sample foretold their size, and by a second, finer sample the
    /// plain block is far larger.
    pub(super) fn is_sure(&self, block: &[u8], bytes: usize) -> bool {
        const WORDS: usize = MOST_SPOTS * SPOT_BYTES / MAX_WIDTH;
        let plain = || {
            let mut counts = [0; 256];
            spots::<MAX_WIDTH>(block, WORDS)
                .flatten()
                .for_each(|&byte| counts[usize::from(byte)] += 1);
            (plane_cost(&counts).bits * block.len() as u64 / (64 * BIT * WORDS as u64)) as usize
        };
        self.is_forced
            || (bytes.abs_diff(self.expected) <= self.expected / 32
                && bytes + bytes / 20 <= plain())
    }
}

pub(super) fn choose(block: &[u8], width: Width) -> Option<Choice> {
    let widths: &[usize] = match width {
        Width::Auto if block.len() >= SHORTEST_BLOCK && has_period(block) => &[2, 4, 8],
        Width::Auto | Width::One => return None,
        Width::Two => &[2],
        Width::Four => &[4],
        Width::Eight => &[8],
    };
    let is_forced = width != Width::Auto;
    let (plain, raw) = (
        sample_costs::<0>(block),
        spots::<SPOT_BYTES>(block, MOST_SPOTS).count() as u64 * SPOT_BYTES as u64 * 8 * BIT,
    );
    let level = |width: usize| width.ilog2() as usize;
    // A wider split must win by more than the sample's own error.
    let fitting = widths.iter().copied().filter(|&width| width <= block.len());
    let width = fitting.min_by_key(|&width| plain[level(width)].bits + width as u64 * raw / 512)?;
    let cost = plain[level(width)];
    // Every code takes time to build and to read, so it has to earn its place; noise saves that time.
    if !is_forced
        && cost.bits + raw / 48 + cost.codes.saturating_sub(1 + cost.noise / 4) * raw / 24
            >= plain[0].bits
    {
        return None;
    }
    // For floats, rotating gains less than a sample can tell; where it harms, it harms much.
    let rotated = sample_costs::<1>(block)[level(width)];
    let is_rotated =
        rotated.codes <= cost.codes && rotated.bits < cost.bits + raw / 40 / width as u64;
    let bytes = |cost: Cost| (cost.bits * block.len() as u64 / raw.max(1)) as usize;
    let expected = bytes(if is_rotated { rotated } else { cost });
    Some(Choice { split: Split { width, is_rotated }, expected, is_forced })
}

/// Up to `most` pieces, spread over `bytes`, that start at multiples of eight.
fn spots<const N: usize>(bytes: &[u8], most: usize) -> impl Iterator<Item = &[u8; N]> {
    let count = most.min(bytes.len() / N);
    let step = bytes.len() / count.max(1) / MAX_WIDTH * MAX_WIDTH;
    (0..count).filter_map(move |spot| bytes[spot * step..].first_chunk())
}

fn has_period(block: &[u8]) -> bool {
    const LANES: usize = 16;
    let (mut lanes, mut pairs) = ([[0u8; LANES]; 2], 0);
    // No lane counts past 255, since 12 spots add at most 16 each.
    for spot in spots::<96>(block, 12) {
        for start in [0, 16, 32, 48] {
            let piece =
                |lag: usize| *spot[start + lag..].first_chunk::<LANES>().unwrap_or(&[0; LANES]);
            for (lanes, lags) in lanes.iter_mut().zip([[8, 16, 24, 32], [9, 15, 25, 31]]) {
                for lag in lags {
                    let (own, other) = (piece(0), piece(lag));
                    *lanes = std::array::from_fn(|at| {
                        lanes[at].wrapping_add(u8::from(own[at] == other[at]))
                    });
                }
            }
        }
        pairs += 16 * LANES;
    }
    let [in_step, out_of_step] =
        lanes.map(|lanes| lanes.into_iter().map(usize::from).sum::<usize>());
    // The second test is for small whole numbers, whose zeros agree at every distance.
    2 * in_step > 3 * out_of_step + pairs / 512 || 2 * (pairs - out_of_step) > 3 * (pairs - in_step)
}

/// Whether a sample of `plane` is so even that no code would save a hundredth of it.
pub(super) fn is_noise(plane: &[u8]) -> bool {
    const SPOTS: usize = 32;
    const BYTES: usize = 32;
    if plane.len() < 4 * SPOTS * BYTES {
        return false;
    }
    let mut counts = [0u16; 256];
    spots::<BYTES>(plane, SPOTS).flatten().for_each(|&byte| counts[usize::from(byte)] += 1);
    let squares: u32 = counts.iter().map(|&count| u32::from(count) * u32::from(count)).sum();
    // In noise, one pair of bytes in 256 is equal.
    let (equal, pairs) = (squares as usize - SPOTS * BYTES, SPOTS * BYTES * (SPOTS * BYTES - 1));
    256 * equal < pairs + pairs / 8
}

#[derive(Clone, Copy, Default)]
struct Cost {
    /// In parts of a bit.
    bits: u64,
    /// The planes that are neither a run nor noise.
    codes: u64,
    noise: u64,
}

/// A sample's cost for the widths 1, 2, 4 and 8, after a rotation by this many bits.
fn sample_costs<const ROTATION: u32>(block: &[u8]) -> [Cost; 4] {
    let mut counts = [[0u16; 256]; MAX_WIDTH];
    for &word in spots::<SPOT_BYTES>(block, MOST_SPOTS).flat_map(|spot| spot.as_chunks().0) {
        let bytes = u64::from_le_bytes(word).rotate_left(ROTATION).to_le_bytes();
        counts.iter_mut().zip(bytes).for_each(|(plane, byte)| plane[usize::from(byte)] += 1);
    }
    let mut costs = [Cost::default(); 4];
    for (level, cost) in costs.iter_mut().enumerate().rev() {
        let (own, upper) = counts.split_at_mut(1 << level);
        for (plane, upper) in own.iter_mut().zip(&*upper) {
            plane.iter_mut().zip(upper).for_each(|(count, more)| *count += more);
        }
        for plane in own.iter().map(plane_cost) {
            (cost.bits, cost.codes) = (cost.bits + plane.bits, cost.codes + plane.codes);
            cost.noise += plane.noise;
        }
    }
    costs
}

fn plane_cost(counts: &[u16; 256]) -> Cost {
    let total = counts.iter().sum::<u16>();
    let saved: u32 =
        counts.iter().map(|&count| SURPRISE[usize::from(count) % SURPRISE.len()]).sum();
    match (u64::from(SURPRISE[usize::from(total)].saturating_sub(saved)), u64::from(total) * BIT) {
        (0, _) => Cost::default(),
        (entropy, least) if entropy >= 8 * least - least / 4 => {
            Cost { bits: 8 * least, codes: 0, noise: 1 }
        }
        // Only a run is cheaper than a bit a byte.
        (entropy, least) => Cost { bits: entropy.max(least), codes: 1, noise: 0 },
    }
}

/// n · log2(n), up to a multiple of n, in the form that keeps the entropy of a small sample from
/// coming out too low (Grassberger, "Entropy estimates from insufficient samplings", 2003).
static SURPRISE: [u32; (MOST_SPOTS * SPOT_BYTES + 1).next_power_of_two()] = {
    const TWO_OVER_LN_2: u64 = 12_392_656_037; // Times 2^32.
    let (mut table, mut logarithm, mut n) = ([0; _], 0, 2);
    while n < table.len() {
        if n % 2 == 0 {
            logarithm += TWO_OVER_LN_2 / (n as u64 - 1);
        }
        table[n] = ((n as u64 * logarithm * BIT) >> 32) as u32;
        n += 1;
    }
    table
};
