//! The hash table behind sets and maps. It iterates as .NET's `Dictionary` does: by slot,
//! where a new key takes the slot that was freed last, or else a new one at the end.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Value;

/// Up to this many slots a scan beats hashing, and saves an allocation.
const SCAN_LIMIT: usize = 16;

#[derive(Clone, Debug)]
pub struct Table<V> {
    slots: Vec<Option<(Value, V)>>,
    /// Most tables stay small and lose no key, and so never need it.
    extra: Option<Box<Extra>>,
}

#[derive(Clone, Debug, Default)]
struct Extra {
    freed: Vec<u32>,
    /// Slots by key, filled once there are more than [`SCAN_LIMIT`].
    index: HashTable<u32>,
}

impl<V> Default for Table<V> {
    fn default() -> Self {
        Self { slots: Vec::new(), extra: None }
    }
}

#[inline]
fn hash(key: &Value) -> u64 {
    FxBuildHasher.hash_one(key)
}

#[inline]
fn holds<V>(slot: &Option<(Value, V)>, key: &Value) -> bool {
    slot.as_ref().is_some_and(|(held, _)| held == key)
}

impl<V> Table<V> {
    pub(crate) fn with_capacity(entries: usize) -> Self {
        Self { slots: Vec::with_capacity(entries), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.slots.len() - self.extra.as_ref().map_or(0, |extra| extra.freed.len())
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn contains(&self, key: &Value) -> bool {
        self.slot_of(key).is_some()
    }

    pub fn get(&self, key: &Value) -> Option<&V> {
        self.slots[self.slot_of(key)?].as_ref().map(|(_, value)| value)
    }

    /// Returns the value that was replaced.
    pub(crate) fn insert(&mut self, key: Value, value: V) -> Option<V> {
        if let Some(slot) = self.slot_of(&key) {
            return self.slots[slot].replace((key, value)).map(|(_, old)| old);
        }
        let slot = match self.extra.as_mut().and_then(|extra| extra.freed.pop()) {
            Some(slot) => {
                self.slots[slot as usize] = Some((key, value));
                slot as usize
            }
            None => {
                self.slots.push(Some((key, value)));
                self.slots.len() - 1
            }
        };
        if self.is_indexed() {
            let outgrew_scan = self.extra.get_or_insert_default().index.len() + 1 < self.len();
            self.index_slots(if outgrew_scan { 0..self.slots.len() } else { slot..slot + 1 });
        }
        None
    }

    pub(crate) fn remove(&mut self, key: &Value) -> Option<V> {
        let slot = if self.is_indexed() {
            let index = &mut self.extra.as_mut()?.index;
            index.find_entry(hash(key), |&at| holds(&self.slots[at as usize], key)).ok()?.remove().0
        } else {
            self.slot_of(key)? as u32
        };
        self.extra.get_or_insert_default().freed.push(slot);
        self.slots[slot as usize].take().map(|(_, value)| value)
    }

    pub(crate) fn clear(&mut self) {
        self.slots.clear();
        if let Some(extra) = &mut self.extra {
            extra.freed.clear();
            extra.index.clear();
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Value, &V)> {
        self.slots.iter().flatten().map(|(key, value)| (key, value))
    }

    pub fn keys(&self) -> impl Iterator<Item = &Value> {
        self.iter().map(|(key, _)| key)
    }

    /// The key at `position` in the order of iteration.
    pub(crate) fn nth(&self, position: usize) -> Option<&Value> {
        if self.len() == self.slots.len() {
            self.slots.get(position)?.as_ref().map(|(key, _)| key)
        } else {
            self.keys().nth(position)
        }
    }

    /// The next entry from `cursor` on, for loops that cannot keep the table borrowed.
    pub(crate) fn advance(&self, cursor: &mut usize) -> Option<&(Value, V)> {
        loop {
            let slot = self.slots.get(*cursor)?;
            *cursor += 1;
            if slot.is_some() {
                return slot.as_ref();
            }
        }
    }

    fn is_indexed(&self) -> bool {
        self.slots.len() > SCAN_LIMIT
    }

    #[inline]
    fn slot_of(&self, key: &Value) -> Option<usize> {
        if self.is_indexed() {
            let index = &self.extra.as_ref()?.index;
            let found = index.find(hash(key), |&at| holds(&self.slots[at as usize], key));
            found.map(|&at| at as usize)
        } else {
            match *key {
                // With the variant tested here, the loop compares bare words.
                Value::Node(node) => self
                    .slots
                    .iter()
                    .position(|slot| matches!(slot, Some((Value::Node(held), _)) if *held == node)),
                _ => self.slots.iter().position(|slot| holds(slot, key)),
            }
        }
    }

    fn index_slots(&mut self, filled: std::ops::Range<usize>) {
        let (slots, index) = (&self.slots, &mut self.extra.get_or_insert_default().index);
        let hash_at = |&at: &u32| slots[at as usize].as_ref().map_or(0, |(key, _)| hash(key));
        if index.is_empty() {
            index.reserve(slots.capacity(), hash_at);
        }
        for at in filled.map(|at| at as u32) {
            index.insert_unique(hash_at(&at), at, hash_at);
        }
    }
}

impl Table<()> {
    /// Returns whether the key is new.
    pub(crate) fn add(&mut self, key: Value) -> bool {
        self.insert(key, ()).is_none()
    }
}

impl<V> FromIterator<(Value, V)> for Table<V> {
    fn from_iter<I: IntoIterator<Item = (Value, V)>>(entries: I) -> Self {
        let entries = entries.into_iter();
        let mut table = Self::with_capacity(entries.size_hint().0);
        for (key, value) in entries {
            table.insert(key, value);
        }
        table
    }
}

impl FromIterator<Value> for Table<()> {
    fn from_iter<I: IntoIterator<Item = Value>>(keys: I) -> Self {
        keys.into_iter().map(|key| (key, ())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reuses_the_slot_freed_last() {
        let mut set: Table<()> = (1..=4).map(Value::Int).collect();
        set.remove(&Value::Int(1));
        set.remove(&Value::Int(3));
        for key in [5, 6, 7] {
            set.add(Value::Int(key));
        }
        assert!(set.keys().cloned().eq([6, 2, 5, 4, 7].map(Value::Int)));
    }

    #[test]
    fn agrees_with_a_plain_map() {
        let mut random = fastrand::Rng::with_seed(2);
        let (mut table, mut plain) = (Table::default(), std::collections::BTreeMap::new());
        for step in 0..5000 {
            let key = random.i32(0..40);
            match random.u8(..100) {
                0 => {
                    table.clear();
                    plain.clear();
                }
                1..50 => assert_eq!(table.remove(&Value::Int(key)), plain.remove(&key)),
                _ => assert_eq!(table.insert(Value::Int(key), step), plain.insert(key, step)),
            }
            assert_eq!(table.len(), plain.len());
            assert!(plain.iter().all(|(&key, value)| table.get(&Value::Int(key)) == Some(value)));
        }
    }
}
