//! The words of the languages that no declaration and no built-in function explains.

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// It starts with the word.
    pub(super) usage: &'static str,
    pub(super) summary: &'static str,
}

type Table = &'static [(&'static str, &'static str)];

/// What [`Definition::Builtin`](crate::scope::Definition::Builtin) can name besides functions.
const NAMES: Table = &[
    ("boolean", "`true` or `false`."),
    ("byte", "A signed integer of 8 bits, such as `1y`."),
    ("short", "A signed integer of 16 bits, such as `1s`."),
    ("int", "A signed integer of 32 bits."),
    ("long", "A signed integer of 64 bits, such as `1L`."),
    ("float", "A floating-point number of 32 bits, such as `1.5f`."),
    ("double", "A floating-point number of 64 bits."),
    ("string", "A text."),
    ("object", "Any value."),
    ("graph", "A whole graph as a value."),
    ("visited[flag]", "A mark on a node or edge. `valloc()` gives a new flag."),
    ("keepFirst(count)", "Keeps that many matches from the start of the list."),
    ("keepLast(count)", "Keeps that many matches from the end of the list."),
    ("removeFirst(count)", "Drops that many matches from the start of the list."),
    ("removeLast(count)", "Drops that many matches from the end of the list."),
    ("keepFirstFraction(share)", "Keeps that share of the matches, from the start of the list."),
    ("keepLastFraction(share)", "Keeps that share of the matches, from the end of the list."),
    ("removeFirstFraction(share)", "Drops that share of the matches, from the start of the list."),
    ("removeLastFraction(share)", "Drops that share of the matches, from the end of the list."),
    ("assign<member>{m:match<r> -> value}", "Sets a `def` variable of each match."),
    ("removeIf{m:match<r> -> condition}", "Drops the matches for which the condition holds."),
    ("auto", "Keeps one of each group of matches that differ only by a symmetry of the pattern."),
    ("orderAscendingBy<members>", "Sorts the matches, the least first."),
    ("orderDescendingBy<members>", "Sorts the matches, the greatest first."),
    ("groupBy<member>", "Puts the matches with equal values next to each other."),
    ("keepSameAsFirst<member>", "Keeps the matches whose value is that of the first."),
    ("keepSameAsLast<member>", "Keeps the matches whose value is that of the last."),
    ("keepOneForEach<member>", "Keeps one match for each value."),
];

const KEYWORDS: Table = &[
    ("negative { ... }", "The pattern around it matches only if this one does not."),
    (
        "independent { ... }",
        "Must match too, and may take elements that the pattern around it has taken.",
    ),
    ("iterated { ... }", "Matches as often as it can, perhaps never."),
    ("multiple { ... }", "Matches as often as it can, and at least once."),
    ("optional { ... }", "Matches once if it can."),
    ("alternative { A { ... } B { ... } }", "One of the cases must match."),
    ("hom(a, b);", "Lets these elements match the same element of the graph."),
    (
        "modify { ... }",
        "Keeps what was matched, except what `delete` names, and adds what is declared here.",
    ),
    (
        "replace { ... }",
        "Deletes what was matched and is not named here, and adds what is declared here.",
    ),
    ("delete(a, b);", "Deletes these elements. A node takes its edges with it."),
    ("eval { ... }", "Runs after elements are created, and before any are deleted."),
    ("yield", "Passes a value outwards, into a `def` variable."),
    ("def", "Declares a variable that is assigned to and not matched."),
    ("exact", "The nodes must have no edges but those of the pattern."),
    ("induced", "The nodes must have no edges between them but those of the pattern."),
    ("dangling", "The rule does not apply where a deleted node has an edge outside the pattern."),
    ("identification", "The rule does not apply where one element would be both kept and deleted."),
    ("dpo", "Both `dangling` and `identification`."),
];

fn find(table: Table, word: &str) -> Option<Entry> {
    let is_about =
        |usage: &str| usage.split(|letter: char| !letter.is_alphabetic()).next() == Some(word);
    table
        .iter()
        .find(|(usage, _)| is_about(usage))
        .map(|&(usage, summary)| Entry { usage, summary })
}

pub(super) fn name(word: &str) -> Option<Entry> {
    find(NAMES, word)
}

pub(super) fn keyword(word: &str) -> Option<Entry> {
    find(KEYWORDS, word)
}
