//! The classroom formats, whole process, beside the native one and beside a tenth of the size.

use std::fs;

use anyhow::Result;

use crate::measure::{Process, race_processes};
use crate::{Setup, data};

const LENGTH: usize = 100_000_000;

pub fn run(setup: &Setup) -> Result<()> {
    let path = |name: &str| setup.scratch.join(name);
    fs::write(path("large"), data::repeated(setup, LENGTH)?)?;
    fs::write(path("small"), data::repeated(setup, LENGTH / 10)?)?;
    println!(
        "100 MB, one thread. Memory is the peak, as a share of twice the input plus the output.\n"
    );
    println!("| format | way | MB/s of original | time / .huf | time / 10 MB | memory |");
    println!("| --- | --- | --- | --- | --- | --- |");
    Process::new(&setup.huffkit, &["compress"], &path("large")).save(&path("native"))?;
    for format in ["postorder", "padded", "listing", "codetable"] {
        let process = |way: &str, size: &str| {
            let tree = format!("--tree={}", path(&format!("{size}.tree")).display());
            let flags = [way, "-f", "--format", format, &tree];
            let input =
                if way == "compress" { path(size) } else { path(&format!("{size}.packed")) };
            Process::new(&setup.huffkit, &flags[..if format == "padded" { 5 } else { 4 }], &input)
        };
        for size in ["large", "small"] {
            process("compress", size).save(&path(&format!("{size}.packed")))?;
        }
        let packed = fs::metadata(path("large.packed"))?.len() as usize;
        for (way, native_input, allowed) in [
            ("compress", "large", 2 * LENGTH + packed),
            ("decompress", "native", 2 * packed + LENGTH),
        ] {
            let native = Process::new(&setup.huffkit, &[way, "--threads=1"], &path(native_input));
            let (large, small) = (process(way, "large"), process(way, "small"));
            let [time, small_time, native_time] = race_processes(5, [&large, &small, &native])?;
            let (rate, memory) = (
                LENGTH as f64 / time / 1e6,
                large.peak_mib()? * f64::from(1 << 20) / allowed as f64,
            );
            println!(
                "| {format} | {way} | {rate:.0} | {:.1} | {:.1} | {memory:.2} |",
                time / native_time,
                time / small_time
            );
        }
    }
    Ok(())
}
