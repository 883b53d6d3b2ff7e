//! Expands the tables of `generated.rs`.

macro_rules! ast_nodes {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $accessor:ident $args:tt),* })*) => {
        use super::{AstChildren, AstNode};
        use crate::{SyntaxNode, SyntaxToken};

        /// The kind of a token or node. A node's kind has the name of its type in [`ast`](crate::ast).
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u16)]
        pub enum SyntaxKind {
            /// Blanks and line breaks. In a script also a backslash that continues the line.
            Whitespace,
            Comment,
            Ident,
            /// An identifier at a place where it is a keyword. Its text tells which.
            Keyword,
            /// An operator or a delimiter. Its text tells which.
            Punct,
            IntNumber,
            FloatNumber,
            String,
            /// Unquoted text in a shell command.
            Bare,
            /// Text that the parser skipped.
            Error,
            $($name,)*
        }

        impl SyntaxKind {
            pub(crate) const ALL: &[Self] = &[
                Self::Whitespace, Self::Comment, Self::Ident, Self::Keyword, Self::Punct, Self::IntNumber,
                Self::FloatNumber, Self::String, Self::Bare, Self::Error, $(Self::$name,)*
            ];
        }

        $(
            $(#[$doc])*
            #[derive(Debug, Clone, PartialEq, Eq, Hash)]
            pub struct $name(SyntaxNode);

            impl AstNode for $name {
                fn cast(node: SyntaxNode) -> Option<Self> {
                    (node.kind() == SyntaxKind::$name).then_some(Self(node))
                }

                fn syntax(&self) -> &SyntaxNode {
                    &self.0
                }
            }

            impl $name {
                $(ast_accessor!($field $accessor $args);)*
            }
        )*
    };
}

macro_rules! ast_accessor {
    ($field:ident one($ty:ident)) => {
        ast_accessor!($field nth($ty, 0));
    };
    ($field:ident nth($ty:ident, $position:literal)) => {
        pub fn $field(&self) -> Option<$ty> {
            AstChildren::new(&self.0).nth($position)
        }
    };
    ($field:ident many($ty:ident)) => {
        pub fn $field(&self) -> AstChildren<$ty> {
            AstChildren::new(&self.0)
        }
    };
    ($field:ident flag($text:literal)) => {
        pub fn $field(&self) -> bool {
            self.token($text).is_some()
        }
    };
    ($field:ident token($text:literal)) => {
        pub fn $field(&self) -> Option<SyntaxToken> {
            self.token($text)
        }
    };
}

macro_rules! ast_enums {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident),* })*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant($variant),)*
        }

        impl AstNode for $name {
            fn cast(node: SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $(SyntaxKind::$variant => Some(Self::$variant($variant(node))),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &SyntaxNode {
                match self {
                    $(Self::$variant(node) => &node.0,)*
                }
            }
        }

        $(
            impl From<$variant> for $name {
                fn from(node: $variant) -> Self {
                    Self::$variant(node)
                }
            }
        )*
    )*};
}
