//! The attribute values of nodes and edges: one word each, in a block per element.

use graphlet_analysis::ir::{AttrId, ClassId};

use super::layout::Coding;
use super::log::{Change, Undo};
use super::{Elem, Store};
use crate::fault::Fault;
use crate::value::Value;

pub(super) struct Attributes {
    pub(super) words: Vec<u64>,
    /// The starts of unused blocks, by their size.
    free_blocks: Vec<Vec<u32>>,
    /// The values that need more than a word. The first is null for good.
    boxes: Vec<Value>,
    free_boxes: Vec<u32>,
}

impl Attributes {
    pub(super) fn new() -> Attributes {
        Attributes {
            words: Vec::new(),
            free_blocks: Vec::new(),
            boxes: vec![Value::Null],
            free_boxes: Vec::new(),
        }
    }

    /// Puts `value` in the box that the word at `at` names, and gives back what it held.
    fn replace_boxed(&mut self, at: usize, value: Value) -> Value {
        if self.words[at] == 0 {
            if value.is_null() {
                return value;
            }
            self.words[at] = self.free_boxes.pop().map(u64::from).unwrap_or_else(|| {
                self.boxes.push(Value::Null);
                self.boxes.len() as u64 - 1
            });
        }
        std::mem::replace(&mut self.boxes[self.words[at] as usize], value)
    }
}

impl Store {
    /// Gives the start of a new element's block. Most edges have none, and pay only for the test.
    #[inline(always)]
    pub(super) fn allocate_attributes(&mut self, class: ClassId) -> u32 {
        if self.layout.class(class).template.is_empty() { 0 } else { self.allocate_block(class) }
    }

    #[inline(always)]
    pub(super) fn free_attributes(&mut self, class: ClassId, start: u32) {
        if !self.layout.class(class).template.is_empty() {
            self.free_block(class, start);
        }
    }

    #[inline(never)]
    fn allocate_block(&mut self, class: ClassId) -> u32 {
        let (layout, attributes) = (self.layout.class(class), &mut self.attributes);
        let size = layout.template.len();
        let start = match attributes.free_blocks.get_mut(size).and_then(Vec::pop) {
            Some(start) => {
                let block = &mut attributes.words[start as usize..][..size];
                block.iter_mut().zip(&layout.template).for_each(|(word, &first)| *word = first);
                start
            }
            None => {
                attributes.words.extend(layout.template.iter().copied());
                (attributes.words.len() - size) as u32
            }
        };
        for (position, value) in &layout.boxed_defaults {
            attributes.replace_boxed((start + position) as usize, value.detached());
        }
        start
    }

    #[inline(never)]
    fn free_block(&mut self, class: ClassId, start: u32) {
        let (layout, attributes) = (self.layout.class(class), &mut self.attributes);
        let size = layout.template.len();
        for position in &layout.boxed {
            let slot = attributes.words[(start + position) as usize];
            if slot != 0 {
                attributes.boxes[slot as usize] = Value::Null;
                attributes.free_boxes.push(slot as u32);
            }
        }
        if attributes.free_blocks.len() <= size {
            attributes.free_blocks.resize(size + 1, Vec::new());
        }
        attributes.free_blocks[size].push(start);
    }

    /// Gives `to` the attributes that its class shares with that of `from`. Containers are copied.
    pub(super) fn copy_attributes(&mut self, from: Elem, to: Elem) {
        let (source, target) =
            (self.arena[from.index()].attributes, self.arena[to.index()].attributes);
        for &attribute in &self.model.class(to.class()).attributes {
            let owner = self.model.attribute(attribute).owner;
            if from.class() != to.class() && !self.model.is_a(from.class(), owner) {
                continue;
            }
            let layout = self.layout.attribute(attribute);
            let word = self.attributes.words[(source + layout.position) as usize];
            let at = (target + layout.position) as usize;
            if layout.coding == Coding::Boxed {
                let value = self.attributes.boxes[word as usize].detached();
                self.attributes.replace_boxed(at, value);
            } else {
                self.attributes.words[at] = word;
            }
        }
    }

    /// The caller knows that the element's class has the attribute.
    #[inline(always)]
    fn word_position(&self, elem: Elem, attribute: AttrId) -> Result<usize, Fault> {
        match self.arena.get(elem) {
            Some(record) => {
                Ok((record.attributes + self.layout.attribute(attribute).position) as usize)
            }
            None => Err(self.deleted(elem)),
        }
    }

    /// A boolean (0 or 1), integer or enum attribute. A deleted element's stays readable a while.
    #[inline(always)]
    pub(crate) fn integer(&self, elem: Elem, attribute: AttrId) -> Result<i64, Fault> {
        Ok(self.attributes.words[self.word_position(elem, attribute)?] as i64)
    }

    /// A `float` or `double` attribute.
    #[inline(always)]
    pub(crate) fn real(&self, elem: Elem, attribute: AttrId) -> Result<f64, Fault> {
        self.integer(elem, attribute).map(|word| f64::from_bits(word as u64))
    }

    /// Any attribute. A container is shared with the element, not copied.
    #[inline]
    pub(crate) fn attribute(&self, elem: Elem, attribute: AttrId) -> Result<Value, Fault> {
        let word = self.integer(elem, attribute)? as u64;
        Ok(match self.layout.attribute(attribute).coding {
            Coding::Boxed => self.attributes.boxes[word as usize].clone(),
            coding => coding.decode(word),
        })
    }

    #[inline(always)]
    pub(crate) fn set_integer(
        &mut self,
        elem: Elem,
        attribute: AttrId,
        value: i64,
    ) -> Result<(), Fault> {
        let at = self.word_position(elem, attribute)?;
        if self.watched {
            let value = self.layout.attribute(attribute).coding.decode(value as u64);
            return self.set_attribute(elem, attribute, value);
        }
        self.attribute_writes += 1;
        self.attributes.words[at] = value as u64;
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn set_real(
        &mut self,
        elem: Elem,
        attribute: AttrId,
        value: f64,
    ) -> Result<(), Fault> {
        self.set_integer(elem, attribute, value.to_bits() as i64)
    }

    /// Stores a value of the attribute's type. A container is taken as it is, not copied.
    pub(crate) fn set_attribute(
        &mut self,
        elem: Elem,
        attribute: AttrId,
        value: Value,
    ) -> Result<(), Fault> {
        let at = self.word_position(elem, attribute)?;
        self.attribute_writes += 1;
        if self.watched {
            self.unindex_attribute(elem, attribute);
        }
        let old = match self.layout.attribute(attribute).coding {
            Coding::Boxed => self.attributes.replace_boxed(at, value),
            coding => coding
                .decode(std::mem::replace(&mut self.attributes.words[at], coding.encode(&value))),
        };
        if self.watched {
            self.index_attribute(elem, attribute);
            self.log.push(Undo::Attribute(elem, attribute, old));
            self.announce(Change::Attribute(elem, attribute));
        }
        Ok(())
    }
}
