//! Tables that are laid out in lines: what to pass over, which form is left, and plain rows.

use itertools::Itertools;

use super::{Entry, Line, Table, TableError, cells};
use crate::notation::rows::{Row, Value, is_header, is_heading, split_row, starts_as_number};
use crate::notation::{RowStyle, blank_row, excerpt, is_blank};

/// The most lines of title and header.
const HEAD_LINES: usize = 4;

pub(super) fn read(text: &str) -> Result<Table, TableError> {
    let lines = (1..).zip(text.split('\n')).map(|(number, text)| Line { number, text });
    let lines = lines.filter(|line| !is_filler(line.text)).collect_vec();
    let head = &lines[..lines.len().saturating_sub(1).min(HEAD_LINES)];
    let from = |line: &Line<'_>| {
        let kept = text.split('\n').skip(line.number - 1);
        kept.map(|line| if is_filler(line) { "" } else { line.trim_end() }).join("\n")
    };
    let by_cells = |body: &[Line<'_>]| match body {
        &[above, below] => {
            Ok(cells::sideways(above, below).transpose()?.or_else(|| cells::bare(body)))
        }
        _ => Ok::<_, TableError>(cells::bare(body)),
    };
    let by_rows = |body: &[Line<'_>]| {
        cells::columns(&from(&body[0]), body[0].number).map_or_else(|| rows(body), Ok)
    };

    // All before a header is its title, even `Table 1`.
    let header = head
        .iter()
        .take_while(|line| !starts_with_symbol(line.text))
        .position(|line| names_columns(line.text));
    if let Some(at) = header {
        let body = &lines[at + 1..];
        let entries = match cells::under_header(&from(&lines[at]), lines[at].number) {
            // A program may print the row of the comma with no quotes.
            Some(columns) => columns.or_else(|error| rows(body).map_err(|_| error))?,
            None => by_cells(body)?.map_or_else(|| by_rows(body), Ok)?,
        };
        let is_row = |line: &&Line<'_>| {
            at > 1 && split_row(line.text.trim()).is_some_and(|row| row.has_number())
        };
        return Ok(Table {
            entries,
            warnings: head[..at].iter().filter(is_row).map(as_title).collect(),
        });
    }
    let mut warnings = Vec::new();
    for start in 0..lines.len() {
        let body = &lines[start..];
        if let Some(entries) =
            by_cells(body)?.or_else(|| cells::columns(&from(&body[0]), body[0].number))
        {
            return Ok(Table { entries, warnings });
        } else if start >= head.len() || !may_be_title(body) {
            return Ok(Table { entries: rows(body)?, warnings });
        }
        let is_row_count = body[0].text.trim().parse() == Ok(body.len() - 1);
        warnings.extend((!is_row_count).then(|| as_title(&body[0])));
    }
    Ok(Table::default())
}

fn as_title(line: &Line<'_>) -> String {
    format!("line {}: {} is taken as a title", line.number, excerpt(line.text.trim()))
}

/// A blank line, a spreadsheet's empty row, a rule or a comment.
fn is_filler(line: &str) -> bool {
    let line = line.trim();
    let is_comment = line.starts_with('#')
        && line.len() > 1
        && split_row(line).is_none_or(|row| row.name.len() == 1 && !row.has_number());
    line.chars().all(|c| ",;|-:+= \t".contains(c))
        || (is_comment && !line.contains(['|', '\t']) && line.starts_with("# "))
}

fn names_columns(line: &str) -> bool {
    let is_break = |c: char| c.is_whitespace() || ",;|".contains(c);
    let words = line.split(is_break).filter(|word| !word.is_empty()).collect_vec();
    let is_delimited = line.trim().trim_matches(is_break).contains([',', ';', '|', '\t']);
    let headings = match words.len() {
        _ if is_delimited => &words[..],
        count @ 1..=2 => &words[count - 1..],
        _ => &[],
    };
    !words.iter().any(|word| starts_as_number(word.trim_start_matches('"')))
        && headings.iter().any(|word| is_heading(word))
}

fn starts_with_symbol(line: &str) -> bool {
    split_row(line.trim()).is_some_and(|row| row.symbol().is_some() && row.has_number())
}

/// Whether the first of several lines is no row. A mistyped one like `a x` is.
fn may_be_title(lines: &[Line<'_>]) -> bool {
    let (whole, text) = (lines[0].text, lines[0].text.trim());
    let lacks_delimiter = ['\t', ',', ';'].into_iter().any(|delimiter| {
        let has =
            |line: &Line<'_>| line.text.trim().trim_end_matches(delimiter).contains(delimiter);
        !has(&lines[0])
            && lines[1..].iter().all(has)
            && !lines[1..].iter().all(|line| line.text.trim().contains(' '))
    });
    if starts_with_symbol(text)
        || whole
            .strip_suffix(whole.trim_start())
            .and_then(|indent| blank_row(indent, text))
            .is_some()
    {
        return false;
    }
    if let &[_, above, below] = lines
        && matches!(cells::sideways(above, below), Some(Ok(_)))
    {
        return true;
    }
    match split_row(text) {
        _ if text.parse::<usize>().is_ok() => text.parse() == Ok(lines.len() - 1),
        Some(row) if row.has_number() => {
            lacks_delimiter || row.value.ends_with(':') || split_rows(text).is_none()
        }
        Some(row) => is_header(text) || !row.rest.trim().is_empty(),
        None => text.chars().count() > 1,
    }
}

/// The rows that make up a line, parted by blanks, commas or semicolons.
fn split_rows(line: &str) -> Option<Vec<Row<'_>>> {
    let packed = [';', ','].into_iter().find_map(|delimiter| {
        let pieces = line.split(delimiter).map(str::trim).filter(|piece| !piece.is_empty());
        let whole_row =
            |piece| split_row(piece).filter(|row| row.has_number() && row.rest.is_empty());
        pieces.map(whole_row).collect::<Option<Vec<_>>>().filter(|rows| rows.len() > 1)
    });
    if packed.is_some() {
        return packed;
    }
    let (mut rows, mut rest) = (Vec::new(), line);
    while !rest.is_empty() {
        let row = split_row(rest)?;
        rest = row.rest.trim_start_matches(is_blank);
        rows.push(row);
    }
    Some(rows)
}

fn rows(lines: &[Line<'_>]) -> Result<Vec<Entry>, TableError> {
    let entry = |row: &Row<'_>, line: usize| Entry {
        is_cell: matches!(row.column(), Value::Cell(_)),
        ..Entry::new(&row.name, row.value, line)
    };
    let (mut entries, mut style, mut doubtful) = (Vec::new(), RowStyle::default(), Vec::new());
    for &Line { number, text: whole } in lines {
        let text = whole.trim_matches(is_blank);
        let indent = &whole[..whole.len() - whole.trim_start_matches(is_blank).len()];
        let is_word_s =
            split_row(text).is_some_and(|row| row.symbol().is_none() && row.has_number());
        if !is_word_s && blank_row(indent, text).is_some_and(|row| row.rest.is_empty()) {
            doubtful.push((number, indent, text));
            continue;
        }
        for (at, row) in
            split_rows(text).ok_or_else(|| TableError::no_row(number, text))?.iter().enumerate()
        {
            style.note(row, Some(indent).filter(|_| at == 0));
            entries.push(entry(row, number));
        }
    }
    for (number, indent, text) in doubtful {
        entries.push(entry(
            &style.settle(indent, text).ok_or_else(|| TableError::no_row(number, text))?,
            number,
        ));
    }
    Ok(entries)
}
