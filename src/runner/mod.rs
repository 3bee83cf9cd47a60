//! Running other people's programs: find cases and submissions, build, run, shrink and mark.

mod build;
pub(crate) mod cases;
pub(crate) mod class;
mod jobs;
pub(crate) mod judge;
mod layouts;
pub(crate) mod program;
mod start;
pub(crate) mod submissions;
mod toolchain;
mod unpack;
pub(crate) mod workshop;
