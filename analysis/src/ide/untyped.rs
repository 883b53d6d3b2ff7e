//! Sequences and commands name members of variables whose type only a run can tell.

use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use super::units::{Unit, is_script};
use crate::builtins;
use crate::files::is_word;
use crate::ir::{AttrId, CallableId, Type};
use crate::scope::Definition;

/// Each such name that holds `needle`, by its range in the file, with all that it may stand for.
pub(super) fn untyped_members(unit: &Unit, needle: &str) -> Vec<(TextRange, Vec<Definition>)> {
    let text = &unit.file.text(unit.db)[unit.range];
    let dynamic = unit.facts.types.iter().filter(|(_, ty)| *ty == Type::Dynamic);
    let dynamic_ends: FxHashSet<_> = dynamic.map(|(range, _)| range.end()).collect();
    // The plain commands that name attributes start with their owner, or with `show`.
    let is_plain = is_script(unit.db, unit.file)
        && unit.facts.types.is_empty()
        && unit.command.is_none_or(|it| it.usage.starts_with("show"));
    let accesses = text.match_indices('.').filter_map(|(dot, _)| {
        let (before, after) = (&text[..dot], &text[dot + 1..]);
        let name = after.split(|letter| !is_word(letter)).next()?;
        let is_access = || {
            dynamic_ends.contains(&TextSize::of(before.trim_end()))
                || is_plain && before.matches('"').count() % 2 == 0
        };
        if name.is_empty() || !name.contains(needle) || !is_access() {
            return None;
        }
        let is_called = after[name.len()..].trim_start().starts_with('(');
        let start = unit.range.start() + TextSize::of(&text[..=dot]);
        let meanings = if is_called { methods(unit, name) } else { attributes(unit, name) };
        (!meanings.is_empty()).then(|| (TextRange::at(start, TextSize::of(name)), meanings))
    });
    accesses.collect()
}

fn attributes(unit: &Unit, name: &str) -> Vec<Definition> {
    let all = unit.scope.model.attributes.iter().enumerate();
    let named = all.filter(|(_, attribute)| attribute.name == name);
    named.map(|(id, _)| Definition::Attribute(AttrId::new(id))).collect()
}

/// None if no class has one.
fn methods(unit: &Unit, name: &str) -> Vec<Definition> {
    let all = unit.scope.callables.iter().enumerate();
    let named = all.filter(|(_, it)| it.owner.is_some() && it.signature.name == name);
    let mut methods: Vec<_> =
        named.map(|(id, _)| Definition::Callable(CallableId::new(id))).collect();
    if !methods.is_empty() {
        methods.extend(builtins::methods(name).first().map(|it| Definition::Builtin(it.key())));
    }
    methods
}
