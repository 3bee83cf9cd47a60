//! A page that steps through the merges. Its script only shows the data that is worked out here.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::{Value, json};

use super::Figure;
use crate::study::{Solution, digit_text};

impl Figure {
    /// `solution` is the one that the figure shows.
    pub(crate) fn write_html(
        &self,
        solution: &Solution,
        output: &mut impl Write,
    ) -> io::Result<()> {
        let symbols = solution.tree.as_ref().map_or(&[][..], |tree| &tree.symbols);
        let node = |(index, node): (usize, &super::figure::FigureNode)| {
            json!({
                "mention": self.mention(index),
                "parent": node.parent.map(|(parent, _)| parent),
                "digit": node.parent.map(|(_, digit)| digit_text(digit)),
                "children": node.children,
                "merge": node.merge.unwrap_or(0),
                "leaf": node.leaf.as_ref().map(|(leaf, name)| json!({
                    "name": name,
                    "order": symbols[*leaf],
                    "typed": solution.source.names[symbols[*leaf]].typed,
                    "codeword": self.codeword(node),
                })),
            })
        };
        let data = json!({
            "nodes": self.nodes.iter().enumerate().map(node).collect_vec(),
            "steps": (0..=self.merges.len()).map(|step| self.state(step)).collect_vec(),
            "totals": self.caption,
            "isOfBytes": solution.source.is_of_bytes,
            "unit": if solution.coding.radix() == 2 { "bit" } else { "digit" },
        });
        let mut picture = Vec::new();
        self.write_svg(&mut picture)?;
        write!(
            output,
            include_str!("page/page.html"),
            style = include_str!("page/page.css"),
            picture = String::from_utf8_lossy(&picture),
            // With no `<`, nothing in the data can end its element.
            data = data.to_string().replace('<', "\\u003c"),
            script = include_str!("page/page.js"),
        )
    }

    /// The queue after `done` merges, in the order in which its trees will be taken.
    fn state(&self, done: usize) -> Value {
        let to_take = self.merges[done..].iter().flat_map(|&merge| &self.nodes[merge].children);
        let exists = |node: &usize| self.nodes[*node].merge.is_none_or(|merge| merge <= done);
        let queue =
            to_take.copied().filter(exists).pad_using(usize::from(done > 0), |_| 0).collect_vec();
        let next = self.merges.get(done).map_or(&[][..], |&merge| &self.nodes[merge].children);
        let weight = |node: &usize| self.nodes[*node].weight;
        let is_tied = |node: &&usize| {
            next.iter().any(|own| weight(own) == weight(node))
                && queue.iter().any(|other| other != *node && weight(other) == weight(node))
        };
        json!({
            "queue": queue,
            "next": next,
            "tied": queue.iter().filter(is_tied).collect_vec(),
            "text": (done < self.merges.len()).then(|| self.describe_merge(done)),
        })
    }
}
