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
