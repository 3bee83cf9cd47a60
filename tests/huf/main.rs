//! The native format in the library.

#[path = "../common/mod.rs"]
mod common;
mod damage;
mod numbers;
mod reference;
mod round_trips;
mod seeking;
mod streams;
mod zeros;

use std::io::Write;

use fastrand::Rng;
use huffkit::huf;

const BLOCK: usize = 128 << 10;

/// Bytes from a random alphabet, each `decay` times as likely as the one before.
fn skewed(rng: &mut Rng, length: usize, symbols: usize, decay: f64) -> Vec<u8> {
    let mut alphabet: Vec<u8> = (0..=255).collect();
    rng.shuffle(if symbols <= 128 && rng.clone().bool() {
        &mut alphabet[..128]
    } else {
        &mut alphabet
    });
    (0..length)
        .map(|_| alphabet[((1.0 - rng.f64()).ln() / decay.ln()) as usize % symbols])
        .collect()
}

/// Little-endian floats of `width` bytes, the top ones of an `f32` or a whole `f64`, spread like weights.
fn floats(rng: &mut Rng, count: usize, width: usize) -> Vec<u8> {
    let mut draw = || (0..4).map(|_| rng.f64() - 0.5).sum::<f64>() / 20.0;
    let bytes = |value: f64| {
        if width == 8 {
            value.to_le_bytes().to_vec()
        } else {
            (value as f32).to_le_bytes()[4 - width..].to_vec()
        }
    };
    (0..count).flat_map(|_| bytes(draw())).collect()
}

/// Numbers of `width` bytes, each of whose places has eight values of its own.
fn records(rng: &mut Rng, count: usize, width: usize) -> Vec<u8> {
    (0..count * width).map(|at| 1 + 15 * (at % width) as u8 + rng.u8(..8)).collect()
}

/// The `numbers`, with all but the share `kept` set to zero.
fn pruned(numbers: &[u8], width: usize, kept: f64, rng: &mut Rng) -> Vec<u8> {
    let prune = |number: &[u8]| if rng.f64() < kept { number.to_vec() } else { vec![0; width] };
    numbers.chunks(width).flat_map(prune).collect()
}

/// A file's blocks, the end record last.
fn blocks(file: &[u8]) -> Vec<&[u8]> {
    let mut rest = &file[5..];
    std::iter::from_fn(|| rest.split_off(..12 + reference::number(rest.get(5..8)?))).collect()
}

/// A file with one block for each piece.
fn file_of(pieces: &[&[u8]]) -> Vec<u8> {
    let mut writer = huf::Writer::new(Vec::new());
    for piece in pieces {
        writer.write_all(piece).unwrap();
        writer.flush().unwrap();
    }
    writer.finish().unwrap()
}

/// Decodes on every path, and checks that they and the reference agree.
fn decode_everywhere(file: &[u8]) -> Result<Vec<u8>, huf::Error> {
    let result = huf::decompress(file);
    assert!(result.as_ref().ok() == reference::decode(file).as_ref(), "{:?}", result.err());
    #[cfg(feature = "internals")]
    for kernels in huffkit::internals::Kernels::available() {
        let mut output = Vec::new();
        let other = kernels.decompress(file, &mut output).map(|()| output);
        assert!(other.ok().as_ref() == result.as_ref().ok());
    }
    result
}
