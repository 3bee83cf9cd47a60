//! Views of a code for people and other tools: table, steps, text tree, DOT, SVG, HTML and JSON.

mod dot;
mod figure;
mod html;
mod judgement;
mod label;
mod layout;
mod report;
mod sheet;
mod steps;
mod svg;
mod text_tree;

pub(crate) use figure::Figure;
pub(crate) use label::newick;
pub(crate) use report::report;
pub(crate) use sheet::Sheet;
