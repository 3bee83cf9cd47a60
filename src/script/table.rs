//! The part of the parser that reads a count and its rows.

use std::io::Read;

use super::parser::{Next, Parser};
use super::{Cause, Error};
use crate::code::{self, Frequencies, Tree, Trie};
use crate::notation::rows::{Value, is_header, split_plain_row, split_row, split_value};
use crate::notation::{
    RowStyle, Seen, Weights, blank_row, count_digits, read_plain_codewords, start_of,
};

const COUNT: &str = "C, the number of rows";
const ONE_CHARACTER: &str = "a symbol is one character";

impl<R: Read> Parser<R> {
    pub(super) fn table(&mut self) -> Result<Frequencies<char>, Error> {
        let count = self.row_count()?;
        let weights = self.weights(count)?;
        self.finish_table(weights)
    }

    pub(super) fn finish_table(&self, weights: Weights<char>) -> Result<Frequencies<char>, Error> {
        self.end_line()?;
        weights.finish().map_err(|error| Cause::from(error).at(self.command_line))
    }

    pub(super) fn codewords(&mut self) -> Result<Tree<char>, Error> {
        let count = self.row_count()?;
        let plain = usize::try_from(count)
            .ok()
            .and_then(|count| read_plain_codewords(self.lines.ahead(), count));
        if let Some((tree, length)) = plain {
            self.lines.skip_ahead(length, count);
            return Ok(tree);
        }
        let mut trie = Trie::new();
        self.rows(count, &mut trie)?;
        self.end_line()?;
        trie.finish().map_err(|error| self.lines.fault(error))
    }

    pub(super) fn weights(&mut self, count: u64) -> Result<Weights<char>, Error> {
        let mut weights = Weights::new();
        self.rows(count, &mut weights)?;
        Ok(weights)
    }

    pub(super) fn row_count(&mut self) -> Result<u64, Error> {
        match self.number(COUNT)? {
            0 => Err(self
                .lines
                .fault(Cause::Expected { expected: "at least 1 row".into(), found: "0".into() })),
            count => Ok(count),
        }
    }

    pub(super) fn number(&mut self, name: &str) -> Result<u64, Error> {
        if let [tens @ b'0'..=b'9', ones @ b'0'..=b'9', b'\n', ..] = *self.lines.ahead() {
            self.lines.skip_ahead(3, 1);
            return Ok(u64::from(10 * (tens - b'0') + (ones - b'0')));
        }
        self.expect_text(name)?;
        let (word, rest) = split_value(self.lines.rest());
        let number = whole_number(word).ok_or_else(|| self.expected(name))?;
        self.lines.leave(rest.len());
        Ok(number)
    }

    /// Adds `count` rows with distinct symbols to `table`. Several may share a line.
    fn rows<T: RowSink>(&mut self, count: u64, table: &mut T) -> Result<(), Error> {
        let mut reading = Reading::new(count, T::COLUMN);
        while reading.index < count {
            let ahead = self.lines.ahead();
            let (mut rest, mut left, mut outcome) = (ahead, count - reading.index, Ok(()));
            while left > 0
                && outcome.is_ok()
                && let Some((symbol, digits, length)) = split_plain_row(rest, T::RADIX)
            {
                outcome = reading.add(table, symbol, digits);
                (rest, left) = (&rest[length..], left - 1);
            }
            match count - left - reading.index {
                0 => self.loose_row(&mut reading, table)?,
                plain => {
                    self.lines.skip_ahead(ahead.len() - rest.len(), plain);
                    reading.style.note_plain(plain);
                    reading.index += plain;
                    outcome.map_err(|cause| self.lines.fault(*cause))?;
                }
            }
        }
        for Doubtful { index, line, indent, text } in std::mem::take(&mut reading.doubtful) {
            let row = reading.style.settle(&indent, &text);
            let Some((symbol, row)) = row.and_then(|row| Some((row.symbol()?, row))) else {
                let (expected, found) = (reading.row_name(index), start_of(text.trim_end()));
                return Err(Cause::Expected { expected, found }.at(line));
            };
            reading.add(table, symbol, row.column()).map_err(|cause| cause.at(line))?;
        }
        Ok(())
    }

    /// Reads a header, or one row in any form.
    #[inline(never)]
    fn loose_row(&mut self, reading: &mut Reading, table: &mut impl RowSink) -> Result<(), Error> {
        let (index, name) = (reading.index, || reading.row_name(reading.index));
        match self.next_text()? {
            Next::Text => {}
            Next::Command => {
                let cause = Cause::TooFewRows { declared: reading.count, found: index };
                return Err(self.lines.fault(cause));
            }
            Next::End => return Err(self.lines.fault(Cause::InputEnds(name()))),
        }
        let (text, indent) = (self.lines.rest(), self.lines.indent());
        if index == 0 && !reading.has_header && indent.is_some() && is_header(text) {
            reading.has_header = true;
            self.lines.leave(0);
            return Ok(());
        }
        let rest = if let Some(row) = indent.and_then(|indent| blank_row(indent, text)) {
            let (indent, line) = (indent.unwrap_or_default().into(), self.lines.number());
            let text = text[..text.len() - row.rest.len()].into();
            reading.doubtful.push(Doubtful { index, line, indent, text });
            row.rest
        } else {
            let row = split_row(text);
            let Some((symbol, row)) = row.as_ref().and_then(|row| Some((row.symbol()?, row)))
            else {
                let error = match indent {
                    Some(_) => self.expected(&name()),
                    None => self.lines.fault(Cause::LeftOver(start_of(text))),
                };
                let is_word_s = row.is_some_and(|row| row.has_number());
                return Err(if is_word_s { error.hinting(ONE_CHARACTER) } else { error });
            };
            reading.style.note(row, indent);
            reading.add(table, symbol, row.column()).map_err(|cause| self.lines.fault(*cause))?;
            row.rest
        };
        reading.index += 1;
        self.lines.leave(rest.len());
        Ok(())
    }
}

/// How far the rows of one table have been read.
struct Reading {
    count: u64,
    column: &'static str,
    index: u64,
    has_header: bool,
    seen: Seen<char>,
    style: RowStyle,
    doubtful: Vec<Doubtful>,
}

/// A row whose symbol may be among the blanks before it.
struct Doubtful {
    index: u64,
    line: u64,
    indent: String,
    text: String,
}

impl Reading {
    fn new(count: u64, column: &'static str) -> Self {
        let (seen, style) = (Seen::new(), RowStyle::default());
        Self { count, column, index: 0, has_header: false, seen, style, doubtful: Vec::new() }
    }

    fn row_name(&self, index: u64) -> String {
        format!("row {} of {}, a symbol and its {}", index + 1, self.count, self.column)
    }

    #[inline(always)]
    fn add(
        &mut self,
        table: &mut impl RowSink,
        symbol: char,
        value: Value<'_>,
    ) -> Result<(), Box<Cause>> {
        if !self.seen.insert(&symbol) {
            return Err(Box::new(code::Error::RepeatedSymbol(symbol).into()));
        }
        table.add(symbol, value)
    }
}

/// What rows are gathered in.
trait RowSink {
    const COLUMN: &str;
    const RADIX: u8;

    fn add(&mut self, symbol: char, value: Value<'_>) -> Result<(), Box<Cause>>;
}

impl RowSink for Weights<char> {
    const COLUMN: &str = "weight";
    const RADIX: u8 = 10;

    #[inline(always)]
    fn add(&mut self, symbol: char, value: Value<'_>) -> Result<(), Box<Cause>> {
        self.push(symbol, value).map_err(|fault| fault.into_cause().into())
    }
}

impl RowSink for Trie<char> {
    const COLUMN: &str = "codeword";
    const RADIX: u8 = 2;

    #[inline(always)]
    fn add(&mut self, symbol: char, value: Value<'_>) -> Result<(), Box<Cause>> {
        let digits = match value {
            Value::Digits(bytes, count) => &bytes[..count],
            Value::Text(text) | Value::Cell(text) => {
                if count_digits(text.as_bytes(), 2) < text.len() {
                    return Err(Cause::NotBinary(start_of(text)).into());
                }
                text.as_bytes()
            }
        };
        self.insert(symbol, digits.iter().map(|digit| digit & 1 == 1))
            .map_err(|error| Box::new(error.into()))
    }
}

/// A number too large for the type acts as the largest: no table is that long, no tree that high.
pub(super) fn whole_number(word: &str) -> Option<u64> {
    let is_number = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| word.parse().unwrap_or(u64::MAX))
}
