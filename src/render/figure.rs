//! A tree as the drawings see it: a list of nodes with their text.

use crate::code::{Frequencies, Link, Tree};
use crate::notation::{Symbol, printable};

/// The nodes of a tree in pre-order, so that the root is first and leaves run left to right.
pub(crate) struct Figure {
    pub(super) nodes: Vec<FigureNode>,
}

pub(super) struct FigureNode {
    /// A leaf's symbol, safe to show.
    pub(super) label: Option<String>,
    pub(super) weight: Option<u64>,
    pub(super) depth: usize,
    /// The parent's index, and the bit on the edge from it.
    pub(super) parent: Option<(usize, usize)>,
    pub(super) children: [Option<usize>; 2],
}

impl Figure {
    pub(crate) fn new<S: Symbol>(tree: &Tree<S>, counts: Option<&Frequencies<S>>) -> Self {
        let weights = counts.map(|counts| tree.node_weights(counts));
        let mut nodes: Vec<FigureNode> = Vec::new();
        let mut to_visit: Vec<(Link, Option<(usize, usize)>)> = vec![(tree.root_link(), None)];
        while let Some((link, parent)) = to_visit.pop() {
            let index = nodes.len();
            let depth = parent.map_or(0, |(parent, bit)| {
                nodes[parent].children[bit] = Some(index);
                nodes[parent].depth + 1
            });
            if link.is_branch() {
                let children = tree.branches()[link.index()].into_iter().enumerate().rev();
                let present = children.filter(|&(_, child)| child != Link::ABSENT);
                to_visit.extend(present.map(|(bit, child)| (child, Some((index, bit)))));
            }
            let label = link.is_leaf().then(|| shown(&tree.symbols()[link.index()]));
            let weight = weights.as_ref().map(|weights| weights[link.slot()]);
            nodes.push(FigureNode { label, weight, depth, parent, children: [None; 2] });
        }
        Self { nodes }
    }
}

/// A symbol's spelling, with whatever could still disturb a page or a terminal escaped.
pub(super) fn shown(symbol: &impl Symbol) -> String {
    printable(&symbol.spelled())
}

/// About how many columns `text` takes in a fixed-width font.
pub(super) fn columns(text: &str) -> usize {
    let is_wide = |c: char| matches!(c, '\u{1100}'..='\u{115f}' | '\u{2e80}'..='\u{d7a3}' | '\u{f900}'..='\u{faff}' | '\u{ff01}'..='\u{ff60}' | '\u{1f300}'..);
    text.chars().map(|c| 1 + usize::from(is_wide(c))).sum()
}
