//! Generates the typed tree from `grgen.ungram`. Run with `UPDATE_EXPECT=1` after editing the grammar.

use std::fmt::Write;

use expect_test::expect_file;
use ungrammar::{Grammar, Rule};

const GRAMMAR: &str = include_str!("../../grgen.ungram");

#[test]
fn generated_tree_is_fresh() {
    expect_file!["../../src/ast/generated.rs"].assert_eq(&generate());
}

fn generate() -> String {
    let grammar: Grammar = GRAMMAR.parse().expect("the grammar is well-formed");
    let mut nodes: Vec<_> = grammar.iter().map(|node| &grammar[node]).collect();
    nodes.sort_by_key(|node| definition_offset(&node.name));
    let (mut structs, mut enums) = (String::new(), String::new());
    for node in nodes {
        let (name, docs) = (&node.name, docs(&node.name));
        if let Some(variants) = variants(&grammar, &node.rule) {
            writeln!(enums, "{docs}    {name} {{ {} }}", variants.join(", ")).unwrap();
        } else {
            let mut fields = Fields { grammar: &grammar, lines: Vec::new(), types: Vec::new() };
            fields.collect(&node.rule, None, false);
            let padding = if fields.lines.is_empty() { "" } else { " " };
            writeln!(structs, "{docs}    {name} {{{padding}{}{padding}}}", fields.lines.join(", "))
                .unwrap();
        }
    }
    format!(
        "//! Generated from `grgen.ungram` by `tests/it/codegen.rs`. Do not edit.\n\n\
         ast_nodes! {{\n{structs}}}\n\nast_enums! {{\n{enums}}}\n"
    )
}

fn definition_offset(name: &str) -> usize {
    GRAMMAR.find(&format!("\n{name} =")).expect("each rule starts a line")
}

/// The comment lines directly above a rule.
fn docs(name: &str) -> String {
    let above = GRAMMAR[..definition_offset(name)].rsplit('\n');
    let comments: Vec<_> = above.map_while(|line| line.strip_prefix("//")).collect();
    comments.iter().rev().map(|line| format!("    ///{line}\n")).collect()
}

fn variants<'g>(grammar: &'g Grammar, rule: &Rule) -> Option<Vec<&'g str>> {
    let Rule::Alt(choices) = rule else { return None };
    let name = |choice: &Rule| match choice {
        Rule::Node(node) => Some(grammar[*node].name.as_str()),
        _ => None,
    };
    choices.iter().map(name).collect()
}

struct Fields<'g> {
    grammar: &'g Grammar,
    lines: Vec<String>,
    types: Vec<&'g str>,
}

impl Fields<'_> {
    fn collect(&mut self, rule: &Rule, label: Option<&str>, many: bool) {
        match rule {
            Rule::Labeled { label, rule } => self.collect(rule, Some(label), many),
            Rule::Seq(rules) | Rule::Alt(rules) => {
                rules.iter().for_each(|rule| self.collect(rule, None, many))
            }
            Rule::Opt(rule) => self.collect(rule, label, many),
            Rule::Rep(rule) => self.collect(rule, label, true),
            Rule::Token(token) => {
                let Some(label) = label else { return };
                let accessor = if label.starts_with("is_") { "flag" } else { "token" };
                self.lines.push(format!("{label}: {accessor}({:?})", self.grammar[*token].name));
            }
            Rule::Node(node) => {
                let ty = self.grammar[*node].name.as_str();
                let name = label.map_or_else(|| snake_case(ty), str::to_owned);
                let position = self.types.iter().filter(|earlier| **earlier == ty).count();
                self.types.push(ty);
                self.lines.push(match (many, position) {
                    (true, _) => format!("{name}: many({ty})"),
                    (false, 0) => format!("{name}: one({ty})"),
                    (false, _) => format!("{name}: nth({ty}, {position})"),
                });
            }
        }
    }
}

fn snake_case(name: &str) -> String {
    let mut result = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && !result.is_empty() {
            result.push('_');
        }
        result.push(letter.to_ascii_lowercase());
    }
    result
}
