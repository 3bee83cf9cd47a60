//! `huffkit draw`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};

use crate::code::Tree;
use crate::render::{Figure, Label};
use crate::system::input::Input;
use crate::system::streams::print;

/// Draw a Newick tree
#[derive(Args)]
#[command(after_help = "Example:\n  echo '(o,(l,(e,h)));' | huffkit draw --as svg > tree.svg")]
pub(super) struct Arguments {
    /// The file that holds the tree; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// The view
    #[arg(long = "as", value_enum, value_name = "VIEW", default_value = "tree")]
    view: View,
}

#[derive(Clone, Copy, ValueEnum)]
enum View {
    /// Text
    Tree,
    /// For Graphviz
    Dot,
    /// A picture that stands alone
    Svg,
}

pub(super) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let mut input = Input::open(&arguments.file)?;
    let tree = Tree::<Label>::from_newick(&input.read_text()?).with_context(|| input.name())?;
    let figure = Figure::new(&tree, None);
    print(|output| match arguments.view {
        View::Tree => figure.write_text(output),
        View::Dot => figure.write_dot(output),
        View::Svg => figure.write_svg(output),
    })
}
