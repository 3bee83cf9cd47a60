//! Four formats that courses use. Each gives back any bytes unchanged, in linear time.
//!
//! ```
//! use huffkit::classroom::postorder;
//!
//! let file = postorder::compress(b"abb")?;
//! assert_eq!(file, b"011\nLaLbB\n");
//! assert_eq!(postorder::decompress(&file)?, b"abb");
//! # Ok::<(), huffkit::classroom::Error>(())
//! ```
//!
//! In all four, a lone symbol gets a partner of weight 0, so that its codeword is `1`.

pub mod codetable;
mod coding;
mod error;
pub mod listing;
pub mod padded;
pub mod postorder;
mod text;

pub use error::{Error, Fault};

/// The most bytes in an original or in a file of any of these formats.
pub const MAX_BYTES: usize = 1 << 30;
