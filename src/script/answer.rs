//! Answers, and how they are printed.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::code::{Bits, Codebook, Frequencies, TableEncoder, Tree};
use crate::notation::{Spelling, push_number};

/// What a counting command counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Counted {
    Runs,
    DistinctTrees,
    OptimalTrees,
}

/// What a command evaluates to. Printing it cannot fail but for the output.
pub(crate) enum Answer<'a> {
    Table(&'a Frequencies<char>),
    Tree(Cow<'a, Tree<char>>),
    Codebook(Codebook<char>),
    /// Rows by length and then symbol, and the bits that the message takes.
    Canonical {
        rows: Vec<(char, Bits)>,
        cost: u128,
    },
    #[cfg_attr(
        not(feature = "bindings"),
        expect(dead_code, reason = "only the checker asks what is counted")
    )]
    Count(Counted, String),
    /// The bits can be thousands of times the message's size, so they are made while printing.
    Encoded {
        encoder: TableEncoder<char>,
        message: &'a str,
    },
    /// UTF-8, printed as it is with a line break after it.
    Text(Vec<u8>),
}

/// Gathers answers into large writes.
pub(crate) struct Printer<W> {
    output: W,
    pending: Vec<u8>,
}

const WRITE_BYTES: usize = 64 << 10;

#[cfg(feature = "bindings")]
impl Printer<Vec<u8>> {
    /// What printing `answer` writes.
    pub(crate) fn text_of(answer: &Answer<'_>) -> Vec<u8> {
        let mut printer = Self::new(Vec::new());
        printer
            .print(answer)
            .and_then(|()| printer.flush())
            .expect("writing to memory cannot fail");
        printer.output
    }
}

impl<W: Write> Printer<W> {
    pub(crate) fn new(output: W) -> Self {
        Self { output, pending: Vec::new() }
    }

    pub(crate) fn print(&mut self, answer: &Answer<'_>) -> io::Result<()> {
        match answer {
            Answer::Table(table) => table.rows().iter().try_for_each(|row| match *row {
                (symbol @ '!'..='~', count @ ..10) => {
                    self.pending.extend_from_slice(&[
                        symbol as u8,
                        b' ',
                        b'0' + count as u8,
                        b'\n',
                    ]);
                    self.write_if_full()
                }
                _ => self.rows(std::slice::from_ref(row), |&count, text| push_number(text, count)),
            }),
            Answer::Codebook(codebook) => {
                self.rows(codebook.rows(), |bits, text| text.extend(bits.digits()))
            }
            Answer::Canonical { rows, cost } => {
                self.rows(rows, |bits, text| text.extend(bits.digits()))?;
                self.pending.extend(format!("cost: {cost}").bytes());
                self.end_line()
            }
            Answer::Count(_, digits) => {
                self.pending.extend(digits.bytes());
                self.end_line()
            }
            Answer::Tree(tree) => {
                tree.push_newick(&mut self.pending);
                self.end_line()
            }
            Answer::Encoded { encoder, message } => self.encoded(encoder, message),
            Answer::Text(text) if text.len() < WRITE_BYTES => {
                self.pending.extend_from_slice(text);
                self.end_line()
            }
            Answer::Text(text) => {
                self.write_pending()?;
                self.output.write_all(text)?;
                self.end_line()
            }
        }
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.write_pending()?;
        self.output.flush()
    }

    fn rows<V>(
        &mut self,
        rows: &[(char, V)],
        push_value: impl Fn(&V, &mut Vec<u8>),
    ) -> io::Result<()> {
        rows.iter().try_for_each(|(symbol, value)| {
            if symbol.is_ascii_graphic() {
                self.pending.extend_from_slice(&[*symbol as u8, b' ']);
            } else {
                self.pending.extend(symbol.spelled().bytes().chain([b' ']));
            }
            push_value(value, &mut self.pending);
            self.end_line()
        })
    }

    fn encoded(&mut self, encoder: &TableEncoder<char>, message: &str) -> io::Result<()> {
        let (mut symbols, mut piece) = (message.chars(), Vec::new());
        while !symbols.as_str().is_empty() {
            piece.clear();
            piece.extend(symbols.by_ref().take(512));
            encoder
                .push_digits(&piece, None, &mut self.pending)
                .expect("evaluating has checked the symbols");
            self.write_if_full()?;
        }
        self.end_line()
    }

    #[inline]
    fn end_line(&mut self) -> io::Result<()> {
        self.pending.push(b'\n');
        self.write_if_full()
    }

    #[inline]
    fn write_if_full(&mut self) -> io::Result<()> {
        if self.pending.len() < WRITE_BYTES { Ok(()) } else { self.write_pending() }
    }

    fn write_pending(&mut self) -> io::Result<()> {
        let written = self.output.write_all(&self.pending);
        self.pending.clear();
        written
    }
}
