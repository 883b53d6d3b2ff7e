//! Codes about graph models and declarations.

crate::diagnostics::declare_codes! {
    /// Two declarations have one name. Classes, enums and subpatterns share their names, and so do
    /// rules and sequences, and functions and procedures. Packages keep names apart.
    DUPLICATE_DECLARATION = Error("duplicate-declaration", "test t { }\ntest t { }");

    /// The name belongs to a built-in type, package, function or procedure.
    RESERVED_NAME = Error("reserved-name", "package Math { }");

    /// The declaration belongs in another kind of file, or outside any package.
    MISPLACED_DECLARATION = Error("misplaced-declaration", "package Outer { package Inner { } }");

    /// A class inherits from itself, directly or through others.
    INHERITANCE_CYCLE = Error(
        "inheritance-cycle",
        "//- main.gm\nnode class A extends B;\nnode class B extends A;",
    );

    /// A class extends a class of another kind. An edge class is directed unless it says otherwise,
    /// and extends only classes of its own direction or `arbitrary` ones.
    INVALID_SUPERCLASS = Error("invalid-superclass", "//- main.gm\nedge class Wire extends UEdge;");

    /// A class has two attributes or two methods of one name, its inherited ones counted.
    MEMBER_CLASH = Error(
        "member-clash",
        "//- main.gm\nnode class A { size:int; }\nnode class B extends A { size:int; }",
    );

    /// A method that overrides another must have the same parameter and result types.
    OVERRIDE_MISMATCH = Error(
        "override-mismatch",
        "//- main.gm
node class A { function size() : int { return(1); } }
node class B extends A { function size() : long { return(1); } }",
    );

    /// An attribute cannot have this type or this name, or an `abstract` one never gets a type.
    INVALID_ATTRIBUTE = Error(
        "invalid-attribute",
        "//- main.gm\ntransient class Cache;\nnode class A { cache:Cache; }",
    );

    /// The initial value of an attribute divides by zero. Initialisers run from the superclasses
    /// down, and each sees the values that the earlier ones have set.
    INITIALISER_FAILS = Warning("initialiser-fails", "//- main.gm\nnode class A { count:int; share:int = 100 / count; }");

    /// A class inherits methods of one name from classes that have no such method in common.
    /// The first of its superclasses wins.
    HIDDEN_METHOD = Warning(
        "hidden-method",
        "//- main.gm
node class A { procedure reset() { return; } }
node class B { procedure reset() { return; } }
node class C extends A, B;",
    );

    /// A model has more than 20,000 classes, those from Ecore classes and references counted.
    TOO_MANY_CLASSES = Error("too-many-classes", "");

    /// An enum needs at least one item.
    EMPTY_ENUM = Error("empty-enum", "//- main.gm\nenum Colour { }");

    /// The bounds of a connection assertion or a repetition admit no count.
    INVALID_BOUNDS = Error("invalid-bounds", "//- main.gm\nedge class E connect Node[2:1] --> Node;");

    /// An index is over an attribute that has an order, as in `{ City.size }`, or over a count of
    /// edges, as in `{ countIncoming(City, Road) }`.
    INVALID_INDEX = Error(
        "invalid-index",
        "//- main.gm\nnode class A { tags:set<string>; }\nindex byTags { A.tags }",
    );
}
