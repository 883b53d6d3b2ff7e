//! Sets attributes from their text, and keeps the text where the value would not give it back.

use graphlet_analysis::ecore::{EAttribute, FeatureId, Scalar, links};
use graphlet_analysis::ir::AttrId;

use super::Importer;
use super::objects::Owner;
use super::problems::Stop;
use super::xml::Attribute;
use crate::formats::xmi::extras::{Object, Written};
use crate::formats::xmi::schema::Holder;
use crate::formats::xmi::values::{is_default, text_of, value_of};
use crate::value::Value;

impl Importer<'_> {
    /// Reads a feature that is written as an XML attribute.
    pub(super) fn set_inline(
        &mut self,
        owner: Owner,
        id: FeatureId,
        &Attribute { ref value, offset, .. }: &Attribute,
    ) -> Result<(), Stop> {
        let feature = &self.schema.metamodel[id];
        let Some(attribute) = feature.attribute() else {
            links(value).for_each(|link| _ = self.link(owner, id, link, false, offset));
            return Ok(());
        };
        if !feature.is_many() {
            return self.add_value(owner.object, id, Some(value), offset);
        }
        for word in value.split_ascii_whitespace() {
            self.add_value(owner.object, id, Some(word), offset)?;
        }
        if attribute.data.scalar == Scalar::String
            && let Holder::Attribute(slot) = self.schema.holders[id.index()]
            && let Some(written) = self.extras.written.get_mut(&(owner.object, id))
        {
            let joined = Value::from(&**value);
            (written.value, written.is_joined) = (joined.clone(), true);
            self.m.store.set_attribute(self.node(owner.object), slot, joined)?;
        }
        Ok(())
    }

    /// Reads one value of a feature, where `None` is `xsi:nil`. The attribute holds the last.
    pub(super) fn add_value(
        &mut self,
        object: Object,
        id: FeatureId,
        text: Option<&str>,
        offset: u64,
    ) -> Result<(), Stop> {
        let feature = &self.schema.metamodel[id];
        let (Some(attribute), Holder::Attribute(slot)) =
            (feature.attribute(), self.schema.holders[id.index()])
        else {
            self.keep_text(object, id, Value::Null, None);
            return Ok(());
        };
        let node = self.node(object);
        let parsed = match text {
            Some(text) => self.parse(id, attribute, slot, text, offset)?,
            None => (attribute.data.scalar == Scalar::String).then_some(Value::Null),
        };
        let is_parsed = parsed.is_some();
        let value = parsed.map_or_else(|| self.m.store.attribute(node, slot), Ok)?;
        match text {
            Some(text)
                if is_parsed
                    && !feature.is_many()
                    && self.gives_back(attribute, slot, &value, text) => {}
            _ => self.keep_text(object, id, value.clone(), text),
        }
        if attribute.is_id
            && let Some(text) = text
        {
            self.file_mut().ids.add_intrinsic(text, object);
        }
        Ok(self.m.store.set_attribute(node, slot, value)?)
    }

    /// `None` for text that has no value in the graph, but is no fault.
    fn parse(
        &mut self,
        id: FeatureId,
        attribute: &EAttribute,
        slot: AttrId,
        text: &str,
        offset: u64,
    ) -> Result<Option<Value>, Stop> {
        let (metamodel, scalar) = (&*self.schema.metamodel, attribute.data.scalar);
        if scalar == Scalar::String {
            return Ok(Some(text.into()));
        }
        let mut literal = scalar.parse(text, metamodel);
        if literal.is_none() {
            let (name, expected) = (metamodel.feature_name(id), scalar.expectation(metamodel));
            if attribute.data.is_exact {
                return Err(
                    self.problem(offset, format!("`{name}` must be {expected}, found `{text}`"))
                );
            }
            literal = scalar.approximate(text);
            if self.approximated.insert(id) {
                let message = format!(
                    "rules see `{name}` as {expected}, which cannot hold `{text}`; \
                     an export keeps such text unless a rule changes the value"
                );
                self.warn(offset, message);
            }
        }
        Ok(literal.map(|literal| value_of(&literal, &self.m.model().attribute(slot).ty)))
    }

    /// Whether an export of the value alone would mean what `text` means, now and after a change.
    fn gives_back(&self, attribute: &EAttribute, slot: AttrId, value: &Value, text: &str) -> bool {
        let data = attribute.data;
        let tells_unset =
            attribute.is_unsettable || data.is_nullable && data.scalar != Scalar::String;
        let is_canonical =
            || text_of(value, data.scalar, &self.schema.metamodel).is_some_and(|t| t == text);
        match data.scalar {
            Scalar::String => {
                !tells_unset || !is_default(value, attribute, &self.m.model().attribute(slot).ty)
            }
            _ if tells_unset => false,
            Scalar::Enum(_) => is_canonical(),
            _ => data.is_exact || is_canonical(),
        }
    }

    fn keep_text(&mut self, object: Object, id: FeatureId, value: Value, text: Option<&str>) {
        let empty = || Written { value: Value::Null, texts: Vec::new(), is_joined: false };
        let written = self.extras.written.entry((object, id)).or_insert_with(empty);
        if !self.schema.metamodel[id].is_many() {
            written.texts.clear();
        }
        written.texts.push(text.map(Box::from));
        (written.value, written.is_joined) = (value, false);
    }
}
