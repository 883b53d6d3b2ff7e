//! Generated from `grgen.ungram` by `tests/it/codegen.rs`. Do not edit.

ast_nodes! {
    /// A name being declared. A script's sequences may quote it.
    Name {}
    /// A name being used. A script's sequences may quote it.
    NameRef {}
    /// `x`, `::global`, `Package::X`, `Package::Enum::item`. See `is_global`.
    Path { segments: many(NameRef) }
    /// `[prio=100, parallelize=2]`
    Annotations { items: many(Annotation) }
    Annotation { key: one(NameRef), value: one(Expr) }
    /// Built-in types such as `int` too.
    PathType { path: one(Path) }
    /// `set<T>`, `map<K,V>`, `array<T>`, `deque<T>`
    ContainerType { args: many(Type) }
    /// `match<r>`, `match<r.iterated>`, `match<class C>`
    MatchType { is_class: flag("class"), path: one(Path), iterated: one(NameRef) }
    TypeofType { path: one(Path) }
    /// Every variable and parameter: `n:N`, `def -e:E->`, `var ::g:int`, `n:N<Node+null>`. See `direction`.
    /// The parameter of an external function has only a type.
    VarDecl { is_def: flag("def"), is_global: flag("::"), name: one(Name), annotations: one(Annotations), ty: one(Type), exclusion: one(Exclusion), input_type: one(InputType) }
    /// `<null>`, `<Super>`, `<Super+null>`
    InputType { ty: one(Type), is_nullable: flag("null") }
    ParamList { params: many(VarDecl), separator: token("---") }
    /// `:(A, B)`, or a function's `:A`
    ReturnTypes { types: many(Type) }
    /// A model or rule file.
    SourceFile { items: many(Item) }
    /// The older `model M;` and `actions A using M;`
    Header { is_model: flag("model"), name: one(Name), using: one(Using) }
    /// `#using "m.gm"`, or the older `using a, b;`
    Using { file: one(Literal), models: many(NameRef) }
    Include { file: one(Literal) }
    Package { name: one(Name), annotations: one(Annotations), items: many(Item) }
    /// See `kind`.
    Class { is_external: flag("external"), is_abstract: flag("abstract"), is_const: flag("const"), is_arbitrary: flag("arbitrary"), is_undirected: flag("undirected"), name: one(Name), annotations: one(Annotations), external_name: one(ExternalName), supertypes: many(Path), connections: many(Connection), members: many(Member), constructors: many(Constructor) }
    /// `<some.HostClass>`
    ExternalName {}
    /// `A[*] --> B[0:1]`, or `copy extends`. See `direction`.
    Connection { is_copy_extends: flag("copy"), left: one(ConnectionEnd), right: nth(ConnectionEnd, 1) }
    ConnectionEnd { path: one(Path), bounds: one(Bounds) }
    /// `[*]`, `[+]`, `[2]`, `[2:5]`, `[2:*]`. After a sequence or a nested pattern also `*`, `+` and `?`.
    Bounds { min: one(Expr), max: nth(Expr, 1), is_star: flag("*"), is_plus: flag("+"), is_optional: flag("?") }
    /// `Font(height, bold=false);`. A parameter names an attribute, and may have a default value.
    Constructor { name_ref: one(NameRef), params: many(AttributeInit) }
    /// `const x:int = 1;`, or `abstract x;` with no type
    Attribute { is_abstract: flag("abstract"), is_const: flag("const"), name: one(Name), annotations: one(Annotations), ty: one(Type), value: one(Expr) }
    /// `x = 1;` in a class, or `x = 1` in an `InitList`. The form `$ = name` has no attribute.
    AttributeInit { attribute: one(NameRef), is_name: flag("$"), value: one(Expr) }
    Enum { name: one(Name), annotations: one(Annotations), items: many(EnumItem) }
    EnumItem { name: one(Name), annotations: one(Annotations), value: one(Expr) }
    /// The key is a `FieldExpr` (`N.attr`) or a `CallExpr` (`countIncident(N, E)`).
    Index { name: one(Name), annotations: one(Annotations), key: one(Expr) }
    /// `external emit class;` and its like
    ExternalOption { is_graph: flag("graph") }
    /// `node edge unique;`, `node edge graph;`, `object class unique;`, `index unique;`. See `kind`.
    ModelOption {}
    /// `for function[parallelize=true];`, also for `equalsAny` and `sequence`
    ParallelOption { subject: one(NameRef), annotations: one(Annotations) }
    Global { decl: one(VarDecl) }
    /// A rule or a test.
    Action { is_exact: flag("exact"), is_induced: flag("induced"), is_rule: flag("rule"), is_test: flag("test"), name: one(Name), annotations: one(Annotations), param_list: one(ParamList), return_types: one(ReturnTypes), match_classes: many(Path), pattern: one(Pattern), filters: many(Filter) }
    Subpattern { name: one(Name), annotations: one(Annotations), param_list: one(ParamList), rewrite_params: one(RewriteParams), pattern: one(Pattern) }
    RewriteParams { is_replace: flag("replace"), param_list: one(ParamList) }
    /// Members are graphlets, and `DefStmt`s, which here may lack `def`.
    MatchClass { name: one(Name), annotations: one(Annotations), pattern: one(Pattern), filters: many(Filter) }
    /// `filter f<r>(var x:int) { ... }`, `filter f<class C>`
    FilterFunction { is_external: flag("external"), name: one(Name), annotations: one(Annotations), is_class: flag("class"), subject: one(Path), param_list: one(ParamList), body: one(Block) }
    /// In a script it may start with `def`.
    SequenceDef { is_external: flag("external"), name: one(Name), annotations: one(Annotations), param_list: one(ParamList), out_params: one(OutParams), body: one(Seq) }
    OutParams { params: many(VarDecl) }
    /// A function or a procedure, also as a method. The body `{ auto(...) }` is one `ExprStmt`.
    Function { is_external: flag("external"), is_procedure: flag("procedure"), name: one(Name), annotations: one(Annotations), param_list: one(ParamList), return_types: one(ReturnTypes), body: one(Block) }
    /// The older wrapper `pattern { ... }` inside a rule leaves only its tokens here.
    Pattern { stmts: many(PatternStmt), rewrite: one(Rewrite) }
    /// Nodes and edges alternate. An edge at either end dangles.
    Graphlet { parts: many(GraphletPart) }
    /// `n`, `n:N`, `:N`, or `.` with neither child
    GraphletNode { name_ref: one(NameRef), decl: one(ElementDecl), annotations: one(Annotations) }
    /// `-e->`, `<-e:E-`, `-->`, `!-e->!`. See `direction`, `redirects_left` and `redirects_right`.
    GraphletEdge { name_ref: one(NameRef), decl: one(ElementDecl) }
    /// `n:N\(A+B)<old>{storage}@(x=1)`, or `n:copy<m>` with no type
    ElementDecl { name: one(Name), annotations: one(Annotations), ty: one(Type), copy: one(CopyOf), exclusion: one(Exclusion), retype: one(Retype), source: one(ElementSource), inits: one(InitList) }
    CopyOf { is_clone: flag("clone"), original: one(NameRef) }
    /// `\A`, `\(A+B)`. After `independent(x` the types are names of elements.
    Exclusion { types: many(Type) }
    /// More than one original is a merge.
    Retype { originals: many(NameRef) }
    /// `@(x=1, $="name")`.
    InitList { items: many(AttributeInit) }
    /// `{s}`, `{n.attr}`, `{m[key]}`
    StorageAccess { expr: one(Expr) }
    /// `{idx == 1}`, `{ascending(idx > 1, idx < 9)}`, `{multiple(...)}`
    IndexAccess { is_ascending: flag("ascending"), is_descending: flag("descending"), is_multiple: flag("multiple"), bounds: many(IndexBound) }
    /// `idx >= 1`, or only `idx`. See `op`.
    IndexBound { index: one(Path), value: one(Expr) }
    NameAccess { expr: one(Expr) }
    UniqueAccess { expr: one(Expr) }
    /// `p:P(a, b --- yield c);`
    SubpatternUse { name: one(Name), annotations: one(Annotations), path: one(Path), arg_list: one(ArgList) }
    Hom { elements: many(NameRef) }
    /// `independent(x\(a+b));`
    TotalHom { element: one(NameRef), exclusion: one(Exclusion) }
    PatternModifier { is_exact: flag("exact"), is_induced: flag("induced"), elements: many(NameRef) }
    /// `if { a; b; }`, `if (a);`
    Condition { exprs: many(Expr) }
    /// `negative`, `independent`, `iterated`, `multiple`, `optional`, `~(...)`, `&(...)`, `(...)*`, `(...)[2:3]`.
    /// See `kind`. In `(a; | b;)*` the pattern holds one `Alternative`.
    NestedPattern { is_break: flag("break"), name: one(Name), annotations: one(Annotations), pattern: one(Pattern), bounds: one(Bounds), filters: many(Filter) }
    /// Also `(a; | b;)`, whose cases have no names, and `(a;)` with one case.
    Alternative { name: one(Name), annotations: one(Annotations), cases: many(AlternativeCase) }
    AlternativeCase { name: one(Name), annotations: one(Annotations), pattern: one(Pattern) }
    /// `yield { ... }` in a pattern, `eval { ... }` and `evalhere { ... }` in a rewrite part
    EvalBlock { is_yield: flag("yield"), is_here: flag("evalhere"), name: one(Name), block: one(Block) }
    IteratedFiltering { name_ref: one(NameRef), filters: many(Filter) }
    /// `pattern;`, `patternpath;`
    PatternLock { is_path: flag("patternpath") }
    /// `auto(match<a> | match<b>)`
    AutoMatchBody { types: many(Type) }
    Separator {}
    /// Also `{+ ... }` and `{- ... }`. See `is_replace`. The older `replace name { ... }` has a name.
    Rewrite { name: one(Name), param_list: one(ParamList), stmts: many(RewriteStmt) }
    /// `p(a, yield b);`
    SubpatternRewrite { name_ref: one(NameRef), arg_list: one(ArgList) }
    Delete { elements: many(NameRef) }
    /// Only directly in a rewrite part. Among statements `emit(...)` is a call. See `is_here` and `is_debug`.
    Emit { arg_list: one(ArgList) }
    /// `iterated it;`, also with `multiple`, `optional`, `alternative` and `pattern`
    RewriteOrder { is_alternative: flag("alternative"), is_subpattern: flag("pattern"), name_ref: one(NameRef) }
    /// Also the body of a sequence computation.
    Block { stmts: many(Stmt) }
    /// `def var x:int = 1;`, and `x:int` alone in a sequence computation
    DefStmt { decl: one(VarDecl), value: one(Expr), yield_init: one(YieldInit) }
    YieldInit { expr: one(Expr) }
    /// What is assigned to: `x`, `yield x`, `n.a[0]`, `nameof(n)`, or a declaration.
    Target { is_yield: flag("yield"), decl: one(VarDecl), expr: one(Expr) }
    /// `(a, b) =`
    Outputs { targets: many(Target) }
    /// `a = 1;`, `s |= t => changed;`. See `op`. In a sequence computation `a = b = 1` has several targets.
    AssignStmt { targets: many(Target), value: one(Expr), change: one(ResultTarget) }
    /// `=> b`, `|> b`, `&> b`
    ResultTarget { is_or: flag("|>"), is_and: flag("&>"), target: one(Target) }
    /// A call. In an older sequence computation, any expression.
    ExprStmt { is_yield: flag("yield"), outputs: one(Outputs), expr: one(Expr) }
    /// `{ expr }` inside a sequence computation
    ResultStmt { expr: one(Expr) }
    /// `if`, every `else if`, and `else`
    IfStmt { branches: many(IfBranch), otherwise: one(Block) }
    IfBranch { condition: one(Expr), block: one(Block) }
    SwitchStmt { expr: one(Expr), cases: many(SwitchCase) }
    SwitchCase { value: one(Expr), is_else: flag("else"), block: one(Block) }
    WhileStmt { condition: one(Expr), block: one(Block) }
    DoWhileStmt { block: one(Block), condition: one(Expr) }
    ForStmt { header: one(ForHeader), block: one(Block) }
    /// `v:T in source`, `k:K -> v:V in source`. The older `for{n:N; ...}` has no source.
    ForHeader { variables: many(Target), source: one(Expr), range: one(ForRange), index_access: one(IndexAccess) }
    ForRange { from: one(Expr), to: nth(Expr, 1) }
    LockStmt { expr: one(Expr), block: one(Block) }
    ExecStmt { seq: one(Seq) }
    ReturnStmt { values: many(Expr) }
    BreakStmt {}
    ContinueStmt {}
    /// See `value`.
    Literal {}
    /// A variable, `this`, an enum item, a type or an index.
    PathExpr { path: one(Path) }
    ParenExpr { expr: one(Expr) }
    /// See `op`.
    PrefixExpr { expr: one(Expr) }
    /// A whole chain of operators of one precedence, grouping to the left. See `first` and `rest`.
    BinaryExpr { operands: many(Expr) }
    ConditionalExpr { condition: one(Expr), then: nth(Expr, 1), otherwise: nth(Expr, 2) }
    CastExpr { ty: one(Type), expr: one(Expr) }
    /// Also `n.visited`.
    FieldExpr { receiver: one(Expr), name_ref: one(NameRef) }
    /// Also `n.visited[flag]`.
    IndexExpr { receiver: one(Expr), index: nth(Expr, 1) }
    /// Every function, procedure and method, also `typeof(x)`, `nameof(x)`, `count(it)`, `def(x)`, `scan<T>(s)`
    /// and `a.map<T>StartWith{0}AccumulateBy{...}`.
    CallExpr { receiver: one(Expr), path: one(Path), generic_args: one(GenericArgs), clauses: many(Clause), lambda: one(Lambda), arg_list: one(ArgList) }
    /// Only subpattern calls have `yields`.
    ArgList { args: many(Expr), separator: token("---"), yields: many(Target) }
    /// Types, or names of members: see `Type::as_name_ref`.
    GenericArgs { args: many(Type) }
    /// `StartWith{...}`, `AccumulateBy{...}`, `Accumulate<x>`, `By<sum>`
    Clause { keyword: one(NameRef), generic_args: one(GenericArgs), lambda: one(Lambda) }
    /// `{ a:array<T>; previous:U, index:int -> element:T -> body }`. See `previous`, `index` and `element`.
    Lambda { array: one(LambdaArray), params: many(VarDecl), body: one(Expr) }
    LambdaArray { decl: one(VarDecl) }
    /// `set<T>{a}`, `map<K,V>{k->v}`, `array<T>[a]`, or the copy `set<T>(other)`.
    /// An attribute's initial value may have no type: `{a}`, `{k->v}`, `[a]`.
    ContainerExpr { ty: one(ContainerType), items: many(Expr), entries: many(MapEntry), copy: one(ArgList) }
    MapEntry { key: one(Expr), value: nth(Expr, 1) }
    /// `new C()`, `new C@(x=1)`, `match<class C>()`
    NewExpr { ty: one(Type), arg_list: one(ArgList), inits: one(InitList) }
    /// `@("name")`, `@@("%id")`. A bare word inside is a `Literal` text.
    ByNameExpr { is_object: flag("@@"), expr: one(Expr) }
    /// `$(6)`, `$(1.0)`, `$%(6)`, and `$%(Type)` with a `PathExpr`
    RandomExpr { is_choice: flag("%"), expr: one(Expr) }
    /// `[?r(a)\f]`, `[?iterated]`, `[?[r,s]\C.f\<class C>]`. See `is_multi`.
    QueryExpr { calls: many(RuleCall), filters: many(Filter), class: one(QueryClass) }
    QueryClass { path: one(Path) }
    /// `[: for{r; s}, for{t; u} \C.f :]`
    MappingExpr { parts: many(RulePrefix), filters: many(Filter) }
    /// The parser has reported it.
    ErrorExpr {}
    /// A call such as `\f(1)`, `\orderAscendingBy<a,b>`, `\C.f` or `\removeIf{...}`, or a declaration after a pattern.
    Filter { class: one(FilterClass), path: one(Path), generic_args: one(GenericArgs), clauses: many(Clause), lambda: one(Lambda), arg_list: one(ArgList) }
    FilterClass { path: one(Path) }
    /// `(a)=%?g.r(x)\f`. A bare name may as well be a variable or a defined sequence.
    /// In older scripts it may be a procedure or a method, such as `s.clear()`.
    RuleCall { outputs: one(Outputs), is_break: flag("%"), is_test: flag("?"), receiver: one(Receiver), path: one(Path), arg_list: one(ArgList), filters: many(Filter) }
    Receiver { path: one(Path) }
    /// `(a)=[r]`, `$[r]`, `$min,max[r]`, `count[r] => n`
    AllCall { outputs: one(Outputs), random: one(Random), is_count: flag("count"), call: one(RuleCall), count_target: one(Target) }
    /// `$` or `$%`. Before `[r]` it may hold a count, or a least and a greatest count.
    Random { is_choice: flag("%"), first: one(Expr), second: nth(Expr, 1), is_unbounded: flag("*") }
    /// `[[r, (a)=s]\C.f]`
    MultiCall { calls: many(RuleCall), filters: many(Filter) }
    /// `[for{r; s}]`, `[[for{r; s}, for{t; u}]\C.f]`. See `is_multi`.
    PrefixedSeq { parts: many(RulePrefix), filters: many(Filter) }
    /// See `body`.
    RulePrefix { call: one(RuleCall) }
    /// A whole chain of operators of one precedence, grouping to the left. See `first` and `rest`.
    BinarySeq { operands: many(Seq), operators: many(SeqOperator) }
    /// See `op`.
    SeqOperator { is_random: flag("$"), is_choice: flag("%") }
    NotSeq { seq: one(Seq) }
    RepeatSeq { seq: one(Seq), bounds: one(Bounds) }
    /// `s => b`, `s |> b`, `s &> b`
    ResultAssignSeq { seq: one(Seq), result_target: one(ResultTarget) }
    ParenSeq { seq: one(Seq) }
    /// `x = 1`, `x:T = y`, `yield x = y`, `b = (sequence)`, or only the declaration `x:T`
    AssignSeq { target: one(Target), value: one(Expr), sequence: one(ParenSeq) }
    /// `true`, `%false`, `::global`
    ExprSeq { is_break: flag("%"), expr: one(Expr) }
    /// `{ ... }`. The block of an older computation such as `n.a = 1` has no braces.
    ComputationSeq { is_break: flag("%"), block: one(Block) }
    IfSeq { condition: one(Seq), then: nth(Seq, 1), otherwise: nth(Seq, 2) }
    ForSeq { header: one(ForHeader), body: one(Seq) }
    TransactionSeq { seq: one(Seq) }
    /// The head is a `RuleCall` or a `MultiCall`, or a `PrefixedSeq` with no body.
    BacktrackSeq { head: one(Seq), body: nth(Seq, 1) }
    PauseSeq { seq: one(Seq) }
    /// `$|(a, b)`, also with `&`, `||` and `&&`; `$.(0.5 a, 0.5 b)`. See `op`.
    ChoiceSeq { is_choice: flag("%"), is_weighted: flag("."), choices: many(Choice) }
    Choice { weight: one(Literal), seq: one(Seq) }
    /// `${<r, [s]>}`
    SomeSeq { random: one(Random), calls: many(Seq) }
    /// `in graph { s }`. Inside `parallel` it may pass a value.
    InGraphSeq { graph: one(Expr), value: nth(Expr, 1), body: one(Seq) }
    LockSeq { expr: one(Expr), body: one(Seq) }
    ParallelSeq { is_array: flag("array"), outputs: one(Outputs), branches: many(InGraphSeq) }
    /// `<: s :>`, or `>:<` with no sequence
    InsertionSeq { seq: one(Seq) }
    /// The parser has reported it.
    ErrorSeq {}
    Script { commands: many(Command) }
    /// `if`, `else` and `endif` are separate commands. Its words are flat `Bare` and `String` tokens, which the
    /// script checker reads. They are followed by a sequence (after `exec`, `xgrs`), an expression (after `eval`,
    /// `if`) or a definition (after `def`, `sequence`). The range leaves out the terminator and a trailing comment.
    Command { seq: one(Seq), expr: one(Expr), sequence_def: one(SequenceDef) }
}

ast_enums! {
    Type { PathType, ContainerType, MatchType, TypeofType }
    Item { Header, Using, Include, Package, Class, Enum, Index, ExternalOption, ModelOption, ParallelOption, Global, Action, Subpattern, MatchClass, FilterFunction, SequenceDef, Function }
    Member { Attribute, AttributeInit, Function }
    PatternStmt { Graphlet, SubpatternUse, Hom, TotalHom, PatternModifier, Condition, NestedPattern, Alternative, DefStmt, EvalBlock, IteratedFiltering, ReturnStmt, PatternLock, AutoMatchBody, Separator, Include }
    GraphletPart { GraphletNode, GraphletEdge }
    ElementSource { StorageAccess, IndexAccess, NameAccess, UniqueAccess }
    RewriteStmt { Graphlet, SubpatternUse, SubpatternRewrite, Delete, EvalBlock, Emit, ExecStmt, RewriteOrder, DefStmt, ReturnStmt, Separator, Include }
    Stmt { DefStmt, AssignStmt, ExprStmt, ResultStmt, IfStmt, SwitchStmt, WhileStmt, DoWhileStmt, ForStmt, LockStmt, ExecStmt, ReturnStmt, BreakStmt, ContinueStmt, IteratedFiltering }
    Expr { Literal, PathExpr, ParenExpr, PrefixExpr, BinaryExpr, ConditionalExpr, CastExpr, FieldExpr, IndexExpr, CallExpr, ContainerExpr, NewExpr, ByNameExpr, RandomExpr, QueryExpr, MappingExpr, ErrorExpr }
    Seq { RuleCall, AllCall, MultiCall, PrefixedSeq, BinarySeq, NotSeq, RepeatSeq, ResultAssignSeq, ParenSeq, AssignSeq, ExprSeq, ComputationSeq, IfSeq, ForSeq, TransactionSeq, BacktrackSeq, PauseSeq, ChoiceSeq, SomeSeq, InGraphSeq, LockSeq, ParallelSeq, InsertionSeq, ErrorSeq }
}
