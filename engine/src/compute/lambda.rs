//! Lambdas, which are evaluated for each entry of an array.

use std::rc::Rc;

use graphlet_analysis::ir::{Expr, Lambda, Type};

use super::{Compiler, Eval, MapEach, Scalar};
use crate::builtins::{count, expected};
use crate::fault::Blame;
use crate::value::Value;

impl Compiler<'_> {
    pub(crate) fn lambda(&mut self, lambda: &Lambda) -> MapEach {
        let accumulation = lambda.accumulation.as_ref();
        let wholes = [lambda.array, accumulation.and_then(|part| part.array)];
        let wholes: Vec<_> = wholes.into_iter().flatten().map(|local| self.slot(local)).collect();
        let index = lambda.index.map(|local| self.slot(local));
        let element = self.variable(lambda.element, &Type::Dynamic);
        let accumulation =
            accumulation.map(|part| (self.slot(part.previous), self.source(&part.start)));
        let (body, place) = (self.source(&lambda.body), self.place(lambda.body.loc));
        Box::new(move |m, array| {
            let mut items = array.to_vec().ok_or_else(|| expected("an array", array).at(&place))?;
            for &whole in &wholes {
                m.set_slot(whole, array.clone());
            }
            if let Some((previous, start)) = &accumulation {
                let start = start.get(m)?;
                m.set_slot(*previous, start);
            }
            for (at, item) in items.iter_mut().enumerate() {
                m.poll()?;
                if let Some(index) = index {
                    m.set_slot(index, count(at));
                }
                element.set(m, std::mem::take(item)).at(&place)?;
                *item = body.get(m)?;
                if let Some((previous, _)) = &accumulation {
                    m.set_slot(*previous, item.share());
                }
            }
            Ok(items)
        })
    }

    pub(super) fn array_map(&mut self, array: &Expr, lambda: &Lambda, ty: &Type) -> Eval<Value> {
        let ty = match ty {
            Type::Array(_) => Rc::new(ty.clone()),
            _ => Rc::new(Type::Array(lambda.body.ty.clone().into())),
        };
        let (array, lambda) = (self.source(array), self.lambda(lambda));
        Box::new(move |m| {
            let array = array.get(m)?;
            Ok(Value::collection(ty.clone(), lambda(m, &array)?))
        })
    }

    pub(super) fn array_remove_if(&mut self, array: &Expr, lambda: &Lambda) -> Eval<Value> {
        let place = self.place(lambda.body.loc);
        let (array, lambda) = (self.source(array), self.lambda(lambda));
        Box::new(move |m| {
            let array = array.get(m)?;
            let Value::Array(items) = &array else {
                return Err(expected("an array", &array).at(&place));
            };
            let mut kept = Vec::new();
            for (doomed, item) in lambda(m, &array)?.iter().zip(items.items().iter()) {
                if !bool::read(doomed).at(&place)? {
                    kept.push(item.share());
                }
            }
            Ok(Value::collection(items.ty().clone(), kept))
        })
    }
}
