//! Exercises, as plain data: a source of symbols, its code and figures, and a code that is given.

mod counting;
mod given;
mod solution;
mod source;

pub(crate) use counting::{count_bytes, count_chars};
pub(crate) use given::{GivenCode, Judgement};
pub(crate) use solution::{Coding, Figures, Solution, SymbolRow, digit_text};
pub(crate) use source::{Name, Source, Unit};
