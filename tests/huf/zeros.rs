//! Blocks that leave their zeros out.

use fastrand::Rng;
use huffkit::huf::Width;

use crate::numbers::round_trip;
use crate::{BLOCK, blocks, floats, pruned, records};

fn kinds(file: &[u8]) -> Vec<u8> {
    blocks(file).iter().map(|block| block[0]).filter(|&kind| kind != 0).collect()
}

#[test]
fn pruned_weights_cost_the_entropy_of_their_places_and_of_what_is_kept() {
    let rng = &mut Rng::with_seed(1);
    for (width, kept) in
        [2, 4].into_iter().flat_map(|width| [0.5, 0.1, 0.05].map(|kept| (width, kept)))
    {
        let numbers = pruned(&floats(rng, (2 * BLOCK - 8) / width, width), width, kept, rng);
        let place = -kept * f64::log2(kept) - (1.0 - kept) * f64::log2(1.0 - kept);
        let bits = (place + kept * (8.0 * width as f64 - 5.3)) * (numbers.len() / width) as f64;
        for header in 0..width {
            let file = round_trip(&[&b"head"[..header], &numbers].concat(), Width::Auto);
            assert_eq!(kinds(&file), [5, 5], "{width} {kept} {header}");
            assert!(8.0 * (file.len() as f64) < 1.08 * bits, "{width} {kept}: {}", file.len());
        }
    }
}

#[test]
fn bytes_that_are_nearly_all_zero_cost_under_a_hundredth_unless_the_width_is_1() {
    let rng = &mut Rng::with_seed(2);
    let bytes = pruned(&(0..2 * BLOCK).map(|_| rng.u8(1..)).collect::<Vec<_>>(), 1, 0.002, rng);
    assert!(round_trip(&bytes, Width::Auto).len() < bytes.len() / 100);
    assert_eq!(kinds(&round_trip(&bytes, Width::One)), [3, 3]);
}

#[test]
fn every_width_length_and_density_comes_back() {
    let mut sparse = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let (width, count, kept) = (rng.usize(1..=16), rng.usize(1..3000), rng.f64().powi(4));
        let bytes = pruned(&records(rng, count, width), width, kept, rng);
        let forced = Width::of(width).filter(|_| rng.bool()).unwrap_or_default();
        let bytes = &bytes[rng.usize(..width)..];
        sparse += usize::from(kinds(&round_trip(bytes, forced)) == [5]);
    }
    assert!((200..600).contains(&sparse), "{sparse}");
}
