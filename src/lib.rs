//! Huffman coding: optimal prefix codes over any symbol type, and the formats that carry them.
//!
//! ```
//! use huffkit::{Frequencies, Tree};
//!
//! let frequencies = Frequencies::count("ohelloo".chars())?;
//! let tree = Tree::huffman(&frequencies);
//! assert_eq!(tree.to_newick(), "(o,(l,(e,h)));");
//!
//! let bits = tree.codebook().encode("hello".chars())?;
//! assert_eq!(bits.to_string(), "11111010100");
//!
//! let decoder = tree.decoder(); // reusable for any number of messages
//! assert_eq!(String::from_iter(decoder.decode(&bits)?), "hello");
//! # Ok::<(), huffkit::Error<char>>(())
//! ```
//!
//! A [`Tree`] is the hub. Its symbols may be bytes, characters, words or anything else ordered.
//!
//! | form | to a tree | from a tree |
//! | --- | --- | --- |
//! | weights | [`Tree::huffman`], [`Tree::length_limited`] | [`Tree::implied_weights`] |
//! | lengths | [`Tree::from_lengths`] | [`Tree::lengths`] |
//! | codewords | [`Tree::from_codewords`] | [`Tree::codebook`] |
//! | Newick | [`Tree::from_newick`] | [`Tree::to_newick`] |
//!
//! In complexities, C is the number of symbols, M a message's length, N the number of bits and
//! H the tree's height.
//!
//! The default feature `cli` builds the `huffkit` program; a library user can turn it off.

pub mod classroom;
mod code;
mod histogram;
pub mod huf;
mod notation;
pub mod script;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod grade;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
#[cfg(feature = "cli")]
mod render;
#[cfg(feature = "cli")]
mod runner;
#[cfg(feature = "cli")]
mod system;

pub use code::{
    Bits, Codebook, Count, Decoder, Error, Frequencies, MAX_HEIGHT, MAX_TOTAL_WEIGHT, Node,
    TieRule, Tree,
};
pub use notation::{NewickError, NewickFault, ParseBitsError, Symbol};
