//! The heads of `for` loops, in statements and in sequences.

use graphlet_syntax::{AstNode, ast};

use super::conversions::same_variant;
use super::{BodyCx, LocalKind};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{
    ARGUMENT_COUNT, OLD_EXPRESSION, TYPE_MISMATCH, UNKNOWN_MEMBER,
};
use crate::ir::{
    Builtin, Const, Expr, ExprKind, GraphOp, IndexQuery, IndexResult, Iteration, IterationSource,
    Loc, LocalId, NeighboursResult, Reach, Stmt, StmtKind, Target, Type,
};
use crate::scope::Definition;

/// What a loop runs over.
struct Source {
    source: IterationSource,
    key: Option<Type>,
    entry: Type,
}

impl Source {
    fn is_map(&self) -> bool {
        matches!(&self.source, IterationSource::Container(it) if matches!(it.ty, Type::Map(..)))
    }
}

impl BodyCx<'_> {
    pub(super) fn for_stmt(&mut self, stmt: &ast::ForStmt) -> Option<StmtKind> {
        let header = stmt.header()?;
        let source = header.source().and_then(|source| source.as_name_ref());
        if let Some(iterated) = source.filter(|name| self.is_iterated(name.text())) {
            return self.for_iterated(stmt, &header, &iterated);
        }
        let head = self.iteration(&header);
        let body = self.loop_body(stmt.block());
        let (iteration, mut statements) = head?;
        statements.extend(body);
        Some(StmtKind::For(iteration, statements))
    }

    /// `for(x in it)`, where `x` is a variable of the iterated.
    fn for_iterated(
        &mut self,
        stmt: &ast::ForStmt,
        header: &ast::ForHeader,
        name: &ast::NameRef,
    ) -> Option<StmtKind> {
        let (iterated, matches) = self.resolve_iterated(name)?;
        let target = header.variables().last()?;
        let declared = target.decl().and_then(|decl| Some((decl.name()?, self.ty(decl.ty()))));
        let used = target.expr().and_then(|it| it.as_name_ref());
        let (text, range) = match (&declared, &used) {
            (Some((name, _)), _) => (name.text(), name.range()),
            (_, Some(name)) => (name.text(), name.range()),
            _ => return None,
        };
        let shape = self.scope.match_shape(&matches)?;
        let ty = shape.member(text).map_or(Type::Error, |member| member.ty.clone());
        if shape.member(text).is_none() {
            let unknown = Diagnostic::new(
                UNKNOWN_MEMBER,
                range,
                format!("`{}` declares no `{text}`", name.text()),
            );
            let members = shape.members.iter().map(|it| {
                (it.name.clone(), Definition::MatchMember(matches.clone(), it.name.clone()))
            });
            self.report_unknown(unknown, text, members.collect());
        } else if let Some((_, written)) =
            declared.as_ref().filter(|(_, written)| !self.fits(&ty, written))
        {
            self.report(self.mismatch(&ty, written, range));
        }
        let variable = self.declare_alias(text, ty, LocalKind::Variable, range);
        self.record(range, Definition::Local(variable));
        Some(StmtKind::ForIterated {
            iterated,
            member: text.into(),
            variable,
            body: self.loop_body(stmt.block()),
        })
    }

    /// Declares a loop's variables in the current scope. The statements start each round.
    pub(crate) fn iteration(&mut self, header: &ast::ForHeader) -> Option<(Iteration, Vec<Stmt>)> {
        let variables: Vec<_> =
            header.variables().map(|it| (it.decl().map(|decl| self.ty(decl.ty())), it)).collect();
        let last = variables.last()?;
        let source = self.loop_source(header, last.0.as_ref());
        let key = variables.first().filter(|_| variables.len() > 1);
        let source = source.filter(|source| key.is_none() || self.check_key(header, source));
        let key_type = source.as_ref().and_then(|it| it.key.as_ref()).unwrap_or(&Type::Error);
        let entry = source.as_ref().map_or(&Type::Error, |it| &it.entry);
        let mut prelude = Vec::new();
        let mut bind = |cx: &mut Self, (declared, written): &(Option<Type>, ast::Target), ty| {
            cx.loop_variable(written, declared.clone(), ty, &mut prelude)
        };
        let (key, variable) = match key {
            Some(key) => (Some(bind(self, key, key_type)), bind(self, last, entry)),
            // One variable takes the keys of a map.
            None if source.as_ref().is_some_and(Source::is_map) => {
                (Some(bind(self, last, key_type)), self.temporary(entry, last.1.range()).0)
            }
            None => (None, bind(self, last, entry)),
        };
        Some((Iteration { key, variable, source: source?.source }, prelude))
    }

    fn check_key(&mut self, header: &ast::ForHeader, source: &Source) -> bool {
        if source.key.is_none() {
            let message = "only maps, arrays and deques have a key for each entry";
            self.error(ARGUMENT_COUNT, header.syntax().text_range(), message);
        }
        source.key.is_some()
    }

    fn loop_source(&mut self, header: &ast::ForHeader, declared: Option<&Type>) -> Option<Source> {
        if let Some(range) = ast::ForHeader::range(header) {
            let source = IterationSource::Range(
                self.expr_as(range.from(), &Type::Int),
                self.expr_as(range.to(), &Type::Int),
            );
            return Some(Source { source, key: None, entry: Type::Int });
        }
        let container = match (header.source(), header.index_access()) {
            (Some(source), _) => self.receiver(Some(source)),
            (None, Some(access)) => {
                self.old_index_loop(&access, declared.unwrap_or(&Type::Dynamic))?
            }
            (None, None) => self.old_class_loop(header, declared?)?,
        };
        let (key, entry) = match &container.ty {
            Type::Map(key, value) => (Some((**key).clone()), (**value).clone()),
            Type::Array(entry) | Type::Deque(entry) => (Some(Type::Int), (**entry).clone()),
            Type::Set(entry) => (None, (**entry).clone()),
            Type::Dynamic => (Some(Type::Dynamic), Type::Dynamic),
            Type::Error => return None,
            other => {
                let message =
                    format!("expected a container to loop over, found `{}`", self.show(other));
                self.error(TYPE_MISMATCH, container.loc, message);
                return None;
            }
        };
        let is_keyed = header.variables().count() > 1;
        Some(match self.queried_class(&container, &entry).filter(|_| !is_keyed) {
            Some(entry) => Source { source: IterationSource::Query(container), key: None, entry },
            None => Source { source: IterationSource::Container(container), key, entry },
        })
    }

    /// The class of what a call finds, if a loop can walk the graph in its place.
    fn queried_class(&self, call: &Expr, root: &Type) -> Option<Type> {
        let class = match &call.kind {
            ExprKind::Builtin(Builtin::Graph(GraphOp::Nodes | GraphOp::Edges), args) => {
                args.first()
            }
            ExprKind::Builtin(Builtin::Neighbours(op), args)
                if op.result == NeighboursResult::Set =>
            {
                args.get(1 + usize::from(op.reach == Reach::Bounded) + usize::from(!op.edges))
            }
            ExprKind::IndexQuery(query) => {
                return Some(
                    self.model()
                        .class_type(self.model().index(query.access.ranges.first()?.index).class),
                );
            }
            _ => return None,
        };
        Some(class.and_then(|it| self.static_class(it)).unwrap_or_else(|| root.clone()))
    }

    /// `for(n:N in {ascending(index)})`
    fn old_index_loop(&mut self, access: &ast::IndexAccess, element: &Type) -> Option<Expr> {
        let old = Diagnostic::new(
            OLD_EXPRESSION,
            access.range(),
            "braces are the older way to loop over an index",
        );
        self.report(old.hint(
            "call `nodesFromIndexSame`, `nodesFromIndexFromToAscending` or one of their kin",
        ));
        let query =
            IndexQuery { access: self.index_access(access, element)?, result: IndexResult::Array };
        Some(Expr::new(
            ExprKind::IndexQuery(Box::new(query)),
            Type::Array(element.clone().into()),
            access.range(),
        ))
    }

    /// `for{n:N; ...}`
    fn old_class_loop(&mut self, header: &ast::ForHeader, element: &Type) -> Option<Expr> {
        let loc = header.syntax().text_range();
        let (op, function, class) = match *element {
            _ if header.token("in").is_some() => return None,
            Type::Node(class) => (GraphOp::Nodes, "nodes", class),
            Type::Edge(class) => (GraphOp::Edges, "edges", class),
            Type::Error => return None,
            _ => {
                self.error(TYPE_MISMATCH, loc, "a loop with no `in` needs a node or edge class");
                return None;
            }
        };
        let source = format!(" in {function}({})", self.show(element));
        let old = Diagnostic::new(
            OLD_EXPRESSION,
            loc,
            "a loop with no `in` is the older way to visit a class",
        );
        self.report(old.fix(
            format!("Add `{}`", source.trim_start()),
            Loc::empty(loc.end()),
            source,
        ));
        let kind =
            ExprKind::Builtin(Builtin::Graph(op), vec![Expr::constant(Const::Class(class), loc)]);
        Some(Expr::new(kind, Type::Set(element.clone().into()), loc))
    }

    /// The local that receives each `entry`. If that is not the variable itself, `prelude` passes it on.
    fn loop_variable(
        &mut self,
        written: &ast::Target,
        declared: Option<Type>,
        entry: &Type,
        prelude: &mut Vec<Stmt>,
    ) -> LocalId {
        let loc = written.range();
        let target = match written.decl().zip(declared) {
            Some((decl, ty)) => Some((self.declared_target(&decl, ty.clone()), ty)),
            None => self.target(written),
        };
        if let Some((Target::Local(id), ty)) = &target
            && self.is_subtype(entry, ty)
        {
            return *id;
        }
        let (id, read) = self.temporary(entry, loc);
        let Some((target, ty)) = target else { return id };
        let narrows = same_variant(entry, &ty) && ty.class().is_some()
            || entry.is_number() && ty.is_number()
            || *entry == Type::Any;
        if self.fits(entry, &ty) || narrows {
            prelude.push(Stmt { kind: StmtKind::Assign(target, self.convert(read, &ty)), loc });
        } else {
            let message = format!(
                "the loop gives values of `{}`, which `{}` cannot hold",
                self.show(entry),
                self.show(&ty)
            );
            self.error(TYPE_MISMATCH, loc, message);
        }
        id
    }
}
