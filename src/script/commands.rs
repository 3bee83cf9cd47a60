//! The commands: one list, and one pure function for each.

use std::borrow::Cow;
use std::num::NonZeroU32;
use std::ops::RangeInclusive;

use itertools::Itertools;

use super::answer::Answer;
use super::{Cause, Error};
use crate::code::{self, Bits, Frequencies, TieRule, Tree};
use crate::histogram::CharCounts;
use crate::notation::is_blank;

/// What the two counts are reduced by, unless they are exact.
pub(crate) const MODULUS: NonZeroU32 = NonZeroU32::new(1_000_000_007).unwrap();

/// Settings that change answers. Start from the default, which is the judge's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Print whole counts of trees, not their remainders modulo 1,000,000,007.
    pub exact_counts: bool,
    /// How `BuildTreeFromFrequencyTable` and `GenerateTreeEnhanced` break ties.
    pub ties: TieRule,
}

/// How many of the first commands are the judge's.
#[cfg(feature = "cli")]
pub(crate) const JUDGE_COMMANDS: usize = 7;

/// Every command.
pub(crate) static COMMANDS: [Definition; 12] = [
    Definition {
        name: "BuildFrequencyTable",
        prints: "a row `symbol count` per symbol",
        operation: Operation::Message(build_frequency_table),
    },
    Definition {
        name: "BuildTreeFromFrequencyTable",
        prints: "the Huffman tree, in Newick",
        operation: Operation::Table(build_tree),
    },
    Definition {
        name: "DeriveHuffmanTree",
        prints: "that code's tree, in Newick",
        operation: Operation::Codewords(derive_tree),
    },
    Definition {
        name: "DecodeMessage",
        prints: "the message",
        operation: Operation::TreeAndBits(decode_message),
    },
    Definition {
        name: "GenerateTreeEnhanced",
        prints: "the Huffman tree, in linear time if the rows come by rising weight",
        operation: Operation::Table(build_tree_with_queues),
    },
    Definition {
        name: "CountHuffmanTrees",
        prints: "the number of distinct Huffman trees, modulo 1000000007",
        operation: Operation::Table(count_huffman_trees),
    },
    Definition {
        name: "GenerateLengthLimitedHuffman",
        prints: "the cheapest tree of height at most D, in Newick",
        operation: Operation::TableAndLimit(build_limited_tree),
    },
    Definition {
        name: "BuildCodebook",
        prints: "a row `symbol codeword` per symbol",
        operation: Operation::Tree(build_codebook),
    },
    Definition {
        name: "EncodeMessage",
        prints: "the bits, on one line",
        operation: Operation::TreeAndMessage(encode_message),
    },
    Definition {
        name: "CountOptimalTrees",
        prints: "the number of trees of minimum cost, modulo 1000000007",
        operation: Operation::Table(count_optimal_trees),
    },
    Definition { name: "Help", prints: "this list", operation: Operation::Bare(help) },
    Definition { name: "Quit", prints: "nothing, and ends the script", operation: Operation::Quit },
];

pub(crate) struct Definition {
    pub(crate) name: &'static str,
    prints: &'static str,
    pub(crate) operation: Operation,
}

type Outcome<'a> = Result<Answer<'a>, code::Error<char>>;
type OfTable = for<'a> fn(&'a Frequencies<char>, Options) -> Outcome<'a>;
type OfTableAndLimit = fn(&Frequencies<char>, usize) -> Outcome<'_>;
type OfTree = fn(&Tree<char>) -> Outcome<'_>;
type OfTreeAndBits = for<'a> fn(&'a Tree<char>, &Bits) -> Outcome<'a>;
type OfTreeAndMessage = for<'a> fn(&Tree<char>, &'a str) -> Outcome<'a>;

/// The layout of a command's input, and the function that answers it.
#[derive(Clone, Copy)]
pub(crate) enum Operation {
    /// The message is counted as it streams by, so the function gets a table.
    Message(OfTable),
    Table(OfTable),
    TableAndLimit(OfTableAndLimit),
    /// The tree grows row by row, so that a fault is reported at its row.
    Codewords(OfTree),
    Tree(OfTree),
    TreeAndBits(OfTreeAndBits),
    TreeAndMessage(OfTreeAndMessage),
    Bare(fn() -> Answer<'static>),
    Quit,
}

impl Operation {
    fn reads(self) -> &'static str {
        match self {
            Self::Message(_) => "a message",
            Self::Table(_) => "C, then C rows `symbol weight`",
            Self::TableAndLimit(_) => "`C D`, then C rows `symbol weight`",
            Self::Codewords(_) => "C, then C rows `symbol codeword`",
            Self::Tree(_) => "a Newick tree",
            Self::TreeAndBits(_) => "a Newick tree, then a line of bits",
            Self::TreeAndMessage(_) => "a Newick tree, then a message",
            Self::Bare(_) | Self::Quit => "nothing",
        }
    }
}

/// A function and the input read for it.
pub(crate) enum Call {
    Table(OfTable, Frequencies<char>),
    TableAndLimit(OfTableAndLimit, Frequencies<char>, usize),
    Tree(OfTree, Tree<char>),
    TreeAndBits(OfTreeAndBits, Tree<char>, Bits),
    TreeAndMessage(OfTreeAndMessage, Tree<char>, String),
    Bare(fn() -> Answer<'static>),
}

/// A command as read from a script.
pub(crate) struct Command {
    pub(crate) definition: &'static Definition,
    pub(crate) lines: RangeInclusive<u64>,
    pub(crate) call: Call,
}

impl Command {
    pub(crate) fn evaluate(&self, options: Options) -> Result<Answer<'_>, Error> {
        // A fault in bits or a message is on the last line; any other is the whole command's.
        let (first, last) = (*self.lines.start(), *self.lines.end());
        let (outcome, line) = match &self.call {
            Call::Table(answer, table) => (answer(table, options), first),
            Call::TableAndLimit(answer, table, limit) => (answer(table, *limit), first),
            Call::Tree(answer, tree) => (answer(tree), first),
            Call::TreeAndBits(answer, tree, bits) => (answer(tree, bits), last),
            Call::TreeAndMessage(answer, tree, message) => (answer(tree, message), last),
            Call::Bare(answer) => (Ok(answer()), first),
        };
        outcome.map_err(|error| Cause::from(error).at(line).within(self.definition.name))
    }
}

/// The command whose name, in any letter case, is the first word of `text`.
pub(crate) fn leading(text: &str) -> Option<&'static Definition> {
    // Most lines asked about are data, and every name has four letters or more.
    if !text.as_bytes().first_chunk::<4>()?.iter().all(u8::is_ascii_alphabetic) {
        return None;
    }
    COMMANDS.iter().find(|Definition { name, .. }| {
        text.split_at_checked(name.len()).is_some_and(|(word, rest)| {
            (rest.is_empty() || rest.starts_with(is_blank)) && word.eq_ignore_ascii_case(name)
        })
    })
}

/// The name most like `word`. One measure catches typing slips, the other shortened names.
pub(super) fn nearest(word: &str) -> &'static str {
    let word = word.to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        strsim::normalized_damerau_levenshtein(&word, &name) + strsim::jaro_winkler(&word, &name)
    };
    let names = COMMANDS.iter().map(|command| command.name);
    names.max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}

fn build_frequency_table(table: &Frequencies<char>, _: Options) -> Outcome<'_> {
    Ok(Answer::Table(table))
}

fn build_tree(table: &Frequencies<char>, options: Options) -> Outcome<'_> {
    Ok(Answer::Tree(Cow::Owned(Tree::huffman_with_ties(table, options.ties))))
}

fn derive_tree(tree: &Tree<char>) -> Outcome<'_> {
    Ok(Answer::Tree(Cow::Borrowed(tree)))
}

fn decode_message<'a>(tree: &'a Tree<char>, bits: &Bits) -> Outcome<'a> {
    let (decoder, bytes, range) = (tree.decoder(), bits.as_bytes(), 0..bits.len());
    if tree.symbols().iter().all(char::is_ascii) {
        // Appending bytes is several times as fast as appending characters.
        let codes: Vec<u8> = tree.symbols().iter().map(|&symbol| symbol as u8).collect();
        let mut message = Vec::with_capacity(bits.len() / 2);
        decoder.decode_into(bytes, range, &codes, &mut message)?;
        return Ok(Answer::Text(message));
    }
    let mut message = String::new();
    decoder.decode_into(bytes, range, tree.symbols(), &mut message)?;
    Ok(Answer::Text(message.into_bytes()))
}

fn build_tree_with_queues(table: &Frequencies<char>, options: Options) -> Outcome<'_> {
    match options.ties {
        TieRule::Oldest => Ok(Answer::Tree(Cow::Owned(Tree::huffman_from_sorted(table)))),
        _ => build_tree(table, options),
    }
}

fn count_huffman_trees(table: &Frequencies<char>, options: Options) -> Outcome<'_> {
    Ok(if options.exact_counts {
        Answer::line(table.count_huffman_trees()?)
    } else {
        Answer::line(table.count_huffman_trees_modulo(MODULUS))
    })
}

fn build_limited_tree(table: &Frequencies<char>, limit: usize) -> Outcome<'_> {
    Ok(Answer::Tree(Cow::Owned(Tree::length_limited(table, limit)?)))
}

fn build_codebook(tree: &Tree<char>) -> Outcome<'_> {
    Ok(Answer::Codebook(tree.codebook()))
}

fn encode_message<'a>(tree: &Tree<char>, message: &'a str) -> Outcome<'a> {
    let mut counts = CharCounts::new();
    counts.add(message);
    let used = Frequencies::from_distinct(counts.rows())?;
    let is_used = |symbol: &char| used.rows().binary_search_by_key(symbol, |row| row.0).is_ok();
    let codebook = tree.partial_codebook(is_used);
    // A failed command prints nothing, so find any unknown symbol now.
    if codebook.rows().len() < used.rows().len() {
        for (symbol, position) in message.chars().zip(1..) {
            codebook.require(&symbol, position)?;
        }
    }
    Ok(Answer::Encoded { codebook, message })
}

fn count_optimal_trees(table: &Frequencies<char>, options: Options) -> Outcome<'_> {
    let count = table.count_optimal_trees()?;
    Ok(if options.exact_counts { Answer::line(count) } else { Answer::line(count.modulo(MODULUS)) })
}

fn help() -> Answer<'static> {
    let describe = |Definition { name, prints, operation }: &Definition| {
        format!("{name}\n  reads:  {}\n  prints: {prints}", operation.reads())
    };
    Answer::line(COMMANDS.iter().map(describe).join("\n"))
}
