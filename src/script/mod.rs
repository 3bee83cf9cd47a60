//! The command interpreter: read a command, evaluate it to an answer, print the answer.
//!
//! ```
//! use huffkit::script::{self, Options};
//!
//! let mut output = Vec::new();
//! script::run("CountHuffmanTrees 2 a 1 b 1\nQuit\n".as_bytes(), &mut output, Options::default())?;
//! assert_eq!(output, b"2\n");
//! # Ok::<(), script::Error>(())
//! ```

mod answer;
mod chunks;
mod command;
mod commands;
mod error;
mod hash_order;
mod interpreter;
mod limited;
mod lines;
mod message;
mod parser;
mod parts;
mod plain;
mod reader;
mod table;

pub use command::Options;
pub use error::{Cause, Error};
pub use interpreter::{Interpreter, run};

#[cfg(feature = "bindings")]
pub(crate) use {
    answer::{Answer, Counted, Printer},
    command::{Call, Command, Definition, Limited},
    commands::MODULUS,
    reader::Reader,
};
#[cfg(feature = "cli")]
pub(crate) use {
    command::{Layout, Operation},
    commands::COMMANDS,
};
