//! Each code is declared once, with its explanation and an example.

use std::fmt;

use super::{Severity, codes};

/// A kind of diagnostic, with a name that stays the same between releases.
pub struct Code {
    /// In kebab case.
    pub name: &'static str,
    pub severity: Severity,
    /// Markdown.
    pub explanation: &'static str,
    /// Files that give this code when the first is checked, in the form that
    /// [`MemoryFiles::from_fixture`](crate::MemoryFiles::from_fixture) reads.
    /// Empty where the cause cannot be shown in a few lines.
    pub example: &'static str,
}

impl Code {
    /// All codes, under the title of their area.
    pub fn by_area() -> &'static [(&'static str, &'static [&'static Code])] {
        codes::AREAS
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Code {}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// Declares the codes of one area as constants, and `ALL` as their list.
macro_rules! declare_codes {
    ($(
        $(#[doc = $doc:literal])+
        $constant:ident = $severity:ident($name:literal, $example:expr $(,)?);
    )*) => {
        $(
            $(#[doc = $doc])+
            pub(crate) const $constant: &$crate::diagnostics::Code = &$crate::diagnostics::Code {
                name: $name,
                severity: $crate::diagnostics::Severity::$severity,
                explanation: concat!($($doc, "\n"),+),
                example: $example,
            };
        )*
        pub(crate) const ALL: &[&$crate::diagnostics::Code] = &[$($constant),*];
    };
}
pub(crate) use declare_codes;
