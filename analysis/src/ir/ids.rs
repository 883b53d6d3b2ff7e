//! Positions in the tables of a program.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The id of the table entry at `index`.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position in its table.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A node, edge, object or external class.
    ClassId,
    /// An attribute, shared by its declaring class and all subclasses.
    AttrId,
    EnumId,
    IndexId,
    /// A rule or a test.
    RuleId,
    SubpatternId,
    /// A function, procedure, method or filter function.
    CallableId,
    /// A sequence defined in a rule file.
    SequenceId,
    MatchClassId,
    /// A pattern element, variable or parameter, unique within one body.
    LocalId,
    /// An `iterated`, `multiple` or `optional`, unique within one body.
    IteratedId,
    SourceId,
}
