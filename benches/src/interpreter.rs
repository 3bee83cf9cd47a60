//! The interpreter, whole process, beside a conventional C++ solution and `wc -l`.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use huffkit::{Frequencies, Tree};

use crate::Setup;
use crate::measure::{Process, race_processes};

const ALPHABET: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz";

pub fn run(setup: &Setup) -> Result<()> {
    let (source, peer) =
        (setup.scratch.join("conventional.cpp"), setup.scratch.join("conventional"));
    fs::write(&source, include_str!("../conventional.cpp"))?;
    let built = Command::new("c++").arg("-O2").arg(&source).arg("-o").arg(&peer).status();
    ensure!(built.context("cannot run c++")?.success(), "the C++ solution did not build");

    println!(
        "| script | huffkit ms | C++ ms | wc -l ms | C++ / huffkit | C++ / wc | huffkit MiB |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    let mut times = Vec::new();
    for (name, rounds, script) in [
        ("three lines", 501, "BuildFrequencyTable\nohelloo\nQuit\n".to_owned()),
        ("message of 10^7", 101, one_message(10_000_000)),
        ("message of 10^8", 15, one_message(100_000_000)),
        ("40,000 commands", 41, mixed_commands(40_000)?),
        ("400,000 commands", 9, mixed_commands(400_000)?),
    ] {
        let path = setup.scratch.join("script.in");
        fs::write(&path, script)?;
        let (ours, theirs) =
            (Process::new(&setup.huffkit, &[], &path), Process::new(&peer, &[], &path));
        let outputs = [setup.scratch.join("ours.out"), setup.scratch.join("theirs.out")];
        ours.save(&outputs[0])?;
        theirs.save(&outputs[1])?;
        ensure!(fs::read(&outputs[0])? == fs::read(&outputs[1])?, "the answers differ on {name}");

        let floor = Process::new("wc", &["-l"], &path);
        let [huffkit, cpp, wc] =
            race_processes(rounds, [&ours, &theirs, &floor])?.map(|seconds| seconds * 1e3);
        let (gain, above_floor, peak) = (cpp / huffkit, cpp / wc, ours.peak_mib()?);
        println!(
            "| {name} | {huffkit:.2} | {cpp:.2} | {wc:.2} | {gain:.2} | {above_floor:.1} | {peak:.1} |"
        );
        times.push(huffkit);
    }
    println!("\nTen times the message costs {:.1} times the time.", times[2] / times[1]);
    println!("Ten times the commands cost {:.1} times the time.", times[4] / times[3]);
    Ok(())
}

fn message(rng: &mut Rng, symbols: &[u8], length: usize) -> String {
    (0..length).map(|_| char::from(symbols[rng.usize(..symbols.len())])).collect()
}

fn one_message(length: usize) -> String {
    format!("BuildFrequencyTable\n{}\nQuit\n", message(&mut Rng::with_seed(1), ALPHABET, length))
}

/// The first four commands in random order, on 2 to 63 symbols and messages of 2 to 400.
fn mixed_commands(count: usize) -> Result<String> {
    let mut rng = Rng::with_seed(2);
    let mut script = String::new();
    for _ in 0..count {
        let mut symbols = ALPHABET.to_vec();
        rng.shuffle(&mut symbols);
        symbols.truncate(rng.usize(2..=63));
        symbols.sort_unstable();
        let table = Frequencies::new(
            symbols.iter().map(|&symbol| (char::from(symbol), rng.u64(1..=100_000))),
        )?;
        let (tree, length) = (Tree::huffman(&table), rng.usize(2..=400));
        let text = message(&mut rng, &symbols, length);
        match rng.u8(..4) {
            0 => writeln!(script, "BuildFrequencyTable\n{text}")?,
            1 => {
                writeln!(script, "BuildTreeFromFrequencyTable\n{}", symbols.len())?;
                table
                    .rows()
                    .iter()
                    .try_for_each(|(symbol, weight)| writeln!(script, "{symbol} {weight}"))?;
            }
            2 => {
                writeln!(script, "DeriveHuffmanTree\n{}", symbols.len())?;
                tree.codebook()
                    .into_iter()
                    .try_for_each(|(symbol, bits)| writeln!(script, "{symbol} {bits}"))?;
            }
            _ => writeln!(
                script,
                "DecodeMessage\n{}\n{}",
                tree.to_newick(),
                tree.codebook().encode(text.chars())?
            )?,
        }
    }
    Ok(script + "Quit\n")
}
