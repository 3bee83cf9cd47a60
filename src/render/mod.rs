//! Views of a code for people and other tools: table, steps, text tree, DOT, SVG and JSON.

mod dot;
mod figure;
mod label;
mod report;
mod steps;
mod svg;
mod text_tree;

pub(crate) use figure::Figure;
pub(crate) use label::Label;
pub(crate) use report::Report;
