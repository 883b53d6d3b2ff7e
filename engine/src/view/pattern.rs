//! Makes a scene of a rule's pattern and what the rule does to it.

use graphlet_analysis::ir::{
    ClassId, Expr, ExprKind, Local, LocalId, Name, NewClass, Origin, Pattern, PatternEdge, Program,
    Rewrite, Usage,
};
use rustc_hash::FxHashMap;

use super::Scene;
use super::look::{Line, Look, Mark, Shape};
use super::scene::{Edge, Id, Kind, Marking, Node};

struct Sketch<'a> {
    program: &'a Program,
    locals: &'a [Local],
    origin: Origin,
    scene: Scene,
    ids: FxHashMap<LocalId, Id>,
    /// The label of each element, which later parts of the rule add lines to.
    lines: FxHashMap<Id, Vec<String>>,
}

/// Where a pattern stands.
#[derive(Clone, Copy)]
struct Context<'a> {
    group: Option<u32>,
    /// The mark of its own elements.
    mark: Mark,
    /// Its kind, for edges that have no node in its group.
    title: &'a str,
}

impl Scene {
    /// The rule, test or subpattern with this full name.
    pub fn of_pattern(program: &Program, name: &str) -> Option<Self> {
        let rule = program.rules.iter().find(|rule| rule.name == name);
        let rule = rule.map(|rule| (&rule.body.locals, &rule.body.pattern, rule.origin));
        let subpattern = program.subpatterns.iter().find(|subpattern| subpattern.name == name);
        let (locals, pattern, origin) =
            rule.or(subpattern.map(|it| (&it.body.locals, &it.body.pattern, it.origin)))?;
        let mut sketch = Sketch {
            program,
            locals,
            origin,
            scene: Scene::default(),
            ids: FxHashMap::default(),
            lines: FxHashMap::default(),
        };
        sketch.pattern(pattern, Context { group: None, mark: Mark::Kept, title: "" });
        let conditions = sketch.conditions(pattern).join("   ");
        Some(sketch.finish().titled(name, conditions))
    }
}

impl Sketch<'_> {
    /// Each element has a kind of its own, whose short tags are its lines.
    fn finish(mut self) -> Scene {
        for id in self.scene.ids() {
            let lines = self.lines.remove(&id).unwrap_or_default();
            let kind = self.scene.element_mut(id).kind as usize;
            *self.scene.element_mut(id) = self.scene.next_element(kind);
            let (name, rest) =
                lines.split_first().map_or(("", &[][..]), |(first, rest)| (first, rest));
            let kind = &mut self.scene.kinds[kind];
            kind.look.label = Some(name.into());
            kind.attributes = vec![Name::default(); rest.len()];
            kind.tags = (0..rest.len()).map(|line| (line, true)).collect();
            let name = name.split_once(':').map_or(name, |(name, _)| name);
            for line in std::iter::once(name).chain(rest.iter().map(String::as_str)) {
                self.scene.add_text(|text| text.push_str(line));
            }
        }
        self.scene
    }

    fn pattern(&mut self, pattern: &Pattern, context: Context) {
        for node in &pattern.nodes {
            self.node(node.local, context);
        }
        for edge in &pattern.edges {
            self.pattern_edge(edge, context);
        }
        for usage in &pattern.usages {
            self.usage(usage, context);
        }
        for guard in &pattern.guards {
            let (title, mark) = match (guard.negative, context.mark) {
                (true, _) => ("negative", Mark::Forbidden),
                (false, Mark::Forbidden) => ("independent", Mark::Forbidden),
                (false, _) => ("independent", Mark::Required),
            };
            self.nested(&guard.pattern, Context { mark, title, ..context });
        }
        for iterated in &pattern.iterateds {
            let title = match (iterated.min, iterated.max) {
                (0, None) => "iterated".to_owned(),
                (1, None) => "multiple".to_owned(),
                (0, Some(1)) => "optional".to_owned(),
                (min, max) => {
                    format!("[{min}:{}]", max.map_or("*".to_owned(), |max| max.to_string()))
                }
            };
            self.nested(&iterated.pattern, Context { title: &title, ..context });
        }
        for alternative in &pattern.alternatives {
            let group = self.frame(vec![format!("alternative {}", alternative.name)], context);
            for case in &alternative.cases {
                self.nested(case, Context { group: Some(group), title: "case", ..context });
            }
        }
        if let Some(rewrite) = &pattern.rewrite {
            self.rewrite(rewrite, Context { mark: Mark::Created, ..context });
        }
    }

    fn nested(&mut self, pattern: &Pattern, context: Context) {
        let title = format!("{} {}", context.title, pattern.name).trim_end().to_owned();
        let mut lines = vec![title.clone()];
        lines.extend(self.conditions(pattern));
        let is_only_edges = lines.len() == 1
            && context.title != "case"
            && pattern.nodes.iter().all(|node| self.ids.contains_key(&node.local))
            && pattern.edges.iter().all(|edge| edge.source.and(edge.target).is_some())
            && pattern.usages.len()
                + pattern.guards.len()
                + pattern.iterateds.len()
                + pattern.alternatives.len()
                == 0;
        let group = if is_only_edges { context.group } else { Some(self.frame(lines, context)) };
        self.pattern(pattern, Context { group, title: &title, ..context });
    }

    fn rewrite(&mut self, rewrite: &Rewrite, context: Context) {
        for retyping in rewrite.retyped_nodes.iter().chain(&rewrite.retyped_edges) {
            let Some(&id) = self.ids.get(&retyping.old) else { continue };
            self.ids.insert(retyping.local, id);
            let line = format!("becomes {}", self.declared(retyping.local, Some(retyping.class)));
            self.change(retyping.old, Mark::Retyped, Some(line));
            for &merged in &retyping.merged {
                let line = format!("merges into {}", self.locals[retyping.old.index()].name);
                self.change(merged, Mark::Retyped, Some(line));
            }
        }
        for new in &rewrite.new_nodes {
            let id = Id::Node(self.node(new.local, context));
            self.lines.insert(id, vec![self.declared(new.local, Some(new.class))]);
        }
        for new in &rewrite.new_edges {
            let ends = [new.source, new.target].map(|end| self.node(end, context));
            self.edge(new.local, Some(new.class), ends, false, context);
        }
        for redirection in &rewrite.redirections {
            let ends = [("from", redirection.source), ("to", redirection.target)];
            let moved = ends.iter().filter_map(|(word, end)| {
                Some(format!("{word} {}", self.locals[(*end)?.index()].name))
            });
            let line = format!("now {}", moved.collect::<Vec<_>>().join(" "));
            self.change(redirection.edge, Mark::Redirected, Some(line));
        }
        for &deleted in rewrite.deleted_nodes.iter().chain(&rewrite.deleted_edges) {
            self.change(deleted, Mark::Deleted, None);
        }
        // An edge goes with its node, whatever the rule says about it.
        let is_deleted =
            |scene: &Scene, id| scene.marks.get(&id).is_some_and(|it| it.mark == Mark::Deleted);
        for (edge, at) in self.scene.edges.clone().into_iter().zip(0..) {
            if edge.ends.iter().any(|&end| is_deleted(&self.scene, Id::Node(end)))
                && let Some(marking @ Marking { mark: Mark::Kept, .. }) =
                    self.scene.marks.get_mut(&Id::Edge(at))
            {
                marking.mark = Mark::Deleted;
            }
        }
    }

    fn change(&mut self, local: LocalId, mark: Mark, line: Option<String>) {
        if let Some(&id) = self.ids.get(&local) {
            self.scene.marks.insert(id, Marking { mark, label: Name::default() });
            self.lines.entry(id).or_default().extend(line);
        }
    }

    /// The node of a local, which is added if this is its first mention.
    fn node(&mut self, local: LocalId, context: Context) -> u32 {
        if let Some(&Id::Node(node)) = self.ids.get(&local) {
            return node;
        }
        let node = self.add_node(self.kind(local), vec![self.declared(local, None)], context);
        self.ids.insert(local, Id::Node(node));
        node
    }

    fn pattern_edge(&mut self, edge: &PatternEdge, context: Context) {
        if self.ids.contains_key(&edge.element.local) {
            return;
        }
        let ends = [edge.source, edge.target].map(|end| match end {
            Some(local) => self.node(local, context),
            None => {
                let look = Look { shape: Shape::Circle, ..Look::default() };
                self.add_node(Kind { look, ..Kind::default() }, Vec::new(), context)
            }
        });
        self.edge(edge.element.local, None, ends, edge.either_way, context);
    }

    fn edge(
        &mut self,
        local: LocalId,
        new: Option<NewClass>,
        ends: [u32; 2],
        either_way: bool,
        context: Context,
    ) {
        let mut kind = self.kind(local);
        kind.is_undirected |= either_way;
        let mut lines = vec![self.declared(local, new)];
        let is_framed = ends.iter().any(|&end| {
            context.group.is_some() && self.scene.nodes[end as usize].group == context.group
        });
        let frame = context.group.and_then(|group| self.lines.get(&Id::Node(group))?.first());
        let is_plain_to_see = is_framed && frame.is_some_and(|title| title == context.title);
        if !context.title.is_empty() && !is_plain_to_see {
            lines.push(format!("in {}", context.title));
        }
        let id = self.add_edge(kind, lines, ends, context.mark);
        self.ids.insert(local, id);
    }

    fn usage(&mut self, usage: &Usage, context: Context) {
        let subpattern = self.program.subpatterns.get(usage.subpattern.index());
        let line = format!("{}:{}(…)", usage.name, subpattern.map_or("?", |it| &it.name));
        let look = Look { shape: Shape::Hexagon, ..Look::default() };
        let node = self.add_node(Kind { look, ..Kind::default() }, vec![line], context);
        for argument in &usage.args {
            if let Some(&Id::Node(target)) =
                local_in(argument).and_then(|local| self.ids.get(&local))
            {
                let look = Look { line: Line::Dotted, ..Look::default() };
                let kind = Kind { look, is_undirected: true, ..Kind::default() };
                self.add_edge(kind, Vec::new(), [target, node], context.mark);
            }
        }
    }

    /// A node that stands for a nested pattern, and encloses its nodes.
    fn frame(&mut self, lines: Vec<String>, context: Context) -> u32 {
        let look = Look { line: Line::Dashed, ..Look::default() };
        self.add_node(Kind { look, ..Kind::default() }, lines, context)
    }

    fn add_node(&mut self, kind: Kind, lines: Vec<String>, context: Context) -> u32 {
        let (node, element) =
            (self.scene.nodes.len() as u32, self.scene.next_element(self.scene.kinds.len()));
        self.scene.nodes.push(Node { element, group: context.group });
        self.describe(Id::Node(node), kind, lines, context.mark);
        node
    }

    fn add_edge(&mut self, kind: Kind, lines: Vec<String>, ends: [u32; 2], mark: Mark) -> Id {
        let (id, element) = (
            Id::Edge(self.scene.edges.len() as u32),
            self.scene.next_element(self.scene.kinds.len()),
        );
        self.scene.edges.push(Edge { element, ends, is_hidden: false });
        self.describe(id, kind, lines, mark);
        id
    }

    fn describe(&mut self, id: Id, kind: Kind, lines: Vec<String>, mark: Mark) {
        self.scene.kinds.push(kind);
        self.scene.marks.insert(id, Marking { mark, label: Name::default() });
        self.lines.insert(id, lines);
    }

    fn class(&self, local: LocalId) -> Option<ClassId> {
        self.locals[local.index()].ty.class()
    }

    fn kind(&self, local: LocalId) -> Kind {
        self.class(local).map(|class| Kind::of(self.program, class)).unwrap_or_default()
    }

    /// `name:Type`, as the rule declares the element.
    fn declared(&self, local: LocalId, new: Option<NewClass>) -> String {
        let name = |local: LocalId| &self.locals[local.index()].name;
        let class = match new {
            Some(NewClass::ClassOf(other)) => format!("typeof({})", name(other)),
            Some(NewClass::Copy(other)) => format!("copy<{}>", name(other)),
            Some(NewClass::Clone(other)) => format!("clone<{}>", name(other)),
            _ => self.class(local).map_or("?", |id| &self.program.model.class(id).name).to_owned(),
        };
        format!("{}:{class}", name(local))
    }

    fn conditions(&self, pattern: &Pattern) -> Vec<String> {
        let source = self.program.sources.get(self.origin.source.index());
        let written = pattern.conditions.iter().filter_map(|condition| {
            let text =
                source?.text.get(std::ops::Range::from(condition.loc + self.origin.offset))?;
            Some(format!("if {}", text.split_whitespace().collect::<Vec<_>>().join(" ")))
        });
        written.collect()
    }
}

fn local_in(mut expr: &Expr) -> Option<LocalId> {
    loop {
        match &expr.kind {
            ExprKind::Local(local) => return Some(*local),
            ExprKind::Cast(inner) => expr = inner,
            _ => return None,
        }
    }
}
