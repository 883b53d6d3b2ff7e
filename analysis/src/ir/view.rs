//! How a script wants its graph drawn: the `dump` and `debug set` commands.

use super::{AttrId, ClassFilter, Name};

/// One command's wish. Later ones win over earlier ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ViewSetting {
    Style(ClassFilter, Style),
    /// For the elements that the debugger marks as `matched`, `created`, `deleted`, `retyped` or
    /// `redirected`.
    MarkStyle {
        of_edges: bool,
        mark: Name,
        style: Style,
    },
    Exclude(ClassFilter),
    Group(Grouping),
    /// A short tag shows the value without the attribute's name.
    InfoTag {
        of: ClassFilter,
        attribute: AttrId,
        short: bool,
    },
    /// The debugger draws only the match and its surroundings.
    ExcludeGraph,
    /// How many edges away from the match the surroundings reach.
    ContextDepth(u32),
    /// In lower case, as all names of colours, shapes and line styles are.
    Layout(Name),
    LayoutOption(Name, Name),
    /// Forgets the settings made with `dump`.
    Reset,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Style {
    Color(Name),
    TextColor(Name),
    BorderColor(Name),
    Shape(Name),
    Line(Name),
    Thickness(u32),
    /// The text in place of `name:Type`. It is empty for `labels off`, and absent for `labels on`.
    Label(Option<Name>),
}

/// A `container` node encloses the `member` nodes that it reaches over an `edge`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grouping {
    pub container: ClassFilter,
    pub edge: ClassFilter,
    pub member: ClassFilter,
    /// Whether edges that point to the container count.
    pub incoming: bool,
    pub outgoing: bool,
    pub hides_edges: bool,
}
