//! `huffkit inspect`.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use clap::{Args, ValueEnum};

use super::run::Ties;
use super::usage::require;
use crate::code::{Frequencies, Tree};
use crate::histogram::{CharCounts, add_byte_counts};
use crate::notation::{Symbol, Utf8Stream, valid_prefix};
use crate::render::{Figure, Report};
use crate::system::input::Input;
use crate::system::streams::print;

const READ_BYTES: usize = 128 << 10;

/// Show the Huffman code for a file
#[derive(Args)]
#[command(
    after_help = "Examples:\n  huffkit inspect book.txt\n  printf ohelloo | huffkit inspect --as steps"
)]
pub(super) struct Arguments {
    /// The file; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// The view
    #[arg(long = "as", value_enum, value_name = "VIEW", default_value = "table")]
    view: View,
    /// Count Unicode characters instead of bytes
    #[arg(long)]
    chars: bool,
    /// Show the cheapest code with no codeword over D bits
    #[arg(long, value_name = "D", conflicts_with = "ties")]
    max_length: Option<usize>,
    /// How ties are broken
    #[arg(long, value_enum, value_name = "RULE", default_value_t)]
    ties: Ties,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum View {
    /// A row for each symbol, then totals
    Table,
    /// The merges one by one, with ties marked
    Steps,
    /// The tree as text
    Tree,
    /// The tree in Newick
    Newick,
    /// The tree for Graphviz
    Dot,
    /// The tree as a picture
    Svg,
    /// The table, totals and tree, for programs
    Json,
}

pub(super) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let has_steps = arguments.view != View::Steps || arguments.max_length.is_none();
    require(has_steps, "--as steps shows merges, which --max-length does not use")?;
    let input = Input::open(&arguments.file)?;
    let name = input.name();
    if arguments.chars {
        let (counts, bytes) = count_chars(input).context(name)?;
        show(arguments, Frequencies::from_distinct(counts.rows()).ok(), bytes)
    } else {
        let counts = count_bytes(input).with_context(|| format!("cannot read {name}"))?;
        show(arguments, Frequencies::new((0..=u8::MAX).zip(counts)).ok(), counts.iter().sum())
    }
}

fn count_bytes(input: Input) -> io::Result<[u64; 256]> {
    let (mut counts, mut input) = ([0; 256], BufReader::with_capacity(READ_BYTES, input));
    while let bytes @ [_, ..] = input.fill_buf()? {
        add_byte_counts(&mut counts, bytes);
        let length = bytes.len();
        input.consume(length);
    }
    Ok(counts)
}

/// The counts, and the text's size in UTF-8.
fn count_chars(input: Input) -> Result<(CharCounts, u64)> {
    let (mut counts, mut total) = (CharCounts::new(), 0);
    let (mut input, mut buffer) = (Utf8Stream::new(input), Vec::new());
    loop {
        let fresh = input.by_ref().take(READ_BYTES as u64).read_to_end(&mut buffer)?;
        let text = valid_prefix(&buffer);
        counts.add(text);
        total += text.len() as u64;
        // What is left may be a character cut in two, which the next read completes.
        buffer.drain(..text.len());
        match (fresh, buffer.len()) {
            (0, 0) => return Ok((counts, total)),
            (0, _) | (_, 4..) => {
                bail!("at byte {total}: not valid UTF-8; save it as UTF-8, or leave out --chars")
            }
            _ => {}
        }
    }
}

fn show<S: Symbol + Copy + Into<u32> + Send + Sync + 'static>(
    arguments: &Arguments,
    counts: Option<Frequencies<S>>,
    original_bytes: u64,
) -> Result<ExitCode> {
    let build = |counts: &Frequencies<S>| match arguments.max_length {
        Some(limit) => Tree::length_limited(counts, limit),
        None => Ok(Tree::huffman_with_ties(counts, arguments.ties.into())),
    };
    let tree = counts.as_ref().map(build).transpose()?;
    let report = Report { code: counts.as_ref().zip(tree.as_ref()), original_bytes };
    match (arguments.view, report.code) {
        (View::Table, _) => print(|output| report.write_table(output)),
        (View::Steps, _) => print(|output| report.write_steps(output)),
        (View::Json, _) => print(|output| report.write_json(output)),
        (_, None) => bail!("the input is empty, so it has no tree"),
        (View::Newick, Some((_, tree))) => print(|output| writeln!(output, "{}", tree.to_newick())),
        (View::Tree, Some((counts, tree))) => {
            print(|output| Figure::new(tree, Some(counts)).write_text(output))
        }
        (View::Dot, Some((counts, tree))) => {
            print(|output| Figure::new(tree, Some(counts)).write_dot(output))
        }
        (View::Svg, Some((counts, tree))) => {
            print(|output| Figure::new(tree, Some(counts)).write_svg(output))
        }
    }
}
