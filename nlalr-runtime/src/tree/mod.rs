//! Lossless syntax trees.
//!
//! With `#[tree]` on `grammar;`, each parser gains `parse_tree`, which returns a [`Tree`] for any
//! input. The grammar's module gains `tree::Kind`, and a [`View`] of each rule in `tree::view`.

mod arena;
pub(crate) mod build;
mod derivation;
mod node;
pub(crate) mod shapes;
mod view;
mod walk;

pub use node::Node;
pub use view::View;
pub use walk::{Children, Event, Walk};

use crate::diagnosis::Diagnosis;
use alloc::vec::Vec;
use arena::Elements;
use core::fmt::{self, Debug};
use core::ops::{Index, Range};

/// The kinds of one grammar's nodes. Its `tree::Kind` implements this.
pub trait Syntax: Copy + Debug {
    /// `str`, or `[u8]` with `#[bytes]`.
    type Text: ?Sized + Debug + Index<Range<usize>, Output = Self::Text>;

    /// The kind that `as u16` turns into `number`, if there is one.
    fn from_number(number: u16) -> Option<Self>;
}

/// The tree of a text, and its errors. Its leaves spell the text.
pub struct Tree<'input, K: Syntax> {
    text: &'input K::Text,
    elements: Elements,
    errors: Vec<Diagnosis>,
}

impl<'input, K: Syntax> Tree<'input, K> {
    fn new(text: &'input K::Text, elements: Elements, errors: Vec<Diagnosis>) -> Self {
        Self { text, elements, errors }
    }

    /// The node of the `pub` rule. It spans the whole text.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tree = parser.parse_tree("a = 1;");
    /// assert_eq!(format!("{:?}", tree.root()), r#"(Settings (Setting "a" "=" "1" ";"))"#);
    /// ```
    pub fn root(&self) -> Node<'_, K> {
        Node::new(self.text, &self.elements, self.elements.all.len() - 1)
    }

    /// The syntax errors, in the order of the text.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert_eq!(parser.parse_tree("a = 1 b = 2").errors().len(), 2);
    /// ```
    pub fn errors(&self) -> &[Diagnosis] {
        &self.errors
    }

    /// The text that was parsed.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert_eq!(parser.parse_tree("a = ?").text(), "a = ?");
    /// ```
    pub fn text(&self) -> &'input K::Text {
        self.text
    }

    /// Every node and leaf, each after its children.
    ///
    /// ```
    /// # use test_grammars::settings::tree::{Kind, view};
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tree = parser.parse_tree("a = 1; b = 2;");
    /// assert_eq!(tree.nodes().filter(|node| node.kind() == Kind::Setting).count(), 2);
    /// ```
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_, K>> + DoubleEndedIterator {
        (0..self.elements.all.len()).map(|index| Node::new(self.text, &self.elements, index))
    }

    /// The leaves, in the order of the text.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tree = parser.parse_tree("a = ? # b");
    /// assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), "a = ? # b");
    /// ```
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, K>> {
        self.nodes().filter(Node::is_leaf)
    }

    /// The leaf that holds the byte at `offset`.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert_eq!(parser.parse_tree("a = 12;").leaf_at(5).unwrap().text(), "12");
    /// ```
    pub fn leaf_at(&self, offset: usize) -> Option<Node<'_, K>> {
        let index = self.elements.all.partition_point(|element| element.end as usize <= offset);
        (index < self.elements.all.len()).then(|| Node::new(self.text, &self.elements, index))
    }
}

impl<K: Syntax> Clone for Tree<'_, K> {
    fn clone(&self) -> Self {
        Self::new(self.text, self.elements.clone(), self.errors.clone())
    }
}

impl<K: Syntax> Debug for Tree<'_, K> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Tree").field("root", &self.root()).field("errors", &self.errors).finish()
    }
}
