//! Rules, tests and subpatterns as a whole: parameters, modifiers and results.

use graphlet_syntax::{AstNode, SyntaxNode, ast};
use text_size::TextRange;

use super::elements::ElementKind;
use super::left::{element, priority};
use super::right::{Demand, Losses};
use super::{Frame, PatternCx, Role, Side, keyword_range};
use crate::body::{BodyFacts, Region};
use crate::clauses::annotations;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::*;
use crate::ir::{
    Binding, Expr, LocalId, MatchType, Pattern, PatternEdge, PatternOwner, Rule, RuleId,
    Subpattern, SubpatternId, Type,
};
use crate::scope::{MatchShape, PatternShapes, Scope};

/// A checked left side.
struct Left {
    params: Vec<LocalId>,
    outputs: Vec<LocalId>,
    pattern: Pattern,
    /// `None` if the text has no pattern.
    frame: Option<Frame>,
    shapes: PatternShapes,
}

/// The members of the matches of a rule or subpattern, for which its left side is enough.
pub(crate) fn shapes(
    scope: Scope,
    package: Option<&str>,
    owner: PatternOwner,
    item: &SyntaxNode,
) -> PatternShapes {
    PatternCx::new(scope, package, Some(owner)).left(item).shapes
}

pub(crate) fn rule(
    scope: Scope,
    package: Option<&str>,
    id: RuleId,
    syntax: &ast::Action,
) -> (Rule, PatternShapes, BodyFacts) {
    let mut this = PatternCx::new(scope, package, Some(PatternOwner::Rule(id)));
    let types = syntax.return_types().into_iter().flat_map(|list| list.types());
    let types: Vec<_> = types.map(|ty| this.cx.ty(Some(ty))).collect();
    this.check_modifiers(syntax);
    let Left { params, outputs, mut pattern, frame, shapes } = this.left(syntax.syntax());
    if let Some(&output) = outputs.first() {
        this.report(
            DEF_MISUSE,
            this.cx.local(output).loc,
            "only a subpattern can have `def` parameters",
        );
    }
    let implements = this.implements(syntax, &shapes.own);
    this.apply_pattern_modifiers(syntax, &mut pattern);

    let mut returns = Vec::new();
    let mut deleted = Vec::new();
    if let Some(frame) = frame {
        let head = frame.head;
        let demand = if syntax.is_test() { Demand::NoRewrite(head) } else { Demand::Nothing };
        this.right_side(frame, &mut pattern, demand, !syntax.is_test(), |this, pattern, losses| {
            returns = this.returns(syntax, head, &types, pattern, losses);
            deleted
                .extend(pattern.elements().map(|it| it.local).filter(|&it| losses.is_deleted(it)));
        });
    }
    this.apply_rule_modifiers(syntax, &deleted, &mut pattern);
    let (locals, facts) = this.cx.finish();
    let annotations = annotations(syntax.annotations());
    (Rule { locals, params, pattern, returns, implements, annotations }, shapes, facts)
}

pub(crate) fn subpattern(
    scope: Scope,
    package: Option<&str>,
    id: SubpatternId,
    syntax: &ast::Subpattern,
) -> (Subpattern, PatternShapes, BodyFacts) {
    let mut this = PatternCx::new(scope, package, Some(PatternOwner::Subpattern(id)));
    let Left { params, outputs, mut pattern, frame, shapes } = this.left(syntax.syntax());
    let (mut rewrite_params, mut rewrite_outputs) = (Vec::new(), Vec::new());
    if let Some(mut frame) = frame {
        this.cx.reopen_scope(frame.names);
        for decl in syntax
            .rewrite_params()
            .and_then(|it| it.param_list())
            .iter()
            .flat_map(ast::ParamList::params)
        {
            match decl.is_def() {
                true => rewrite_outputs.push(this.declare_variable(&decl, Role::Def(Side::Right))),
                false => rewrite_params.push(this.declare_variable(&decl, Role::RewriteParam)),
            }
            if decl.direction().is_some() {
                let message = "an edge cannot be a rewrite parameter, since edges are created after subpatterns are rewritten";
                this.report(MISPLACED_CONSTRUCT, decl.range(), message);
            }
        }
        frame.names = this.cx.pop_scope();
        return_statements(&frame.syntax)
            .for_each(|(statement, _)| this.misplaced_return(&statement));
        let is_implied = frame.rewrites();
        this.right_side(frame, &mut pattern, Demand::Nothing, is_implied, |_, _, _| {});
    }
    let (locals, facts) = this.cx.finish();
    (
        Subpattern { locals, params, outputs, rewrite_params, rewrite_outputs, pattern },
        shapes,
        facts,
    )
}

/// Each with whether it stands in the rewrite part.
fn return_statements(
    pattern: &ast::Pattern,
) -> impl Iterator<Item = (ast::ReturnStmt, bool)> + use<> {
    let left = pattern.syntax().children().map(|node| (node, false));
    let right = pattern
        .rewrite()
        .into_iter()
        .flat_map(|part| part.syntax().children())
        .map(|node| (node, true));
    left.chain(right).filter_map(|(node, is_right)| Some((ast::ReturnStmt::cast(node)?, is_right)))
}

impl PatternCx<'_> {
    /// The parameters and the left side of a rule or subpattern.
    fn left(&mut self, item: &SyntaxNode) -> Left {
        let name = item.children().find_map(ast::Name::cast);
        let head = name.as_ref().map_or(TextRange::default(), AstNode::range);
        let syntax = item.children().find_map(ast::Pattern::cast);
        let mut pattern = Pattern {
            name: name.map(|name| name.text().into()).unwrap_or_default(),
            loc: syntax.as_ref().map_or(head, AstNode::range),
            head,
            ..Pattern::default()
        };
        self.cx.push_pattern_scope();
        let (mut params, mut outputs) = (Vec::new(), Vec::new());
        for decl in
            item.children().find_map(ast::ParamList::cast).iter().flat_map(ast::ParamList::params)
        {
            match decl.is_def() {
                true => outputs.push(self.declare_variable(&decl, Role::Def(Side::Left))),
                false => params.push(self.parameter(&decl, &mut pattern)),
            }
        }
        let frame = syntax.map(|syntax| self.left_side(syntax, head, &mut pattern));
        let members = self.members(&[params.as_slice(), outputs.as_slice()].concat(), &pattern);
        let own = match self.owner {
            Some(PatternOwner::Rule(id)) => self.shape(
                &MatchType::Rule(id),
                members,
                item.children().filter_map(ast::Filter::cast),
            ),
            _ => MatchShape { members, filters: Vec::new() },
        };
        let shapes = PatternShapes { own, iterateds: std::mem::take(&mut self.iterated_shapes) };
        Left { params, outputs, pattern, frame, shapes }
    }

    fn parameter(&mut self, decl: &ast::VarDecl, pattern: &mut Pattern) -> LocalId {
        let local = self.declare_variable(decl, Role::Matched);
        self.parameters.insert(local);
        let ty = self.type_of(local);
        let input = decl.input_type();
        let Some(kind) = ElementKind::of(&ty) else {
            if let Some(input) = input.filter(|_| ty != Type::Error) {
                self.report(
                    MISPLACED_CONSTRUCT,
                    input.range(),
                    "only a node or an edge can accept a wider type or `null`",
                );
            }
            return local;
        };
        if let Some(written) = input.as_ref().and_then(ast::InputType::ty) {
            let class = self
                .class_of_kind(&written, kind)
                .map(|class| self.cx.scope.model.class_type(class));
            if let Some(accepted) = class.filter(|accepted| !self.cx.is_subtype(&ty, accepted)) {
                let message = format!(
                    "`{}` is no superclass of `{}`",
                    self.cx.show(&accepted),
                    self.cx.show(&ty)
                );
                self.report(NO_EFFECT, written.range(), message);
            }
        }
        let nullable = input.is_some_and(|input| input.is_nullable());
        let mut element = element(local, Binding::Parameter { nullable }, decl.range());
        element.priority = priority(decl.annotations());
        if let Some(exclusion) = decl.exclusion() {
            self.exclude(&exclusion, kind, &mut element);
        }
        match kind {
            ElementKind::Node => pattern.nodes.push(element),
            ElementKind::Edge => pattern.edges.push(PatternEdge {
                element,
                source: None,
                target: None,
                either_way: false,
            }),
        }
        local
    }

    fn check_modifiers(&mut self, syntax: &ast::Action) {
        let mut seen = Vec::new();
        for token in syntax.tokens().take_while(|token| !matches!(token.text(), "rule" | "test")) {
            let (word, range) = (token.text(), token.text_range());
            let meanings = match word {
                "dpo" => vec!["dangling", "identification"],
                _ => ["exact", "induced", "dangling", "identification"]
                    .into_iter()
                    .filter(|&it| it == word)
                    .collect(),
            };
            if meanings.iter().any(|meaning| seen.contains(meaning)) {
                self.report(
                    INVALID_MODIFIER,
                    range,
                    format!("`{word}` repeats an earlier modifier"),
                );
            } else if syntax.is_test() && !matches!(word, "exact" | "induced") {
                self.report(
                    INVALID_MODIFIER,
                    range,
                    format!("`{word}` is about deletions, so a test cannot have it"),
                );
            }
            seen.extend(meanings);
        }
        self.identifies = seen.contains(&"identification");
    }

    fn apply_pattern_modifiers(&mut self, syntax: &ast::Action, pattern: &mut Pattern) {
        let nodes: Vec<_> = pattern.nodes.iter().map(|node| node.local).collect();
        if let Some(token) = syntax.token("exact") {
            nodes.iter().for_each(|&node| self.make_exact(node, token.text_range(), pattern));
        }
        if syntax.is_induced() {
            pattern.induced = vec![nodes];
        }
    }

    fn apply_rule_modifiers(
        &mut self,
        syntax: &ast::Action,
        deleted: &[LocalId],
        pattern: &mut Pattern,
    ) {
        if let Some(token) = syntax.token("dpo").or_else(|| syntax.token("dangling")) {
            for &node in deleted.iter().filter(|&&it| !self.is_edge(it)).collect::<Vec<_>>() {
                self.make_exact(node, token.text_range(), pattern);
            }
        }
        if self.identifies {
            let (all, kept) = (pattern.homomorphic.clone(), |&(a, b): &(LocalId, LocalId)| {
                deleted.contains(&a) == deleted.contains(&b)
            });
            pattern.for_each_mut(&mut |part| {
                part.homomorphic.retain(|pair| !all.contains(pair) || kept(pair))
            });
        }
    }

    fn returns(
        &mut self,
        syntax: &ast::Action,
        head: TextRange,
        types: &[Type],
        pattern: &Pattern,
        losses: &Losses,
    ) -> Vec<Expr> {
        let mut values = None;
        let mut is_written = false;
        for (statement, is_right) in syntax.pattern().iter().flat_map(return_statements) {
            let keyword = keyword_range(&statement);
            is_written = true;
            if !is_right && !syntax.is_test() {
                self.report(INVALID_RETURN, keyword, "a rule returns from its rewrite part");
            } else if values.is_some() {
                self.report(INVALID_RETURN, keyword, "there is an earlier `return`");
            } else {
                values = Some(
                    self.cx.with_region(Region::Eval, |cx| cx.returned_values(&statement, types)),
                );
                self.check_returned_elements(&statement, types, pattern, losses);
            }
        }
        if let Some(list) = syntax.return_types().filter(|_| !is_written && !types.is_empty()) {
            let message = format!("`{}` has results, but no `return`", pattern.name);
            self.cx.report(
                Diagnostic::new(INVALID_RETURN, head, message).label(list.range(), "declared here"),
            );
        }
        values.unwrap_or_default()
    }

    fn check_returned_elements(
        &mut self,
        statement: &ast::ReturnStmt,
        types: &[Type],
        pattern: &Pattern,
        losses: &Losses,
    ) {
        let Some(rewrite) = &pattern.rewrite else { return };
        self.refuse_deleted(statement.syntax(), "returned", true, pattern, rewrite, losses);
        for (value, ty) in statement.values().zip(types) {
            let Some(local) = value.as_name_ref().and_then(|name| self.cx.find_local(name.text()))
            else {
                continue;
            };
            if let Some(new) = self.retyped_as(local, losses) {
                self.report_retyped(local, new, value.range());
                continue;
            }
            let mut twins = pattern
                .homomorphic_with(local)
                .filter_map(|twin| Some((twin, self.retyped_as(twin, losses)?)));
            if let Some((twin, new)) =
                twins.find(|&(_, new)| !self.cx.is_subtype(&self.type_of(new), ty))
            {
                let (found, expected) = (self.cx.show(&self.type_of(new)), self.cx.show(ty));
                let message = format!(
                    "{} can be {}, which becomes `{found}`, but the result is `{expected}`",
                    self.spelt(local),
                    self.spelt(twin)
                );
                let retyping = self.cx.local(new).loc;
                self.cx.report(
                    Diagnostic::new(INVALID_RETURN, value.range(), message)
                        .label(retyping, "retyped here"),
                );
            }
        }
    }
}
