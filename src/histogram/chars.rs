//! Counting characters.

use super::add_byte_counts;

const PAGE: usize = 256;
/// Up to this length, marking each byte as used costs less than searching the counters.
const SHORT: usize = 128;

/// Counts of characters, in pages by code point.
pub(crate) struct CharCounts {
    first_page: [u64; PAGE],
    /// A bit for each ASCII character that occurs.
    used_ascii: [u64; 2],
    is_ascii: bool,
    /// Each exists once it has been needed.
    later_pages: Vec<Option<Box<[u64; PAGE]>>>,
    /// The characters in order of first appearance, while they number at most `most_noted`.
    arrivals: Option<Vec<char>>,
    most_noted: usize,
}

impl CharCounts {
    pub(crate) fn new() -> Self {
        Self {
            first_page: [0; PAGE],
            used_ascii: [0; 2],
            is_ascii: true,
            later_pages: Vec::new(),
            arrivals: None,
            most_noted: 0,
        }
    }

    /// Counts whose rows come in order of first appearance, unless there are more than `most`.
    pub(crate) fn noting_first(most: usize) -> Self {
        Self { arrivals: Some(Vec::new()), most_noted: most, ..Self::new() }
    }

    pub(crate) fn add(&mut self, text: &str) {
        if !text.is_ascii() {
            return text.chars().for_each(|c| self.add_copies(c, 1));
        }
        let (bytes, before) = (text.as_bytes(), self.used_ascii);
        if bytes.len() <= SHORT {
            let (mut low, mut high) = (before[0], before[1]);
            for &byte in bytes {
                self.first_page[usize::from(byte)] += 1;
                low |= u64::from(byte < 64) << (byte % 64);
                high |= u64::from(byte >= 64) << (byte % 64);
            }
            self.used_ascii = [low, high];
        } else {
            add_byte_counts(&mut self.first_page, bytes);
            self.used_ascii = [0, 64].map(|start| used_mask(&self.first_page[start..][..64]));
        }
        if self.arrivals.is_some() {
            // Counting has shown which bytes are new, so only those few are searched for.
            let mut fresh = Vec::new();
            for (half, before) in before.into_iter().enumerate() {
                fresh.extend(
                    set_bits(self.used_ascii[half] & !before).map(|bit| (64 * half + bit) as u8),
                );
            }
            fresh.sort_by_cached_key(|&byte| memchr::memchr(byte, bytes));
            fresh.into_iter().for_each(|byte| self.note_arrival(byte.into()));
        }
    }

    #[inline]
    pub(crate) fn add_copies(&mut self, c: char, copies: u64) {
        let page = match (c as usize / PAGE).checked_sub(1) {
            None => &mut self.first_page,
            Some(later) => {
                if later >= self.later_pages.len() {
                    self.later_pages.resize(later + 1, None);
                }
                self.later_pages[later].get_or_insert_with(|| Box::new([0; PAGE]))
            }
        };
        let count = &mut page[c as usize % PAGE];
        *count += copies;
        if *count == copies {
            match self.used_ascii.get_mut(c as usize / 64) {
                Some(used) => *used |= 1 << (c as usize % 64),
                None => self.is_ascii = false,
            }
            self.note_arrival(c);
        }
    }

    fn note_arrival(&mut self, c: char) {
        self.arrivals.take_if(|arrivals| arrivals.len() == self.most_noted);
        self.arrivals.iter_mut().for_each(|arrivals| arrivals.push(c));
    }

    /// Each character that occurs and its count, in symbol order unless [`Self::noting_first`].
    pub(crate) fn rows(&self) -> Vec<(char, u64)> {
        let mut rows = Vec::with_capacity(64);
        let mut list = |start: usize, counts: &[u64], used: u64| {
            let row = |bit: usize| Some((char::from_u32((start + bit) as u32)?, counts[bit]));
            rows.extend(set_bits(used).filter_map(row));
        };
        if self.is_ascii {
            list(0, &self.first_page, self.used_ascii[0]);
            list(64, &self.first_page[64..], self.used_ascii[1]);
        } else {
            let pages = [Some(&self.first_page)]
                .into_iter()
                .chain(self.later_pages.iter().map(Option::as_deref));
            for (page, counts) in pages.enumerate() {
                for (group, counts) in
                    counts.iter().flat_map(|counts| counts.chunks(64)).enumerate()
                {
                    list(page * PAGE + group * 64, counts, used_mask(counts));
                }
            }
        }
        if let Some(arrivals) = &self.arrivals {
            rows.sort_by_cached_key(|row| arrivals.iter().position(|&c| c == row.0));
        }
        rows
    }
}

/// A bit for each of 64 counters that is not 0. It spares an unpredictable branch for each.
fn used_mask(counts: &[u64]) -> u64 {
    counts.iter().rfold(0, |mask, &count| mask << 1 | u64::from(count > 0))
}

fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(bit)
    })
}
