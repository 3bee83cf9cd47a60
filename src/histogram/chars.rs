//! Counting characters.

use super::add_byte_counts;

const PAGE: usize = 256;

/// Counts of characters, in pages by code point.
pub(crate) struct CharCounts {
    first_page: [u64; PAGE],
    /// Each exists once it has been needed.
    later_pages: Vec<Option<Box<[u64; PAGE]>>>,
    /// The characters in order of first appearance, while they number at most `most_noted`.
    arrivals: Option<Vec<char>>,
    most_noted: usize,
}

impl CharCounts {
    pub(crate) fn new() -> Self {
        Self { first_page: [0; PAGE], later_pages: Vec::new(), arrivals: None, most_noted: 0 }
    }

    /// Counts whose rows come in order of first appearance, unless there are more than `most`.
    pub(crate) fn noting_first(most: usize) -> Self {
        Self { arrivals: Some(Vec::new()), most_noted: most, ..Self::new() }
    }

    pub(crate) fn add(&mut self, text: &str) {
        if text.is_ascii() {
            add_byte_counts(&mut self.first_page, text.as_bytes());
            if self.arrivals.is_some() {
                self.note_ascii_arrivals(text.as_bytes());
            }
        } else {
            text.chars().for_each(|c| self.add_copies(c, 1));
        }
    }

    /// Looks for just the bytes that counting has shown to be new, so it costs next to nothing.
    fn note_ascii_arrivals(&mut self, counted: &[u8]) {
        let mut is_new: [bool; 128] = std::array::from_fn(|code| self.first_page[code] > 0);
        self.arrivals
            .iter()
            .flatten()
            .filter(|c| c.is_ascii())
            .for_each(|&c| is_new[c as usize] = false);
        let mut arrivals: Vec<u8> = (0..128).filter(|&code| is_new[usize::from(code)]).collect();
        arrivals.sort_by_cached_key(|&code| memchr::memchr(code, counted));
        arrivals.into_iter().for_each(|code| self.note_arrival(code.into()));
    }

    fn note_arrival(&mut self, c: char) {
        self.arrivals.take_if(|arrivals| arrivals.len() == self.most_noted);
        self.arrivals.iter_mut().for_each(|arrivals| arrivals.push(c));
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
            self.note_arrival(c);
        }
    }

    /// Each character that occurs and its count, in symbol order unless [`Self::noting_first`].
    pub(crate) fn rows(&self) -> Vec<(char, u64)> {
        let pages = [Some(&self.first_page)]
            .into_iter()
            .chain(self.later_pages.iter().map(Option::as_deref));
        let mut rows = Vec::with_capacity(64);
        for (page, counts) in pages.enumerate().filter_map(|(page, counts)| Some((page, counts?))) {
            for (group, counts) in counts.as_chunks::<64>().0.iter().enumerate() {
                if counts.iter().fold(0, |any, count| any | count) == 0 {
                    continue;
                }
                // A mask of the used counters spares an unpredictable branch for each.
                let mut used =
                    counts.iter().rfold(0u64, |mask, &count| mask << 1 | u64::from(count > 0));
                while used != 0 {
                    let index = used.trailing_zeros() as usize;
                    let symbol = char::from_u32((page * PAGE + group * 64 + index) as u32);
                    rows.extend(symbol.map(|symbol| (symbol, counts[index])));
                    used &= used - 1;
                }
            }
        }
        if let Some(arrivals) = &self.arrivals {
            rows.sort_by_cached_key(|row| arrivals.iter().position(|&c| c == row.0));
        }
        rows
    }
}
