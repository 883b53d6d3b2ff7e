//! Operators: their spelling, precedence and place in the tree.

use super::{
    AssignStmt, AstChildren, AstNode, BinaryExpr, BinarySeq, ChoiceSeq, Expr, IndexBound,
    PrefixExpr, Seq, SeqOperator,
};
use crate::SyntaxToken;

macro_rules! operators {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum $name {
            $(#[doc = concat!("`", $text, "`")] $variant,)*
        }

        impl $name {
            pub fn text(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }

            pub(crate) fn from_text(text: &str) -> Option<Self> {
                match text {
                    $($text => Some(Self::$variant),)*
                    _ => None,
                }
            }

            fn find(node: &impl AstNode) -> Option<Self> {
                node.tokens().find_map(|token| Self::from_text(token.text()))
            }
        }
    };
}

operators! {
    PrefixOp { Not = "!", BitNot = "~", Neg = "-", Plus = "+" }
}

operators! {
    BinaryOp {
        LazyOr = "||", LazyAnd = "&&", Or = "|", Xor = "^", And = "&", Except = "\\",
        Eq = "==", Ne = "!=", StructuralEq = "~~", Lt = "<", Le = "<=", Gt = ">", Ge = ">=", In = "in",
        Shl = "<<", Shr = ">>", UnsignedShr = ">>>", Add = "+", Sub = "-", Mul = "*", Div = "/", Rem = "%",
    }
}

operators! {
    AssignOp { Assign = "=", Or = "|=", And = "&=", Except = "\\=", Add = "+=" }
}

operators! {
    /// A binary operator of sequences.
    SeqOp { ThenLeft = "<;", ThenRight = ";>", LazyOr = "||", LazyAnd = "&&", Or = "|", Xor = "^", And = "&" }
}

impl PrefixExpr {
    pub fn op(&self) -> Option<PrefixOp> {
        PrefixOp::find(self)
    }
}

impl BinaryExpr {
    pub fn first(&self) -> Option<Expr> {
        self.operands().next()
    }

    /// Each operator, its token, and the operand to its right.
    pub fn rest(&self) -> impl Iterator<Item = (BinaryOp, SyntaxToken, Expr)> + use<> {
        let operators =
            self.tokens().filter_map(|token| Some((BinaryOp::from_text(token.text())?, token)));
        operators.zip(self.operands().skip(1)).map(|((op, token), operand)| (op, token, operand))
    }
}

impl IndexBound {
    pub fn op(&self) -> Option<BinaryOp> {
        BinaryOp::find(self)
    }
}

impl AssignStmt {
    pub fn op(&self) -> AssignOp {
        AssignOp::find(self).unwrap_or(AssignOp::Assign)
    }
}

impl BinarySeq {
    pub fn first(&self) -> Option<Seq> {
        self.operands().next()
    }

    /// Each operator and the operand to its right.
    pub fn rest(
        &self,
    ) -> std::iter::Zip<AstChildren<SeqOperator>, std::iter::Skip<AstChildren<Seq>>> {
        self.operators().zip(self.operands().skip(1))
    }
}

impl SeqOperator {
    pub fn op(&self) -> SeqOp {
        SeqOp::find(self).unwrap_or(SeqOp::ThenRight)
    }
}

impl ChoiceSeq {
    /// `None` for the weighted choice.
    pub fn op(&self) -> Option<SeqOp> {
        SeqOp::find(self)
    }
}
