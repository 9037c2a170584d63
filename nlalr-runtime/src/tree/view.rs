//! Typed views of nodes.

use super::{Node, Syntax};

/// A node that is known to be a phrase of one rule. It has a method for each name in the rule.
///
/// ```
/// # use test_grammars::settings::tree::{Kind, view};
/// # let parser = test_grammars::settings::SettingsParser::new();
/// use nlalr_runtime::tree::View;
///
/// let tree = parser.parse_tree("a = 1;");
/// let setting = tree.nodes().find_map(view::Setting::cast).unwrap();
/// assert_eq!((setting.key().unwrap().text(), setting.syntax().span()), ("a", 0..6));
/// ```
pub trait View<'tree>: Copy {
    /// The kinds of its grammar.
    type Kind: Syntax;

    /// `node`, if it has the kind of the rule or of one that the rule passes on.
    fn cast(node: Node<'tree, Self::Kind>) -> Option<Self>;

    /// The node itself.
    fn syntax(self) -> Node<'tree, Self::Kind>;
}

impl<'tree, K: Syntax> View<'tree> for Node<'tree, K> {
    type Kind = K;

    fn cast(node: Self) -> Option<Self> {
        Some(node)
    }

    fn syntax(self) -> Self {
        self
    }
}

/// Declares the view of a rule, from the numbers of its kinds and its methods.
#[doc(hidden)]
#[macro_export]
macro_rules! tree_view {
    ($about:literal $name:ident<$tree:lifetime> [$($number:literal)*] $($methods:tt)*) => {
        #[doc = $about]
        #[derive(Clone, Copy, Debug)]
        pub struct $name<$tree>(super::Node<$tree>);

        impl<$tree> $crate::tree::View<$tree> for $name<$tree> {
            type Kind = super::Kind;

            #[inline]
            fn cast(node: super::Node<$tree>) -> $crate::internal::Option<Self> {
                [$($number),*].contains(&node.number()).then_some(Self(node))
            }

            #[inline]
            fn syntax(self) -> super::Node<$tree> {
                self.0
            }
        }

        impl<$tree> $name<$tree> {
            $($crate::tree_view! { $tree $methods })*
        }
    };
    ($tree:lifetime (one $method:ident $field:literal $view:ty)) => {
        /// The child with this name, unless the text lacks it.
        #[inline]
        pub fn $method(self) -> $crate::internal::Option<$view> {
            self.0.field($field).find_map($crate::tree::View::cast)
        }
    };
    ($tree:lifetime (many $method:ident $field:literal $view:ty)) => {
        /// The children with this name.
        #[inline]
        pub fn $method(self) -> impl $crate::internal::Iterator<Item = $view> {
            self.0.field($field).filter_map($crate::tree::View::cast)
        }
    };
}
