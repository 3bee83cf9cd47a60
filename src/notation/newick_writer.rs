//! Printing Newick.

use super::Symbol;
use super::plain_newick::push_plain_newick;
use crate::code::{Link, Tree};

/// Whether `byte` is Newick punctuation, which a bare label cannot hold.
#[inline]
pub(super) const fn is_punctuation(byte: u8) -> bool {
    matches!(byte, b'(' | b')' | b'[' | b']' | b',' | b':' | b';' | b'\'')
}

impl<S: Symbol> Tree<S> {
    /// Prints the tree in Newick, with no spaces and a final `;`. O(size).
    ///
    /// An absent child is an empty label, and a label that holds punctuation is quoted.
    pub fn to_newick(&self) -> String {
        let mut text = Vec::new();
        self.push_newick(&mut text);
        String::from_utf8(text).expect("whole labels between ASCII punctuation are UTF-8")
    }

    /// Widths give every node its place, so there is no walk with branches to mispredict.
    pub(crate) fn push_newick(&self, output: &mut Vec<u8>) {
        if push_plain_newick(self, output) {
            return;
        }
        let bare = |symbol: &S| {
            u8::try_from(symbol.code()?).ok().filter(|&code| IS_BARE[usize::from(code)])
        };
        // A node's slot holds its width on the way up, and its start on the way down.
        let mut spans = self.per_node(1);
        spans[Link::ABSENT.slot()] = 0;
        for (leaf, symbol) in
            self.symbols().iter().enumerate().filter(|(_, symbol)| bare(symbol).is_none())
        {
            spans[Link::leaf(leaf).slot()] = label(symbol).len();
        }
        for (branch, [left, right]) in self.branches().iter().enumerate() {
            spans[Link::branch(branch).slot()] =
                spans[left.slot()] + spans[right.slot()] + "(,)".len();
        }

        // Whatever is not overwritten below is a closing bracket.
        let start = output.len();
        output.resize(start + std::mem::replace(&mut spans[self.root_link().slot()], 0), b')');
        let text = &mut output[start..];
        for (branch, [left, right]) in self.branches().iter().enumerate().rev() {
            let open = spans[Link::branch(branch).slot()];
            let comma = open + 1 + spans[left.slot()];
            (text[open], text[comma]) = (b'(', b',');
            (spans[left.slot()], spans[right.slot()]) = (open + 1, comma + 1);
            spans[Link::ABSENT.slot()] = 0;
        }
        for (leaf, symbol) in self.symbols().iter().enumerate() {
            let start = spans[Link::leaf(leaf).slot()];
            match bare(symbol) {
                Some(code) => text[start] = code,
                None => text[start..]
                    .iter_mut()
                    .zip(label(symbol).bytes())
                    .for_each(|(to, from)| *to = from),
            }
        }
        output.push(b';');
    }
}

/// The bytes that are a whole label by themselves.
pub(super) static IS_BARE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = !is_punctuation(byte);
        byte += 1;
    }
    table
};

fn label(symbol: &impl Symbol) -> String {
    let spelling = symbol.spelled();
    if spelling.is_empty() || spelling.bytes().any(is_punctuation) {
        format!("'{}'", spelling.replace('\'', "''"))
    } else {
        spelling
    }
}
