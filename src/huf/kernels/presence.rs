//! Finding which byte values occur, which is far cheaper than counting them.

/// Marks the value of each of `bytes`. A store waits for nothing, as an increment would.
#[inline]
pub(super) fn mark(is_present: &mut [bool; 256], bytes: &[u8]) {
    let (groups, rest) = bytes.as_chunks::<16>();
    for group in groups {
        group.iter().for_each(|&byte| is_present[usize::from(byte)] = true);
    }
    rest.iter().for_each(|&byte| is_present[usize::from(byte)] = true);
}

/// [`mark`], for when most values are marked already. It tests 32 bytes at once for a new one.
///
/// A byte's low nibble picks an entry of a table, and its high nibble a bit of that: 0x23 is new if
/// bit 2 of entry 3 is set. A shuffle gives 0 for a byte from 0x80, so those have their own table.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
pub(super) fn mark_avx2(is_present: &mut [bool; 256], bytes: &[u8]) {
    use std::arch::x86_64::*;
    // SAFETY: any 32 bytes are a valid vector.
    let vector = |bytes: [u8; 32]| unsafe { std::mem::transmute::<[u8; 32], __m256i>(bytes) };
    let mut tables = [[0u8; 32]; 2];
    for value in 0..256 {
        for copy in [0, 16] {
            tables[value / 128][copy + value % 16] |=
                u8::from(!is_present[value]) << (value / 16 % 8);
        }
    }
    let bits = vector(std::array::from_fn(|nibble| 1 << (nibble % 8)));
    let (pieces, rest) = bytes.as_chunks::<128>();
    for piece in pieces {
        let mut new = _mm256_setzero_si256();
        for &bytes in piece.as_chunks().0 {
            let low = vector(bytes);
            let high = _mm256_xor_si256(low, _mm256_set1_epi8(i8::MIN));
            let entries = _mm256_or_si256(
                _mm256_shuffle_epi8(vector(tables[0]), low),
                _mm256_shuffle_epi8(vector(tables[1]), high),
            );
            let nibbles = _mm256_and_si256(_mm256_srli_epi16::<4>(low), _mm256_set1_epi8(15));
            new =
                _mm256_or_si256(new, _mm256_and_si256(entries, _mm256_shuffle_epi8(bits, nibbles)));
        }
        if _mm256_testz_si256(new, new) == 0 {
            for value in piece.iter().map(|&byte| usize::from(byte)) {
                if !std::mem::replace(&mut is_present[value], true) {
                    [0, 16].into_iter().for_each(|copy| {
                        tables[value / 128][copy + value % 16] ^= 1 << (value / 16 % 8)
                    });
                }
            }
        }
    }
    mark(is_present, rest);
}
