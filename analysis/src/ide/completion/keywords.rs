//! The keywords and snippets that fit a place, told from the tree alone.

use graphlet_syntax::SyntaxKind::{self, *};
use graphlet_syntax::{Language, SyntaxNode, SyntaxToken};

/// A label, and its snippet if that is more than the label.
pub(super) type Keyword = (&'static str, &'static str);

const MODEL_ITEMS: &[Keyword] = &[
    ("node class", "node class ${1:Name} {\n\t$0\n}"),
    ("edge class", "edge class ${1:Name};"),
    ("undirected edge class", "undirected edge class ${1:Name};"),
    ("class", "class ${1:Name} {\n\t$0\n}"),
    ("transient class", "transient class ${1:Name} {\n\t$0\n}"),
    ("enum", "enum ${1:Name} { $0 }"),
    ("abstract", ""),
    ("const", ""),
];

const MODEL_FILE: &[Keyword] = &[
    ("#using", "#using \"$0\""),
    ("package", "package ${1:Name} {\n\t$0\n}"),
    ("index", "index ${1:name} { $0 }"),
    ("node edge unique", "node edge unique;"),
    ("node edge graph", "node edge graph;"),
    ("object class unique", "object class unique;"),
    ("external", ""),
];

const ROUTINES: &[Keyword] = &[
    ("function", "function ${1:name}($2) : ${3:int} {\n\treturn ($0);\n}"),
    ("procedure", "procedure ${1:name}($2) {\n\t$0\n\treturn;\n}"),
];

const RULE_ITEMS: &[Keyword] = &[
    ("rule", "rule ${1:name} {\n\t$2\n\n\tmodify {\n\t\t$0\n\t}\n}"),
    ("test", "test ${1:name} {\n\t$0\n}"),
    ("pattern", "pattern ${1:Name}($2) {\n\t$0\n}"),
    ("sequence", "sequence ${1:name} {\n\t$0\n}"),
    ("filter", "filter ${1:name}<$2> {\n\t$0\n}"),
    ("match class", "match class ${1:Name} {\n\t$0\n}"),
];

const RULE_MODIFIERS: &[Keyword] =
    &[("exact", ""), ("induced", ""), ("dpo", ""), ("dangling", ""), ("identification", "")];

const RULE_FILE: &[Keyword] = &[
    ("#using", "#using \"$0\""),
    ("#include", "#include \"$0\""),
    ("package", "package ${1:Name} {\n\t$0\n}"),
    ("var", "var ::${1:name}:$0;"),
    ("ref", "ref ::${1:name}:$0;"),
    ("external", ""),
];

const DEF: &[Keyword] =
    &[("def", ""), ("def var", "def var ${1:name}:$0;"), ("def ref", "def ref ${1:name}:$0;")];

const PATTERN: &[Keyword] = &[
    ("if", "if { $0; }"),
    ("negative", "negative {\n\t$0\n}"),
    ("independent", "independent {\n\t$0\n}"),
    ("iterated", "iterated {\n\t$0\n}"),
    ("multiple", "multiple {\n\t$0\n}"),
    ("optional", "optional {\n\t$0\n}"),
    ("alternative", "alternative {\n\t${1:First} {\n\t\t$2\n\t}\n\t${3:Second} {\n\t\t$0\n\t}\n}"),
    ("hom", "hom($0);"),
    ("exact", "exact($0);"),
    ("induced", "induced($0);"),
    ("yield", "yield {\n\t$0\n}"),
];

const REWRITE_PARTS: &[Keyword] =
    &[("modify", "modify {\n\t$0\n}"), ("replace", "replace {\n\t$0\n}")];

const RETURN: &[Keyword] = &[("return", "return ($0);")];

const REWRITE: &[Keyword] = &[
    ("eval", "eval {\n\t$0\n}"),
    ("delete", "delete($0);"),
    ("emit", "emit($0);"),
    ("exec", "exec($0);"),
    ("evalhere", "evalhere {\n\t$0\n}"),
    ("emithere", "emithere($0);"),
    ("emitdebug", "emitdebug($0);"),
];

const STATEMENTS: &[Keyword] = &[
    ("if", "if ($1) {\n\t$0\n}"),
    ("for", "for (${1:item}:${2:Node} in $3) {\n\t$0\n}"),
    ("while", "while ($1) {\n\t$0\n}"),
    ("do", "do {\n\t$0\n} while ($1)"),
    ("switch", "switch ($1) {\n\tcase $2 {\n\t\t$0\n\t}\n}"),
    ("exec", "exec($0);"),
    ("lock", "lock($1) {\n\t$0\n}"),
];

const JUMPS: &[Keyword] = &[("break", "break;"), ("continue", "continue;")];

const CONTAINER_TYPES: &[Keyword] =
    &[("set", "set<$0>"), ("map", "map<$1, $0>"), ("array", "array<$0>"), ("deque", "deque<$0>")];

const VALUES: &[Keyword] = &[
    ("true", ""),
    ("false", ""),
    ("null", ""),
    ("new", ""),
    ("set", "set<$1>{$0}"),
    ("map", "map<$1, $2>{$0}"),
    ("array", "array<$1>[$0]"),
    ("deque", "deque<$1>[$0]"),
];

const SEQUENCES: &[Keyword] = &[
    ("true", ""),
    ("false", ""),
    ("if", "if { $1; $0 }"),
    ("for", "for { ${1:item}:${2:Node} in $3; $0 }"),
    ("count", "count[$1] => $0"),
    ("in", "in $1 { $0 }"),
    ("parallel", "parallel in $1 { $0 }"),
    ("lock", "lock($1) { $0 }"),
];

const ELEMENT_TYPES: &[Keyword] =
    &[("typeof", "typeof($0)"), ("copy", "copy<$0>"), ("clone", "clone<$0>")];

const INDEX_ACCESSES: &[Keyword] = &[
    ("ascending", "ascending($0)"),
    ("descending", "descending($0)"),
    ("multiple", "multiple($0)"),
    ("unique", "unique[$0]"),
];

const ANNOTATIONS: &[Keyword] = &[
    ("prio", "prio=$0"),
    ("maybeDeleted", ""),
    ("parallelize", "parallelize=$0"),
    ("validityCheck", "validityCheck=false"),
];

/// The keywords that could stand in place of `word`.
pub(super) fn at(word: &SyntaxToken, language: Language) -> Vec<Keyword> {
    let start = word.text_range().start();
    let starts_here =
        |node: &SyntaxNode| node.parent().is_some() && node.text_range().start() == start;
    let kinds: Vec<_> =
        word.parent_ancestors().take_while(starts_here).map(|node| node.kind()).collect();
    let outer: Vec<_> = word.parent_ancestors().skip(kinds.len()).map(|node| node.kind()).collect();
    let is_within = |wanted: &[SyntaxKind]| outer.iter().any(|kind| wanted.contains(kind));
    let only_if = |condition: bool, keywords| if condition { keywords } else { &[][..] };
    let previous = previous_token(word);

    let lists: &[&[Keyword]] = match (&kinds[..], &outer[..]) {
        _ if kinds.contains(&Error) || outer.first() == Some(&Error) => {
            return after_error(word, previous, language);
        }
        ([NameRef, GraphletNode, Graphlet], [Pattern, owner, ..]) => &[
            only_if(*owner != MatchClass, PATTERN),
            DEF,
            only_if(*owner != MatchClass, REWRITE_PARTS),
            only_if(*owner == Action, RETURN),
        ],
        ([NameRef, GraphletNode, Graphlet], [Rewrite, _, owner, ..]) => {
            &[REWRITE, DEF, only_if(*owner == Action, RETURN)]
        }
        ([NameRef, Path, PathExpr, .., ExprStmt | AssignStmt], [Block, ComputationSeq, ..]) => {
            &[&[("yield", "")]]
        }
        ([NameRef, Path, PathExpr, .., ExprStmt | AssignStmt], [Block, ..]) => &[
            DEF,
            STATEMENTS,
            only_if(is_within(&[EvalBlock]), &[("yield", "")]),
            only_if(is_within(&[Function, FilterFunction]), RETURN),
            only_if(is_within(&[ForStmt, WhileStmt, DoWhileStmt]), JUMPS),
            only_if(
                previous.is_some_and(|token| ends_branch(&token)),
                &[("else", "else {\n\t$0\n}")],
            ),
        ],
        ([NameRef, Path, PathExpr], [StorageAccess, ..]) => &[INDEX_ACCESSES],
        ([NameRef, Path, PathExpr, ..], [holder, ..]) if !matches!(holder, Target | Index) => {
            &[VALUES, only_if(language != Language::Model, &[("this", "")])]
        }
        ([NameRef, Path, PathType], [ElementDecl, ..]) => &[ELEMENT_TYPES],
        ([NameRef, Path, PathType], [VarDecl | ReturnTypes | Attribute, ..]) => {
            &[CONTAINER_TYPES, only_if(language != Language::Model, &[("match", "match<$0>")])]
        }
        ([NameRef, Path], [MatchType | FilterFunction, ..]) => {
            &[only_if(previous.is_some_and(|token| token.text() == "<"), &[("class", "")])]
        }
        ([NameRef, Path, RuleCall, ..], [holder, ..])
            if !matches!(holder, AllCall | MultiCall | QueryExpr | SomeSeq) =>
        {
            &[SEQUENCES]
        }
        ([NameRef, Path, ConnectionEnd, Connection], _) => &[&[("copy extends", "")]],
        ([NameRef, Annotation], _) => &[ANNOTATIONS],
        ([Name, Attribute], _) => &[ROUTINES, &[("const", "")]],
        ([Name, VarDecl], [ParamList, ..]) => &[&[("var", ""), ("ref", ""), ("def", "")]],
        ([Name], [VarDecl, ..]) if previous.is_some_and(|token| token.text() == "def") => {
            &[&[("var", ""), ("ref", "")]]
        }
        _ => &[],
    };
    lists.concat()
}

/// A word that starts a declaration or continues its heading is one that the parser has skipped.
fn after_error(
    word: &SyntaxToken,
    previous: Option<SyntaxToken>,
    language: Language,
) -> Vec<Keyword> {
    let Some(holder) = word.parent_ancestors().find(|node| node.kind() != Error) else {
        return Vec::new();
    };
    let has = |text: &str| {
        holder
            .children_with_tokens()
            .any(|child| child.as_token().is_some_and(|it| it.text() == text))
    };
    let owner = holder.parent().map(|parent| parent.kind());
    let follows_heading = previous.is_none_or(|token| token.text() != "{")
        && word.parent().is_some_and(|it| it.prev_sibling().is_none());
    let lists: &[&[Keyword]] = match (holder.kind(), language) {
        (SourceFile, Language::Model) => &[MODEL_ITEMS, MODEL_FILE],
        (Package, Language::Model) => &[MODEL_ITEMS],
        (SourceFile, _) => &[RULE_ITEMS, ROUTINES, RULE_MODIFIERS, RULE_FILE],
        (Package, _) => &[RULE_ITEMS, ROUTINES, RULE_MODIFIERS],
        (Class, _) if has("edge") => &[&[("extends", ""), ("connect", "")]],
        (Class, _) => &[&[("extends", "")]],
        (Pattern, _) if follows_heading && owner == Some(Action) => &[&[("implements", "")]],
        (Pattern, _) if follows_heading && owner == Some(Subpattern) => {
            &[&[("modify", "modify($0)"), ("replace", "replace($0)")]]
        }
        (SwitchStmt, _) => &[&[("case", "case $1 {\n\t$0\n}"), ("else", "else {\n\t$0\n}")]],
        _ => &[],
    };
    lists.concat()
}

fn ends_branch(token: &SyntaxToken) -> bool {
    token.text() == "}"
        && token.parent_ancestors().nth(1).is_some_and(|owner| owner.kind() == IfBranch)
}

/// `prev_token` gives up at an empty node, which broken code is full of.
fn previous_token(word: &SyntaxToken) -> Option<SyntaxToken> {
    let root = word.parent_ancestors().last()?;
    let before = |token: &SyntaxToken| {
        let start = token.text_range().start();
        root.token_at_offset(start).left_biased().filter(|_| start > 0.into())
    };
    std::iter::successors(before(word), before).find(|token| !token.kind().is_trivia())
}
