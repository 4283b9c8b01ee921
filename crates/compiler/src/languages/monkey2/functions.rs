//! Chains of function values, which `+` makes.

use super::Monkey2;
use crate::check::Checker;
use crate::ir::{Build, Callee, Expr, FunctionId, Kind, Ty};

impl Monkey2 {
    /// The function behind every chain of this type. It takes the prelude's pair of links first.
    fn chain_runner(&self, c: &mut Checker, ty: Ty) -> FunctionId {
        let Ty::Function(signature) = ty else { unreachable!("only functions are chained") };
        let mut signature = c.types()[signature].clone();
        let result = signature.result;
        signature.params.insert(0, Ty::Class(c.library_class("#Pair", &[ty])));
        *self.chains.borrow_mut().entry(ty).or_insert_with(|| {
            c.synthesise("chain", c.library_span(), signature, |c, params| {
                let [first, second] = ["first", "second"].map(|key| {
                    let link = c.member_named(params[0].clone().into(), key);
                    let operands = [c.value_of(link, c.span())]
                        .into_iter()
                        .chain(params[1..].iter().cloned())
                        .collect();
                    c.node(result, Kind::Call(Callee::Value, operands))
                });
                c.after(vec![first], second)
            })
        })
    }

    pub(super) fn join_links(&self, c: &mut Checker, pair: Expr) -> Expr {
        let Ty::Class(class) = pair.ty else { unreachable!("the prelude passes a pair") };
        let ty = c.type_arguments(class)[0];
        let runner = self.chain_runner(c, ty);
        c.node(ty, Kind::Closure(runner, Box::new(pair)))
    }

    /// Null if the function is no chain.
    pub(super) fn links_of(&self, c: &mut Checker, function: Expr) -> Expr {
        let runner = self.chain_runner(c, function.ty);
        let pair = c.signature(runner).params[0];
        c.node(pair, Kind::Environment(runner, Box::new(function)))
    }
}
