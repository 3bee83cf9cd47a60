//! The part of the parser that reads a length limit with either a message or a table.
//!
//! A message can look like a table's C, so it is a table only if rows follow, on the same line or
//! on the next one that is not D.

use std::io::Read;

use super::message::MessageCounter;
use super::parser::{Next, Parser};
use super::table::whole_number;
use super::{Cause, Error};
use crate::code::Frequencies;
use crate::notation::rows::{is_header, split_row, split_value};
use crate::notation::{Spelling, blank_row, is_blank};

const LIMIT: &str = "D, the length limit";
const LAYOUTS: &str =
    "either a message is one line, with D on the next; or a table is `C D`, then C rows";
/// Enough of a line to hold C, D and a row. The layout depends on no more, so a message streams.
const TELLING_BYTES: usize = 4096;
/// There are no more symbols than this, so a larger number is no C.
const MAX_ROWS: u64 = char::MAX as u64;

/// What a command's weights were given as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// The rows are in order of their symbols' first appearance.
    Message,
    Table,
}

pub(crate) struct Limited {
    pub(crate) layout: Layout,
    pub(crate) table: Frequencies<char>,
    pub(crate) limit: usize,
}

/// What the start of the first line shows.
#[derive(PartialEq, Eq)]
enum Opening {
    Message,
    /// C, perhaps D, and a row.
    Rows,
    /// C and at most one more word.
    Either,
}

fn opening(line: &str) -> Opening {
    let (count, rest) = split_value(line);
    let rest = rest.trim_start_matches(is_blank);
    let (second, after_second) = split_value(rest);
    let after_second = after_second.trim_start_matches(is_blank);
    let is_row =
        |text| split_row(text).is_some_and(|row| row.has_number() && row.symbol().is_some());
    match (whole_number(count), whole_number(second)) {
        (None | Some(0 | MAX_ROWS..), _) => Opening::Message,
        (_, Some(_)) if is_row(after_second) => Opening::Rows,
        (_, None) if is_row(rest) => Opening::Rows,
        _ if after_second.is_empty() => Opening::Either,
        _ => Opening::Message,
    }
}

impl Limited {
    fn new(layout: Layout, table: Frequencies<char>, limit: u64) -> Self {
        Self { layout, table, limit: usize::try_from(limit).unwrap_or(usize::MAX) }
    }
}

impl<R: Read> Parser<R> {
    pub(super) fn limited(&mut self) -> Result<Limited, Error> {
        self.message_or_table().map_err(|error| match &error {
            Error::Script { cause, .. }
                if matches!(
                    **cause,
                    Cause::Expected { .. }
                        | Cause::InputEnds(_)
                        | Cause::TooFewRows { .. }
                        | Cause::LeftOver(_)
                        | Cause::NotANumber(_)
                ) =>
            {
                error.hinting(LAYOUTS)
            }
            _ => error,
        })
    }

    fn message_or_table(&mut self) -> Result<Limited, Error> {
        self.lines.load(TELLING_BYTES)?;
        let shares_line = !self.lines.rest().is_empty();
        if !shares_line && !self.lines.is_cut() && !self.lines.advance_to_text()? {
            return Err(self.lines.fault(Cause::InputEnds("a message".into())));
        }
        self.lines.load(TELLING_BYTES)?;
        let rest = self.lines.rest();
        let end = (0..=TELLING_BYTES.min(rest.len())).rfind(|&end| rest.is_char_boundary(end));
        if opening(&rest[..end.unwrap_or(0)]) != Opening::Message {
            self.lines.complete()?;
            match opening(self.lines.rest()) {
                Opening::Rows => return self.table_on_this_line(),
                Opening::Either => return self.by_what_follows(shares_line),
                Opening::Message => {}
            }
        }
        let mut counter = MessageCounter::in_order_of_appearance(shares_line);
        self.lines.stream(|piece| counter.add(piece))?;
        self.message_and_limit(&counter, None)
    }

    fn table_on_this_line(&mut self) -> Result<Limited, Error> {
        let count = self.row_count()?;
        let has_limit = whole_number(split_value(self.lines.rest()).0).is_some();
        let limit = has_limit.then(|| self.number(LIMIT)).transpose()?;
        self.rows_and_limit(count, limit)
    }

    /// The current line is `C`, `C D` or a short message.
    fn by_what_follows(&mut self, shares_line: bool) -> Result<Limited, Error> {
        let mut counter = MessageCounter::in_order_of_appearance(shares_line);
        counter.add(self.lines.rest());
        let indent = self.lines.indent().map_or(0, str::len);
        let count = self.row_count()?;
        let has_second_word = !self.lines.rest().is_empty();
        let mut limit = has_second_word.then(|| self.number(LIMIT)).transpose();
        self.lines.leave(0);
        self.last_line = Some(self.lines.number());

        let mut own_line_limit = None;
        if counter.final_number().is_empty() && self.next_text()? == Next::Text {
            // After `C D`, a number that is indented further is the space's row.
            let is_indented = self.lines.indent().is_some_and(|own| own.len() > indent);
            if !(has_second_word && is_indented) && self.is_at_lone_number() {
                own_line_limit = Some(self.number(LIMIT)?);
                self.last_line = Some(self.lines.number());
                limit = Ok(own_line_limit);
            }
        }
        if (has_second_word && own_line_limit.is_some()) || !self.rows_follow()? {
            return self.message_and_limit(&counter, own_line_limit);
        }
        self.last_line = None;
        self.rows_and_limit(count, limit?)
    }

    fn is_at_lone_number(&self) -> bool {
        let (word, rest) = split_value(self.lines.rest());
        rest.trim_start().is_empty() && whole_number(word).is_some()
    }

    /// Whether the next text is meant as a row. If not, it is left for the next command.
    fn rows_follow(&mut self) -> Result<bool, Error> {
        while self.next_text()? == Next::Text {
            let (text, indent) = (self.lines.rest(), self.lines.indent().unwrap_or_default());
            let row = split_row(text);
            // A comment before the next command looks like a header before rows.
            if text.starts_with('#') && !row.as_ref().is_some_and(|row| row.has_number()) {
                self.lines.leave(0);
                continue;
            }
            let is_row = row.is_some()
                || is_header(text)
                || blank_row(indent, text).is_some()
                || char::from_spelling(text.trim_end()).is_some();
            if is_row && !text.starts_with(super::parser::JOINTS) {
                return Ok(true);
            }
            self.lines.hold();
            break;
        }
        Ok(false)
    }

    /// Reads the rows, and D after them unless it has come.
    fn rows_and_limit(&mut self, count: u64, limit: Option<u64>) -> Result<Limited, Error> {
        let weights = self.weights(count)?;
        let limit = limit.map_or_else(|| self.number(LIMIT), Ok)?;
        Ok(Limited::new(Layout::Table, self.finish_table(weights)?, limit))
    }

    /// Reads D after a message, unless it has come.
    fn message_and_limit(
        &mut self,
        counter: &MessageCounter,
        limit: Option<u64>,
    ) -> Result<Limited, Error> {
        let table = counter.table().map_err(|error| self.lines.fault(error))?;
        let limit = limit.or(whole_number(counter.final_number()));
        let limit = limit.map_or_else(|| self.number(LIMIT), Ok)?;
        Ok(Limited::new(Layout::Message, table, limit))
    }
}
