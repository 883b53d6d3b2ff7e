//! Codes about sequences and filter calls.

crate::diagnostics::declare_codes! {
    /// A sequence calls a name that is no rule, test or sequence.
    UNKNOWN_RULE = Error("unknown-rule", "test empty {}\nsequence s { emtpy }");

    /// No filter of this name is supplied or defined for these matches.
    UNKNOWN_FILTER = Error("unknown-filter", "test t {}\nsequence s { [t\\keepFrist(1)] }");

    /// A generated filter, such as `auto` or `orderAscendingBy<x>`, must be declared after the
    /// closing brace of its rule, iterated or match class before it is called.
    UNDECLARED_FILTER = Error("undeclared-filter", "test t {}\nsequence s { [t\\auto] }");

    /// A filter call lacks a part that this filter needs, or has one that it does not take.
    FILTER_FORM = Error("filter-form", "test t {}\nsequence s { [t\\removeIf] }");

    /// A filter is applied to other matches than those it is defined for. Several rules are
    /// filtered together through a match class that each of them implements.
    FILTER_SUBJECT = Error(
        "filter-subject",
        "match class C { n:Node; }\ntest t {}\nsequence s { [[t]\\C.keepFirst(1)] }",
    );

    /// This construct cannot hold such a call. For example, a sequence has no matches to put
    /// in `[...]` or to filter, and backtracking needs a rule that is rewritten.
    CALL_FORM = Error("call-form", "sequence once { true }\nsequence s { [once] }");

    /// A sequence uses one name for a rule and for a global. Without `::` it means the rule.
    RULE_OR_GLOBAL = Warning("rule-or-global", "test t {}\nsequence s { ::t = true ;> t }");

    /// Older releases let a computation stand in a sequence without braces. It still runs.
    UNBRACED_COMPUTATION = Warning("unbraced-computation", "sequence s { emit(\"done\") }");
}
