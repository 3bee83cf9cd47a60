//! The part of the parser that reads a count and its rows.

use std::io::Read;

use super::parser::{Next, Parser};
use super::{Cause, Error};
use crate::code::{self, Frequencies, Tree, Trie};
use crate::notation::rows::{Row, Value, split_plain_row, split_row, split_value};
use crate::notation::weights::Weights;
use crate::notation::{Seen, count_digits, start_of};

const COUNT: &str = "C, the number of rows";
const LIMIT: &str = "D, the length limit";

impl<R: Read> Parser<R> {
    pub(super) fn table(&mut self) -> Result<Frequencies<char>, Error> {
        let count = self.row_count()?;
        let weights = self.weights(count)?;
        self.end_line()?;
        weights.finish().map_err(|error| Cause::from(error).at(self.command_line))
    }

    /// Reads a table whose D stands after C, alone on the next line, or after the last row.
    pub(super) fn table_and_limit(&mut self) -> Result<(Frequencies<char>, usize), Error> {
        let count = self.row_count()?;
        let on_own_line = self.lines.rest().is_empty();
        let mut limit = None;
        if self.next_text()? == Next::Text {
            // A row may start with a digit too, so a later line must hold nothing else.
            let (word, rest) = split_value(self.lines.rest());
            let is_limit = if on_own_line {
                rest.trim_start().is_empty() && whole_number(word).is_some()
            } else {
                whole_number(word).is_some() || split_row(self.lines.rest()).is_none()
            };
            if is_limit {
                limit = Some(self.number(LIMIT)?);
            }
        }
        let weights = self.weights(count)?;
        let limit = limit.map_or_else(|| self.number(LIMIT), Ok)?;
        self.end_line()?;
        let table = weights.finish().map_err(|error| Cause::from(error).at(self.command_line))?;
        Ok((table, usize::try_from(limit).unwrap_or(usize::MAX)))
    }

    pub(super) fn codewords(&mut self) -> Result<Tree<char>, Error> {
        let count = self.row_count()?;
        let mut trie = Trie::new();
        self.rows(count, &mut trie)?;
        self.end_line()?;
        trie.finish().map_err(|error| self.lines.fault(error))
    }

    fn weights(&mut self, count: u64) -> Result<Weights, Error> {
        let mut weights = Weights::new();
        self.rows(count, &mut weights)?;
        Ok(weights)
    }

    fn row_count(&mut self) -> Result<u64, Error> {
        match self.number(COUNT)? {
            0 => Err(self
                .lines
                .fault(Cause::Expected { expected: "at least 1 row".into(), found: "0".into() })),
            count => Ok(count),
        }
    }

    fn number(&mut self, name: &str) -> Result<u64, Error> {
        self.expect_text(name)?;
        let (word, rest) = split_value(self.lines.rest());
        let number = whole_number(word).ok_or_else(|| self.expected(name))?;
        self.lines.leave(rest.len());
        Ok(number)
    }

    /// Adds `count` rows with distinct symbols to `table`. Several may share a line.
    fn rows<T: Table>(&mut self, count: u64, table: &mut T) -> Result<(), Error> {
        let mut seen = Seen::new();
        let mut index = 0;
        while index < count {
            let ahead = self.lines.ahead();
            let (mut rest, first, mut outcome) = (ahead, index, Ok(()));
            while index < count
                && outcome.is_ok()
                && let Some((symbol, digits, length)) = split_plain_row(rest, T::RADIX)
            {
                outcome = add_new(table, &mut seen, symbol, Value::Digits(digits));
                (rest, index) = (&rest[length..], index + 1);
            }
            if index > first {
                self.lines.skip_ahead(ahead.len() - rest.len(), index - first);
            } else {
                let row = self.loose_row(index, count, T::COLUMN)?;
                outcome = add_new(table, &mut seen, row.symbol, Value::Text(row.value));
                let left = row.rest.len();
                self.lines.leave(left);
                index += 1;
            }
            outcome.map_err(|cause| self.lines.fault(*cause))?;
        }
        Ok(())
    }

    fn loose_row(&mut self, index: u64, count: u64, column: &str) -> Result<Row<'_>, Error> {
        let shares_line = !self.lines.rest().is_empty();
        let name = || format!("row {} of {count}, a symbol and its {column}", index + 1);
        let cause = match (self.next_text()?, split_row(self.lines.rest())) {
            (Next::Text, Some(row)) => return Ok(row),
            (Next::Text, None) if shares_line => Cause::LeftOver(start_of(self.lines.rest())),
            (Next::Text, None) => return Err(self.expected(&name())),
            (Next::Command, _) => Cause::TooFewRows { declared: count, found: index },
            (Next::End, _) => Cause::InputEnds(name()),
        };
        Err(self.lines.fault(cause))
    }
}

/// What rows are gathered in.
trait Table {
    const COLUMN: &str;
    const RADIX: u8;

    fn add(&mut self, symbol: char, value: Value<'_>) -> Result<(), Box<Cause>>;
}

impl Table for Weights {
    const COLUMN: &str = "weight";
    const RADIX: u8 = 10;

    #[inline(always)]
    fn add(&mut self, symbol: char, value: Value<'_>) -> Result<(), Box<Cause>> {
        Ok(self.push(symbol, value)?)
    }
}

impl Table for Trie<char> {
    const COLUMN: &str = "codeword";
    const RADIX: u8 = 2;

    #[inline(always)]
    fn add(&mut self, symbol: char, value: Value<'_>) -> Result<(), Box<Cause>> {
        let digits = match value {
            Value::Digits(digits) => digits,
            Value::Text(text) if count_digits(text.as_bytes(), 2) == text.len() => text.as_bytes(),
            Value::Text(text) => return Err(Cause::NotBinary(start_of(text)).into()),
        };
        self.insert(symbol, digits.iter().map(|digit| digit & 1 == 1))
            .map_err(|error| Box::new(error.into()))
    }
}

#[inline(always)]
fn add_new(
    table: &mut impl Table,
    seen: &mut Seen<char>,
    symbol: char,
    value: Value<'_>,
) -> Result<(), Box<Cause>> {
    if !seen.insert(&symbol) {
        return Err(Box::new(code::Error::RepeatedSymbol(symbol).into()));
    }
    table.add(symbol, value)
}

/// A number too large for the type acts as the largest: no table is that long, no tree that high.
fn whole_number(word: &str) -> Option<u64> {
    let is_number = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| word.parse().unwrap_or(u64::MAX))
}
