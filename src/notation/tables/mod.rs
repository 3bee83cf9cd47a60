//! A whole table of names and values, in the forms that books, programs and spreadsheets print.
//!
//! The forms are tried in turn: brackets; values alone; a row of names over a row of values;
//! a spreadsheet's two columns; and rows as the interpreter reads them.

mod brackets;
mod cells;
mod lines;

use itertools::Itertools;

use super::number::Number;
use super::rows::Value;
use super::{Spelling, excerpt};

/// In names and values together. They can be counted before any memory is spent on them.
const MAX_WORDS: usize = 1 << 21;

pub(crate) struct Entry {
    pub(crate) name: String,
    value: String,
    /// A comma in the value would start another column.
    is_cell: bool,
    pub(crate) line: usize,
}

#[derive(Default)]
pub(crate) struct Table {
    pub(crate) entries: Vec<Entry>,
    /// What was passed over, and might have been meant as a row.
    pub(crate) warnings: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
pub(crate) struct TableError {
    pub(crate) line: usize,
    pub(crate) cause: String,
}

/// A line that is not blank.
#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    text: &'a str,
}

impl TableError {
    fn no_row(line: usize, text: &str) -> Self {
        Self { line, cause: format!("expected a name and its value, but found {}", excerpt(text)) }
    }
}

impl Entry {
    /// `name` may be a symbol's spelling, such as `space`.
    fn new(name: &str, value: &str, line: usize) -> Self {
        let name = char::from_spelling(name).map_or_else(|| name.into(), String::from);
        Self { name, value: value.into(), is_cell: false, line }
    }

    pub(crate) fn text(&self) -> &str {
        &self.value
    }

    pub(crate) fn value(&self) -> Value<'_> {
        if self.is_cell { Value::Cell(&self.value) } else { Value::Text(&self.value) }
    }

    pub(crate) fn fault(&self, cause: impl ToString) -> TableError {
        TableError { line: self.line, cause: cause.to_string() }
    }
}

impl Table {
    /// Drops a spreadsheet's last row of weights, if it is named as their total and is that.
    pub(crate) fn drop_total(&mut self) {
        let weight = |entry: &Entry| Some(Number::parse(&entry.value, true).ok()?.approximate());
        let Some((last, others)) = self.entries.split_last().filter(|(_, others)| others.len() > 1)
        else {
            return;
        };
        let is_named = ["total", "sum"].iter().any(|name| last.name.eq_ignore_ascii_case(name));
        let totals = is_named
            .then(|| weight(last).zip(others.iter().map(weight).sum::<Option<f64>>()))
            .flatten();
        if totals.is_some_and(|(own, sum)| (own - sum).abs() <= 1e-3 * sum) {
            self.warnings.push(format!(
                "line {}: {} is taken as the total",
                last.line,
                excerpt(&last.name)
            ));
            self.entries.pop();
        }
    }
}

/// Names values from 1.
fn numbered(values: impl Iterator<Item = (String, usize)>) -> Vec<Entry> {
    values
        .zip(1u64..)
        .map(|((value, line), name)| Entry::new(&name.to_string(), &value, line))
        .collect()
}

/// Reads at least one entry, with no name twice. Takes linear time.
pub(crate) fn read_table(text: &str) -> Result<Table, TableError> {
    let is_break = |c: char| c.is_whitespace() || ",;:=>|()[]\"'".contains(c);
    if let Some(word) = text.split(is_break).filter(|word| !word.is_empty()).nth(MAX_WORDS) {
        let line = 1 + text[..word.as_ptr().addr() - text.as_ptr().addr()].matches('\n').count();
        return Err(TableError {
            line,
            cause: format!("the table is over the limit of {MAX_WORDS} words"),
        });
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{feff}", "\n");
    let is_fence = |line: &str| line.starts_with("```");
    let text = text.split('\n').map(|line| if is_fence(line) { "" } else { line }).join("\n");
    let text = text.trim_end_matches(['\x1a', '\n']);
    let table = match brackets::read(text) {
        Some(entries) => Table { entries: entries?, warnings: Vec::new() },
        None => lines::read(text)?,
    };
    let mut seen = std::collections::HashSet::new();
    match table.entries.iter().find(|entry| !seen.insert(&entry.name) || entry.name.is_empty()) {
        Some(entry) if entry.name.is_empty() => Err(entry.fault("a name is empty")),
        Some(entry) => {
            Err(entry.fault(format!("the name {} is listed twice", excerpt(&entry.name))))
        }
        None if table.entries.is_empty() => {
            Err(TableError { line: 1, cause: "the table is empty".into() })
        }
        None => Ok(table),
    }
}
