//! Reading the textual parts of a classroom file.

use std::borrow::Cow;

use super::error::check_input;
use super::{Error, Fault};
use crate::code::{self, Bits, Tree, Trie};
use crate::notation::{ParseBitsError, Seen, count_digits, start_of_bytes, to_utf8};

/// The file without its byte-order mark, converted if it is UTF-16.
pub(super) fn as_saved(file: &[u8]) -> Result<Cow<'_, [u8]>, Error> {
    check_input(file).map(|()| to_utf8(file))
}

/// A place in a file. Lines are counted only for an error.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    file: &'a [u8],
    pub(super) rest: &'a [u8],
}

impl<'a> Cursor<'a> {
    pub(super) fn new(file: &'a [u8]) -> Self {
        Self { file, rest: file }
    }

    pub(super) fn passed(self) -> &'a [u8] {
        &self.file[..self.file.len() - self.rest.len()]
    }

    pub(super) fn fault(self, fault: Fault) -> Error {
        let count = |line_break: u8| memchr::memchr_iter(line_break, self.passed()).count();
        fault.at(1 + if self.file.contains(&b'\n') { count(b'\n') } else { count(b'\r') })
    }

    /// The error for finding the rest of this line in place of `expected`.
    pub(super) fn expected(self, expected: &'static str) -> Error {
        self.fault(match self.rest {
            [] => Fault::Missing(expected),
            _ => Fault::Expected { expected, found: start_of_bytes(Cursor::new(self.rest).line()) },
        })
    }

    /// Takes the rest of the line, and passes its LF, CRLF or CR.
    pub(super) fn line(&mut self) -> &'a [u8] {
        let (line, rest) =
            self.rest.split_at(memchr::memchr2(b'\n', b'\r', self.rest).unwrap_or(self.rest.len()));
        self.rest = rest.strip_prefix(b"\r\n").unwrap_or(rest.get(1..).unwrap_or_default());
        line
    }

    /// Takes bits and white space, up to the end or a line that starts with `next_part`.
    pub(super) fn bits(&mut self, next_part: u8) -> Result<Bits, Error> {
        let mut bits = Bits::new();
        self.rest = bits.extend_from_text(self.rest);
        let before = self.passed().iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
        let starts_part =
            self.rest.first() == Some(&next_part) && matches!(before, Some(b'\n' | b'\r'));
        match ParseBitsError::at_start_of(self.rest, &bits) {
            Some(stray) if !starts_part => Err(self.fault(Fault::Bits(stray))),
            _ => Ok(bits),
        }
    }
}

/// Gathers rows of a byte and its codeword into a tree.
pub(super) struct CodewordRows {
    trie: Trie<u8>,
    seen: Seen<u8>,
}

impl CodewordRows {
    pub(super) fn new() -> Self {
        Self { trie: Trie::new(), seen: Seen::new() }
    }

    /// Adds the row at `place`, or says that `expected` is not there.
    pub(super) fn add(
        &mut self,
        row: Option<(u8, &[u8])>,
        place: Cursor<'_>,
        expected: &'static str,
    ) -> Result<(), Error> {
        let is_binary = |&(_, digits): &(u8, &[u8])| {
            !digits.is_empty() && count_digits(digits, 2) == digits.len()
        };
        let (byte, digits) = row.filter(is_binary).ok_or_else(|| place.expected(expected))?;
        let added = match self.seen.insert(&byte) {
            true => self.trie.insert(byte, digits.iter().map(|&digit| digit == b'1')),
            false => Err(code::Error::RepeatedSymbol(byte)),
        };
        added.map_err(|error| place.fault(Fault::Code(error)))
    }

    /// The tree, or `None` if there were no rows.
    pub(super) fn finish(self) -> Option<Tree<u8>> {
        self.trie.finish().ok()
    }
}
