//! The graph model: classes, attributes, enums and indices.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{AttrId, CallableId, ClassId, Direction, EnumId, Expr, IndexId, Name, Type};
use crate::ecore;

/// The default model has the built-in root classes alone.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    /// The built-in roots, then the user's classes. A search over a class visits its subclasses in
    /// this order.
    pub classes: Vec<Class>,
    pub attributes: Vec<Attribute>,
    pub enums: Vec<Enum>,
    pub indices: Vec<Index>,
    /// Classes and enums by their full names. A type from Ecore is here in both spellings.
    pub types: FxHashMap<Name, Type>,
    /// `node edge unique;`, or something that implies it.
    pub unique_ids: bool,
    /// `index unique;`
    pub(crate) unique_index: bool,
    /// `node edge graph;`
    pub graph_of: bool,
    /// `object class unique;`
    pub unique_objects: bool,
    /// The `.ecore` files that classes and enums were generated from.
    pub ecore: Option<Arc<ecore::Metamodel>>,
}

impl Default for Model {
    fn default() -> Self {
        let mut model = Model {
            classes: Vec::new(),
            attributes: Vec::new(),
            enums: Vec::new(),
            indices: Vec::new(),
            types: FxHashMap::default(),
            unique_ids: false,
            unique_index: false,
            graph_of: false,
            unique_objects: false,
            ecore: None,
        };
        for (name, kind) in [
            ("Node", ClassKind::Node),
            ("AEdge", ClassKind::Edge(Directedness::Arbitrary)),
            ("Edge", ClassKind::Edge(Directedness::Directed)),
            ("UEdge", ClassKind::Edge(Directedness::Undirected)),
            ("Object", ClassKind::Object),
            ("TransientObject", ClassKind::Transient),
        ] {
            let id = model.add_class(name.into(), kind);
            model.types.insert(name.into(), model.class_type(id));
        }
        model.classes[ClassId::AEDGE.index()].is_abstract = true;
        model.inherit(ClassId::EDGE, ClassId::AEDGE);
        model.inherit(ClassId::UEDGE, ClassId::AEDGE);
        model
    }
}

impl ClassId {
    pub const NODE: ClassId = ClassId(0);
    pub const AEDGE: ClassId = ClassId(1);
    pub const EDGE: ClassId = ClassId(2);
    pub const UEDGE: ClassId = ClassId(3);
    pub const OBJECT: ClassId = ClassId(4);
    pub(crate) const TRANSIENT_OBJECT: ClassId = ClassId(5);
}

#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    /// With its package, in the project's spelling.
    pub name: Name,
    pub kind: ClassKind,
    pub is_abstract: bool,
    pub is_const: bool,
    /// The direct superclasses.
    pub parents: Vec<ClassId>,
    /// This class and all its superclasses.
    pub ancestors: ClassSet,
    /// This class and all its subclasses.
    pub descendants: ClassSet,
    /// Own and inherited attributes, in the order in which they are printed.
    pub attributes: Vec<AttrId>,
    /// `abstract x;`: attributes whose types the subclasses choose. They are found by name.
    pub(crate) abstract_attributes: Vec<Name>,
    /// The initial values in force for this class, inherited ones too. Each is a constant or a
    /// container of constants.
    pub initial_values: Vec<(AttrId, Expr)>,
    /// The implementation in force for each own or inherited method.
    pub methods: Vec<(Name, CallableId)>,
    /// With those that `copy extends` brings.
    pub connections: Vec<Connection>,
    pub annotations: Vec<(Name, String)>,
    /// What it was generated from, in [`Model::ecore`].
    pub ecore: Option<ecore::Origin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Node,
    Edge(Directedness),
    Object,
    Transient,
    External,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directedness {
    Directed,
    Undirected,
    Arbitrary,
}

impl ClassKind {
    /// The built-in class that all classes of this kind inherit from.
    pub fn root(self) -> Option<ClassId> {
        match self {
            Self::Node => Some(ClassId::NODE),
            Self::Edge(directedness) => Some(directedness.root_class()),
            Self::Object => Some(ClassId::OBJECT),
            Self::Transient => Some(ClassId::TRANSIENT_OBJECT),
            Self::External => None,
        }
    }
}

impl Directedness {
    pub(crate) fn root_class(self) -> ClassId {
        match self {
            Self::Directed => ClassId::EDGE,
            Self::Undirected => ClassId::UEDGE,
            Self::Arbitrary => ClassId::AEDGE,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: Name,
    /// Its other spelling: the position in an ordered Ecore reference has two.
    pub alias: Option<Name>,
    pub owner: ClassId,
    pub ty: Type,
    pub is_const: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enum {
    /// With its package, in the project's spelling.
    pub name: Name,
    pub items: Vec<(Name, i32)>,
    /// What it was generated from, in [`Model::ecore`].
    pub ecore: Option<ecore::Origin>,
}

/// A connection assertion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Connection {
    pub source: ConnectionEnd,
    pub target: ConnectionEnd,
    pub both_directions: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConnectionEnd {
    pub class: ClassId,
    pub min: u64,
    pub max: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Index {
    pub name: Name,
    /// The class of the indexed elements.
    pub class: ClassId,
    pub key: IndexKey,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexKey {
    Attribute(AttrId),
    IncidenceCount { direction: Direction, edge: ClassId, adjacent: ClassId },
}

/// A set of classes, as bits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClassSet(Vec<u64>);

impl ClassSet {
    #[inline]
    pub fn contains(&self, class: ClassId) -> bool {
        self.0.get(class.index() / 64).is_some_and(|word| word >> (class.0 % 64) & 1 == 1)
    }

    pub fn insert(&mut self, class: ClassId) {
        let word = class.index() / 64;
        if self.0.len() <= word {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (class.0 % 64);
    }

    pub(crate) fn intersects(&self, other: &ClassSet) -> bool {
        self.0.iter().zip(&other.0).any(|(ours, theirs)| ours & theirs != 0)
    }

    /// The members, by rising id.
    pub fn iter(&self) -> impl Iterator<Item = ClassId> + '_ {
        self.0.iter().enumerate().flat_map(|(position, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let bits = rests.take_while(|&rest| rest != 0).map(u64::trailing_zeros);
            bits.map(move |bit| ClassId::new(position * 64 + bit as usize))
        })
    }
}

impl FromIterator<ClassId> for ClassSet {
    fn from_iter<I: IntoIterator<Item = ClassId>>(classes: I) -> ClassSet {
        let mut set = ClassSet::default();
        classes.into_iter().for_each(|class| set.insert(class));
        set
    }
}

impl Model {
    #[inline]
    pub fn class(&self, id: ClassId) -> &Class {
        &self.classes[id.index()]
    }

    #[inline]
    pub fn attribute(&self, id: AttrId) -> &Attribute {
        &self.attributes[id.index()]
    }

    pub fn enumeration(&self, id: EnumId) -> &Enum {
        &self.enums[id.index()]
    }

    #[expect(clippy::should_implement_trait, reason = "an index of the model, not a subscript")]
    pub fn index(&self, id: IndexId) -> &Index {
        &self.indices[id.index()]
    }

    /// The source and target classes of an edge class that stands for an Ecore reference.
    pub(crate) fn reference_ends(&self, edge: ClassId) -> Option<[ClassId; 2]> {
        let (metamodel, origin) = self.ecore.as_ref().zip(self.class(edge).ecore)?;
        let ecore::Origin::Reference(id) = origin else { return None };
        let class = |id: ecore::EClassId| {
            self.class_named(&metamodel[id].generated.spelt(ecore::Spelling::Package))
        };
        let target = metamodel[id].reference()?.target.and_then(class);
        Some([class(metamodel[id].owner)?, target.unwrap_or(ClassId::NODE)])
    }

    /// Whether `class` is `ancestor` or inherits from it.
    #[inline]
    pub fn is_a(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.class(ancestor).descendants.contains(class)
    }

    /// The own or inherited attribute of `class` with this name.
    pub fn attribute_named(&self, class: ClassId, name: &str) -> Option<AttrId> {
        self.class(class).attributes.iter().copied().find(|&id| {
            let attribute = self.attribute(id);
            attribute.name == name || attribute.alias.as_deref() == Some(name)
        })
    }

    /// The class with this full name, in either spelling.
    pub fn class_named(&self, name: &str) -> Option<ClassId> {
        self.types.get(name)?.class()
    }

    /// The enum with this full name, in either spelling.
    pub(crate) fn enum_named(&self, name: &str) -> Option<EnumId> {
        match self.types.get(name)? {
            &Type::Enum(id) => Some(id),
            _ => None,
        }
    }

    /// The type of the values of a class.
    pub fn class_type(&self, id: ClassId) -> Type {
        match self.class(id).kind {
            ClassKind::Node => Type::Node(id),
            ClassKind::Edge(_) => Type::Edge(id),
            ClassKind::Object | ClassKind::Transient => Type::Object(id),
            ClassKind::External => Type::External(id),
        }
    }

    /// `None` unless it is the type of an edge.
    pub fn directedness(&self, ty: &Type) -> Option<Directedness> {
        match self.class(ty.class()?).kind {
            ClassKind::Edge(directedness) => Some(directedness),
            _ => None,
        }
    }

    /// The type of the keys of an index.
    pub fn key_type(&self, id: IndexId) -> Type {
        match self.index(id).key {
            IndexKey::Attribute(attribute) => self.attribute(attribute).ty.clone(),
            IndexKey::IncidenceCount { .. } => Type::Int,
        }
    }

    /// Adds a class with no parents and no members. Its name is left to the caller to enter.
    pub(crate) fn add_class(&mut self, name: Name, kind: ClassKind) -> ClassId {
        let id = ClassId::new(self.classes.len());
        self.classes.push(Class {
            name,
            kind,
            is_abstract: false,
            is_const: false,
            parents: Vec::new(),
            ancestors: ClassSet::from_iter([id]),
            descendants: ClassSet::from_iter([id]),
            attributes: Vec::new(),
            abstract_attributes: Vec::new(),
            initial_values: Vec::new(),
            methods: Vec::new(),
            connections: Vec::new(),
            annotations: Vec::new(),
            ecore: None,
        });
        id
    }

    /// Makes `parent`, whose own parents are all known, a direct superclass of `class`.
    pub(crate) fn inherit(&mut self, class: ClassId, parent: ClassId) {
        self.classes[class.index()].parents.push(parent);
        for ancestor in self.class(parent).ancestors.clone().iter() {
            self.classes[class.index()].ancestors.insert(ancestor);
            self.classes[ancestor.index()].descendants.insert(class);
        }
    }
}
