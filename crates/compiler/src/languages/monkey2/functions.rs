//! Function values, which may be `Null`, or chains of several.

use crate::check::Checker;
use crate::program::FunctionId;
use crate::tree::{Callee, Expr, Kind};
use crate::types::Ty;

use super::Monkey2;

impl Monkey2 {
    pub(super) fn call_unless_null(
        &self,
        c: &mut Checker,
        operands: Vec<Expr>,
        result: Ty,
    ) -> Expr {
        let mut steps = Vec::new();
        let operands: Vec<Expr> =
            operands.into_iter().map(|operand| c.save(operand, &mut steps)).collect();
        let (is_null, null) =
            (c.identical(operands[0].clone(), c.zero(operands[0].ty)), self.null(c, result));
        c.after(steps, c.choose(is_null, null, c.node(result, Kind::Call(Callee::Value, operands))))
    }

    /// The function behind every chain of this type. It takes the prelude's pair of links first.
    fn chain_runner(&self, c: &mut Checker, ty: Ty) -> FunctionId {
        let Ty::Function(signature) = ty else { unreachable!("only functions are chained") };
        let mut signature = c.program.types.signatures[signature].clone();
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
