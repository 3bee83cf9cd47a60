//! The kernel that counts bytes with AVX-512, with no counter in memory to wait for.
//!
//! Bytes are first sorted into quarters by their top two bits. Within a quarter each becomes a word
//! with one bit set, and the words are summed column by column with carry-save adders.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::array::from_fn;
use std::mem::{MaybeUninit, transmute};

/// The vectors that are sorted at a time. They stay in the first cache, and their counts fit 16 bits.
const PIECE: usize = 128;
/// A byte can sum this many column counts, which are at most 8.
const RUN: usize = 31;

/// A piece's bytes of one quarter, with room for a vector of padding.
type Quarter = [MaybeUninit<__m512i>; PIECE + 1];

/// Counts the whole vectors of `bytes` if the processor can, and returns the bytes not counted.
pub(super) fn add_counts<'a>(counts: &mut [u64; 256], bytes: &'a [u8]) -> &'a [u8] {
    let is_supported = is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vbmi2")
        && is_x86_feature_detected!("avx512bitalg")
        && is_x86_feature_detected!("gfni")
        && is_x86_feature_detected!("popcnt");
    if !is_supported {
        return bytes;
    }
    let (vectors, rest) = bytes.as_chunks();
    // SAFETY: the features were detected.
    unsafe { add_vectors(counts, vectors) };
    rest
}

#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,avx512bitalg,gfni,popcnt")]
fn add_vectors(counts: &mut [u64; 256], vectors: &[[u8; 64]]) {
    let mut quarters: [Quarter; 4] = [[MaybeUninit::uninit(); _]; 4];
    for piece in vectors.chunks(PIECE) {
        let all =
            piece.iter().fold(_mm512_setzero_si512(), |all, &v| _mm512_or_si512(all, load(v)));
        if _mm512_movepi8_mask(all) == 0 {
            add_piece::<2>(counts, piece, &mut quarters);
        } else {
            add_piece::<4>(counts, piece, &mut quarters);
        }
    }
}

/// Counts a piece whose bytes all lie in the first `N` quarters.
#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,avx512bitalg,gfni,popcnt")]
#[inline]
fn add_piece<const N: usize>(
    counts: &mut [u64; 256],
    piece: &[[u8; 64]],
    quarters: &mut [Quarter; 4],
) {
    assert!(piece.len() <= PIECE);
    let mut filled = [0; N];
    for &bytes in piece {
        let bytes = load(bytes);
        let high = if N > 2 { _mm512_movepi8_mask(bytes) } else { 0 };
        let odd = _mm512_test_epi8_mask(bytes, _mm512_set1_epi8(64));
        let members = [!high & !odd, !high & odd, high & !odd, high & odd];
        for ((quarter, filled), members) in quarters.iter_mut().zip(&mut filled).zip(members) {
            // SAFETY: a quarter never holds more than the piece.
            unsafe { store(quarter, *filled, _mm512_mask_compress_epi8(bytes, members, bytes)) };
            *filled += members.count_ones() as usize;
        }
    }
    for ((quarter, filled), counts) in quarters.iter_mut().zip(filled).zip(counts.as_chunks_mut().0)
    {
        debug_assert!(64 * filled.div_ceil(64) <= size_of::<Quarter>());
        // SAFETY: as above. With the padding, every vector that holds a byte has been written.
        let vectors = unsafe {
            store(quarter, filled, _mm512_setzero_si512());
            std::slice::from_raw_parts(quarter.as_ptr().cast(), filled.div_ceil(64))
        };
        add_quarter(counts, vectors);
        counts[0] -= (64 * vectors.len() - filled) as u64;
    }
}

/// Counts the low six bits of every byte.
#[target_feature(enable = "avx512bw,avx512vbmi,avx512bitalg,gfni")]
#[inline]
fn add_quarter(counts: &mut [u64; 64], vectors: &[__m512i]) {
    let zero = _mm512_setzero_si512();
    let [mut ones, mut twos, mut fours] = [zero; 3];
    let mut totals = [0u16; 64];
    let mut add_to_totals = |columns: __m512i, weight: u16| {
        // SAFETY: any vector is 64 valid bytes.
        let columns = unsafe { transmute::<__m512i, [u8; 64]>(columns) };
        totals = from_fn(|value| totals[value] + weight * u16::from(columns[value]));
    };
    for run in vectors.chunks(RUN) {
        let mut eights = zero;
        for &bytes in run {
            // A rotation reads only the low six bits of its count.
            let bit = |byte: u64| {
                let count = _mm512_srlv_epi64(bytes, _mm512_set1_epi64(8 * byte as i64));
                _mm512_rolv_epi64(_mm512_set1_epi64(1), count)
            };
            let mut add_four = |first: u64| {
                let low = add_bits(&mut ones, bit(first), bit(first + 1));
                let high = add_bits(&mut ones, bit(first + 2), bit(first + 3));
                add_bits(&mut twos, low, high)
            };
            let carry = add_bits(&mut fours, add_four(0), add_four(4));
            eights = _mm512_add_epi8(eights, column_counts(carry));
        }
        add_to_totals(eights, 8);
    }
    for (words, weight) in [(ones, 1), (twos, 2), (fours, 4)] {
        add_to_totals(column_counts(words), weight);
    }
    counts.iter_mut().zip(totals).for_each(|(count, total)| *count += u64::from(total));
}

/// Adds two more bits to each bit of `sum`, and returns the carries.
#[target_feature(enable = "avx512f")]
#[inline]
fn add_bits(sum: &mut __m512i, first: __m512i, second: __m512i) -> __m512i {
    const ODD: i32 = 0x96;
    const MAJORITY: i32 = 0xe8;
    let carries = _mm512_ternarylogic_epi64::<MAJORITY>(first, second, *sum);
    *sum = _mm512_ternarylogic_epi64::<ODD>(first, second, *sum);
    carries
}

/// In byte k, how many of the eight words have bit k set.
#[target_feature(enable = "avx512bw,avx512vbmi,avx512bitalg,gfni")]
#[inline]
fn column_counts(words: __m512i) -> __m512i {
    let by_byte = _mm512_permutexvar_epi8(load(from_fn(|at| (at % 8 * 8 + at / 8) as u8)), words);
    // Multiplying the identity by each word, as a matrix of bits, transposes that word.
    let by_bit = _mm512_gf2p8affine_epi64_epi8::<0>(load(from_fn(|at| 1 << (at % 8))), by_byte);
    _mm512_popcnt_epi8(by_bit)
}

#[inline(always)]
fn load(bytes: [u8; 64]) -> __m512i {
    // SAFETY: any 64 bytes are a valid vector.
    unsafe { transmute(bytes) }
}

/// # Safety
/// `offset` must be at most the bytes of a piece.
#[inline(always)]
unsafe fn store(quarter: &mut Quarter, offset: usize, bytes: __m512i) {
    debug_assert!(offset + size_of::<__m512i>() <= size_of::<Quarter>());
    // SAFETY: a quarter is one vector longer than a piece.
    unsafe { quarter.as_mut_ptr().byte_add(offset).cast::<__m512i>().write_unaligned(bytes) }
}
