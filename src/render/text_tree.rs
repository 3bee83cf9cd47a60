//! The tree as indented text.

use std::io::{self, Write};

use super::Figure;

impl Figure {
    pub(crate) fn write_text(&self, output: &mut impl Write) -> io::Result<()> {
        // What each ancestor below the root adds to a line's indentation, and to a codeword.
        let (mut indents, mut codeword): (Vec<&str>, String) = (Vec::new(), String::new());
        for node in &self.nodes {
            if let Some((parent, bit)) = node.parent {
                let is_last = bit == 1 || self.nodes[parent].children[1].is_none();
                indents.truncate(node.depth - 1);
                codeword.truncate(node.depth - 1);
                write!(output, "{}{}─{bit}─ ", indents.concat(), if is_last { '└' } else { '├' })?;
                indents.push(if is_last { "     " } else { "│    " });
                codeword.push(if bit == 1 { '1' } else { '0' });
            }
            let weight = node.weight.map(|weight| format!(" ({weight})")).unwrap_or_default();
            match &node.label {
                Some(label) => writeln!(output, "{label}{weight} = {codeword}")?,
                None => writeln!(output, "•{weight}")?,
            }
        }
        Ok(())
    }
}
