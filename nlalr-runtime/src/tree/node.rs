//! A place in a tree.

use super::Syntax;
use super::arena::{Element, Elements, SHORTCUT_DISTANCE};
use super::shapes::Shapes;
use super::walk::{Children, Event, Walk};
use crate::driver::broken;
use core::fmt::{self, Debug};
use core::ops::Range;

/// A node or a leaf. It is a small handle, equal only to one for the same place in the same tree.
///
/// `{:?}` shows it on one line without blanks, as in `(Sum "1" "+" (Atom missing Number))`.
pub struct Node<'tree, K: Syntax> {
    text: &'tree K::Text,
    elements: &'tree Elements,
    index: usize,
}

impl<'tree, K: Syntax> Node<'tree, K> {
    pub(super) fn new(text: &'tree K::Text, elements: &'tree Elements, index: usize) -> Self {
        Self { text, elements, index }
    }

    fn element(&self) -> &'tree Element {
        &self.elements.all[self.index]
    }

    /// Its rule or its terminal.
    ///
    /// ```
    /// # use test_grammars::settings::tree::{Kind, view};
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert_eq!(parser.parse_tree("a = 1;").root().kind(), Kind::Settings);
    /// ```
    pub fn kind(&self) -> K {
        K::from_number(self.element().kind).unwrap_or_else(|| broken())
    }

    /// The offsets of its text. Only the root has blanks or comments at its edges.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert_eq!(parser.parse_tree("a = 12;").leaf_at(4).unwrap().span(), 4..6);
    /// ```
    pub fn span(&self) -> Range<usize> {
        self.element().start as usize..self.element().end as usize
    }

    /// Its text.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert_eq!(parser.parse_tree("a = 1; ").root().first_child().unwrap().text(), "a = 1;");
    /// ```
    pub fn text(&self) -> &'tree K::Text {
        &self.text[self.span()]
    }

    /// Whether it is a token, a blank, a comment or stray text.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tree = parser.parse_tree("a = 1;");
    /// assert!(tree.leaf_at(0).unwrap().is_leaf() && !tree.root().is_leaf());
    /// ```
    pub fn is_leaf(&self) -> bool {
        self.element().marks & Element::NODE == 0
    }

    /// Whether it is white space.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert!(parser.parse_tree("a = 1;").leaf_at(1).unwrap().is_blank());
    /// ```
    pub fn is_blank(&self) -> bool {
        self.element().kind == Shapes::BLANK
    }

    /// Whether it is other text that the lexer skips.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert!(parser.parse_tree("# a").leaf_at(0).unwrap().is_comment());
    /// ```
    pub fn is_comment(&self) -> bool {
        self.element().kind == Shapes::COMMENT
    }

    /// Whether it is a node of text that fits nowhere.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tree = parser.parse_tree("a = 1; ?");
    /// assert_eq!(tree.nodes().find(|node| node.is_skipped()).unwrap().text(), "?");
    /// ```
    pub fn is_skipped(&self) -> bool {
        self.element().kind == Shapes::SKIPPED
    }

    /// Whether it is a token or a phrase that the text lacks. It has no width.
    ///
    /// ```
    /// # use test_grammars::settings::tree::{Kind, view};
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tree = parser.parse_tree("a = 1");
    /// assert_eq!(tree.leaves().find(|leaf| leaf.is_missing()).unwrap().kind(), Kind::Semicolon);
    /// ```
    pub fn is_missing(&self) -> bool {
        self.element().marks & Element::MISSING != 0
    }

    /// Its children, blanks and comments too.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tree = parser.parse_tree("a=1; b=2;");
    /// let texts: Vec<_> = tree.root().children().map(|child| child.text()).collect();
    /// assert_eq!(texts, ["a=1;", " ", "b=2;"]);
    /// ```
    pub fn children(&self) -> Children<'tree, K> {
        Children { next: self.first_child() }
    }

    /// The first of its children.
    ///
    /// ```
    /// # use test_grammars::settings::tree::{Kind, view};
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert_eq!(parser.parse_tree("a=1;").root().first_child().unwrap().kind(), Kind::Setting);
    /// ```
    pub fn first_child(&self) -> Option<Self> {
        let last = self.index.checked_sub(1).filter(|_| !self.is_leaf())?;
        Some(Self { index: self.elements.all[last].link as usize, ..*self })
    }

    /// The next child of its parent.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tree = parser.parse_tree("a=1;");
    /// assert_eq!(tree.leaf_at(0).unwrap().next_sibling(), tree.leaf_at(1));
    /// ```
    pub fn next_sibling(&self) -> Option<Self> {
        let index = self.element().link as usize;
        (index > self.index).then_some(Self { index, ..*self })
    }

    /// The node that holds it.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tree = parser.parse_tree("a=1; b=2;");
    /// assert_eq!(tree.leaf_at(7).unwrap().parent().unwrap().text(), "b=2;");
    /// ```
    pub fn parent(&self) -> Option<Self> {
        let (Elements { all, shortcuts }, siblings) =
            (self.elements, Children { next: Some(*self) });
        let is_last = |sibling: &Self| sibling.next_sibling().is_none();
        let shortcut = |sibling: Self| {
            let found = shortcuts.binary_search_by_key(&sibling.index, |&[own, _]| own as usize);
            Some(shortcuts[found.ok()?][1] as usize)
        };
        let index = match siblings.clone().take(SHORTCUT_DISTANCE).find(is_last) {
            Some(last) => last.index + 1,
            None => siblings.clone().find_map(shortcut)?,
        };
        (index < all.len()).then_some(Self { index, ..*self })
    }

    /// Enters and leaves it and all that it holds, in the order of the text.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// use nlalr_runtime::tree::Event;
    ///
    /// let tree = parser.parse_tree("a=1;");
    /// let shown = tree.root().walk().map(|event| match event {
    ///     Event::Enter(_) => "[",
    ///     Event::Leaf(leaf) => leaf.text(),
    ///     Event::Leave(_) => "]",
    /// });
    /// assert_eq!(shown.collect::<String>(), "[[a=1;]]");
    /// ```
    pub fn walk(&self) -> Walk<'tree, K> {
        Walk { top: *self, next: Some(Event::Enter(*self)) }
    }

    /// It and all that it holds, each before its children.
    ///
    /// ```
    /// # use test_grammars::settings::tree::{Kind, view};
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tree = parser.parse_tree("a=1;");
    /// let kinds: Vec<_> = tree.root().descendants().map(|node| node.kind()).collect();
    /// assert_eq!(kinds[..3], [Kind::Settings, Kind::Setting, Kind::Name]);
    /// ```
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'tree, K> {
        self.walk().filter_map(|event| match event {
            Event::Enter(node) | Event::Leaf(node) => Some(node),
            Event::Leave(_) => None,
        })
    }

    /// The children that the rule names with this number, but for those that are missing.
    #[doc(hidden)]
    pub fn field(self, number: u16) -> impl Iterator<Item = Self> + use<'tree, K> {
        let marks = Element::FIELD | Element::MISSING;
        self.children().filter(move |child| child.element().marks & marks == number)
    }

    /// The number of the name that its parent's rule gives it.
    #[doc(hidden)]
    pub fn field_number(&self) -> Option<usize> {
        Some(usize::from(self.element().marks & Element::FIELD))
            .filter(|number| (1..=Shapes::FIELDS).contains(number))
    }

    /// The number of its kind.
    #[doc(hidden)]
    pub fn number(&self) -> u16 {
        self.element().kind
    }
}

impl<K: Syntax> Clone for Node<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Syntax> Copy for Node<'_, K> {}

impl<K: Syntax> PartialEq for Node<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.element(), other.element())
    }
}

impl<K: Syntax> Eq for Node<'_, K> {}

impl<K: Syntax> Debug for Node<'_, K> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut blank = "";
        for event in self.walk() {
            match event {
                Event::Leaf(leaf) if leaf.is_blank() && leaf != *self => {}
                Event::Leaf(leaf) if leaf.is_missing() => {
                    write!(out, "{blank}missing {:?}", leaf.kind())?
                }
                Event::Leaf(leaf) => write!(out, "{blank}{:?}", leaf.text())?,
                Event::Enter(node) => write!(out, "{blank}({:?}", node.kind())?,
                Event::Leave(_) => out.write_str(")")?,
            }
            blank = " ";
        }
        Ok(())
    }
}
