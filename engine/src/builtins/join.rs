//! `auto(join<...>(left, right))`, which combines the matches of two arrays.

use std::rc::Rc;

use graphlet_analysis::ir::{MatchClassId, MatchType, Name, Type};
use rustc_hash::FxHashMap;

use super::args::{Args, expected};
use super::entry_type;
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::rules::Match;
use crate::value::Value;

impl Machine {
    pub(crate) fn new_match(&self, class: MatchClassId) -> Value {
        Value::Match(Match::of_class(&self.program, class))
    }

    /// A natural join pairs the matches that agree in the members that they share.
    pub(crate) fn join(
        &mut self,
        natural: bool,
        sides: &[Value],
        ty: &Rc<Type>,
    ) -> Result<Value, Fault> {
        let &Type::Match(MatchType::Class(class)) = entry_type(ty) else {
            fail!("a join gives the matches of a match class");
        };
        let (lefts, rights) = (matches_in(Args(sides), 0)?, matches_in(Args(sides), 1)?);
        let names: Vec<Name> =
            self.program.match_class(class).members.iter().map(|(name, _)| name.clone()).collect();
        let all_have = |side: &[Rc<Match>], name: &Name| {
            side.first().is_some_and(|found| found.member(name).is_some())
        };
        let shared: Vec<_> = names
            .iter()
            .filter(|name| natural && all_have(&lefts, name) && all_have(&rights, name))
            .collect();
        let key = |found: &Match| shared.iter().map(|name| found.member(name)).collect::<Vec<_>>();

        let mut partners: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for right in &rights {
            partners.entry(key(right)).or_default().push(right);
        }
        let mut joined = Vec::new();
        for left in &lefts {
            for right in partners.get(&key(left)).into_iter().flatten() {
                self.poll()?;
                let both = Match::of_class(&self.program, class);
                for member in both.members() {
                    if let Some(value) =
                        left.member(&member.name).or_else(|| right.member(&member.name))
                    {
                        both.set(member, value);
                    }
                }
                joined.push(Value::Match(both));
            }
        }
        Ok(Value::collection(ty.clone(), joined))
    }
}

fn matches_in(args: Args, at: usize) -> Result<Vec<Rc<Match>>, Fault> {
    let as_match = |item| match item {
        Value::Match(found) => Ok(found),
        other => Err(expected("a match", &other)),
    };
    args.entries(at)?.into_iter().map(as_match).collect()
}
