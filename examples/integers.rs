//! Stores `u16` values in a file together with their code, and reads them back.
//!
//! ```sh
//! echo 7 7 7 300 7 65535 | cargo run --example integers -- store numbers.bin
//! cargo run --example integers -- load numbers.bin
//! ```
//!
//! The file holds the number of values in 64 bits. Unless that is 0, there follow the number of
//! distinct values in 17 bits, each of those in 16 bits with its length in 8, and the codewords.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use huffkit::{BitReader, BitWriter, Frequencies, TableDecoder, TableEncoder, Tree};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("integers: {error}");
    ExitCode::FAILURE
}

fn run() -> Result<()> {
    match std::env::args_os().skip(1).collect::<Vec<_>>().as_slice() {
        [verb, path] if verb == "store" => {
            let text = io::read_to_string(io::stdin())?;
            let parse =
                |word: &str| word.parse().map_err(|error| format!("{word}: {error}").into());
            let values = text.split_whitespace().map(parse).collect::<Result<Vec<u16>>>()?;
            Ok(std::fs::write(path, store(&values)?)?)
        }
        [verb, path] if verb == "load" => {
            let mut output = io::BufWriter::new(io::stdout().lock());
            load(&std::fs::read(path)?)?
                .iter()
                .try_for_each(|value| writeln!(output, "{value}"))?;
            Ok(output.flush()?)
        }
        _ => Err("usage: integers store FILE < NUMBERS, or integers load FILE".into()),
    }
}

fn store(values: &[u16]) -> Result<Vec<u8>> {
    let mut writer: BitWriter = BitWriter::new();
    writer.write_bits(values.len() as u64, 64);
    if !values.is_empty() {
        // Only a canonical code can be rebuilt from its lengths.
        let tree = Tree::huffman(&Frequencies::count_dense(values.iter().copied())?).canonical();
        writer.write_bits(tree.symbols().len() as u64, 17);
        for (value, length) in tree.lengths() {
            writer.write_bits(value.into(), 16);
            writer.write_bits(length as u64, 8);
        }
        TableEncoder::new(&tree).encode_all(&mut writer, values)?;
    }
    Ok(writer.into_bytes())
}

fn load(file: &[u8]) -> Result<Vec<u16>> {
    let (mut reader, mut values): (BitReader<'_>, _) = (BitReader::new(file), Vec::new());
    let count = usize::try_from(reader.read_bits(64)?)?;
    if count > 0 {
        let mut lengths = Vec::new();
        for _ in 0..reader.read_bits(17)? {
            lengths.push((reader.read_bits(16)? as u16, reader.read_bits(8)? as usize));
        }
        TableDecoder::new(Tree::from_lengths(lengths)?).decode_many(
            &mut reader,
            count,
            &mut values,
        )?;
    }
    if reader.remaining() < 8 { Ok(values) } else { Err("bytes follow the last value".into()) }
}
