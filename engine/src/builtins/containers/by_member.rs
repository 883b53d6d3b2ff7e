//! Array methods that look at a member of each entry, such as `orderAscendingBy<weight>`.

use graphlet_analysis::ir::{Builtin, ByMember, Member, Type};

use super::query::{groups, order, search, search_ordered};
use super::{accumulate, entry_type};
use crate::builtins::args::{Args, expected};
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::value::{Value, sort_by};

impl Machine {
    pub(crate) fn by_member(
        &mut self,
        op: &ByMember,
        array: &Value,
        member: &Member,
        args: &[Value],
    ) -> Result<Value, Fault> {
        let Value::Array(array) = array else { return Err(expected("an array", array)) };
        let items = array.items();
        let key = |at: usize| self.member(&items[at], member);
        let keys = || (0..items.len()).map(key).collect::<Result<Vec<_>, _>>();
        let kept: Vec<usize> = match op {
            ByMember::IndexOf | ByMember::LastIndexOf => {
                return search(items.len(), key, Args(args), *op == ByMember::LastIndexOf);
            }
            ByMember::IndexOfOrdered => return search_ordered(items.len(), key, Args(args).get(0)),
            ByMember::Extract => {
                let keys = keys()?;
                let ty = self.member_type(entry_type(array.ty()), member, keys.first());
                return Ok(Value::collection(Type::Array(ty.into()), keys));
            }
            ByMember::OrderAscending | ByMember::OrderDescending => {
                let (keys, order) = (keys()?, order(*op == ByMember::OrderDescending));
                let mut positions: Vec<_> = (0..keys.len()).collect();
                sort_by(&mut positions, |&left, &right| order(&keys[left], &keys[right]));
                positions
            }
            ByMember::Group => groups(&keys()?).concat(),
            ByMember::KeepOneForEach => groups(&keys()?).iter().map(|group| group[0]).collect(),
            ByMember::KeepOneForEachAccumulate { target, by } => {
                let &Builtin::Accumulate(by) = by else { fail!("this method does not accumulate") };
                let groups = groups(&keys()?);
                for group in &groups {
                    let parts = group.iter().map(|&at| self.member(&items[at], target));
                    let parts = parts.collect::<Result<Vec<_>, _>>()?;
                    let whole = accumulate(by, &Type::Dynamic, &parts)?;
                    let whole = self.convert(whole, &self.type_of(&parts[0]))?;
                    self.set_member(&items[group[0]], target, whole)?;
                }
                groups.iter().map(|group| group[0]).collect()
            }
        };
        Ok(Value::collection(array.ty().clone(), kept.into_iter().map(|at| items[at].clone())))
    }

    /// As far as it is known without the checker.
    fn member_type(&self, owner: &Type, member: &Member, sample: Option<&Value>) -> Type {
        let attr = match member {
            &Member::Attribute(attr) => Some(attr),
            Member::Named(name) => {
                owner.class().and_then(|class| self.model().attribute_named(class, name))
            }
        };
        match attr {
            Some(attr) => self.model().attribute(attr).ty.clone(),
            None => match sample.map(|sample| self.type_of(sample)) {
                Some(ty) if ty.class().is_none() && ty != Type::Null => ty,
                _ => Type::Dynamic,
            },
        }
    }
}
