//! Calls as they are written, and the parameters that their arguments go to.

use graphlet_syntax::{AstNode, SyntaxKind, SyntaxNode, ast};
use text_size::TextRange;

use super::units::Unit;
use crate::scope::{Definition, Param};

/// The range of the name that `node` calls, if it is a call or the use of a subpattern.
pub(super) fn callee(node: &SyntaxNode) -> Option<TextRange> {
    use SyntaxKind::{CallExpr, Filter, RuleCall, SubpatternRewrite, SubpatternUse};
    let name = match node.kind() {
        CallExpr | RuleCall | SubpatternUse | Filter => {
            node.children().find_map(ast::Path::cast)?.segments().last()
        }
        SubpatternRewrite => node.children().find_map(ast::NameRef::cast),
        _ => None,
    };
    name.map(|name| name.range())
}

/// What a call leads to.
pub(super) struct Target {
    pub(super) definition: Definition,
    /// The call is to the rewrite part of a subpattern.
    is_rewrite: bool,
}

impl<'a> Unit<'a> {
    /// What `call`, a node of the whole file's tree, leads to.
    pub(super) fn target(&self, call: &SyntaxNode) -> Option<Target> {
        let definition = self.definition_within(callee(call)?)?;
        let Definition::Part(name) = definition else {
            return Some(Target { definition: definition.clone(), is_rewrite: false });
        };
        // `p(...)` in a rewrite part goes to the subpattern of `p:P(...)`.
        let root = call.ancestors().last()?;
        let name = root.covering_element(name + self.range.start());
        let usage = name.ancestors().find_map(ast::SubpatternUse::cast)?;
        let definition = self.definition_within(callee(usage.syntax())?)?.clone();
        Some(Target { definition, is_rewrite: true })
    }

    fn definition_within(&self, name: TextRange) -> Option<&'a Definition> {
        let name = name.checked_sub(self.range.start())?;
        let found = self.facts.references.iter().find(|(range, _)| range.end() == name.end());
        found.map(|(_, definition)| definition)
    }

    /// The inputs and then the outputs of something that the user has declared.
    pub(super) fn parameters(&self, target: &Target) -> Option<Vec<&'a Param>> {
        let globals = self.scope.globals();
        let (inputs, outputs): (&[Param], &[Param]) = match target.definition {
            Definition::Rule(id) => (&globals.rule(id).signature.params, &[]),
            Definition::Callable(id) => (&globals.callable(id).signature.params, &[]),
            Definition::Sequence(id) => (&globals.sequences.get(id.index())?.params, &[]),
            Definition::Subpattern(id) => match globals.subpattern(id) {
                it if target.is_rewrite => (&it.rewrite_params, &it.rewrite_outputs),
                it => (&it.params, &it.outputs),
            },
            _ => return None,
        };
        Some(inputs.iter().chain(outputs).collect())
    }
}

impl Target {
    /// Where its parameters start in the definition's heading.
    pub(super) fn list_start(&self, heading: &str) -> usize {
        let rewrite = heading.rfind("modify(").filter(|_| self.is_rewrite).unwrap_or(0);
        rewrite + heading[rewrite..].find('(').unwrap_or(0)
    }
}
