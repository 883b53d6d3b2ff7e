//! Finds the objects of one file by their ids.

use std::hash::BuildHasher;

use graphlet_analysis::ir::Name;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::formats::xmi::extras::{Extras, Object};

#[derive(Default)]
pub(super) struct Ids {
    /// The objects whose `xmi:id` is in the extras, so that its text is not held twice. With the
    /// hash at hand, growing the table reads no text.
    kept: HashTable<(u32, Object)>,
    /// The `xmi:id`s that are used again, each for its last object.
    repeated: FxHashMap<Name, Object>,
    /// The values of ID attributes, each for its first object.
    intrinsic: FxHashMap<Name, Object>,
}

impl Ids {
    pub(super) fn get(&self, id: &str, extras: &Extras) -> Option<Object> {
        let repeated = self.repeated.get(id).copied();
        repeated.or_else(|| self.kept(id, extras)).or_else(|| self.intrinsic.get(id).copied())
    }

    /// The object that has this `xmi:id` in the extras.
    pub(super) fn kept(&self, id: &str, extras: &Extras) -> Option<Object> {
        let hash = hash_of(id);
        let has_id = |&(own, object): &_| own == hash && extras.id(object) == Some(id);
        self.kept.find(spread(hash), has_id).map(|&(_, object)| object)
    }

    /// Whether `kept` is all that `get` does.
    pub(super) fn are_all_kept(&self) -> bool {
        self.repeated.is_empty() && self.intrinsic.is_empty()
    }

    /// `kept` for many ids. Each stage is done for all of them, so that their waits for memory overlap.
    pub(super) fn kept_all(&self, ids: &[&str], extras: &Extras) -> Vec<Option<Object>> {
        let hashes: Vec<_> = ids.iter().map(|id| hash_of(id)).collect();
        let with_hash = |&hash: &u32| self.kept.find(spread(hash), |&(own, _)| own == hash);
        let likely: Vec<_> = hashes.iter().map(|hash| Some(with_hash(hash)?.1)).collect();
        let texts: Vec<_> = likely.iter().map(|&object| extras.id(object?)).collect();
        std::hint::black_box(texts.iter().filter_map(|text| (*text)?.bytes().next()).max());
        let confirm = |((id, likely), text): ((&&str, Option<Object>), Option<&str>)| {
            likely.and_then(
                |object| if text == Some(id) { Some(object) } else { self.kept(id, extras) },
            )
        };
        ids.iter().zip(likely).zip(texts).map(confirm).collect()
    }

    pub(super) fn keep(&mut self, id: &str, object: Object, extras: &mut Extras) {
        let hash = hash_of(id);
        self.kept.insert_unique(spread(hash), (hash, object), |&(own, _)| spread(own));
        extras.set_id(object, id);
    }

    pub(super) fn repeat(&mut self, id: &str, object: Object) {
        self.repeated.insert(id.into(), object);
    }

    pub(super) fn add_intrinsic(&mut self, id: &str, object: Object) {
        self.intrinsic.entry(id.into()).or_insert(object);
    }
}

fn hash_of(id: &str) -> u32 {
    FxBuildHasher.hash_one(id) as u32
}

/// The table reads both ends of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
