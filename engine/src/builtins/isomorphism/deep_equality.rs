//! `~~` on objects, elements and containers: equality by value, all the way down.

use graphlet_analysis::ir::Member;
use rustc_hash::FxHashSet;

use crate::fault::Fault;
use crate::machine::Machine;
use crate::value::Value;

/// The pairs that are being compared. Meeting one again closes a cycle, which is no difference.
pub(super) type Assumed = FxHashSet<(Value, Value)>;

impl Machine {
    pub(crate) fn are_deeply_equal(&mut self, left: &Value, right: &Value) -> Result<bool, Fault> {
        self.equal_assuming(left, right, &mut Assumed::default())
    }

    pub(super) fn equal_assuming(
        &mut self,
        left: &Value,
        right: &Value,
        assumed: &mut Assumed,
    ) -> Result<bool, Fault> {
        if left == right {
            return Ok(true);
        }
        let has_parts = |value: &Value| {
            value.address().is_some()
                || value.as_elem().is_some()
                || matches!(value, Value::Graph(_))
        };
        if !has_parts(left) || std::mem::discriminant(left) != std::mem::discriminant(right) {
            return Ok(false);
        }
        let pair = (left.clone(), right.clone());
        if !assumed.insert(pair.clone()) {
            return Ok(true);
        }
        let equal = self.nested(|m| m.have_equal_parts(left, right, assumed));
        assumed.remove(&pair);
        equal
    }

    fn have_equal_parts(
        &mut self,
        left: &Value,
        right: &Value,
        assumed: &mut Assumed,
    ) -> Result<bool, Fault> {
        if let (Value::Graph(left), Value::Graph(right)) = (left, right) {
            return self.find_isomorphism(left.id(), right.id(), Some(assumed));
        }
        if let (Ok(class), Ok(other)) = (self.class_of(left), self.class_of(right)) {
            for at in 0..self.model().class(class).attributes.len() * usize::from(class == other) {
                let member = Member::Attribute(self.model().class(class).attributes[at]);
                if !self.equal_assuming(
                    &self.member(left, &member)?,
                    &self.member(right, &member)?,
                    assumed,
                )? {
                    return Ok(false);
                }
            }
            return Ok(class == other);
        }
        let (Some(ours), Some(mut theirs)) = (entries(left), entries(right)) else {
            return Ok(false);
        };
        if ours.len() != theirs.len() {
            return Ok(false);
        }
        // Entries are paired off from the back, where removing one is cheap.
        let is_ordered = matches!(left, Value::Array(_) | Value::Deque(_));
        'entries: for (key, value) in ours.iter().rev() {
            for at in (0..theirs.len()).rev().take(if is_ordered { 1 } else { usize::MAX }) {
                self.poll()?;
                if self.equal_assuming(key, &theirs[at].0, assumed)?
                    && self.equal_assuming(value, &theirs[at].1, assumed)?
                {
                    theirs.remove(at);
                    continue 'entries;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }
}

/// A map's pairs, or any other container's entries paired with null.
fn entries(container: &Value) -> Option<Vec<(Value, Value)>> {
    Some(match container {
        Value::Map(map) => {
            map.items().iter().map(|(key, value)| (key.clone(), value.clone())).collect()
        }
        _ => container.to_vec()?.into_iter().map(|item| (item, Value::Null)).collect(),
    })
}
