//! Counting characters.

use super::add_byte_counts;

const PAGE: usize = 256;

/// Counts of characters, in pages by code point.
pub(crate) struct CharCounts {
    first_page: [u64; PAGE],
    /// Each exists once it has been needed.
    later_pages: Vec<Option<Box<[u64; PAGE]>>>,
}

impl CharCounts {
    pub(crate) fn new() -> Self {
        Self { first_page: [0; PAGE], later_pages: Vec::new() }
    }

    pub(crate) fn add(&mut self, text: &str) {
        if text.is_ascii() {
            add_byte_counts(&mut self.first_page, text.as_bytes());
        } else {
            text.chars().for_each(|c| self.add_copies(c, 1));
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
        page[c as usize % PAGE] += copies;
    }

    /// Each character that occurs and its count, in symbol order.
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
        rows
    }
}
