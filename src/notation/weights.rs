//! Weights, whole or decimal, read exactly.

use super::rows::Value;
use crate::code::{self, Frequencies, MAX_TOTAL_WEIGHT};
use crate::notation::start_of;
use crate::script::Cause;

/// The rows of a table. Decimals are scaled, all by the least power of ten that makes them whole.
pub(crate) struct Weights {
    rows: Vec<(char, u64)>,
    /// The index of each row that has decimal places, and their number.
    fractional: Vec<(usize, usize)>,
}

impl Weights {
    pub(crate) fn new() -> Self {
        Self { rows: Vec::with_capacity(64), fractional: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, symbol: char, value: Value<'_>) -> Result<(), Cause> {
        let weight = match value {
            Value::Digits(digits) if digits.len() <= 18 => {
                digits.iter().fold(0, |number, digit| number * 10 + u64::from(digit & 0x0f))
            }
            Value::Digits(digits) => self.note_decimal(&String::from_utf8_lossy(digits))?,
            Value::Text(text) => self.note_decimal(text)?,
        };
        self.rows.push((symbol, weight));
        Ok(())
    }

    /// The next row's digits; its places are noted.
    fn note_decimal(&mut self, text: &str) -> Result<u64, Cause> {
        let (digits, places) = parse_decimal(text)?;
        if places > 0 {
            self.fractional.push((self.rows.len(), places));
        }
        Ok(digits)
    }

    /// The table. The caller has ruled out repeated symbols.
    pub(crate) fn finish(mut self) -> Result<Frequencies<char>, code::Error<char>> {
        if let Some(most) = self.fractional.iter().map(|&(_, places)| places).max() {
            let mut missing = vec![most; self.rows.len()];
            self.fractional.iter().for_each(|&(row, places)| missing[row] -= places);
            for ((_, weight), missing) in self.rows.iter_mut().zip(missing) {
                *weight = weight.saturating_mul(10u64.saturating_pow(missing.min(20) as u32));
            }
        }
        Frequencies::from_distinct(self.rows)
    }
}

/// A number's digits as a whole number, and how many of them follow the point.
fn parse_decimal(text: &str) -> Result<(u64, usize), Cause> {
    let negated = text.strip_prefix(['-', '\u{2212}']);
    let unsigned = negated.or(text.strip_prefix('+')).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if !is_digits(whole) || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
        let has_comma = unsigned.contains(',') && unsigned.split([',', '.']).all(is_digits);
        let cause = if has_comma { Cause::AmbiguousWeight } else { Cause::NotANumber };
        return Err(cause(start_of(text)));
    }
    if negated.is_some() {
        return Err(Cause::NegativeWeight(start_of(text)));
    }
    let fraction = fraction.trim_end_matches('0');
    let append = |number: u64, digit: u8| {
        Some(number * 10 + u64::from(digit - b'0')).filter(|&number| number <= MAX_TOTAL_WEIGHT)
    };
    let digits = whole.bytes().chain(fraction.bytes()).try_fold(0, append);
    Ok((digits.ok_or_else(|| Cause::WeightTooLarge(start_of(text)))?, fraction.len()))
}
