//! The native format: in memory beside huff0, and as a process beside pigz and zstd.

use std::fs;

use anyhow::{Result, ensure};
use huffkit::huf::Width;
use huffkit::internals::Kernels;

use crate::measure::{Process, race, race_processes};
use crate::{Setup, data, huff0};

/// Seconds for huff0 and for huffkit at each level, and sizes for the first two.
#[derive(Default)]
struct Figures {
    bytes: usize,
    sizes: [usize; 2],
    encoding: [f64; 4],
    decoding: [f64; 4],
}

pub fn run(setup: &Setup) -> Result<()> {
    println!("One thread. GB/s, and ratios to huff0: as is, without AVX-512, and portable.\n");
    let ratios = "GB/s | ratio | no AVX-512 | portable";
    println!("| file | size ratio | encode {ratios} | decode {ratios} |");
    println!("|{}", " --- |".repeat(10));
    let mut all = Figures::default();
    for sample in data::samples(setup)? {
        let figures = measure(&sample.bytes)?;
        print_row(&sample.name, &figures);
        all.bytes += figures.bytes;
        all.sizes = std::array::from_fn(|rival| all.sizes[rival] + figures.sizes[rival]);
        all.encoding = std::array::from_fn(|rival| all.encoding[rival] + figures.encoding[rival]);
        all.decoding = std::array::from_fn(|rival| all.decoding[rival] + figures.decoding[rival]);
    }
    print_row("all", &all);
    Ok(())
}

fn print_row(name: &str, figures: &Figures) {
    let speeds = |[peer, tuned, narrow, portable]: [f64; 4]| {
        format!(
            "{:.2} | {:.2} | {:.2} | {:.2}",
            figures.bytes as f64 / tuned / 1e9,
            peer / tuned,
            peer / narrow,
            peer / portable
        )
    };
    let size = figures.sizes[1] as f64 / figures.sizes[0] as f64;
    println!(
        "| {name} | {size:.4} | {} | {} |",
        speeds(figures.encoding),
        speeds(figures.decoding)
    );
}

/// Every rival writes into memory of its own that it has used before.
fn measure(bytes: &[u8]) -> Result<Figures> {
    let rounds = (200_000_000 / bytes.len().max(1)).clamp(5, 501);
    // A processor that lacks a level runs its best one in that place.
    let available: Vec<Kernels> = Kernels::available().collect();
    let levels = [2, 1, 0].map(|level: usize| available[level.min(available.len() - 1)]);
    let mut buffers = levels.map(|kernels| (kernels, Vec::new(), Vec::new()));
    let (mut peer, mut sizes) = (vec![0; bytes.len() + (256 << 10)], Vec::new());

    let mut encoders = buffers.each_mut().map(|(kernels, file, _)| {
        || {
            kernels.compress(Width::Auto, bytes, emptied(file));
            Ok(())
        }
    });
    let mut peer_encoder = || huff0::compress(bytes, &mut peer).map(|found| sizes = found);
    let [tuned, narrow, portable] = &mut encoders;
    let encoding = race(rounds, [&mut peer_encoder, tuned, narrow, portable])?;

    let mut decoders = buffers
        .each_mut()
        .map(|(kernels, file, restored)| || Ok(kernels.decompress(file, emptied(restored))?));
    let mut peer_restored = vec![0; bytes.len()];
    let mut peer_decoder = || huff0::decompress(&peer, &sizes, &mut peer_restored);
    let [tuned, narrow, portable] = &mut decoders;
    let decoding = race(rounds, [&mut peer_decoder, tuned, narrow, portable])?;

    let file = &buffers[0].1;
    let all_agree = buffers.iter().all(|(_, other, restored)| other == file && restored == bytes);
    ensure!(all_agree && peer_restored == bytes, "a round trip failed");
    Ok(Figures { bytes: bytes.len(), sizes: [sizes.iter().sum(), file.len()], encoding, decoding })
}

fn emptied(buffer: &mut Vec<u8>) -> &mut Vec<u8> {
    buffer.clear();
    buffer
}

pub fn run_processes(setup: &Setup) -> Result<()> {
    const LENGTH: usize = 250_000_000;
    let plain = setup.scratch.join("plain");
    fs::write(&plain, data::repeated(setup, LENGTH)?)?;
    let huffkit = setup.huffkit.as_os_str();
    let rivals = [
        ("huffkit", huffkit, &["compress", "-T2"][..], &["decompress", "-T2"][..]),
        ("pigz -H", "pigz".as_ref(), &["-H", "-p2"], &["-d", "-p2"]),
        ("zstd -1", "zstd".as_ref(), &["-1", "-T2"], &["-d"]),
    ];
    let packed = rivals.map(|(name, ..)| setup.scratch.join(name));
    let packers = rivals.map(|(_, program, flags, _)| Process::new(program, flags, &plain));
    let unpackers: [Process; 3] =
        std::array::from_fn(|rival| Process::new(rivals[rival].1, rivals[rival].3, &packed[rival]));
    packers.iter().zip(&packed).try_for_each(|(packer, path)| packer.save(path))?;
    let (packing, unpacking) =
        (race_processes(15, packers.each_ref())?, race_processes(15, unpackers.each_ref())?);

    println!("Whole process on 250 MB and two threads, from a cached file to the null device.\n");
    println!("| program | size | compress s | relative | decompress s | relative | peak MiB |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for (rival, (name, ..)) in rivals.iter().enumerate() {
        let size = 100.0 * fs::metadata(&packed[rival])?.len() as f64 / LENGTH as f64;
        let times = |all: [f64; 3]| format!("{:.3} | {:.2}", all[rival], all[rival] / all[0]);
        let peak = packers[rival].peak_mib()?.max(unpackers[rival].peak_mib()?);
        println!("| {name} | {size:.1}% | {} | {} | {peak:.1} |", times(packing), times(unpacking));
    }
    println!("\nOn real files zstd's output is smaller, because it also finds repeats.\n");

    for (way, input, two) in
        [("compress", &plain, &packers[0]), ("decompress", &packed[0], &unpackers[0])]
    {
        let one = Process::new(huffkit, &[way, "-T1"], input);
        let [one, two] = race_processes(101, [&one, two])?;
        println!("Two threads {way} {:.2} times as fast as one.", one / two);
    }
    Ok(())
}
