//! Counting the symbols of a message of any length, in constant memory.

use crate::code::{self, Frequencies};
use crate::histogram::CharCounts;
use crate::notation::is_blank;

/// Counts a message that arrives in pieces, leaving out the blanks at its ends.
pub(super) struct MessageCounter {
    counts: CharCounts,
    started: bool,
    /// The blanks since the last other symbol. They count only if another one follows.
    trailing: Vec<(char, u64)>,
}

impl MessageCounter {
    pub(super) fn new() -> Self {
        Self { counts: CharCounts::new(), started: false, trailing: Vec::new() }
    }

    pub(super) fn started(&self) -> bool {
        self.started
    }

    pub(super) fn add(&mut self, piece: &str) {
        let piece = if self.started { piece } else { piece.trim_start_matches(is_blank) };
        let (body, blanks) = piece.split_at(piece.trim_end_matches(is_blank).len());
        if !body.is_empty() {
            self.started = true;
            for (blank, copies) in self.trailing.drain(..) {
                self.counts.add_copies(blank, copies);
            }
            self.counts.add(body);
        }
        for blank in blanks.chars() {
            match self.trailing.iter_mut().find(|(known, _)| *known == blank) {
                Some((_, copies)) => *copies += 1,
                None => self.trailing.push((blank, 1)),
            }
        }
    }

    pub(super) fn table(&self) -> Result<Frequencies<char>, code::Error<char>> {
        Frequencies::from_distinct(self.counts.rows())
    }
}
