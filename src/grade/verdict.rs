//! What the checker says.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Right,
    Wrong,
    Malformed,
    /// The script, the reference answer or the call is at fault, not the solution.
    JudgeFailure,
}

#[derive(Debug)]
pub(crate) struct Verdict {
    pub(crate) status: Status,
    pub(crate) message: String,
}

impl Status {
    pub(crate) fn because(self, message: impl ToString) -> Verdict {
        Verdict { status: self, message: message.to_string() }
    }
}

impl From<std::io::Error> for Verdict {
    fn from(error: std::io::Error) -> Self {
        Status::JudgeFailure.because(format!("cannot read: {error}"))
    }
}

/// Starts with the words that testlib's checkers use.
impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = match self.status {
            Status::Right => "ok",
            Status::Wrong => "wrong answer",
            Status::Malformed => "wrong output format",
            Status::JudgeFailure => "FAIL",
        };
        write!(formatter, "{words} {}", self.message)
    }
}
