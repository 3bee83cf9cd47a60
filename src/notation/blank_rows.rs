//! The row of the space, as a program prints it: the symbol looks like indentation.
//!
//! ` : 10` is the space's row among rows like `a: 0`, and the colon's among rows like `a 0`. So
//! such a line is set aside, and read once the table's other rows have shown their style.

use super::is_blank;
use super::rows::{Row, SEPARATORS, split_row};

/// How the rows that leave no doubt are written.
#[derive(Default)]
pub(crate) struct RowStyle {
    rows: u64,
    by_separator: [u64; SEPARATORS.len()],
    least_indent: Option<usize>,
    has_decimal_comma: bool,
}

/// The row that `text` is if its symbol is among the blanks before it. Its name is empty.
pub(crate) fn blank_row<'a>(indent: &str, text: &'a str) -> Option<Row<'a>> {
    let row = Row::after("".into(), text).filter(|row| !indent.is_empty() && row.has_number())?;
    // In `:: 10` and `1:5` the first character has a separator of its own, so it is the symbol.
    let is_open = match (row.separator, split_row(text)) {
        (Some(_), other) => {
            other.is_none_or(|other| other.separator.is_none() || other.symbol().is_none())
        }
        (None, other) => {
            row.rest.trim_start_matches(is_blank).is_empty()
                && other.is_none_or(|other| other.separator == Some(",") && other.has_number())
        }
    };
    is_open.then_some(row)
}

impl RowStyle {
    /// Notes rows like `a 5`, at the margin.
    #[inline]
    pub(crate) fn note_plain(&mut self, rows: u64) {
        (self.rows, self.least_indent) = (self.rows + rows, Some(0));
    }

    /// Notes a row, and its `indent` if it starts its line.
    pub(crate) fn note(&mut self, row: &Row<'_>, indent: Option<&str>) {
        self.rows += 1;
        if let Some(index) = separator_index(row) {
            self.by_separator[index] += 1;
        }
        self.least_indent = self.least_indent.into_iter().chain(indent.map(str::len)).min();
        self.has_decimal_comma |= row.value.contains(',');
    }

    /// Reads a line that [`blank_row`] takes. `None` if it is no row in this table's style.
    pub(crate) fn settle<'a>(&self, indent: &'a str, text: &'a str) -> Option<Row<'a>> {
        let row = blank_row(indent, text)?;
        let other = split_row(text).filter(|other| other.symbol().is_some());
        let own_indent = indent.get(self.least_indent.unwrap_or(0)..).filter(|own| !own.is_empty());
        let is_blank_s = match (separator_index(&row), &other) {
            (Some(index), Some(_)) => 2 * self.by_separator[index] > self.rows,
            (Some(index), None) => self.by_separator[index] > 0 || self.rows == 0,
            (None, Some(_)) => own_indent.is_some() && self.has_decimal_comma,
            (None, None) => own_indent.is_some(),
        };
        if !is_blank_s {
            return other;
        }
        // A lone blank before a value parts the columns; the space before it has been trimmed.
        let name = match own_indent.filter(|own| row.separator.is_some() || own.chars().count() > 1)
        {
            Some(own) => &own[..own.chars().next()?.len_utf8()],
            None => " ",
        };
        Row::after(name.into(), text)
    }
}

fn separator_index(row: &Row<'_>) -> Option<usize> {
    SEPARATORS.iter().position(|&separator| row.separator == Some(separator))
}
