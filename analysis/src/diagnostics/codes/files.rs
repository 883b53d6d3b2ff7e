//! Codes about files and their syntax.

crate::diagnostics::declare_codes! {
    /// The text does not follow the grammar.
    SYNTAX = Error("syntax", "test t { n:Node }");

    /// A file that is named does not exist. Paths start at the folder of the file that holds them.
    MISSING_FILE = Error("missing-file", r#"#include "absent.gri""#);

    /// A file exists but cannot be read, or is larger than 64 MiB.
    UNREADABLE_FILE = Error("unreadable-file", "");

    /// No file has the name as written, and several differ from it in letter case alone.
    AMBIGUOUS_PATH = Error("ambiguous-path", r#"#include "part.gri"
//- Part.gri
//- PART.gri"#);

    /// A file includes or uses itself, directly or through others.
    INCLUDE_CYCLE = Error("include-cycle", r#"#include "part.gri"
//- part.gri
#include "part.gri""#);

    /// Files include each other more than 64 levels deep.
    INCLUDE_TOO_DEEP = Error("include-too-deep", "");
}
