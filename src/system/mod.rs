//! The only layer that touches the machine: files, processes, signals and the terminal.

pub(crate) mod input;
mod interrupt;
pub(crate) mod output;
pub(crate) mod process;
pub(crate) mod progress;
pub(crate) mod streams;
