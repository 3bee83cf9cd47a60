//! What the checker says.

use std::fmt;
use std::ops::RangeInclusive;

use crate::notation::{Spelling, excerpt};
use crate::script::Definition;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Right,
    Wrong,
    Malformed,
    /// The script, the reference answer or the call is at fault, not the solution.
    JudgeFailure,
}

/// The kind of a verdict, without its particulars: what a class's mistakes are tallied by, and
/// what stays the same while a case shrinks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cause {
    Right,
    JudgeFailure,
    Malformed,
    OutputMissing,
    OutputLeftOver,
    MissingCost,
    Differs,
    Symbols,
    TooLong,
    NotOptimal,
    /// The tree is optimal, but not the one that the tie rule gives.
    TieRule,
    NotPrefixFree,
    NotCanonical,
    RowOrder,
    WrongCost,
    NoModulo,
    NoSides,
    CountsRuns,
    CountsDistinctTrees,
    CountsOptimalTrees,
}

pub(crate) struct Verdict {
    pub(crate) cause: Cause,
    pub(crate) message: String,
    /// The command at fault, and its lines in the script.
    pub(crate) command: Option<(&'static Definition, RangeInclusive<u64>)>,
}

impl Cause {
    pub(crate) fn because(self, message: impl ToString) -> Verdict {
        Verdict { cause: self, message: message.to_string(), command: None }
    }

    pub(super) fn missing_symbol(symbol: &char) -> Verdict {
        Self::Symbols.because(format!("the symbol {} is missing", excerpt(&symbol.spelled())))
    }

    pub(super) fn extra_symbol(symbol: &char) -> Verdict {
        Self::Symbols.because(format!("the symbol {} is extra", excerpt(&symbol.spelled())))
    }

    pub(super) fn not_optimal(cost: u128, least: u128) -> Verdict {
        Self::NotOptimal
            .because(format!("not optimal: the cost is {cost}, but the least is {least}"))
    }
}

impl Verdict {
    pub(crate) fn status(&self) -> Status {
        match self.cause {
            Cause::Right => Status::Right,
            Cause::JudgeFailure => Status::JudgeFailure,
            Cause::Malformed
            | Cause::OutputMissing
            | Cause::OutputLeftOver
            | Cause::MissingCost => Status::Malformed,
            _ => Status::Wrong,
        }
    }

    /// The message, after the command's place.
    pub(crate) fn explanation(&self) -> String {
        match &self.command {
            Some((command, lines)) => {
                format!("line {}: {}: {}", lines.start(), command.name, self.message)
            }
            None => self.message.clone(),
        }
    }
}

impl From<std::io::Error> for Verdict {
    fn from(error: std::io::Error) -> Self {
        Cause::JudgeFailure.because(format!("cannot read: {error}"))
    }
}

/// Starts with the words that testlib's checkers use.
impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = match self.status() {
            Status::Right => "ok",
            Status::Wrong => "wrong answer",
            Status::Malformed => "wrong output format",
            Status::JudgeFailure => "FAIL",
        };
        write!(formatter, "{words} {}", self.explanation())
    }
}
