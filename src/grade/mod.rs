//! Grading other people's solutions, with the interpreter's own parser and evaluator.

mod case;
mod draft;
mod feedback;
mod finding;
pub(crate) mod layouts;
mod marks;
mod random;
mod report;
mod scripts;
mod shrink;
mod suite;
mod validate;

pub(crate) use case::{Comparison, Expected, judge_run};
pub(crate) use feedback::{Example, MOST_EXAMPLES, feedback};
pub(crate) use finding::{CaseResult, FailureKind, Finding, Outcome};
pub(crate) use marks::{Attempt, Mark, Question, Student, class_csv, class_summary};
pub(crate) use report::{gradescope, junit, subtotals};
pub(crate) use shrink::shrink;
pub(crate) use suite::suite;
pub(crate) use validate::validate;

/// The judge's symbols, in order.
const ALPHABET: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz";
/// The judge's bounds on C, M and N.
const SYMBOLS: std::ops::RangeInclusive<usize> = 2..=ALPHABET.len();
const MESSAGE_LENGTH: std::ops::RangeInclusive<usize> = 2..=10_000_000;
const BIT_COUNT: std::ops::RangeInclusive<usize> = 2..=100_000;
