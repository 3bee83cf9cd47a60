//! The greedy algorithm's merges, one by one.

use std::io::{self, Write};

use super::Report;
use super::figure::shown;
use crate::code::Link;
use crate::notation::Symbol;

impl<S: Symbol> Report<'_, S> {
    /// The tree must come from a greedy builder, whose branches are in the order of the merges.
    pub(crate) fn write_steps(&self, output: &mut impl Write) -> io::Result<()> {
        let Some((counts, tree)) = self.code.filter(|(counts, _)| counts.rows().len() > 1) else {
            return writeln!(output, "no merges: there are fewer than two symbols");
        };
        let weights = tree.node_weights(counts);
        let weight = |link: Link| weights[link.slot()];
        let name = |link: Link| match link.is_leaf() {
            true => format!("{} ({})", shown(&tree.symbols()[link.index()]), weight(link)),
            false => format!("#{} ({})", link.index() + 1, weight(link)),
        };
        let merges = tree.branches();
        for (step, &[left, right]) in merges.iter().enumerate() {
            // Trees are taken by rising weight, so a rival passed over is the very next one taken.
            let rival = merges
                .get(step + 1)
                .map(|next| next[0])
                .filter(|&next| weight(next) == weight(right));
            let tie = match rival {
                Some(rival) => format!("  tie: {} was as light", name(rival)),
                None if weight(left) == weight(right) => "  tie: either could go left".into(),
                None => String::new(),
            };
            writeln!(
                output,
                "{} = {} + {}{tie}",
                name(Link::branch(step)),
                name(left),
                name(right)
            )?;
        }
        Ok(())
    }
}
