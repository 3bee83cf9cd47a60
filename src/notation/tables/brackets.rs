//! Tables in brackets: a JSON object, a Python dict or list of pairs, or a list of values.
//!
//! A JSON reader would take none of Python's forms, drop a repeated name, and round the weights.

use super::{Entry, TableError, numbered};
use crate::notation::rows::{split_row, starts_as_number};

/// What stands between two commas of the outer brackets.
#[derive(Default)]
struct Item {
    words: Vec<String>,
    /// It has a colon or brackets of its own.
    is_pair: bool,
    line: usize,
}

/// `None` if `text` is not in brackets. A prefix such as `p = ` or `Counter(` is passed over.
pub(super) fn read(text: &str) -> Option<Result<Vec<Entry>, TableError>> {
    let (before, after) = text.split_at(text.find(['{', '[']).or_else(|| text.find('('))?);
    let mut inner = after.trim_end().trim_end_matches(';');
    if before.ends_with('(') {
        inner = inner.strip_suffix(')')?;
    }
    let (title, prefix) = before.rsplit_once('\n').unwrap_or(("", before));
    let is_prefix = prefix.trim().is_empty() || prefix.trim_end().ends_with(['=', '(']);
    let is_row = |line: &str| {
        split_row(line.trim()).is_some_and(|row| row.has_number() && row.rest.is_empty())
    };
    let has_rows = title.lines().any(is_row);
    let closer = match after.as_bytes()[0] {
        b'{' => '}',
        b'[' => ']',
        _ => ')',
    };
    let inner = inner[1..].strip_suffix(closer).filter(|_| is_prefix && !has_rows)?;
    Some(items(inner, 1 + before.matches('\n').count()).and_then(entries))
}

fn items(mut rest: &str, mut line: usize) -> Result<Vec<Item>, TableError> {
    let (mut items, mut item, mut depth) = (Vec::new(), Item::default(), 0usize);
    while let Some(first) = rest.chars().next() {
        let mut after = &rest[first.len_utf8()..];
        let fault = |cause: &str| TableError { line, cause: cause.into() };
        match first {
            ',' | ';' if depth == 0 => items.push(std::mem::take(&mut item)),
            ':' | '=' => item.is_pair = true,
            '(' | '[' => (depth, item.is_pair) = (depth + 1, true),
            ')' | ']' => {
                depth = depth.checked_sub(1).ok_or_else(|| fault("a bracket closes nothing"))?
            }
            '#' if item.words.is_empty() && after.starts_with(' ') => {
                after = after.trim_start_matches(|c| c != '\n')
            }
            ',' | ';' => {}
            _ if first.is_whitespace() => {}
            _ => {
                let word;
                (word, after) = split_word(rest, first)
                    .ok_or_else(|| fault("a quoted name is not closed, or has a bad escape"))?;
                item.words.push(word);
                item.line = line;
            }
        }
        line += rest[..rest.len() - after.len()].matches('\n').count();
        rest = after;
    }
    items.push(item);
    items.retain(|item| !item.words.is_empty());
    Ok(items)
}

fn entries(items: Vec<Item>) -> Result<Vec<Entry>, TableError> {
    if items
        .iter()
        .all(|item| !item.is_pair && item.words.iter().all(|word| starts_as_number(word)))
    {
        // In `[0,5 0,25]` the commas cannot be told from those of `[1,2,3]`.
        let is_doubtful = |item: &&Item| {
            item.words.len() > 1 && items.len() > 1 && !item.words.concat().contains('.')
        };
        if let Some(item) = items.iter().find(is_doubtful) {
            return Err(TableError {
                line: item.line,
                cause: "commas part some values and blanks others: write decimals with a point"
                    .into(),
            });
        }
        return Ok(numbered(
            items
                .into_iter()
                .flat_map(|item| item.words.into_iter().map(move |word| (word, item.line))),
        ));
    }
    let entry = |item: &Item| match item.words.as_slice() {
        [name, value] => Ok(Entry::new(name, value, item.line)),
        words => Err(TableError::no_row(item.line, &words.join(" "))),
    };
    items.iter().map(entry).collect()
}

/// Splits a bare word, or a string with the escapes of JSON and Python, from `text`.
fn split_word(text: &str, first: char) -> Option<(String, &str)> {
    if first != '"' && first != '\'' {
        // It takes `first` whatever that is, so the caller always moves on.
        let is_in_word = |c: char| !c.is_whitespace() && !",;:=()[]".contains(c);
        let rest = text[first.len_utf8()..].trim_start_matches(is_in_word);
        return Some((text[..text.len() - rest.len()].into(), rest));
    }
    // JSON writes a character past U+FFFF as two escapes.
    let (mut units, mut chars) = (Vec::new(), text[1..].chars());
    loop {
        let code = match chars.next()? {
            c if c == first => return Some((String::from_utf16(&units).ok()?, chars.as_str())),
            '\\' => match chars.next()? {
                kind @ ('x' | 'u' | 'U') => {
                    let mut digits = chars.by_ref().take(2 << "xuU".find(kind)?);
                    digits.try_fold(0, |code, digit| Some(code << 4 | digit.to_digit(16)?))?
                }
                c => "\n\t\r\x08\x0c\\/'\"".as_bytes()["ntrbf\\/'\"".find(c)?].into(),
            },
            c => c.into(),
        };
        match u16::try_from(code) {
            Ok(unit) => units.push(unit),
            Err(_) => units.extend(&*char::from_u32(code)?.encode_utf16(&mut [0; 2])),
        }
    }
}
