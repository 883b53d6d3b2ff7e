//! Filter calls, on the matches of a rule, an iterated or a match class.

use graphlet_syntax::{AstNode, ast};

use crate::body::{BodyCx, Candidates};
use crate::builtins::{self, Op};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::sequences::{
    FILTER_FORM, FILTER_SUBJECT, UNDECLARED_FILTER, UNKNOWN_FILTER,
};
use crate::ir::{
    AccumulateOp, Builtin, CallableId, Expr, Filter, FilterCall, ListEnd, MatchType, Name, Type,
};
use crate::scope::{
    CallableKind, Definition, GeneratedFilter, GeneratedFilterKind as Kind, Namespace, Param,
    package_of,
};

/// The filters that need no declaration.
const SUPPLIED: [(&str, Supplied); 10] = {
    use ListEnd::{First, Last};
    use Supplied::{Assign, Count, Fraction, RemoveIf};
    [
        ("keepFirst", Count { keep: true, end: First }),
        ("keepLast", Count { keep: true, end: Last }),
        ("removeFirst", Count { keep: false, end: First }),
        ("removeLast", Count { keep: false, end: Last }),
        ("keepFirstFraction", Fraction { keep: true, end: First }),
        ("keepLastFraction", Fraction { keep: true, end: Last }),
        ("removeFirstFraction", Fraction { keep: false, end: First }),
        ("removeLastFraction", Fraction { keep: false, end: Last }),
        ("assign", Assign),
        ("removeIf", RemoveIf),
    ]
};

#[derive(Clone, Copy)]
enum Supplied {
    Count { keep: bool, end: ListEnd },
    Fraction { keep: bool, end: ListEnd },
    Assign,
    RemoveIf,
}

impl BodyCx<'_> {
    /// The filters after one rule or iterated.
    pub(crate) fn filter_calls(
        &mut self,
        matches: &MatchType,
        filters: impl Iterator<Item = ast::Filter>,
    ) -> Vec<FilterCall> {
        let check = |filter: ast::Filter| {
            let Some(class) = filter.class() else { return self.filter_call(matches, &filter) };
            let error =
                Diagnostic::new(FILTER_SUBJECT, class.range(), "no match class is filtered here");
            self.report(error.hint("its filters follow a list of rules, as in `[[r, s]\\C.f]`"));
            None
        };
        filters.filter_map(check).collect()
    }

    pub(super) fn filter_call(
        &mut self,
        matches: &MatchType,
        call: &ast::Filter,
    ) -> Option<FilterCall> {
        let path = call.path()?;
        let last = path.name_ref()?;
        let (name, built_in) = (last.text(), Definition::Builtin(last.text().into()));
        let function = self.filter_function(matches, &path);
        let supplied = SUPPLIED.iter().find(|(known, _)| *known == name);
        let filter = if let Some(id) = function.filter(|&id| self.filters(id, matches)) {
            self.record_path(&path, Definition::Callable(id));
            self.function_filter(id, call)
        } else if let Some(&(name, supplied)) = supplied {
            self.record_path(&path, built_in);
            self.supplied_filter(name, supplied, matches, call)
        } else if let Some(kind) = Kind::named(name) {
            self.record_path(&path, built_in);
            self.generated_filter(kind, matches, call)
        } else {
            self.unfit_filter(function, matches, &path);
            None
        };
        Some(FilterCall { filter: filter?, matches: matches.clone(), loc: call.range() })
    }

    /// A filter is looked for next to what it filters, before the usual places.
    fn filter_function(&self, matches: &MatchType, path: &ast::Path) -> Option<CallableId> {
        let subject = match matches {
            MatchType::Rule(id) => Some(&self.scope.rule(*id).signature.name),
            MatchType::Class(id) => Some(&self.scope.match_class(*id).name),
            MatchType::Iterated(..) => None,
        };
        let package = subject.and_then(|subject| package_of(subject));
        let beside = package.zip(path.as_single()).and_then(|(package, name)| {
            self.scope.lookup(Namespace::Filter, Some(package), name.text(), None)
        });
        let found = [beside, self.find(Namespace::Filter, path)].into_iter().flatten();
        let ids = found.filter_map(|definition| match definition {
            Definition::Callable(id) => Some(id),
            _ => None,
        });
        ids.min_by_key(|&id| !self.filters(id, matches))
    }

    fn filters(&self, function: CallableId, matches: &MatchType) -> bool {
        let kind = &self.scope.callable(function).kind;
        matches!(kind, CallableKind::Filter(own) if own.as_ref().is_none_or(|own| own == matches))
    }

    fn unfit_filter(
        &mut self,
        function: Option<CallableId>,
        matches: &MatchType,
        path: &ast::Path,
    ) {
        let Some(id) = function else {
            return self.unknown_global(
                UNKNOWN_FILTER,
                "filter",
                path,
                self.filter_candidates(matches),
            );
        };
        self.record_path(path, Definition::Callable(id));
        let given = self.show(&Type::Match(matches.clone()));
        let message = format!("`{}` is no filter for `{given}`", path.text());
        let error = Diagnostic::new(FILTER_SUBJECT, path.range(), message);
        self.report(error.label(Definition::Callable(id), "defined for other matches"));
    }

    fn filter_candidates(&self, matches: &MatchType) -> Candidates {
        let mut candidates = self.candidates(Namespace::Filter);
        candidates
            .retain(|(_, it)| matches!(it, &Definition::Callable(id) if self.filters(id, matches)));
        let built_in = |name: &str| Definition::Builtin(name.into());
        let declared = self.scope.match_shape(matches).into_iter().flat_map(|shape| &shape.filters);
        candidates.extend(declared.map(|it| (spelling(it).into(), built_in(first_word(it.kind)))));
        candidates.extend(SUPPLIED.map(|(name, _)| (name.into(), built_in(name))));
        candidates
    }

    fn function_filter(&mut self, id: CallableId, call: &ast::Filter) -> Option<Filter> {
        let signature = &self.scope.globals().callable(id).signature;
        let args = self.filter_arguments(call, &signature.params, Definition::Callable(id))?;
        Some(Filter::Function(id, args))
    }

    fn filter_arguments(
        &mut self,
        call: &ast::Filter,
        params: &[Param],
        callee: Definition,
    ) -> Option<Vec<Expr>> {
        let name = call.path()?.text();
        if call.generic_args().is_some() || has_lambda(call) {
            return self.misshapen(call, &format!("{name}(...)"));
        }
        let args = call.arg_list().iter().flat_map(ast::ArgList::args).collect();
        Some(self.arguments(args, params, &name, call.range(), callee))
    }

    fn supplied_filter(
        &mut self,
        name: &str,
        supplied: Supplied,
        matches: &MatchType,
        call: &ast::Filter,
    ) -> Option<Filter> {
        let mut slice = |keep, end, param: &str, ty| {
            let params = [Param { name: param.into(), ty }];
            let amount =
                self.filter_arguments(call, &params, Definition::Builtin(name.into()))?.pop()?;
            Some(Filter::Slice { keep, end, amount })
        };
        let (members, takes_lambda) =
            (names_in(call.generic_args()), has_lambda(call) && call.arg_list().is_none());
        match (supplied, &members[..]) {
            (Supplied::Count { keep, end }, _) => slice(keep, end, "count", Type::Int),
            (Supplied::Fraction { keep, end }, _) => slice(keep, end, "fraction", Type::Double),
            (Supplied::RemoveIf, []) if takes_lambda && call.clauses().next().is_none() => {
                Some(Filter::RemoveIf(self.filter_lambda(call, matches, &Type::Boolean)?))
            }
            (Supplied::RemoveIf, _) => self.misshapen(call, "removeIf{m:match<r> -> condition}"),
            (Supplied::Assign, [member]) if takes_lambda => {
                let (_, ty) = self.member(&Type::Match(matches.clone()), member)?;
                Some(Filter::Assign(member.text().into(), self.filter_lambda(call, matches, &ty)?))
            }
            (Supplied::Assign, _) => self.misshapen(call, "assign<member>{m:match<r> -> value}"),
        }
    }

    fn filter_lambda(
        &mut self,
        call: &ast::Filter,
        matches: &MatchType,
        result: &Type,
    ) -> Option<Box<crate::ir::Lambda>> {
        let array = Type::Array(Type::Match(matches.clone()).into());
        self.lambda(call.lambda(), call.clauses(), &array, result, call.range()).map(Box::new)
    }

    /// Its members and their types were checked where it is declared.
    fn generated_filter(
        &mut self,
        kind: Kind,
        matches: &MatchType,
        call: &ast::Filter,
    ) -> Option<Filter> {
        let mut names = names_in(call.generic_args());
        names.extend(call.clauses().flat_map(|clause| names_in(clause.generic_args())));
        let accumulates = kind == Kind::KeepOneForEach && call.clauses().next().is_some();
        let kind = if accumulates { Kind::KeepOneForEachAccumulateBy } else { kind };
        let members = if accumulates { names.get(..2).unwrap_or(&names) } else { &names };
        for member in members {
            self.member(&Type::Match(matches.clone()), member)?;
        }
        let wanted =
            GeneratedFilter { kind, arguments: names.iter().map(|it| it.text().into()).collect() };
        let has_arguments = call.arg_list().is_some_and(|list| list.args().next().is_some());
        let Some(filter) = lower(&wanted).filter(|_| !has_arguments && call.lambda().is_none())
        else {
            let names = [Name::from("member"), "total".into(), "sum".into()];
            let count = if accumulates { 3 } else { usize::from(kind != Kind::Auto) };
            return self.misshapen(
                call,
                &spelling(&GeneratedFilter { kind, arguments: names[..count].into() }),
            );
        };
        if !self.scope.match_shape(matches)?.filters.contains(&wanted) {
            let (written, subject) = (spelling(&wanted), self.show(&Type::Match(matches.clone())));
            let message = format!("the filter `{written}` is not declared for `{subject}`");
            let error = Diagnostic::new(UNDECLARED_FILTER, call.range(), message);
            let error = match *matches {
                MatchType::Rule(id) => error.label(Definition::Rule(id), "defined here"),
                MatchType::Class(id) => error.label(Definition::MatchClass(id), "defined here"),
                MatchType::Iterated(..) => error,
            };
            self.report(
                error.hint(format!("declare it after the closing brace: `}} \\ {written}`")),
            );
        }
        Some(filter)
    }

    fn misshapen<T>(&mut self, call: &ast::Filter, form: &str) -> Option<T> {
        if !call.has_error() {
            self.error(FILTER_FORM, call.range(), format!("this filter is called as `{form}`"));
        }
        None
    }
}

fn has_lambda(call: &ast::Filter) -> bool {
    call.lambda().is_some() || call.clauses().next().is_some()
}

fn names_in(args: Option<ast::GenericArgs>) -> Vec<ast::NameRef> {
    args.iter().flat_map(ast::GenericArgs::args).filter_map(|it| it.as_name_ref()).collect()
}

/// `None` if the filter has the wrong number of names.
fn lower(filter: &GeneratedFilter) -> Option<Filter> {
    Some(match (filter.kind, &filter.arguments[..]) {
        (Kind::Auto, []) => Filter::Symmetry,
        (kind @ (Kind::OrderAscendingBy | Kind::OrderDescendingBy), members @ [_, ..]) => {
            Filter::Order { descending: kind == Kind::OrderDescendingBy, members: members.into() }
        }
        (Kind::GroupBy, [key]) => Filter::Group(key.clone()),
        (Kind::KeepSameAsFirst, [key]) => Filter::KeepSameAs(ListEnd::First, key.clone()),
        (Kind::KeepSameAsLast, [key]) => Filter::KeepSameAs(ListEnd::Last, key.clone()),
        (Kind::KeepOneForEach, [key]) => {
            Filter::KeepOneForEach { key: key.clone(), accumulate: None }
        }
        (Kind::KeepOneForEachAccumulateBy, [key, target, method]) => {
            let accumulate = Some((target.clone(), accumulation(method)?));
            Filter::KeepOneForEach { key: key.clone(), accumulate }
        }
        _ => return None,
    })
}

fn accumulation(method: &str) -> Option<AccumulateOp> {
    builtins::methods(method).iter().find_map(|signature| match signature.op {
        Op::Builtin(Builtin::Accumulate(op)) => Some(op),
        _ => None,
    })
}

fn first_word(kind: Kind) -> &'static str {
    Kind::NAMES.iter().find(|(_, known)| *known == kind).map_or("keepOneForEach", |(name, _)| name)
}

fn spelling(filter: &GeneratedFilter) -> String {
    let word = first_word(filter.kind);
    match (filter.kind, &filter.arguments[..]) {
        (Kind::KeepOneForEachAccumulateBy, [key, target, method]) => {
            format!("{word}<{key}>Accumulate<{target}>By<{method}>")
        }
        (_, []) => word.to_owned(),
        (_, members) => format!("{word}<{}>", members.join(", ")),
    }
}
