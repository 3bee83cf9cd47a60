//! Reading 4 KiB from the middle of a file, beside decoding all of it.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use anyhow::Result;
use huffkit::huf::{Reader, Writer};

use crate::measure::{race_by, seconds};
use crate::{Setup, data};

const SIZE: usize = 1_000_000_000;

pub fn run(setup: &Setup) -> Result<()> {
    let path = setup.scratch.join("large.huf");
    let (mut writer, mut written) = (Writer::new(File::create(&path)?), 0);
    for sample in data::samples(setup)?.iter().cycle() {
        writer.write_all(&sample.bytes)?;
        written += sample.bytes.len();
        if written >= SIZE {
            break;
        }
    }
    writer.finish()?;
    let [part, all] = race_by(5, |rival| {
        seconds(|| {
            let mut reader = Reader::new(File::open(&path)?);
            if rival == 0 {
                reader.seek(SeekFrom::Start(SIZE as u64 / 2))?;
                reader.read_exact(&mut [0; 4096])?;
            } else {
                io::copy(&mut reader, &mut io::sink())?;
            }
            Ok(())
        })
    })?;
    println!(
        "4 KiB from the middle of 1 GB: {:.1} ms, 1/{:.0} of decoding it all.",
        1e3 * part,
        all / part
    );
    Ok(())
}
