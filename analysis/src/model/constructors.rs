//! Constructor declarations such as `Font(name, size=10);`. GrGen.NET checks them and no more.

use graphlet_syntax::{AstNode, ast};
use text_size::TextRange;

use crate::body::BodyCx;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::model::{INVALID_ATTRIBUTE, MEMBER_CLASH};
use crate::ir::{ClassId, Type};

struct Constructor {
    range: TextRange,
    types: Vec<Type>,
    /// How many parameters have no default value.
    required: usize,
}

pub(super) fn check(cx: &mut BodyCx, class: ClassId, syntax: &ast::Class) {
    let mut earlier: Vec<Constructor> = Vec::new();
    for written in syntax.constructors() {
        let own = constructor(cx, class, &written);
        let is_ambiguous = |other: &&Constructor| {
            let count = own.required.max(other.required);
            own.types.get(..count).is_some_and(|types| Some(types) == other.types.get(..count))
        };
        if let Some(other) = earlier.iter().find(is_ambiguous) {
            let problem = Diagnostic::new(
                MEMBER_CLASH,
                other.range,
                "two constructors take the same arguments",
            );
            cx.report(problem.label(own.range, "the other one"));
        }
        earlier.push(own);
    }
}

fn constructor(cx: &mut BodyCx, class: ClassId, syntax: &ast::Constructor) -> Constructor {
    let mut constructor = Constructor { range: syntax.range(), types: Vec::new(), required: 0 };
    for param in syntax.params() {
        let attribute = param.attribute().and_then(|name| cx.attribute(class, &name));
        let ty =
            attribute.map_or(Type::Error, |attribute| cx.model().attribute(attribute).ty.clone());
        if param.value().is_some() {
            cx.constant(param.value(), &ty);
        } else if constructor.required < constructor.types.len() {
            cx.error(
                INVALID_ATTRIBUTE,
                param.range(),
                "parameters with default values must come last",
            );
        } else {
            constructor.required += 1;
        }
        constructor.types.push(ty);
    }
    constructor
}
