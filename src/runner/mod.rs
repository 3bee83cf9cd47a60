//! Running other people's programs on cases.

pub(crate) mod cases;
