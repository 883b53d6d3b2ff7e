//! Codes about shell scripts.

crate::diagnostics::declare_codes! {
    /// The line is no shell command, or has other arguments than the command takes.
    /// `help` in the interactive shell lists all commands.
    INVALID_COMMAND = Error("invalid-command", "//- main.grs\nshwo graphs");

    /// The command needs a graph, and no `new graph` or `import` comes before it.
    NO_GRAPH = Error("no-graph", "//- main.grs\nnew :Node");

    /// A command names a class, attribute, rule or graph that does not exist at that point of the
    /// script, or a class of the wrong kind.
    UNKNOWN_ARGUMENT = Error("unknown-argument", r#"//- main.grs
new graph "model.gm"
new :Citty
//- model.gm
node class City;"#);

    /// A value in a command does not fit the place that it is given for.
    INVALID_VALUE = Error("invalid-value", r#"//- main.grs
new graph "model.gm"
new :City(size = 1.5)
//- model.gm
node class City { size:int; }"#);

    /// An `else` or `endif` has no `if` before it.
    UNMATCHED_BRANCH = Error("unmatched-branch", "//- main.grs\nendif");

    /// `def` replaces only a sequence that a script defined, and only with one that has the same
    /// parameter and result types.
    SEQUENCE_REDEFINED = Error("sequence-redefined", r#"//- main.grs
new graph "rules.grg"
def step(n:int) { true }
def step(n:string) { true }
//- rules.grg"#);

    /// The command asks for something of GrGen.NET's that Graphlet does not have, such as the
    /// SQLite graph store.
    UNSUPPORTED_COMMAND = Error("unsupported-command", r#"//- main.grs
new graph "rules" persist with "libGrPersistenceProviderSQLite.dll" to "Data Source=a.db;""#);
}
