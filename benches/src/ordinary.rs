//! Ordinary files as a whole process on one thread: what looking for numbers costs, and decoding beside huff0.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::AsFd;

use anyhow::Result;

use crate::measure::{Process, race_processes};
use crate::{Setup, data, huff0};

/// The argument that makes the benchmark's own binary the peer.
pub const AS_PEER: &str = "--huff0-decompress";
const LENGTH: usize = 400 * huff0::BLOCK;
const ROUNDS: usize = 31;

pub fn run(setup: &Setup) -> Result<()> {
    println!(
        "| file | size / `--width 1` | time to compress / `--width 1` | decoding, times huff0 |"
    );
    println!("| --- | --- | --- | --- |");
    let [plain, ours, unsplit, theirs] =
        ["plain", "ours", "unsplit", "theirs"].map(|name| setup.scratch.join(name));
    for sample in data::samples(setup)? {
        let bytes: Vec<u8> = sample.bytes.into_iter().cycle().take(LENGTH).collect();
        let (mut bodies, mut framed) = (vec![0; LENGTH + 2 * huff0::BLOCK], Vec::new());
        let sizes = huff0::compress(&bytes, &mut bodies)?;
        let mut rest = bodies.as_slice();
        for size in sizes {
            framed.extend(
                (size as u32)
                    .to_le_bytes()
                    .iter()
                    .chain(rest.split_off(..size).unwrap_or_default()),
            );
        }
        fs::write(&plain, bytes).and_then(|()| fs::write(&theirs, framed))?;

        let packers = [&["compress", "-T1"][..], &["compress", "-T1", "--width=1"]]
            .map(|flags| Process::new(&setup.huffkit, flags, &plain));
        packers[0].save(&ours).and_then(|()| packers[1].save(&unsplit))?;
        let [auto, one] = race_processes(ROUNDS, packers.each_ref())?;
        let peer = Process::new(std::env::current_exe()?, &[AS_PEER], &theirs);
        let [own, peer] = race_processes(
            ROUNDS,
            [&Process::new(&setup.huffkit, &["decompress", "-T1"], &ours), &peer],
        )?;
        let size = ours.metadata()?.len() as f64 / unsplit.metadata()?.len() as f64;
        println!("| {} | {size:.4} | {:.3} | {:.2} |", sample.name, auto / one, peer / own);
    }
    Ok(())
}

/// Decodes whole blocks, each behind its size, from standard input to standard output.
pub fn act_as_peer() -> Result<()> {
    let mut input = File::from(io::stdin().as_fd().try_clone_to_owned()?);
    let mut output = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let (mut size, mut body, mut block) = ([0; 4], vec![0; huff0::BLOCK], vec![0; huff0::BLOCK]);
    while input.read_exact(&mut size).is_ok() {
        let size = u32::from_le_bytes(size) as usize;
        input.read_exact(&mut body[..size])?;
        huff0::decompress(&body, &[size], &mut block)?;
        output.write_all(&block)?;
    }
    Ok(())
}
