//! Growing a tree from its leaves up, in post-order.

use super::{Link, Tree};

/// A stack of finished subtrees. The caller rules out repeated symbols.
pub(crate) struct Forest<S> {
    roots: Vec<Link>,
    branches: Vec<[Link; 2]>,
    symbols: Vec<S>,
}

impl<S> Forest<S> {
    pub(crate) fn new() -> Self {
        Self { roots: Vec::new(), branches: Vec::new(), symbols: Vec::new() }
    }

    pub(crate) fn push_leaf(&mut self, symbol: S) {
        self.roots.push(Link::leaf(self.symbols.len()));
        self.symbols.push(symbol);
    }

    /// Joins the last two subtrees; false if there are not two.
    pub(crate) fn join(&mut self) -> bool {
        let [.., left, right] = self.roots[..] else { return false };
        self.roots.truncate(self.roots.len() - 2);
        self.roots.push(Link::branch(self.branches.len()));
        self.branches.push([left, right]);
        true
    }

    /// The tree, if all is joined into one.
    pub(crate) fn finish(self) -> Option<Tree<S>> {
        matches!(self.roots[..], [root] if root.is_branch())
            .then(|| Tree::from_parts(self.branches, self.symbols))
    }
}
