//! The interpreter, whole process, beside a careful C++ solution and `wc -l`.

use std::fmt::Write;
use std::fs;
use std::ops::Range;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use huffkit::{Bits, Frequencies, Tree};

use crate::Setup;
use crate::measure::{Process, race_processes};

const ALPHABET: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz";

pub fn run(setup: &Setup) -> Result<()> {
    let (source, peer) = (setup.scratch.join("baseline.cpp"), setup.scratch.join("baseline"));
    fs::write(&source, include_str!("../baseline.cpp"))?;
    let built = Command::new("c++").arg("-O2").arg(&source).arg("-o").arg(&peer).status();
    ensure!(built.context("cannot run c++")?.success(), "the C++ solution did not build");

    println!(
        "| script | huffkit ms | C++ ms | wc -l ms | C++ / huffkit | C++ / wc | huffkit MiB |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    let mut times = Vec::new();
    for (name, rounds, script) in [
        ("message of 10^7", 101, one_message(10_000_000)),
        ("message of 10^8", 15, one_message(100_000_000)),
        ("40,000 commands", 41, commands(40_000, 0..4)?),
        ("400,000 commands", 9, commands(400_000, 0..4)?),
        ("40,000 BuildFrequencyTable", 41, commands(40_000, 0..1)?),
        ("40,000 BuildTreeFromFrequencyTable", 41, commands(40_000, 1..2)?),
        ("40,000 DeriveHuffmanTree", 41, commands(40_000, 2..3)?),
        ("40,000 DecodeMessage", 41, commands(40_000, 3..4)?),
        ("100 DecodeMessage of 10^5 bits", 41, long_decodes(100)?),
        ("three lines", 501, "BuildFrequencyTable\nohelloo\nQuit\n".to_owned()),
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
    println!("\nTen times the message costs {:.1} times the time.", times[1] / times[0]);
    println!("Ten times the commands cost {:.1} times the time.", times[3] / times[2]);
    limited_message(setup)
}

/// The longest message through the last command, beside the same through the first.
fn limited_message(setup: &Setup) -> Result<()> {
    let counted = one_message(10_000_000);
    let limited = counted
        .replace("BuildFrequencyTable", "GenerateLengthLimitedHuffman")
        .replace("\nQuit", "\n6\nQuit");
    let [counted, limited] =
        [("counted.in", counted), ("limited.in", limited)].map(|(name, script)| {
            let path = setup.scratch.join(name);
            fs::write(&path, script).map(|()| Process::new(&setup.huffkit, &[], &path))
        });
    let (counted, limited) = (counted?, limited?);
    let [plain, time] = race_processes(101, [&counted, &limited])?;
    println!(
        "With a length limit, the message of 10^7 takes {:.2} times as long, in {:.1} MiB.",
        time / plain,
        limited.peak_mib()?
    );
    Ok(())
}

fn message(rng: &mut Rng, symbols: &[u8], length: usize) -> String {
    (0..length).map(|_| char::from(symbols[rng.usize(..symbols.len())])).collect()
}

fn one_message(length: usize) -> String {
    format!("BuildFrequencyTable\n{}\nQuit\n", message(&mut Rng::with_seed(1), ALPHABET, length))
}

/// From 2 to 63 symbols in random order, and a table of them.
fn random_table(rng: &mut Rng) -> Result<(Vec<u8>, Frequencies<char>)> {
    let mut symbols = ALPHABET.to_vec();
    rng.shuffle(&mut symbols);
    symbols.truncate(rng.usize(2..=63));
    let table =
        Frequencies::new(symbols.iter().map(|&symbol| (char::from(symbol), rng.u64(1..=100_000))))?;
    Ok((symbols, table))
}

fn long_decodes(count: usize) -> Result<String> {
    let (mut rng, mut script) = (Rng::with_seed(3), String::new());
    for _ in 0..count {
        let (symbols, table) = random_table(&mut rng)?;
        let tree = Tree::huffman(&table);
        let (codebook, mut bits) = (tree.codebook(), Bits::new());
        while bits.len() < 100_000 - symbols.len() {
            bits.append(&codebook.encode(message(&mut rng, &symbols, 1).chars())?);
        }
        writeln!(script, "DecodeMessage\n{}\n{bits}", tree.to_newick())?;
    }
    Ok(script + "Quit\n")
}

/// Some of the first four commands, in random order, with messages of 30 characters.
fn commands(count: usize, which: Range<u8>) -> Result<String> {
    let mut rng = Rng::with_seed(2);
    let mut script = String::new();
    for _ in 0..count {
        let (symbols, table) = random_table(&mut rng)?;
        let (tree, text) = (Tree::huffman(&table), message(&mut rng, &symbols, 30));
        match rng.u8(which.clone()) {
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
