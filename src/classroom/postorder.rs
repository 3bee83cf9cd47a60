//! `postorder`: a line of bits, then the tree in post-order, with `L` and the raw byte for a leaf
//! and `B` for a branch. Ties follow [`TieRule::Heap`].

use super::coding::{MessageCode, decode};
use super::error::output_of;
use super::text::{Cursor, as_saved};
use super::{Error, Fault};
use crate::code::{self, Forest, TieRule, Tree, Visit};
use crate::notation::Seen;

/// Fewer bits than this may well be an exercise, typed with a tree that was given.
const TELLING_BITS: usize = 64;

/// Writes `message` in this format, in linear time.
///
/// # Errors
/// [`Error::InputTooLarge`] or [`Error::OutputTooLarge`].
pub fn compress(message: &[u8]) -> Result<Vec<u8>, Error> {
    let Some(code) = MessageCode::of(message, TieRule::Heap)? else { return Ok(b"\n\n".into()) };
    let mut tree_line = vec![b'\n'];
    code.tree.walk(|visit| match visit {
        Visit::Leaf(&byte) => tree_line.extend([b'L', byte]),
        Visit::Leave => tree_line.push(b'B'),
        _ => {}
    });
    tree_line.push(b'\n');
    let mut file = output_of(code.total_bits() + tree_line.len() as u64)?;
    code.write_digits(message, None, &mut file);
    file.extend(tree_line);
    Ok(file)
}

/// Restores a message, in linear time. Blanks between bits, a byte-order mark and CRLF are fine.
///
/// # Errors
/// [`Error::Invalid`] with the fault and its line, or [`Error::InputTooLarge`].
pub fn decompress(file: &[u8]) -> Result<Vec<u8>, Error> {
    let file = as_saved(file)?;
    let start = Cursor::new(&file);
    let mut cursor = start;
    let bits = cursor.bits(b'L')?;
    if cursor.rest.is_empty() && bits.is_empty() && !file.is_empty() {
        return Ok(Vec::new());
    }
    let tree = read_tree(&mut cursor)?;
    let mut message = Vec::new();
    decode(Some(&tree), bits.as_bytes(), 0..bits.len(), &mut message)
        .map_err(|fault| start.fault(fault))?;

    // A tree cut just after a left subtree is still a tree, and only its message can tell.
    let may_be_cut = cursor.rest.is_empty() && bits.len() >= TELLING_BITS;
    if may_be_cut
        && MessageCode::of(&message, TieRule::Heap)
            .ok()
            .flatten()
            .is_none_or(|code| code.tree != tree)
    {
        return Err(cursor.fault(Fault::DoubtfulTree));
    }
    Ok(message)
}

/// Reads by structure, since `L`, `B` and a line break can all be symbols.
fn read_tree(cursor: &mut Cursor<'_>) -> Result<Tree<u8>, Error> {
    let (mut forest, mut seen) = (Forest::new(), Seen::new());
    loop {
        let (byte, rest) = match cursor.rest {
            &[b'L', byte, ref rest @ ..] => {
                after_line_break(&cursor.rest[1..]).map_or((byte, rest), |rest| (b'\n', rest))
            }
            [b'B', rest @ ..] if forest.join() => {
                cursor.rest = rest;
                continue;
            }
            rest if matches!(rest.trim_ascii(), [] | [b'L']) => {
                let tree = forest.finish().filter(|_| rest.trim_ascii().is_empty());
                return tree.ok_or_else(|| cursor.fault(Fault::Missing("the tree is complete")));
            }
            [b'B', ..] => return Err(cursor.expected("two subtrees for each B to join")),
            _ => return Err(cursor.expected("L or B in the tree")),
        };
        if !seen.insert(&byte) {
            return Err(cursor.fault(Fault::Code(code::Error::RepeatedSymbol(byte))));
        }
        forest.push_leaf(byte);
        cursor.rest = rest;
    }
}

/// Passes an LF as an editor may leave it, behind a CR or blanks. None of those can be the symbol
/// itself, which would have `L` or `B` after it.
fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    let blanks = text.iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r')).count();
    text[blanks..].strip_prefix(b"\n")
}
