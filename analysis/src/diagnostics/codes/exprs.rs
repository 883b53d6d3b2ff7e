//! Codes about names, types, expressions and statements.

crate::diagnostics::declare_codes! {
    /// No variable, element or declaration of this name is in reach. A variable of a computation
    /// can be used only after its `def`.
    UNKNOWN_NAME = Error("unknown-name", "test t { if { missing > 0; } }");

    /// The model declares no class or enum of this name. A type from Ecore goes by its mangled name.
    UNKNOWN_TYPE = Error("unknown-type", "test t(var x:itn) {}");

    /// The class, match or enum has no attribute, member or item of this name.
    UNKNOWN_MEMBER = Error("unknown-member", "test t { n:Node; if { n.weight > 0; } }");

    /// No function, procedure or method of this name is declared or built in.
    UNKNOWN_FUNCTION = Error("unknown-function", "test t { if { Math::sine(1.0) > 0; } }");

    /// A name is declared twice in one scope, or again inside the scope of the first.
    DUPLICATE_LOCAL = Error("duplicate-local", "test t(var x:int, var x:int) {}");

    /// The name exists, but stands for another kind of thing than is needed here, such as a
    /// procedure in an expression or an edge class for a node.
    WRONG_KIND = Error("wrong-kind", "test t { if { valloc() > 0; } }");

    /// A variable's declaration does not fit its type. Nodes are written `n:N`, edges `-e:E->`,
    /// containers, objects and matches `ref x:T`, and everything else `var x:T`.
    DECLARATION_FORM = Error("declaration-form", "test t(ref x:int) {}");

    /// A value's type is not the one needed. Rules widen numbers and turn simple values into
    /// strings by themselves; sequences convert nothing.
    TYPE_MISMATCH = Error("type-mismatch", "function f():int { return(1.5); }");

    /// The operator is not defined for operands of these types.
    INVALID_OPERANDS = Error("invalid-operands", "test t { if { 1 && true; } }");

    /// No value of the first type can be cast to the second.
    INVALID_CAST = Error("invalid-cast", r#"test t { if { (int)"1" > 0; } }"#);

    /// A call, a `return` or a list of outputs has too many or too few values.
    ARGUMENT_COUNT = Error("argument-count", "test t { if { Math::abs() > 0; } }");

    /// A number does not fit its type. A suffix chooses the type: `y`, `s` or `L`.
    NUMBER_OUT_OF_RANGE = Error("number-out-of-range", "test t { if { size() < 3000000000; } }");

    /// An enum value, an initial value or a `case` must be computable without a graph.
    NOT_CONSTANT = Error("not-constant", "function f(var i:int):int { switch(i) { case 1/0 {} } return(i); }");

    /// This cannot be assigned to: it is a constant, a matched element or no variable at all.
    NOT_ASSIGNABLE = Error("not-assignable", "procedure p(n:Node) { n = null; return; }");

    /// `yield` marks an assignment to a `def` variable of a pattern or rewrite part, and no other.
    YIELD_MISMATCH = Error("yield-mismatch", "test t { --- def var i:int; yield { i = 1; } }");

    /// Functions, filters and `yield` blocks must leave the graph as it is.
    SIDE_EFFECT = Error("side-effect", "function f():int { add(Node); return(1); }");

    /// The construct exists, but not at this place, such as `break` outside a loop.
    MISPLACED = Error("misplaced", "procedure p() { break; return; }");

    /// A function or procedure must end in `return`, or in an `if` with an `else` whose branches do.
    MISSING_RETURN = Error("missing-return", "procedure p() { clear(); }");

    /// A statement follows a `return` in the same block.
    UNREACHABLE = Error("unreachable", "procedure p() { return; clear(); }");

    /// Unique ids, lookup by id and `graphof` cost memory, so the model must ask for them.
    MISSING_MODEL_OPTION = Error("missing-model-option", "test t { n:Node; if { uniqueof(n) > 0; } }");

    /// A range of an index has at most one lower and one upper bound, both on the same index.
    INDEX_BOUNDS = Error("index-bounds", r#"#using "m.gm"
test t { n:N{ascending(byAge > 1, byAge > 2)}; }
//- m.gm
node class N { age:int; }
index byAge { N.age }"#);

    /// A join names one index twice, or indices whose classes have no element in common.
    FUTILE_INDEX_JOIN = Warning("futile-index-join", r#"#using "m.gm"
test t { if { nodesFromIndexMultipleFromTo(byAge, 1, 5, byAge, 2, 9).empty(); } }
//- m.gm
node class N { age:int; }
index byAge { N.age }"#);

    /// A condition has the same value for every match.
    CONSTANT_CONDITION = Warning("constant-condition", "test t { if { 1 > 2; } }");

    /// A sequence uses a name that it has not declared, which then means the global `::name`.
    IMPLICIT_GLOBAL = Warning("implicit-global", "sequence s { {{ done }} }");

    /// An older release's way to write a call or a loop. It still works.
    OLD_EXPRESSION = Warning("old-expression", "test t { if { min(size(), 1) > 0; } }");

    /// Nothing reads this parameter. A name that starts with `_` is left alone.
    UNUSED_PARAMETER = Hint("unused-parameter", "test t(var limit:int) {}");

    /// Nothing reads this variable. A name that starts with `_` is left alone.
    UNUSED_VARIABLE = Hint("unused-variable", "procedure p() { def var count:int; return; }");

    /// No project that loads this subpattern uses it. A name that starts with `_` is left alone.
    UNUSED_SUBPATTERN = Hint("unused-subpattern", "pattern Pair { . --> .; }");
}
