//! The native `.huf` format: checksummed blocks, each with its own optimal code.
//!
//! ```
//! use huffkit::huf;
//!
//! let packed = huf::compress(b"abracadabra");
//! assert_eq!(huf::decompress(&packed)?, b"abracadabra");
//! # Ok::<(), huf::Error>(())
//! ```
//!
//! A block of numbers is found by itself, and each of their byte positions gets its own code;
//! a [`Width`] overrides that.
//!
//! Everything here takes linear time. [`Writer`], [`Reader`] and the two stream functions take
//! constant memory. All of them write the same bytes, whatever the threads or the processor.

mod adapters;
mod block;
mod error;
mod frame;
mod kernels;
mod lengths;
mod lookup;
mod pipeline;
mod plain;
mod planes;
mod slices;
mod split;
mod streams;
mod supply;

pub use adapters::{Reader, Writer};
pub use error::{Error, Fault};
pub use slices::{compress, compress_into, compress_with_width, decompress, decompress_into};
pub use split::Width;
pub use streams::{compress_stream, compress_stream_with_width, decompress_stream};

#[cfg(feature = "internals")]
pub(crate) use {
    kernels::Kernels,
    slices::{compress_with, decompress_with},
};

/// The most original bytes in a block, and the most bytes in a block's body.
const BLOCK_BYTES: usize = 128 << 10;
/// The longest codeword: five of them fit one refill of a 64-bit word.
const MAX_BITS: usize = 11;
/// The bit streams in a block: as many as x86-64 has registers to decode at once.
const STREAMS: usize = 6;
