//! Wrong combinations of flags that the flag parser cannot see.

/// Ends the program with status 2, like any other wrong flag.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct Usage(pub(super) &'static str);

pub(super) fn require(holds: bool, rule: &'static str) -> Result<(), Usage> {
    if holds { Ok(()) } else { Err(Usage(rule)) }
}
