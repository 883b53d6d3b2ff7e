//! Codes about rules and patterns.

crate::diagnostics::declare_codes! {
    /// A name stands where another kind of thing is needed, such as an edge in the place of a node.
    WRONG_ELEMENT_KIND = Error("wrong-element-kind", "test t { -e:Edge->; e; }");

    /// The arrow does not suit the edge. `-->` and `<-->` go with directed classes, `--` with
    /// undirected ones, and `?--?` with any. A new edge needs `-->` or `--`.
    ARROW_MISMATCH = Error("arrow-mismatch", "test t { . -e:UEdge-> .; }");

    /// An edge is drawn again with other ends. Its ends are given once in a pattern, and a rewrite
    /// part moves an end only where the arrow has a `!`.
    CONFLICTING_ENDS = Error(
        "conflicting-ends",
        "rule r { a:Node -e:Edge-> b:Node; modify { b -e-> a; } }",
    );

    /// A rewrite part would leave an edge without one of its ends.
    DANGLING_EDGE = Error("dangling-edge", "rule r { a:Node; modify { a -->; } }");

    /// The construct belongs in another part of the rule.
    MISPLACED_CONSTRUCT = Error("misplaced-construct", "test t { a:Node; b:copy<a>; }");

    /// Elements take their types or their candidates from each other, so none can come first.
    CIRCULAR_ELEMENTS = Error("circular-elements", "test t { a:typeof(b); b:typeof(a); }");

    /// An element excludes its own class, so it can never match.
    EXCLUDED_OWN_CLASS = Error("excluded-own-class", r"test t { a:Node\Node; }");

    /// An element cannot be taken from this container or index. The class of the element must be
    /// that of the entries or a subclass, and a lookup can start from at most one other element.
    INVALID_SOURCE = Error("invalid-source", "test t(ref numbers:set<int>) { a:Node{numbers}; }");

    /// A `def` entity gets its value after the pattern has matched, so matching cannot use it.
    /// Only a `def` entity of the same side can receive what a subpattern yields.
    DEF_MISUSE = Error("def-misuse", "test t { n --> .; --- def n:Node; }");

    /// A pattern with a rewrite part needs one in each of its cases and repetitions, and a
    /// subpattern needs one if it is to be rewritten. An empty `modify {}` will do.
    MISSING_REWRITE = Error("missing-rewrite", "rule r { iterated { .; } modify { } }");

    /// Nothing is rewritten inside a test, a `negative`, an `independent`, or a nested pattern that
    /// has no rewrite part itself.
    UNEXPECTED_REWRITE = Error("unexpected-rewrite", "test t { optional { .; modify { } } }");

    /// A rule with result types ends in one `return` with a value for each. A test returns from
    /// its pattern, and a rule from its rewrite part.
    INVALID_RETURN = Error("invalid-return", "rule r : (Node) { n:Node; modify { } }");

    /// An element is returned, emitted or passed on after the rule has deleted or retyped it, or
    /// may have done so. Where that cannot happen, mark it as in `n[maybeDeleted]:Node`.
    DELETED_ELEMENT = Error(
        "deleted-element",
        "rule r : (Node) { n:Node; replace { return(n); } }",
    );

    /// One element may be deleted or retyped twice in one application of a rule.
    CONFLICTING_CHANGES = Error(
        "conflicting-changes",
        "rule r { n:Node; modify { m:Node<n>; delete(n); } }",
    );

    /// An element of an abstract class cannot be created.
    ABSTRACT_ELEMENT = Error(
        "abstract-element",
        "using shapes;\nrule r { modify { :Shape; } }\n//- shapes.gm\nabstract node class Shape;",
    );

    /// Only an element that was matched can be retyped, merged or redirected.
    UNMATCHED_ELEMENT = Error("unmatched-element", "rule r { modify { a:Node; b:Node<a>; } }");

    /// A repetition or a recursion can go round without matching anything, so it would never end.
    ENDLESS_PATTERN = Error("endless-pattern", "test t { iterated { } }");

    /// A rule modifier is repeated, or does not apply to a test.
    INVALID_MODIFIER = Error("invalid-modifier", "dpo test t { }");

    /// A rule lacks a member of a match class that it implements, or declares it differently.
    MATCH_CLASS_MISMATCH = Error(
        "match-class-mismatch",
        "match class Scored { def var score:int; }\ntest t implements Scored { }",
    );

    /// A filter after a pattern is unknown, repeated, or unfit for the members that it names.
    INVALID_FILTER_DECLARATION = Error(
        "invalid-filter-declaration",
        r"test t { n:Node; } \ orderAscendingBy<n>",
    );

    /// A subpattern needs itself on every path, so no graph matches it.
    UNMATCHABLE_PATTERN = Warning("unmatchable-pattern", "pattern Chain { .; :Chain(); }");

    /// The construct changes nothing about what is matched or rewritten.
    NO_EFFECT = Warning("no-effect", "rule r { a:Node -e:Edge-> b:Node; modify { a !-e-> b; } }");

    /// A rewrite part both keeps and deletes an element, or deletes it once for each repetition.
    /// The deletion wins.
    DOUBTFUL_DELETION = Warning("doubtful-deletion", "rule r { modify { n:Node; delete(n); } }");
}
