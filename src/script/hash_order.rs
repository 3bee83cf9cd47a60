//! The order in which GNU C++'s `unordered_map<char, int>` lists its keys.
//!
//! The exercise's expected outputs break ties between a message's symbols in this order.

/// The table grows to each in turn, when it holds as many keys as it has buckets.
const BUCKET_COUNTS: [usize; 4] = [13, 29, 59, 127];

/// The most symbols that are listed so. More are listed in symbol order.
pub(super) const MAX_HASHED: usize = BUCKET_COUNTS[BUCKET_COUNTS.len() - 1];

/// Lists `rows`, which come in the order of their symbols' first appearance.
pub(super) fn hash_order(rows: &[(char, u64)]) -> Vec<(char, u64)> {
    let mut list = Vec::with_capacity(rows.len());
    if rows.len() > MAX_HASHED {
        list.extend(rows);
        list.sort_unstable();
        return list;
    }
    let mut growth = 0;
    for &row in rows {
        if list.len() == BUCKET_COUNTS[growth] {
            growth += 1;
            for listed in std::mem::take(&mut list) {
                insert(&mut list, listed, BUCKET_COUNTS[growth]);
            }
        }
        insert(&mut list, row, BUCKET_COUNTS[growth]);
    }
    list
}

/// Puts `row` just before the first one of its bucket, or else at the front.
fn insert(list: &mut Vec<(char, u64)>, row: (char, u64), buckets: usize) {
    let bucket = |symbol: char| symbol as usize % buckets;
    let place = list.iter().position(|listed| bucket(listed.0) == bucket(row.0));
    list.insert(place.unwrap_or(0), row);
}
