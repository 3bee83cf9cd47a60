//! The text of a row, `symbol value`, as people type or paste it.

use crate::notation::{Spelling, count_digits, is_blank};

const SEPARATORS: [char; 4] = [',', ';', ':', '='];

/// The second column of a row.
pub(crate) enum Value<'a> {
    /// Known to be digits of the column's radix.
    Digits(&'a [u8]),
    Text(&'a str),
}

/// A row and the text after it.
pub(crate) struct Row<'a> {
    pub(crate) symbol: char,
    pub(crate) value: &'a str,
    pub(crate) rest: &'a str,
}

/// Splits the row that `text` starts with. The symbol comes first, so it may be a separator.
pub(crate) fn split_row(text: &str) -> Option<Row<'_>> {
    let (symbol, after) = split_quoted_symbol(text).or_else(|| split_bare_symbol(text))?;
    let gap = after.trim_start_matches(is_blank);
    let (value, rest) =
        split_value(gap.strip_prefix(SEPARATORS).unwrap_or(gap).trim_start_matches(is_blank));
    (!value.is_empty()).then_some(Row { symbol, value, rest })
}

/// Splits the first word from `text`, less the quotes and empty cells that a spreadsheet adds.
pub(crate) fn split_value(text: &str) -> (&str, &str) {
    let (word, rest) = split_word(text);
    let value = word.trim_end_matches([',', ';']);
    (value.strip_prefix('"').and_then(|value| value.strip_suffix('"')).unwrap_or(value), rest)
}

/// Splits `text` at its first blank.
pub(crate) fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(is_blank).unwrap_or(text.len()))
}

fn ends_symbol(c: char) -> bool {
    is_blank(c) || SEPARATORS.contains(&c)
}

fn split_bare_symbol(text: &str) -> Option<(char, &str)> {
    let (end, _) = text.char_indices().skip(1).find(|&(_, c)| ends_symbol(c))?;
    Some((char::from_spelling(&text[..end])?, &text[end..]))
}

/// Reads `","` and `""""` as a spreadsheet writes them, and `','` and `''''` as Newick does.
fn split_quoted_symbol(text: &str) -> Option<(char, &str)> {
    let quote = text.chars().next().filter(|&c| c == '"' || c == '\'')?;
    let inside = &text[1..];
    let (symbol, after) = match inside.strip_prefix(quote) {
        Some(doubled) => (quote, doubled.strip_prefix(quote)?.strip_prefix(quote)?),
        None => {
            let (spelling, after) = inside.split_once(quote)?;
            (char::from_spelling(spelling)?, after)
        }
    };
    after.starts_with(ends_symbol).then_some((symbol, after))
}

/// Matches a whole line in the judge's own layout: an ASCII symbol, a space and digits.
/// Returns the symbol, the digits and the line's length with its break.
#[inline(always)]
pub(crate) fn split_plain_row(bytes: &[u8], radix: u8) -> Option<(char, &[u8], usize)> {
    let [symbol @ b'!'..=b'~', b' ', tail @ ..] = bytes else { return None };
    let (digits, after) = tail.split_at(count_digits(tail, radix));
    let line_break = match after {
        _ if digits.is_empty() => return None,
        [b'\n', ..] => 1,
        [b'\r', b'\n', ..] => 2,
        _ => return None,
    };
    Some((char::from(*symbol), digits, 2 + digits.len() + line_break))
}
