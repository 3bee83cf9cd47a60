//! Finding a repeated symbol in O(1).

use std::collections::HashSet;

use super::Spelling;

/// The symbols met so far.
pub(crate) struct Seen<S> {
    ascii: [bool; 128],
    /// A bit for each higher code. All of Unicode fits in a cache, as a hash set of it would not.
    codes: Vec<u64>,
    words: Option<HashSet<S>>,
}

impl<S: Spelling> Seen<S> {
    pub(crate) fn new() -> Self {
        Self { ascii: [false; 128], codes: Vec::new(), words: None }
    }

    /// Notes `symbol`, and says whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, symbol: &S) -> bool {
        match symbol.code().and_then(|code| self.ascii.get_mut(code)) {
            Some(seen) => !std::mem::replace(seen, true),
            None => self.insert_other(symbol),
        }
    }

    #[inline(never)]
    fn insert_other(&mut self, symbol: &S) -> bool {
        let Some(code) = symbol.code() else {
            return self.words.get_or_insert_default().insert(symbol.clone());
        };
        self.codes.resize(self.codes.len().max(code / 64 + 1), 0);
        let before = self.codes[code / 64];
        self.codes[code / 64] |= 1 << (code % 64);
        self.codes[code / 64] != before
    }
}
