//! Filters, which drop, reorder and change matches before they are used.

use std::cmp::Ordering;
use std::rc::Rc;

use graphlet_analysis::ir::{
    Builtin, ByMember, CallableId, Expr, Filter, FilterCall, Lambda, ListEnd, Member, Name, Type,
};

use super::passing::{Arguments, array_of};
use crate::compute::Compiler;
use crate::fault::{Blame, Fault, Place, fail};
use crate::machine::Machine;
use crate::rules::{self, Match};
use crate::value::{Value, sort_by};

/// Changes a list of matches in place.
type Pass = Box<dyn Fn(&mut Machine, &mut Vec<Value>) -> Result<(), Fault>>;

/// A chain of filter calls.
pub(crate) struct Filters(Box<[(Pass, Place)]>);

impl Filters {
    pub(crate) fn compile(c: &mut Compiler, calls: &[FilterCall]) -> Self {
        Self(calls.iter().map(|call| (pass(c, call), c.place(call.loc))).collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn apply(&self, m: &mut Machine, matches: &mut Vec<Rc<Match>>) -> Result<(), Fault> {
        if self.is_empty() {
            return Ok(());
        }
        let mut values = matches.drain(..).map(Value::Match).collect();
        for (pass, place) in &self.0 {
            pass(m, &mut values).at(place)?;
        }
        matches.extend(values.into_iter().filter_map(|value| match value {
            Value::Match(found) => Some(found),
            _ => None,
        }));
        Ok(())
    }
}

fn pass(c: &mut Compiler, call: &FilterCall) -> Pass {
    let ty = Type::Match(call.matches.clone());
    match &call.filter {
        Filter::Slice { keep, end, amount } => slice(c, *keep, *end, amount),
        Filter::Order { descending, members } => order(*descending, members),
        Filter::Group(key) => by_member(ByMember::Group, key, ty),
        Filter::KeepSameAs(end, member) => keep_same_as(*end, named(member)),
        Filter::KeepOneForEach { key, accumulate: None } => {
            by_member(ByMember::KeepOneForEach, key, ty)
        }
        Filter::KeepOneForEach { key, accumulate: Some((target, by)) } => {
            let (target, by) = (named(target), Builtin::Accumulate(*by));
            by_member(ByMember::KeepOneForEachAccumulate { target, by }, key, ty)
        }
        Filter::Symmetry => Box::new(keep_distinct),
        Filter::Function(id, args) => function(c, *id, args, ty),
        Filter::Assign(member, lambda) => assign(c, named(member), lambda, ty),
        Filter::RemoveIf(lambda) => remove_if(c, lambda, ty),
    }
}

fn named(member: &Name) -> Member {
    Member::Named(member.clone())
}

fn keep_distinct(m: &mut Machine, matches: &mut Vec<Value>) -> Result<(), Fault> {
    let found = matches.iter().filter_map(|value| match value {
        Value::Match(found) => Some(&**found),
        _ => None,
    });
    *matches = rules::distinct(m, found)?.into_iter().map(|at| matches[at].clone()).collect();
    Ok(())
}

fn slice(c: &mut Compiler, keep: bool, end: ListEnd, amount: &Expr) -> Pass {
    let amount = c.value(amount);
    Box::new(move |m, matches| {
        let count = match amount(m)? {
            Value::Double(fraction) => (fraction * matches.len() as f64).ceil() as i64,
            count => count.as_long().unwrap_or_default(),
        };
        let Ok(count) = usize::try_from(count) else {
            fail!("a filter cannot select a negative number of matches");
        };
        let count = count.min(matches.len());
        let cut = if end == ListEnd::First { count } else { matches.len() - count };
        if keep == (end == ListEnd::First) {
            matches.truncate(cut);
        } else {
            matches.drain(..cut);
        }
        Ok(())
    })
}

fn order(descending: bool, members: &[Name]) -> Pass {
    let members: Vec<_> = members.iter().map(named).collect();
    Box::new(move |m, matches| {
        let mut keys = Vec::with_capacity(matches.len() * members.len());
        for found in matches.iter() {
            for member in &members {
                keys.push(m.member(found, member)?);
            }
        }
        let mut rows: Vec<_> = keys.chunks(members.len()).zip(matches.drain(..)).collect();
        sort_by(&mut rows, |(left, _), (right, _)| {
            let mut orders = left.iter().zip(*right).map(|(left, right)| left.compare(right));
            let order = orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal);
            if descending { order.reverse() } else { order }
        });
        matches.extend(rows.into_iter().map(|(_, found)| found));
        Ok(())
    })
}

/// A filter that arrays have as a method.
fn by_member(op: ByMember, key: &Name, ty: Type) -> Pass {
    let key = named(key);
    Box::new(move |m, matches| {
        let array = array_of(&ty, matches.drain(..));
        *matches = m.by_member(&op, &array, &key, &[])?.to_vec().unwrap_or_default();
        Ok(())
    })
}

fn keep_same_as(end: ListEnd, member: Member) -> Pass {
    Box::new(move |m, matches| {
        let keys = matches.iter().map(|found| m.member(found, &member));
        let keys = keys.collect::<Result<Vec<_>, _>>()?;
        let wanted = if end == ListEnd::First { keys.first() } else { keys.last() };
        let mut keys = keys.iter();
        matches.retain(|_| keys.next() == wanted);
        Ok(())
    })
}

fn function(c: &mut Compiler, id: CallableId, args: &[Expr], ty: Type) -> Pass {
    let args = Arguments::compile(c, args);
    Box::new(move |m, matches| {
        let array = array_of(&ty, matches.drain(..));
        let mut args = args.evaluate(m)?;
        args.insert(0, array.clone());
        m.call(id, args)?;
        *matches = array.to_vec().unwrap_or_default();
        // A function drops a match by putting null in its place.
        matches.retain(|found| !found.is_null());
        Ok(())
    })
}

fn assign(c: &mut Compiler, member: Member, lambda: &Lambda, ty: Type) -> Pass {
    let lambda = c.lambda(lambda);
    Box::new(move |m, matches| {
        let values = lambda(m, &array_of(&ty, matches.iter().cloned()))?;
        matches
            .iter()
            .zip(values)
            .try_for_each(|(found, value)| m.set_member(found, &member, value))
    })
}

fn remove_if(c: &mut Compiler, lambda: &Lambda, ty: Type) -> Pass {
    let lambda = c.lambda(lambda);
    Box::new(move |m, matches| {
        let mut verdicts = lambda(m, &array_of(&ty, matches.iter().cloned()))?.into_iter();
        matches.retain(|_| verdicts.next() != Some(Value::Bool(true)));
        Ok(())
    })
}
