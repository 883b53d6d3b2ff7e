//! What valid text parses to.

use expect_test::{Expect, expect};
use graphlet_syntax::ast::{self, Direction, LiteralValue, NestedKind};
use graphlet_syntax::{
    AstNode, Language, NodeOrToken, Parse, SyntaxKind, SyntaxNode, parse, parse_command,
    parse_expression,
};

use crate::{SAMPLES, parse_sequence};

/// A tree on one line. Names and literals are shown as their text.
fn outline(node: &SyntaxNode) -> String {
    use SyntaxKind::{Literal, Name, NameRef, Path, PathExpr, PathType};
    if matches!(node.kind(), Name | NameRef | Path | PathExpr | PathType | Literal) {
        return node.to_string();
    }
    let parts =
        node.children_with_tokens().filter(|child| !child.kind().is_trivia()).map(|child| {
            match child {
                NodeOrToken::Node(node) => outline(&node),
                NodeOrToken::Token(token) => token.to_string(),
            }
        });
    format!("{:?}‹{}›", node.kind(), parts.collect::<Vec<_>>().join(" "))
}

fn valid(parse: Parse) -> SyntaxNode {
    assert_eq!(parse.errors, [], "in {}", parse.syntax());
    parse.syntax()
}

fn check(parser: fn(&str) -> Parse, texts: &[&str], expected: Expect) {
    let trees = texts.iter().flat_map(|text| valid(parser(text)).children());
    // Of `exec`, only the sequence is of interest.
    let sequence = |node: &SyntaxNode| ast::Command::cast(node.clone())?.syntax().last_child();
    let trees = trees.map(|node| sequence(&node).unwrap_or(node));
    expected.assert_eq(&trees.map(|node| outline(&node) + "\n").collect::<String>());
}

fn all_in_rule<N: AstNode>(body: &str) -> Vec<N> {
    valid(parse(&format!("rule r {{ {body} }}"), Language::Rules))
        .descendants()
        .filter_map(N::cast)
        .collect()
}

#[test]
fn samples_are_valid_and_hold_every_kind_of_node() {
    let trees = SAMPLES.map(|(language, text)| valid(parse(text, language)));
    let found: Vec<_> = trees
        .iter()
        .flat_map(|tree| tree.descendants())
        .map(|node| format!("{:?}", node.kind()))
        .collect();
    let generated = include_str!("../../src/ast/generated.rs").split("ast_enums!").next().unwrap();
    let kinds = generated.lines().filter_map(|line| line.strip_prefix("    ")?.split(' ').next());
    let missing: Vec<_> =
        kinds.filter(|kind| *kind != "///" && !found.iter().any(|it| it == kind)).collect();
    assert_eq!(missing, ["ErrorExpr", "ErrorSeq"]);
}

#[test]
fn operators_group_by_precedence_into_flat_chains() {
    check(
        parse_expression,
        &["a - b + c * d", "a || b && c | d \\ e == f in g << 1", "-a.b[0] ? x : y ? 1 : 2"],
        expect![[r#"
            BinaryExpr‹a - b + BinaryExpr‹c * d››
            BinaryExpr‹a || BinaryExpr‹b && BinaryExpr‹c | BinaryExpr‹d \ BinaryExpr‹e == BinaryExpr‹f in BinaryExpr‹g << 1›››››››
            ConditionalExpr‹PrefixExpr‹- IndexExpr‹FieldExpr‹a . b› [ 0 ]›› ? x : ConditionalExpr‹y ? 1 : 2››
        "#]],
    );
    check(
        parse_sequence,
        &["a ;> b <; c || d $& !e* => f"],
        expect![[r#"
        BinarySeq‹RuleCall‹a› SeqOperator‹;>› RuleCall‹b› SeqOperator‹<;› BinarySeq‹RuleCall‹c› SeqOperator‹||› BinarySeq‹RuleCall‹d› SeqOperator‹$ &› ResultAssignSeq‹NotSeq‹! RepeatSeq‹RuleCall‹e› Bounds‹*››› ResultTarget‹=> Target‹f››››››
    "#]],
    );
}

#[test]
fn casts_and_type_arguments_are_told_from_operators() {
    let texts = [
        "(int)-a",
        "(a)-b",
        "(N)::g",
        "(a) in s",
        "f(a.b < c, d > (e))",
        "a.extract<b>()",
        "set < a",
        "set<a>{}",
    ];
    check(
        parse_expression,
        &texts,
        expect![[r#"
        CastExpr‹( int ) PrefixExpr‹- a››
        BinaryExpr‹ParenExpr‹( a )› - b›
        CastExpr‹( N ) ::g›
        BinaryExpr‹ParenExpr‹( a )› in s›
        CallExpr‹f ArgList‹( BinaryExpr‹FieldExpr‹a . b› < c› , BinaryExpr‹d > ParenExpr‹( e )›› )››
        CallExpr‹a . extract GenericArgs‹< b >› ArgList‹( )››
        BinaryExpr‹set < a›
        ContainerExpr‹ContainerType‹set < a >› { }›
    "#]],
    );
}

#[test]
fn older_computations_need_no_braces() {
    check(
        parse_sequence,
        &["n.a = 1", "x in s", "def(x)", "s.clear()", "x = m[k]", "x = true[2]"],
        expect![[r#"
            ComputationSeq‹Block‹AssignStmt‹Target‹FieldExpr‹n . a›› = 1›››
            ComputationSeq‹Block‹ResultStmt‹BinaryExpr‹x in s››››
            ComputationSeq‹Block‹ResultStmt‹CallExpr‹def ArgList‹( x )›››››
            RuleCall‹Receiver‹s .› clear ArgList‹( )››
            AssignSeq‹Target‹x› = IndexExpr‹m [ k ]››
            RepeatSeq‹AssignSeq‹Target‹x› = true› Bounds‹[ 2 ]››
        "#]],
    );
}

#[test]
fn keywords_are_names_where_nothing_else_fits() {
    let names = all_in_rule::<ast::Name>(
        "case:N -def:E-> new:N; iterated:N; var:N; if { new.index > case.count; }",
    );
    assert_eq!(
        names.iter().map(ast::Name::text).collect::<Vec<_>>(),
        ["r", "case", "def", "new", "iterated", "var"]
    );
}

#[test]
fn arrows_give_their_direction() {
    let edges = all_in_rule::<ast::GraphletEdge>("-->; <-e-; <-:E->; - e -; ?--?; !-e->; <-e-!;");
    let found: Vec<_> = edges
        .iter()
        .map(|edge| (edge.direction(), edge.redirects_left(), edge.redirects_right()))
        .collect();
    let plain = [
        Direction::Forward,
        Direction::Backward,
        Direction::Either,
        Direction::Undirected,
        Direction::Arbitrary,
    ];
    assert_eq!(found[..5], plain.map(|direction| (direction, false, false)));
    assert_eq!(found[5..], [(Direction::Forward, true, false), (Direction::Backward, false, true)]);
}

#[test]
fn regular_expressions_are_nested_patterns() {
    use NestedKind::{Bounded, Independent, Iterated, Multiple, Negative, Optional};
    let nested = all_in_rule::<ast::NestedPattern>("(.;)* (.;)+ (.;)? (.;)[2] ~(.;) &(.; | .;)");
    let kinds: Vec<_> = nested.iter().map(ast::NestedPattern::kind).collect();
    assert_eq!(kinds, [Iterated, Multiple, Optional, Bounded, Negative, Independent]);
    let alternatives = all_in_rule::<ast::Alternative>("(.; | .; |) (.;) (.; | .;)*");
    assert_eq!(alternatives.iter().map(|it| it.cases().count()).collect::<Vec<_>>(), [3, 1, 2]);
}

#[test]
fn literals_give_their_values() {
    use LiteralValue::{Bool, Byte, Double, Float, Int, Long, Null, Short};
    let literals = all_in_rule::<ast::Literal>(
        r#"if { f(0x4ey, 2s, 3, 4L, 1.5f, 2e3, .5, true, null, "a\"\n\q"); }"#,
    );
    let text = LiteralValue::String("a\"\n\\q".into());
    let expected = [
        Byte(78),
        Short(2),
        Int(3),
        Long(4),
        Float(1.5),
        Double(2000.0),
        Double(0.5),
        Bool(true),
        Null,
        text,
    ];
    assert_eq!(literals.iter().map(ast::Literal::value).collect::<Vec<_>>(), expected);
}

#[test]
fn a_lambda_tells_its_parameters_apart() {
    let lambda =
        &all_in_rule::<ast::Lambda>("if { a.map<int>{all:T; before:T, at:int -> it:T -> 1}; }")[0];
    let params =
        [lambda.array().unwrap().decl(), lambda.previous(), lambda.index(), lambda.element()];
    assert_eq!(
        params.map(|param| param.unwrap().name().unwrap().text().to_owned()),
        ["all", "before", "at", "it"]
    );
}

#[test]
fn a_script_parses_one_command_at_a_time() {
    let mut rest = "# note\r\n\r\ncd a\\b ;; echo \"x;;y\" # more\nexec r \\\n  & s\nexec = 1";
    let mut commands = Vec::new();
    while !rest.is_empty() {
        let tree = valid(parse_command(rest));
        commands.extend(tree.children().map(|command| outline(&command) + "\n"));
        rest = &rest[tree.text_range().end().into()..];
    }
    expect![[r#"
        Command‹cd a\b›
        Command‹echo "x;;y"›
        Command‹exec BinarySeq‹RuleCall‹r› SeqOperator‹&› RuleCall‹s›››
        Command‹exec = 1›
    "#]]
    .assert_eq(&commands.concat());
}
