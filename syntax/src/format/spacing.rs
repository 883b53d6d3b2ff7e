//! The blank between two tokens of one line.

use crate::SyntaxKind::{self, *};
use crate::SyntaxToken;

/// Nodes whose parts touch each other.
const TIGHT: &[SyntaxKind] = &[
    Path,
    Annotation,
    ContainerType,
    MatchType,
    TypeofType,
    VarDecl,
    InputType,
    ExternalName,
    ConnectionEnd,
    Bounds,
    GraphletNode,
    GraphletEdge,
    ElementDecl,
    CopyOf,
    Exclusion,
    Retype,
    InitList,
    StorageAccess,
    IndexAccess,
    NameAccess,
    UniqueAccess,
    SubpatternUse,
    TotalHom,
    IteratedFiltering,
    ResultStmt,
    ForRange,
    PrefixExpr,
    CastExpr,
    FieldExpr,
    IndexExpr,
    CallExpr,
    GenericArgs,
    Clause,
    ContainerExpr,
    NewExpr,
    ByNameExpr,
    RandomExpr,
    QueryExpr,
    QueryClass,
    Filter,
    FilterClass,
    RuleCall,
    Receiver,
    AllCall,
    Random,
    MultiCall,
    PrefixedSeq,
    SeqOperator,
    NotSeq,
    RepeatSeq,
    ExprSeq,
    ComputationSeq,
    ChoiceSeq,
    SomeSeq,
];

/// Nodes that touch what stands before them.
const SUFFIXES: &[SyntaxKind] = &[ParamList, ArgList, Annotations, ExternalName, Bounds];

/// `holder` is the kind of the smallest node that holds both tokens, and `written` the present blank.
pub(super) fn between<'a>(
    left: &SyntaxToken,
    right: &SyntaxToken,
    holder: SyntaxKind,
    written: &'a str,
) -> &'a str {
    // People align comments and edges, and the words of a command may be anything.
    let is_aligned = holder == Graphlet && right.text().contains('-') && !written.is_empty();
    let is_comment = left.kind() == Comment || right.kind() == Comment;
    let is_words =
        holder == Command && right.parent().is_some_and(|parent| parent.kind() == Command);
    // GrGen.NET does not read `>>` as two brackets everywhere.
    let is_brackets = left.text() == ">" && right.text() == ">" && TIGHT.contains(&holder);
    if is_aligned || is_comment || is_words || is_brackets {
        written
    } else if holder == PrefixExpr
        && left.text() == right.text()
        && matches!(left.text(), "+" | "-")
    {
        // `- -x` is allowed, and `--x` is not.
        if written.is_empty() { "" } else { " " }
    } else if is_spaced(left, right, holder) {
        " "
    } else {
        ""
    }
}

fn is_spaced(left: &SyntaxToken, right: &SyntaxToken, holder: SyntaxKind) -> bool {
    let parent = |token: &SyntaxToken| token.parent().map_or(Error, |parent| parent.kind());
    let is_group = |token: &SyntaxToken| matches!(parent(token), NestedPattern | Alternative);
    if left.kind() != Punct && right.kind() != Punct {
        return true;
    }
    match (left.text(), right.text()) {
        (":", "::") | ("-", "-") | ("~", "~") if holder != GraphletEdge => true,
        (_, "," | ";") | ("{", "}") | ("(", ")") => false,
        (_, "---") if left.text() != "(" => true,
        (",", _) => holder != Random,
        ("=" | "=>", _) | (_, "=" | "=>") => holder != Annotation,
        ("(", _) => is_group(left),
        (_, ")") => is_group(right),
        ("[", _) | (_, "]") => false,
        ("\\", _) if holder == Filter => is_declaration(left),
        ("~" | "&", _) if holder == NestedPattern => false,
        ("{", _) | (_, "}") if holder == Lambda => false,
        ("{", "{") | ("}", "}") if holder == Block => {
            !is_only_result(if left.text() == "{" { left } else { right })
        }
        ("<", _) | (_, "<" | ">") if holder == FilterFunction => false,
        (":", _) | (_, ":") if holder == Attribute => false,
        (_, "\\") if holder == MappingExpr => false,
        _ if holder == VarDecl && left.kind() == Keyword => true,
        _ if TIGHT.contains(&holder) || SUFFIXES.contains(&parent(right)) => false,
        ("if" | "for" | "while" | "switch" | "return" | "case" | "in", "(") => true,
        (_, "(") if left.kind() == Keyword => parent(right) != holder,
        (_, "(") => holder != Constructor,
        _ => true,
    }
}

/// Whether the backslash starts the filters after a pattern.
fn is_declaration(backslash: &SyntaxToken) -> bool {
    backslash
        .parent_ancestors()
        .nth(1)
        .is_some_and(|owner| matches!(owner.kind(), Action | MatchClass | NestedPattern))
}

/// Whether the brace is one of the outer ones of `{{ x }}`.
fn is_only_result(brace: &SyntaxToken) -> bool {
    brace.parent().is_some_and(|block| block.children().map(|child| child.kind()).eq([ResultStmt]))
}
