//! The tree as a picture that stands alone.
//!
//! Subtrees are pushed together until their outlines are one gap apart, and each parent is centred
//! over its children. All text sits on a filled shape, so it reads on light and dark pages alike.

use std::io::{self, Write};

use super::Figure;
use super::figure::{FigureNode, columns};
use crate::notation::escape_xml;

const MARGIN: i64 = 8;
const LEVEL: i64 = 76;
const GAP: i64 = 10;
const COLUMN: i64 = 9;
const LINE: i64 = 16;
/// The least distance between a parent and its child, sideways: it keeps the two bits apart.
const SPREAD: i64 = 22;
const BIT_DROP: i64 = 24;
const BIT_RADIUS: i64 = 7;

impl FigureNode {
    fn lines(&self) -> Vec<String> {
        self.label.iter().cloned().chain(self.weight.map(|weight| weight.to_string())).collect()
    }

    /// Half the width and half the height.
    fn half_size(&self) -> (i64, i64) {
        let lines = self.lines();
        match lines.iter().map(|line| columns(line) as i64).max() {
            Some(widest) => ((widest * COLUMN / 2 + 7).max(13), lines.len() as i64 * LINE / 2 + 5),
            None => (6, 6),
        }
    }
}

/// How far a subtree reaches to the left and right of its root on each level, deepest first.
/// Every reach is stored less `shift`, so that moving a subtree is one addition.
#[derive(Default)]
struct Outline {
    levels: Vec<(i64, i64)>,
    shift: i64,
}

impl Outline {
    fn top_down(&self) -> impl Iterator<Item = (i64, i64)> {
        self.levels.iter().rev().map(|(left, right)| (left + self.shift, right + self.shift))
    }

    /// Sets two subtrees side by side. Returns their outline, and each root's distance from the middle.
    fn join(mut left: Self, mut right: Self) -> (Self, i64) {
        let overlap =
            left.top_down().zip(right.top_down()).map(|(left, right)| left.1 - right.0).max();
        let spread = overlap.map_or(SPREAD, |overlap| SPREAD.max((overlap + GAP + 1) / 2));
        (left.shift, right.shift) = (left.shift - spread, right.shift + spread);
        let (mut deep, shallow) =
            if left.levels.len() >= right.levels.len() { (left, right) } else { (right, left) };
        for (level, (left, right)) in deep.levels.iter_mut().rev().zip(shallow.top_down()) {
            *level = (level.0.min(left - deep.shift), level.1.max(right - deep.shift));
        }
        (deep, spread)
    }
}

impl Figure {
    /// Each node's centre, and the picture's size.
    fn lay_out(&self) -> (Vec<(i64, i64)>, (i64, i64)) {
        let mut spreads = vec![0; self.nodes.len()];
        // Going backwards through the pre-order leaves a node's subtrees on top, the left one first.
        let mut outlines: Vec<Outline> = Vec::new();
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let [left, right] =
                node.children.map(|child| child.and_then(|_| outlines.pop()).unwrap_or_default());
            let (mut outline, spread) = Outline::join(left, right);
            let half_width = node.half_size().0;
            outline.levels.push((-half_width - outline.shift, half_width - outline.shift));
            spreads[index] = spread;
            outlines.push(outline);
        }
        let reach = outlines.iter().flat_map(Outline::top_down);
        let (left, right) =
            reach.fold((0, 0), |all, level| (level.0.min(all.0), level.1.max(all.1)));

        let mut centres: Vec<(i64, i64)> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            centres.push(match node.parent {
                None => (MARGIN - left, MARGIN + node.half_size().1),
                Some((parent, bit)) => (
                    centres[parent].0 + (2 * bit as i64 - 1) * spreads[parent],
                    centres[parent].1 + LEVEL,
                ),
            });
        }
        let bottom = self
            .nodes
            .iter()
            .zip(&centres)
            .map(|(node, centre)| centre.1 + node.half_size().1)
            .max();
        (centres, (right - left + 2 * MARGIN, bottom.unwrap_or(0) + MARGIN))
    }

    pub(crate) fn write_svg(&self, output: &mut impl Write) -> io::Result<()> {
        let (centres, (width, height)) = self.lay_out();
        writeln!(
            output,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"14\" text-anchor=\"middle\">\n\
             <title>Huffman tree</title>"
        )?;
        for (node, &centre) in self.nodes.iter().zip(&centres) {
            if let Some((parent, bit)) = node.parent {
                let bottom =
                    (centres[parent].0, centres[parent].1 + self.nodes[parent].half_size().1 - 1);
                write_edge(output, bottom, (centre.0, centre.1 - node.half_size().1), bit)?;
            }
        }
        for (node, &centre) in self.nodes.iter().zip(&centres) {
            write_node(output, node, centre)?;
        }
        writeln!(output, "</svg>")
    }
}

/// An edge runs from the bottom of one node to the top of another, so it crosses no third.
fn write_edge(
    output: &mut impl Write,
    (x1, y1): (i64, i64),
    (x2, y2): (i64, i64),
    bit: usize,
) -> io::Result<()> {
    // A fixed drop keeps the bits of two siblings level, whatever their heights.
    let (x, y) = (x1 + (x2 - x1) * BIT_DROP / (y2 - y1), y1 + BIT_DROP);
    writeln!(
        output,
        "<path d=\"M{x1} {y1}L{x2} {y2}\" stroke=\"#848d97\" stroke-width=\"1.5\"/>\
         <circle cx=\"{x}\" cy=\"{y}\" r=\"{BIT_RADIUS}\" fill=\"#636c76\"/>\
         <text x=\"{x}\" y=\"{}\" font-size=\"11\" fill=\"#fff\">{bit}</text>",
        y + 4
    )
}

fn write_node(output: &mut impl Write, node: &FigureNode, (x, y): (i64, i64)) -> io::Result<()> {
    let (half_width, half_height) = node.half_size();
    let (fill, stroke, radius) = if node.label.is_some() {
        ("#dbeafe", "#3b82f6", 4)
    } else {
        ("#f0f2f5", "#848d97", half_height)
    };
    write!(
        output,
        "<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" rx=\"{radius}\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"1.5\"/>",
        x - half_width,
        y - half_height,
        2 * half_width,
        2 * half_height
    )?;
    for (line, row) in node.lines().iter().zip(0..) {
        let is_symbol = row == 0 && node.label.is_some();
        let style = if is_symbol {
            "fill=\"#0f172a\" font-weight=\"bold\""
        } else {
            "fill=\"#3d4754\" font-size=\"12\""
        };
        let baseline = y - half_height + 17 + row * LINE;
        write!(output, "<text x=\"{x}\" y=\"{baseline}\" {style}>{}</text>", escape_xml(line))?;
    }
    writeln!(output)
}
