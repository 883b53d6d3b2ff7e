//! The sequence, expression or definition at the end of a command.

use std::sync::Arc;

use graphlet_syntax::{AstNode, ast, parse_command};

use super::check::{Checked, Context};
use super::commands::Embedded;
use super::lines::Line;
use crate::body::{BodyCx, BodyFacts};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::files::SYNTAX;
use crate::diagnostics::codes::script::{INVALID_COMMAND, SEQUENCE_REDEFINED};
use crate::ir::{
    Command, DebugCommand, ExprBody, Loc, Name, SequenceBody, SequenceKind, Type, Validation, Watch,
};
use crate::scope::{Definition, Namespace, Param, Signature};
use crate::sequence;

pub(super) fn check(embedded: Embedded, line: &Line, context: &mut Context, checked: &mut Checked) {
    let parse = parse_command(line.text);
    let command = parse.commands().next();
    let lowered = command.and_then(|command| lower(embedded, &command, context, checked));
    if !parse.errors.is_empty() {
        // The parser had to guess, and what follows from its guess is not worth a message.
        let errors = parse.errors.iter().take(1);
        checked.facts.diagnostics =
            errors.map(|it| Diagnostic::new(SYNTAX, it.range, &it.message)).collect();
    }
    checked.facts.diagnostics.sort_by_key(|found| found.range.start());
    if checked.facts.diagnostics.iter().any(Diagnostic::is_error) {
        return;
    }
    if let Some(signature) = checked.declared.take() {
        context.declare(signature);
    }
    if lowered.is_none() {
        let whole = Loc::up_to(line.range().len());
        checked.facts.diagnostics.push(Diagnostic::new(
            SYNTAX,
            whole,
            "the command is not complete",
        ));
    }
    checked.command = lowered;
}

fn lower(
    embedded: Embedded,
    command: &ast::Command,
    context: &Context,
    checked: &mut Checked,
) -> Option<Command> {
    let facts = &mut checked.facts;
    let mut cx = BodyCx::for_script(context.compiled.scope());
    Some(match embedded {
        Embedded::Exec { debug } => Command::Exec { code: sequence(cx, command, facts)?, debug },
        Embedded::Validate { exit_on_failure } => {
            let check = Validation::Sequence(sequence(cx, command, facts)?);
            Command::Validate { check, exit_on_failure }
        }
        Embedded::Eval { debug } => Command::Eval { code: expression(cx, command, facts)?, debug },
        Embedded::If => Command::If(expression(cx, command, facts)?),
        Embedded::Watch(watch) => {
            cx.declare_this(Type::Dynamic, Loc::default());
            let condition = Some(expression(cx, command, facts)?);
            Command::Debug(DebugCommand::Watch(Watch { condition, ..watch }))
        }
        Embedded::Why => {
            let SequenceBody { locals, sequence } = *sequence(cx, command, facts)?;
            let SequenceKind::Rule(application) = &sequence.kind else {
                if !facts.diagnostics.iter().any(Diagnostic::is_error) {
                    let message = "expected one rule or test, with its arguments";
                    facts.diagnostics.push(Diagnostic::new(INVALID_COMMAND, sequence.loc, message));
                }
                return None;
            };
            Command::WhyNoMatch {
                rule: application.call.rule,
                args: application.call.args.clone(),
                locals,
            }
        }
        Embedded::Define => define(&command.sequence_def()?, context, checked)?,
    })
}

fn sequence(
    mut cx: BodyCx,
    command: &ast::Command,
    all: &mut BodyFacts,
) -> Option<Box<SequenceBody>> {
    let sequence = cx.exec(&command.seq()?);
    let (locals, facts) = cx.finish();
    take_over(all, facts);
    Some(Box::new(SequenceBody { locals, sequence }))
}

fn expression(
    mut cx: BodyCx,
    command: &ast::Command,
    all: &mut BodyFacts,
) -> Option<Box<ExprBody>> {
    let expr = cx.expr(Some(command.expr()?));
    let (locals, facts) = cx.finish();
    take_over(all, facts);
    Some(Box::new(ExprBody { locals, expr }))
}

/// Keeps the references that the words before the code have made.
fn take_over(all: &mut BodyFacts, facts: BodyFacts) {
    let earlier = std::mem::replace(all, facts);
    all.references.extend(earlier.references);
}

fn define(node: &ast::SequenceDef, context: &Context, checked: &mut Checked) -> Option<Command> {
    let name = node.name()?;
    let signature = signature(node, name.text(), context);
    if let Some(message) = clash(&signature, context) {
        checked.facts.diagnostics.push(Diagnostic::new(SEQUENCE_REDEFINED, name.range(), message));
        return None;
    }
    // The body may call its own sequence.
    let mut inner = context.clone();
    let id = inner.declare(signature.clone());
    let (definition, facts) =
        sequence::definition(BodyCx::for_script(inner.compiled.scope()), node);
    take_over(&mut checked.facts, facts);
    checked.facts.references.push((name.range(), Definition::Sequence(id)));
    checked.declared = Some(signature);
    Some(Command::Define { id, name: name.text().into(), definition: definition.into() })
}

/// Faults in its types are reported when the body is checked.
fn signature(node: &ast::SequenceDef, name: &str, context: &Context) -> Signature {
    let mut cx = BodyCx::for_script(context.compiled.scope());
    let mut param = |decl: ast::VarDecl| Param {
        name: decl.name().map_or(Name::default(), |name| name.text().into()),
        ty: cx.var_type(&decl),
    };
    let params =
        node.param_list().iter().flat_map(ast::ParamList::params).map(&mut param).collect();
    let outputs = node.out_params().into_iter().flat_map(|outputs| outputs.params());
    Signature { name: name.into(), params, returns: outputs.map(|decl| param(decl).ty).collect() }
}

/// Why the name cannot be given to this sequence.
fn clash(new: &Signature, context: &Context) -> Option<String> {
    let (globals, name) = (&context.compiled.globals, &new.name);
    match globals.lookup(Namespace::Action, None, name, None)? {
        Definition::Sequence(id) if id.index() >= context.program().sequences.len() => {
            let types =
                |of: &Signature| of.params.iter().map(|it| it.ty.clone()).collect::<Vec<_>>();
            let old = globals.sequence(id);
            let is_same = types(old) == types(new) && old.returns == new.returns;
            (!is_same)
                .then(|| format!("`{name}` is defined already, with other parameters or results"))
        }
        // From here on the name means the sequence.
        Definition::Rule(_) => None,
        _ => Some(format!("`{name}` is defined in the rules, so a script cannot replace it")),
    }
}

impl Context {
    pub(super) fn declare(&mut self, signature: Signature) -> crate::ir::SequenceId {
        Arc::make_mut(&mut self.compiled.globals).define_sequence(signature)
    }
}
