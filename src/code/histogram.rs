//! Counting bytes at about one a cycle.

/// Neighbouring bytes go to different tables, so that a run of one value does not make each
/// increment wait for the last.
const TABLES: usize = 8;
/// The padding keeps a value's counters out of one another's cache sets.
const TABLE_LEN: usize = 256 + 8;
/// Below this, clearing and summing the tables costs more than they save.
const SHORT: usize = 1024;

/// Adds the number of times that each value occurs in `bytes` to `counts`.
pub(crate) fn add_byte_counts(counts: &mut [u64; 256], bytes: &[u8]) {
    let split = if bytes.len() < SHORT { 0 } else { bytes.len() / 16 * 16 };
    // Pieces of this size cannot overflow a 32-bit counter.
    for piece in bytes[..split].chunks(1 << 30) {
        add_by_tables(counts, piece.as_chunks().0);
    }
    for &byte in &bytes[split..] {
        counts[usize::from(byte)] += 1;
    }
}

#[inline(never)]
fn add_by_tables(counts: &mut [u64; 256], groups: &[[u8; 16]]) {
    let mut tables = [[0u32; TABLE_LEN]; TABLES];
    for group in groups {
        for (index, &word) in group.as_chunks::<4>().0.iter().enumerate() {
            // One load for four bytes leaves the load ports to the counters.
            let word = u32::from_le_bytes(word);
            for byte in 0..4 {
                tables[(4 * index + byte) % TABLES][(word >> (8 * byte)) as usize & 0xff] += 1;
            }
        }
    }
    for (value, count) in counts.iter_mut().enumerate() {
        *count += u64::from(tables.iter().map(|table| table[value]).sum::<u32>());
    }
}
