//! The bytes to compress: the user's files, or generated ones.

use std::fs;

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::Setup;

pub struct Sample {
    pub name: String,
    pub bytes: Vec<u8>,
}

pub fn samples(setup: &Setup) -> Result<Vec<Sample>> {
    if setup.files.is_empty() {
        return Ok(vec![
            generated("text-like", (b' '..=b'~').collect(), 0.88),
            generated("skewed", (0..32).collect(), 0.5),
            generated("binary-like", (0..=255).collect(), 0.98),
        ]);
    }
    let read = |path: &std::path::PathBuf| {
        let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(Sample { name: path.file_name().unwrap_or_default().to_string_lossy().into(), bytes })
    };
    setup.files.iter().map(read).collect()
}

/// Two MiB in which each symbol is `decay` times as likely as the one before.
fn generated(name: &str, mut symbols: Vec<u8>, decay: f64) -> Sample {
    let mut rng = Rng::with_seed(3);
    rng.shuffle(&mut symbols);
    let mut draw = || symbols[((1.0 - rng.f64()).ln() / decay.ln()) as usize % symbols.len()];
    Sample { name: name.into(), bytes: (0..2 << 20).map(|_| draw()).collect() }
}

/// The samples one after another, repeated to `length` bytes.
pub fn repeated(setup: &Setup, length: usize) -> Result<Vec<u8>> {
    let once: Vec<u8> = samples(setup)?.into_iter().flat_map(|sample| sample.bytes).collect();
    Ok(once.into_iter().cycle().take(length).collect())
}
