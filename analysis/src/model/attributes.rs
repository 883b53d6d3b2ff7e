//! Attributes: their inheritance, their declarations and their initial values.

use graphlet_syntax::{AstNode, ast};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, Site};
use crate::body::{BodyCx, Region};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::model::{INITIALISER_FAILS, INVALID_ATTRIBUTE, MEMBER_CLASH};
use crate::ir::{
    AttrId, Attribute, BinaryOp, ClassId, ClassKind, Const, Expr, ExprKind, Name, Type,
};
use crate::scope::Definition;

/// An attribute's place in a class. `abstract x;` keeps one for a subclass to fill.
#[derive(Clone)]
pub(super) struct Slot {
    name: Name,
    attribute: Option<AttrId>,
}

type Values = FxHashMap<AttrId, Expr>;

impl Builder<'_> {
    pub(super) fn define_attributes(&mut self, id: ClassId) {
        let parents = self.model().class(id).parents.clone();
        let mut slots = Slots::default();
        for &parent in &parents {
            for slot in self.classes[parent.index()].slots.clone() {
                if let Some((first, second)) = slots.enter(slot) {
                    self.report_inherited_clash(id, first, second);
                }
            }
        }
        for &(attribute, _) in &self.classes[id.index()].generated {
            slots.enter(Slot {
                name: self.model().attribute(attribute).name.clone(),
                attribute: Some(attribute),
            });
        }
        if let Some((item, syntax)) = self.classes[id.index()].syntax.clone() {
            for attribute in syntax.syntax().children().filter_map(ast::Attribute::cast) {
                self.declare_attribute(item, id, &attribute, &mut slots);
            }
            self.refuse_open_slots(item, id, &syntax, &slots.list);
        }
        self.model_mut().classes[id.index()].attributes =
            slots.list.iter().filter_map(|slot| slot.attribute).collect();
        let open = slots.list.iter().filter(|slot| slot.attribute.is_none());
        self.model_mut().classes[id.index()].abstract_attributes =
            open.map(|slot| slot.name.clone()).collect();
        self.classes[id.index()].slots = slots.list;
        self.initialise(id, &parents);
    }

    fn report_inherited_clash(&mut self, class: ClassId, first: AttrId, second: AttrId) {
        let model = self.model();
        let (name, heir) = (&model.attribute(second).name, &model.class(class).name);
        let [one, other] = [first, second].map(|it| &model.class(model.attribute(it).owner).name);
        let message =
            format!("`{heir}` inherits an attribute `{name}` from both `{one}` and `{other}`");
        let mut sites = [Definition::Attribute(second), Definition::Class(class)].into_iter();
        let place = sites.find_map(|definition| match self.built.sites.get(&definition)? {
            &Site::Item(item, range) => Some((item, range)),
            Site::Ecore(_) => None,
        });
        let Some((item, range)) = place else { return };
        let problem = Diagnostic::new(MEMBER_CLASH, range, message)
            .label(Definition::Attribute(first), "the other one")
            .label(Definition::Class(class), "they meet here")
            .hint("rename one, or declare it once in a common superclass");
        self.report(item, problem);
    }

    fn declare_attribute(
        &mut self,
        item: usize,
        class: ClassId,
        syntax: &ast::Attribute,
        slots: &mut Slots,
    ) {
        let Some(written) = syntax.name() else { return };
        let name = Name::from(written.text());
        if syntax.is_abstract() && syntax.ty().is_none() {
            if slots
                .positions
                .get(&name)
                .is_some_and(|&position| slots.list[position].attribute.is_some())
            {
                let message = format!("the attribute `{name}` already has a type");
                self.report(item, Diagnostic::new(MEMBER_CLASH, written.range(), message));
            }
            slots.enter(Slot { name, attribute: None });
            return;
        }
        let ty = self.check(item, |cx| attribute_type(cx, class, syntax, &written));
        let id = AttrId::new(self.model().attributes.len());
        let is_const = syntax.is_const();
        self.model_mut().attributes.push(Attribute {
            name: name.clone(),
            alias: None,
            owner: class,
            ty,
            is_const,
        });
        self.set_site(item, &written, Definition::Attribute(id));
        if let Some((earlier, _)) = slots.enter(Slot { name, attribute: Some(id) }) {
            let owner = &self.model().class(self.model().attribute(earlier).owner).name;
            let message = format!("`{owner}` already has an attribute `{}`", written.text());
            let problem = Diagnostic::new(MEMBER_CLASH, written.range(), message);
            self.report(item, problem.label(Definition::Attribute(earlier), "first declared here"));
        }
    }

    fn refuse_open_slots(&mut self, item: usize, id: ClassId, syntax: &ast::Class, slots: &[Slot]) {
        let open = slots
            .iter()
            .find(|slot| slot.attribute.is_none() && !self.model().class(id).is_abstract);
        let Some((slot, name)) = open.zip(syntax.name()) else { return };
        let message =
            format!("`{}` gives no type to the abstract attribute `{}`", name.text(), slot.name);
        let problem = Diagnostic::new(INVALID_ATTRIBUTE, name.range(), message);
        self.report(
            item,
            problem.hint("declare the attribute with a type, or make the class `abstract`"),
        );
    }

    /// The initialisers of all superclasses run once each, and may read what earlier ones have set.
    fn initialise(&mut self, id: ClassId, parents: &[ClassId]) {
        let (mut lineage, mut values) = match parents.first() {
            Some(first) => (
                self.classes[first.index()].lineage.clone(),
                self.model().class(*first).initial_values.iter().cloned().collect(),
            ),
            None => (Vec::new(), Values::default()),
        };
        if parents.len() > 1 {
            let mut done: FxHashSet<_> = lineage.iter().copied().collect();
            let others =
                parents[1..].iter().flat_map(|parent| &self.classes[parent.index()].lineage);
            for &ancestor in others.filter(|&&ancestor| done.insert(ancestor)) {
                lineage.push(ancestor);
                self.add_generated_values(ancestor, &mut values);
                if let Some((item, syntax)) = &self.classes[ancestor.index()].syntax {
                    run_initialisers(&mut self.context(*item), ancestor, syntax, &mut values);
                }
            }
        }
        let mut has_initialisers = self.add_generated_values(id, &mut values);
        if let Some((item, syntax)) = self.classes[id.index()].syntax.clone() {
            has_initialisers =
                self.check(item, |cx| run_initialisers(cx, id, &syntax, &mut values));
        }
        lineage.extend(has_initialisers.then_some(id));
        self.classes[id.index()].lineage = lineage;
        let class = &mut self.model_mut().classes[id.index()];
        class.initial_values = class
            .attributes
            .iter()
            .filter_map(|attribute| values.remove_entry(attribute))
            .collect();
    }

    /// Tells whether there were any.
    fn add_generated_values(&self, class: ClassId, values: &mut Values) -> bool {
        let generated = &self.classes[class.index()].generated;
        values.extend(
            generated.iter().filter_map(|(attribute, value)| Some((*attribute, value.clone()?))),
        );
        generated.iter().any(|(_, value)| value.is_some())
    }
}

#[derive(Default)]
struct Slots {
    list: Vec<Slot>,
    positions: FxHashMap<Name, usize>,
}

impl Slots {
    /// If another attribute has the name, it keeps it, and both are returned.
    fn enter(&mut self, slot: Slot) -> Option<(AttrId, AttrId)> {
        let position = *self.positions.entry(slot.name.clone()).or_insert(self.list.len());
        let Some(known) = self.list.get_mut(position) else {
            self.list.push(slot);
            return None;
        };
        let (first, second) = (*known.attribute.get_or_insert(slot.attribute?), slot.attribute?);
        (first != second).then_some((first, second))
    }
}

fn attribute_type(
    cx: &mut BodyCx,
    class: ClassId,
    syntax: &ast::Attribute,
    name: &ast::Name,
) -> Type {
    let ty = cx.ty(syntax.ty());
    let owner = cx.model().class(class);
    let is_transient =
        ty.class().is_some_and(|class| cx.model().class(class).kind == ClassKind::Transient);
    if owner.name.rsplit("::").next() == Some(name.text()) {
        cx.error(INVALID_ATTRIBUTE, name.range(), "an attribute cannot have the name of its class");
    }
    if owner.kind == ClassKind::External {
        cx.error(INVALID_ATTRIBUTE, name.range(), "an external class cannot have attributes");
    }
    if let Some(written) =
        syntax.ty().filter(|_| owner.kind != ClassKind::Transient && is_transient)
    {
        let message =
            format!("`{}` is transient, so only a transient class can hold it", cx.show(&ty));
        cx.error(INVALID_ATTRIBUTE, written.range(), message);
    }
    ty
}

/// Runs the initialisers that a class itself has, and tells whether there were any.
fn run_initialisers(
    cx: &mut BodyCx,
    class: ClassId,
    syntax: &ast::Class,
    values: &mut Values,
) -> bool {
    let has_value = |member: ast::Member| {
        member.syntax().children().any(|child| ast::Expr::cast(child).is_some())
    };
    if !syntax.members().any(has_value) {
        return false;
    }
    let model = cx.model();
    let inherited =
        model.class(class).attributes.iter().filter(|&&it| model.attribute(it).owner != class);
    inherited.for_each(|&attribute| expose(cx, attribute, values));
    for member in syntax.members() {
        let (attribute, value) = match member {
            ast::Member::Attribute(it) => {
                (it.name().and_then(|name| model.attribute_named(class, name.text())), it.value())
            }
            ast::Member::AttributeInit(it) => {
                (it.attribute().and_then(|name| cx.attribute(class, &name)), it.value())
            }
            _ => continue,
        };
        let Some(attribute) = attribute else { continue };
        if let Some(value) =
            value.and_then(|value| initial_value(cx, value, &model.attribute(attribute).ty))
        {
            values.insert(attribute, value);
        }
        expose(cx, attribute, values);
    }
    true
}

fn initial_value(cx: &mut BodyCx, syntax: ast::Expr, ty: &Type) -> Option<Expr> {
    let value = cx.with_region(Region::Constant, |cx| cx.expr_as(Some(syntax), ty));
    // GrGen.NET accepts such a class, and fails only when an element of it is created.
    if let ExprKind::Binary(BinaryOp::Divide | BinaryOp::Remainder, left, right) = &value.kind
        && left.as_const().is_some()
        && right.as_const() == Some(&zero(&right.ty))
    {
        cx.error(
            INITIALISER_FAILS,
            value.loc,
            "this divides by zero, so the attribute keeps its earlier value",
        );
        return None;
    }
    Some(cx.require_constant(value))
}

/// Lets later initialisers read the value that an attribute has so far.
fn expose(cx: &mut BodyCx, id: AttrId, values: &Values) {
    let attribute = cx.model().attribute(id);
    let zero = || {
        let kind = match attribute.ty {
            Type::Set(_) | Type::Array(_) | Type::Deque(_) => ExprKind::Container(Vec::new()),
            Type::Map(..) => ExprKind::Map(Vec::new()),
            _ => ExprKind::Const(zero(&attribute.ty)),
        };
        Expr { kind, ty: attribute.ty.clone(), loc: Default::default() }
    };
    cx.declare_constant(
        &attribute.name,
        Definition::Attribute(id),
        values.get(&id).cloned().unwrap_or_else(zero),
    );
}

fn zero(ty: &Type) -> Const {
    match *ty {
        Type::Boolean => Const::Boolean(false),
        Type::Byte => Const::Byte(0),
        Type::Short => Const::Short(0),
        Type::Int => Const::Int(0),
        Type::Long => Const::Long(0),
        Type::Float => Const::Float(0.0),
        Type::Double => Const::Double(0.0),
        Type::String => Const::String("".into()),
        Type::Enum(id) => Const::Enum(id, 0),
        _ => Const::Null,
    }
}
