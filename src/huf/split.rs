//! Whether and how a block is split into planes, judged from a sample.
//!
//! A quick screen lets most ordinary blocks go: in an array of numbers, bytes that are a whole number
//! apart agree far more often than others. The rest have the entropy of each split estimated. All of
//! it is in whole numbers, so every processor chooses alike.

use super::width::{MAX_WIDTH, Split, Width};

const SPOT_BYTES: usize = 128;
/// The spots in a sample for up to eight planes; more planes get four times as many.
const SPOTS: usize = 24;
/// In a shorter block, the planes' own tables eat any gain.
const SHORTEST_BLOCK: usize = 1024;
/// Costs are in these parts of a bit.
const BIT: u64 = 256;

pub(super) struct Choice {
    pub(super) split: Split,
    /// The bytes that the sample promises.
    expected: usize,
    is_forced: bool,
}

impl Choice {
    /// Whether planes that came to `bytes` need no comparing with the plain `block`, which would
    /// cost a count of all of it: the sample foretold their size, and by a second, finer sample the
    /// plain block is far larger.
    pub(super) fn is_sure(&self, block: &[u8], bytes: usize) -> bool {
        const WORDS: usize = SPOTS * SPOT_BYTES / 8;
        let plain = || {
            let mut counts = [0; 256];
            spots::<8>(block, WORDS, 8).flatten().for_each(|&byte| counts[usize::from(byte)] += 1);
            (plane_cost(&counts).bits * block.len() as u64 / (64 * BIT * WORDS as u64)) as usize
        };
        self.is_forced
            || (bytes.abs_diff(self.expected) <= self.expected / 32
                && bytes + bytes / 20 <= plain())
    }
}

pub(super) fn choose(block: &[u8], width: Width) -> Option<Choice> {
    match width.bytes() {
        Some(width) if width == 1 || width > block.len() => None,
        Some(width) => {
            let sample = Sample::of(block, width, false);
            Some(sample.choice(block, width, sample.cost(width), true))
        }
        None if block.len() < SHORTEST_BLOCK => None,
        None => find_split(block),
    }
}

fn find_split(block: &[u8]) -> Option<Choice> {
    let samples = periods(block).map(|period| Some(Sample::of(block, period?, false)));
    let candidates = samples.iter().flatten().flat_map(|sample| {
        let widths = (2..=sample.period).filter(|&width| sample.period.is_multiple_of(width));
        widths.map(move |width| (sample, width, sample.cost(width)))
    });
    let (sample, width, cost) =
        candidates.min_by_key(|&(sample, width, cost)| sample.rank(width, cost))?;
    // Every code takes time to build and to read, so it has to earn its place; noise saves that time.
    let plain = sample.cost(1).bits;
    let price = plain / 48 + cost.codes.saturating_sub(1 + cost.noise / 4) * plain / 24;
    (cost.bits + price < plain).then(|| sample.choice(block, width, cost, false))
}

/// The counts of a sample's bytes, by their place modulo a period.
struct Sample {
    counts: [[u16; 256]; MAX_WIDTH],
    period: usize,
    /// What its bytes cost when stored.
    raw: u64,
}

impl Sample {
    fn of(block: &[u8], period: usize, is_rotated: bool) -> Self {
        let mut counts = [[0u16; 256]; MAX_WIDTH];
        let (most, mut bytes) = (if period > 8 { 4 * SPOTS } else { SPOTS }, 0);
        for spot in spots::<SPOT_BYTES>(block, most, period) {
            let mut rotated = *spot;
            if is_rotated {
                for (byte, before) in rotated[1..].iter_mut().zip(spot) {
                    *byte = *byte << 1 | before >> 7;
                }
            }
            let spot = &rotated;
            let mut add = |period: usize| {
                for number in spot.chunks_exact(period) {
                    counts
                        .iter_mut()
                        .zip(number)
                        .for_each(|(plane, &byte)| plane[usize::from(byte)] += 1);
                }
            };
            // With a constant, the commonest case is unrolled.
            if period == 8 {
                add(8)
            } else {
                add(period)
            }
            bytes += SPOT_BYTES / period * period;
        }
        Self { counts, period, raw: bytes as u64 * 8 * BIT }
    }

    /// For a `width` that divides the period.
    fn cost(&self, width: usize) -> Cost {
        (0..width).fold(Cost::default(), |all, plane| {
            let mut counts = self.counts[plane];
            for more in self.counts[..self.period].iter().skip(plane + width).step_by(width) {
                counts.iter_mut().zip(more).for_each(|(count, more)| *count += more);
            }
            let own = plane_cost(&counts);
            Cost {
                bits: all.bits + own.bits,
                codes: all.codes + own.codes,
                noise: all.noise + own.noise,
            }
        })
    }

    /// The `cost` of `width` in 65,536ths of the stored size, so that two samples can be compared.
    fn rank(&self, width: usize, cost: Cost) -> u64 {
        // A wider split must win by more than the sample's own error, which is less in a larger sample.
        let margin = if self.period > 8 { 32 } else { 128 };
        (cost.bits << 16) / self.raw + margin * width as u64
    }

    /// Decides whether to rotate. `cost` is that of `width` with no rotation.
    fn choice(&self, block: &[u8], width: usize, cost: Cost, is_forced: bool) -> Choice {
        let rotated = Self::of(block, self.period, true).cost(width);
        // For floats, rotating gains less than a sample can tell, so it gets the benefit of the doubt
        // unless it needs more codes. Where it harms, it harms much.
        let benefit = if rotated.codes <= cost.codes { self.raw / 40 / width as u64 } else { 0 };
        let is_rotated = rotated.bits < cost.bits + benefit;
        let bits = if is_rotated { rotated.bits } else { cost.bits };
        let expected = (bits * block.len() as u64 / self.raw.max(1)) as usize;
        Choice { split: Split { width, is_rotated }, expected, is_forced }
    }
}

/// Up to `most` pieces, spread over `bytes`, that start at multiples of `unit`.
pub(super) fn spots<const N: usize>(
    bytes: &[u8],
    most: usize,
    unit: usize,
) -> impl Iterator<Item = &[u8; N]> {
    let count = most.min(bytes.len() / N);
    let step = bytes.len() / count.max(1) / unit * unit;
    (0..count).filter_map(move |spot| bytes[spot * step..].first_chunk())
}

/// Whether the block seems to be of numbers whose width divides 8, and whether of ones that divide 12 alone.
fn periods(block: &[u8]) -> [Option<usize>; 2] {
    const LANES: usize = 16;
    const LAGS: [[usize; 4]; 3] = [[8, 16, 32, 40], [12, 24, 36, 48], [7, 17, 25, 31]];
    let (mut lanes, mut pairs) = ([[0u8; LANES]; 3], 0);
    // No lane counts past 255, since 15 spots add at most 16 each.
    for spot in spots::<112>(block, 15, 8) {
        for start in [0, 16, 32, 48] {
            let piece =
                |lag: usize| *spot[start + lag..].first_chunk::<LANES>().unwrap_or(&[0; LANES]);
            for (lanes, lags) in lanes.iter_mut().zip(LAGS) {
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
    let [by_eight, by_twelve, by_chance] =
        lanes.map(|lanes| lanes.into_iter().map(usize::from).sum::<usize>());
    // The second test is for small whole numbers, whose zeros agree at every distance.
    let exceeds = |more: usize, fewer: usize, quarters: usize| {
        4 * more > quarters * fewer + pairs / 256 || 4 * (pairs - fewer) > quarters * (pairs - more)
    };
    let has_threes = exceeds(by_twelve, by_chance, 6) && exceeds(by_twelve, by_eight, 5);
    [exceeds(by_eight, by_chance, 6).then_some(8), has_threes.then_some(12)]
}

/// Whether a sample of `plane` is so even that no code would save a hundredth of it.
pub(super) fn is_noise(plane: &[u8]) -> bool {
    const SPOTS: usize = 32;
    const BYTES: usize = 32;
    if plane.len() < 4 * SPOTS * BYTES {
        return false;
    }
    let mut counts = [0u16; 256];
    spots::<BYTES>(plane, SPOTS, 8).flatten().for_each(|&byte| counts[usize::from(byte)] += 1);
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
static SURPRISE: [u32; (4 * SPOTS * SPOT_BYTES + 1).next_power_of_two()] = {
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
