//! Accessors that the grammar cannot express.

use super::literal::unquote;
use super::*;

/// Where an edge's arrow points, as written from left to right.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Direction {
    /// `-->`
    Forward,
    /// `<--`
    Backward,
    /// `<-->`: directed, either way.
    Either,
    /// `--`
    Undirected,
    /// `?--?`
    Arbitrary,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ClassKind {
    Node,
    Edge,
    Object,
    Transient,
    External,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ContainerKind {
    Set,
    Map,
    Array,
    Deque,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ModelOptionKind {
    /// `node edge unique;`
    UniqueElements,
    /// `node edge graph;`
    ContainingGraph,
    /// `object class unique;`
    UniqueObjects,
    /// `index unique;`
    UniqueIndex,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum NestedKind {
    Negative,
    Independent,
    Iterated,
    Multiple,
    Optional,
    /// `(...)[2:3]`: see [`NestedPattern::bounds`].
    Bounded,
}

pub(super) fn first_token_text(node: &SyntaxNode) -> &str {
    node.green().children().find_map(|child| child.into_token()).map_or("", |token| token.text())
}

macro_rules! text_accessor {
    ($($node:ident),*) => {$(
        impl $node {
            /// The text without quotes. Backslashes stay as they are.
            pub fn text(&self) -> &str {
                unquote(first_token_text(self.syntax()))
            }

            pub fn is_quoted(&self) -> bool {
                first_token_text(self.syntax()).starts_with(['"', '\''])
            }
        }
    )*};
}

text_accessor!(Name, NameRef);

/// Reads the halves of an arrow, which are the node's own tokens.
fn direction(node: &impl AstNode) -> Option<Direction> {
    let (mut dash, mut left, mut right, mut arbitrary) = (false, false, false, false);
    for token in node
        .tokens()
        .filter(|token| token.kind() == SyntaxKind::Punct && token.text().contains('-'))
    {
        dash = true;
        left |= token.text().starts_with('<');
        right |= token.text().ends_with('>');
        arbitrary |= token.text().contains('?');
    }
    dash.then_some(match (left, right) {
        (true, true) => Direction::Either,
        (true, false) => Direction::Backward,
        (false, true) => Direction::Forward,
        (false, false) if arbitrary => Direction::Arbitrary,
        (false, false) => Direction::Undirected,
    })
}

impl GraphletEdge {
    pub fn direction(&self) -> Direction {
        direction(self).unwrap_or(Direction::Forward)
    }

    /// Whether a `!` stands before the arrow.
    pub fn redirects_left(&self) -> bool {
        self.tokens().next().is_some_and(|token| token.text() == "!")
    }

    /// Whether a `!` stands after the arrow.
    pub fn redirects_right(&self) -> bool {
        self.tokens().skip(1).any(|token| token.text() == "!")
    }
}

impl Connection {
    pub fn direction(&self) -> Direction {
        direction(self).unwrap_or(Direction::Forward)
    }
}

impl VarDecl {
    /// `None` unless the variable is written as an edge.
    pub fn direction(&self) -> Option<Direction> {
        direction(self)
    }
}

impl Path {
    /// The last segment.
    pub fn name_ref(&self) -> Option<NameRef> {
        self.segments().last()
    }

    /// The name, if the path has no `::`.
    pub fn as_single(&self) -> Option<NameRef> {
        self.segments().next().filter(|_| !self.has_separator())
    }

    fn has_separator(&self) -> bool {
        self.token("::").is_some()
    }

    /// Whether the path starts with `::`.
    pub fn is_global(&self) -> bool {
        self.syntax().first_child_or_token().is_some_and(|first| first.as_token().is_some())
    }

    /// The path without blanks, comments and quotes.
    pub fn text(&self) -> String {
        let segments: Vec<_> = self.segments().map(|segment| segment.text().to_owned()).collect();
        format!("{}{}", if self.is_global() { "::" } else { "" }, segments.join("::"))
    }
}

impl Type {
    /// The name, if the type is only one.
    pub fn as_name_ref(&self) -> Option<NameRef> {
        let Type::PathType(ty) = self else { return None };
        ty.path()?.as_single()
    }
}

impl Expr {
    /// The name, if the expression is only one.
    pub fn as_name_ref(&self) -> Option<NameRef> {
        let Expr::PathExpr(expr) = self else { return None };
        expr.path()?.as_single()
    }
}

impl ContainerType {
    pub fn kind(&self) -> ContainerKind {
        match first_token_text(self.syntax()) {
            "set" => ContainerKind::Set,
            "map" => ContainerKind::Map,
            "array" => ContainerKind::Array,
            _ => ContainerKind::Deque,
        }
    }
}

impl Class {
    pub fn kind(&self) -> ClassKind {
        let kind = self.tokens().find_map(|token| match token.text() {
            "node" => Some(ClassKind::Node),
            "edge" => Some(ClassKind::Edge),
            "transient" => Some(ClassKind::Transient),
            "external" => Some(ClassKind::External),
            _ => None,
        });
        kind.unwrap_or(ClassKind::Object)
    }
}

impl ModelOption {
    pub fn kind(&self) -> ModelOptionKind {
        match first_token_text(self.syntax()) {
            "index" => ModelOptionKind::UniqueIndex,
            "object" => ModelOptionKind::UniqueObjects,
            _ if self.token("graph").is_some() => ModelOptionKind::ContainingGraph,
            _ => ModelOptionKind::UniqueElements,
        }
    }
}

impl NestedPattern {
    pub fn kind(&self) -> NestedKind {
        let written = self.tokens().find_map(|token| match token.text() {
            "negative" | "~" => Some(NestedKind::Negative),
            "independent" | "&" => Some(NestedKind::Independent),
            "iterated" => Some(NestedKind::Iterated),
            "multiple" => Some(NestedKind::Multiple),
            "optional" => Some(NestedKind::Optional),
            _ => None,
        });
        written.unwrap_or_else(|| match self.bounds() {
            Some(bounds) if bounds.min().is_some() => NestedKind::Bounded,
            Some(bounds) if bounds.is_plus() => NestedKind::Multiple,
            Some(bounds) if bounds.is_optional() => NestedKind::Optional,
            _ => NestedKind::Iterated,
        })
    }
}

impl Rewrite {
    pub fn is_replace(&self) -> bool {
        matches!(first_token_text(self.syntax()), "replace" | "{-")
    }
}

impl Emit {
    pub fn is_here(&self) -> bool {
        first_token_text(self.syntax()).contains("here")
    }

    pub fn is_debug(&self) -> bool {
        first_token_text(self.syntax()).ends_with("debug")
    }
}

impl Lambda {
    fn params_before<'a>(&self, separator: &'a str) -> impl Iterator<Item = VarDecl> + use<'a> {
        self.params().filter(move |param| {
            let following = param.syntax().siblings_with_tokens(rowan::Direction::Next);
            let mut tokens = following.filter_map(SyntaxElement::into_token);
            tokens
                .find(|token| !token.kind().is_trivia())
                .is_some_and(|token| token.text() == separator)
        })
    }

    /// The value accumulated so far.
    pub fn previous(&self) -> Option<VarDecl> {
        self.params_before(",").next()
    }

    pub fn index(&self) -> Option<VarDecl> {
        let mut params = self.params_before("->");
        params.next().filter(|_| params.next().is_some())
    }

    pub fn element(&self) -> Option<VarDecl> {
        self.params_before("->").last()
    }
}

fn has_inner_brackets(node: &impl AstNode) -> bool {
    node.tokens().filter(|token| token.text() == "[").count() > 1
}

impl QueryExpr {
    pub fn is_multi(&self) -> bool {
        has_inner_brackets(self)
    }
}

impl PrefixedSeq {
    pub fn is_multi(&self) -> bool {
        has_inner_brackets(self)
    }
}

impl RulePrefix {
    /// The sequence that runs for each match.
    pub fn body(&self) -> Option<Seq> {
        AstChildren::new(self.syntax()).nth(1)
    }
}

impl Command {
    /// The text before the sequence, expression or definition, or all of it. It starts where the command starts.
    pub fn head(&self) -> String {
        let tokens = self.syntax().children_with_tokens().map_while(SyntaxElement::into_token);
        tokens.fold(String::new(), |head, token| head + token.text())
    }
}
