//! Tables that are read by their cells: values alone, a table laid sideways, and a spreadsheet's columns.

use itertools::Itertools;

use super::{Entry, Line, TableError, numbered};
use crate::notation::excerpt;
use crate::notation::rows::{SEPARATORS, is_heading, split_quotation, starts_as_number};

/// In the order in which they are tried; the space stands for any run of blanks.
pub(super) const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', b' '];

/// The rows of `text` without their empty cells.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = (usize, Vec<String>)> {
    whole_records(text, delimiter).update(|(_, cells)| cells.retain(|cell| !cell.is_empty()))
}

/// The rows of `text` that are not empty, each with its first line, from 1.
fn whole_records(text: &str, delimiter: u8) -> impl Iterator<Item = (usize, Vec<String>)> {
    let mut builder = csv::ReaderBuilder::new();
    let reader =
        builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    let records = reader.into_records().map_while(Result::ok).map(|record| {
        // The reader counts the blank lines before a record as part of it.
        let (line, byte) =
            record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let line = line + text[byte..].bytes().take_while(|&byte| byte == b'\n').count();
        (line, record.iter().map(tidy).collect_vec())
    });
    records.filter(|(_, cells)| !cells.iter().all(String::is_empty))
}

/// A cell without its padding and quotes. One that is all blanks is the name of a blank.
fn tidy(cell: &str) -> String {
    let trimmed = Some(cell.trim()).filter(|trimmed| !trimmed.is_empty()).unwrap_or(cell);
    let quote = trimmed.chars().next().filter(|first| matches!(first, '"' | '\''));
    let quoted = quote
        .and_then(|quote| split_quotation(trimmed, quote))
        .filter(|(name, rest)| !name.is_empty() && rest.is_empty());
    quoted.map_or(trimmed.into(), |(name, _)| name.into())
}

fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let line = match delimiter {
        b' ' => line.trim().replace(char::is_whitespace, " ").replace(", ", " ").replace(" %", "%"),
        _ => line.trim_end().into(),
    };
    records(&line, delimiter).next().map(|record| record.1).unwrap_or_default()
}

fn is_value(cell: &str) -> bool {
    let is_spaced = cell.trim_end_matches('%').trim_end().contains(char::is_whitespace);
    starts_as_number(cell) && !is_spaced && !cell.contains([':', '=', '>', ';', '|'])
}

/// A line of values, after any words that label it: the delimiter, the label and the values.
fn values(line: &str) -> Option<(u8, String, Vec<String>)> {
    let present = DELIMITERS
        .into_iter()
        .filter(|&delimiter| delimiter == b' ' || line.contains(char::from(delimiter)));
    present.map(|delimiter| (delimiter, cells(line, delimiter))).find_map(
        |(delimiter, mut cells)| {
            let values = cells.split_off(cells.iter().position(|cell| starts_as_number(cell))?);
            // In `p 0,5 0,5` and `a 0,5` the label would swallow a value.
            let is_label = |cell: &String| !cell.ends_with(|c: char| c.is_ascii_digit());
            (values.iter().all(|value| is_value(value)) && cells.iter().all(is_label))
                .then(|| (delimiter, cells.join(" "), values))
        },
    )
}

/// One line of values, or a column of them.
pub(super) fn bare(lines: &[Line<'_>]) -> Option<Vec<Entry>> {
    let of_line = |line: &Line<'_>| {
        let (_, label, values) = values(line.text)?;
        let is_labelled_list = values.len() > 2 && label.ends_with([':', '=']);
        let is_bare = if lines.len() == 1 {
            label.is_empty() || is_labelled_list
        } else {
            label.is_empty() && values.len() == 1
        };
        is_bare.then(|| values.into_iter().map(|value| (value, line.number)).collect_vec())
    };
    Some(numbered(lines.iter().map(of_line).collect::<Option<Vec<_>>>()?.into_iter().flatten()))
}

/// A line of names over a line of values; each may start with a label.
pub(super) fn sideways(above: Line<'_>, below: Line<'_>) -> Option<Result<Vec<Entry>, TableError>> {
    let (delimiter, label, values) = values(below.text).filter(|found| found.2.len() >= 2)?;
    let names = cells(above.text, delimiter);
    let is_whole = |cell: &String| cell.parse::<i64>().is_ok();
    if let ([_, second], [first, _]) = (names.as_slice(), values.as_slice())
        && (is_heading(second)
            || (is_value(second) && (is_whole(first) || !names.iter().all(is_whole))))
    {
        // Two rows, or a header and one row.
        return None;
    }
    let fault = |cause: String| Some(Err(TableError { line: below.number, cause }));
    if label.is_empty() && names.iter().all(|name| is_value(name)) && !names.iter().all(is_whole) {
        return fault(
            "two lines of values are doubtful: put them in brackets, or label each line".into(),
        );
    }
    // `Frequency` has a label like `Symbol` above it, and `p` one like `x`.
    let has_label = !label.is_empty()
        && names.first().is_some_and(|first| first.chars().count() > 1 || label.len() <= 6);
    match names.len().checked_sub(values.len()) {
        Some(surplus)
            if surplus == 0 || (has_label && (surplus == 1 || names[surplus - 1].len() > 2)) =>
        {
            let entries = names[surplus..]
                .iter()
                .zip(&values)
                .map(|(name, value)| Entry::new(name, value, below.number));
            Some(Ok(entries.collect()))
        }
        _ if names.len() < 2 => None,
        _ => fault(format!("{} values stand under {} names", values.len(), names.len())),
    }
}

/// The two columns that the header at the start of `text` points to, which is at line `first`.
pub(super) fn under_header(text: &str, first: usize) -> Option<Result<Vec<Entry>, TableError>> {
    let header = text.lines().next()?;
    let delimiter =
        DELIMITERS[..4].iter().find(|&&delimiter| header.contains(char::from(delimiter)))?;
    let mut records = whole_records(text, *delimiter);
    let headings = records.next()?.1;
    // `code,count` has names in its first column.
    let value = (1..headings.len()).chain([0]).find(|&column| is_heading(&headings[column]))?;
    // A data frame's index has no heading, and holds the names only if no other column does.
    let is_name = |column: &usize| {
        *column != value
            && !headings[*column].is_empty()
            && (*column == 0 || !is_heading(&headings[*column]))
    };
    let name = (0..headings.len()).find(is_name).or((value > 0).then_some(0))?;
    let entry = |(line, cells): (usize, Vec<String>)| {
        let (line, cell) =
            (first + line - 1, |column: usize| cells.get(column).filter(|cell| !cell.is_empty()));
        match (cell(name), cell(value)) {
            (Some(name), Some(value))
                if (headings.len()..cells.len()).all(|column| cell(column).is_none()) =>
            {
                Ok(Entry::new(name, value, line))
            }
            _ => Err(TableError {
                line,
                cause: format!("expected a cell under each of {}", excerpt(header.trim())),
            }),
        }
    };
    Some(records.map(entry).collect())
}

/// Two columns in which some name holds a blank or a separator, as a plain row's cannot unquoted.
/// `text` starts at line `first`.
pub(super) fn columns(text: &str, first: usize) -> Option<Vec<Entry>> {
    let is_break = |c: char| c.is_whitespace() || ",;:=".contains(c);
    let needs_cell = |name: &str| {
        let bare = SEPARATORS.iter().find_map(|end| name.strip_suffix(end)).unwrap_or(name);
        name.contains('\n') || bare.trim_end().chars().skip(1).any(is_break)
    };
    // In `a 0,5` what looks like a name is a row's start.
    let ends_in_value =
        |name: &str| name.rsplit_once(is_break).is_some_and(|(_, end)| is_value(end));
    DELIMITERS[..4].iter().find_map(|&delimiter| {
        let entry = |(line, cells): (usize, Vec<String>)| match cells.as_slice() {
            [name, value] if is_value(value) => Some(Entry::new(name, value, first + line - 1)),
            _ => None,
        };
        let entries = records(text, delimiter).map(entry).collect::<Option<Vec<_>>>()?;
        let names = || entries.iter().map(|entry| entry.name.as_str());
        let is_decimal_comma = delimiter == b','
            && names().filter(|name| ends_in_value(name)).count() == entries.len();
        ((delimiter == b'|' || names().any(needs_cell)) && !is_decimal_comma).then_some(entries)
    })
}
