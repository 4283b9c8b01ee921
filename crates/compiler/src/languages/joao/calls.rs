//! Calls and constructions. A method is found by a search on its receiver's kind, and then called
//! directly, so no site has anything to look up by name.

use pentad_bytecode::{CompareOp, Op, Scalar};
use pentad_parser::ast::{self, ExprKind, Name};

use super::access::{Failure, receiver};
use super::directory::CONSTRUCTOR;
use super::operators::{number, truth};
use super::values::holds;
use super::{
    ANY, BOOLEAN, DOUBLE, FUNCTION, INTEGER, Joao, STRING, helper, pitfalls, raise, text,
    written_name,
};
use crate::check::{Checker, NODE};
use crate::ir::{Build, Expr, FunctionId, Signature, Ty};

/// A function that the compiler writes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Dispatcher {
    /// Gives the number of a receiver's method of this name, or -1.
    Find(String),
    /// Takes a number, a receiver and this many arguments. With a name, it tries those methods first.
    Call(Option<String>, usize),
}

/// The type that a call of a library function has in a program.
pub(super) fn result_type(c: &mut Checker, function: FunctionId) -> Ty {
    let written = &c.ast(function).results[0];
    match c.resolve_type(written) {
        Ty::Void => ANY,
        Ty::U8 | Ty::I32 if written_name(written) != "Function" => INTEGER,
        ty => ty,
    }
}

/// Calls a function with one argument for each parameter.
pub(super) fn call_converting(c: &mut Checker, function: FunctionId, arguments: Vec<Expr>) -> Expr {
    let params = c.signature(function).params.clone();
    let arguments =
        arguments.into_iter().zip(params).map(|(argument, ty)| c.coerce(argument, ty)).collect();
    c.call(function, arguments)
}

/// An argument of a native, which refuses those of other types.
fn checked(c: &mut Checker, argument: Expr, ty: Ty) -> Expr {
    match ty {
        _ if argument.ty == ty => argument,
        DOUBLE => number(c, argument, Scalar::F64, "#realArgument"),
        INTEGER => number(c, c.to_any(argument), Scalar::I64, "#integerArgument"),
        STRING => helper(c, "#stringArgument", [argument]),
        BOOLEAN => truth(c, argument),
        _ => argument,
    }
}

impl Joao {
    /// Calls a function with any number of arguments, a method's receiver being the first.
    pub(super) fn invoke(
        &self,
        c: &mut Checker,
        function: FunctionId,
        mut arguments: Vec<Expr>,
    ) -> Expr {
        let ast = c.ast(function);
        let is_library = c.is_library(ast.span);
        c.spend(NODE * ast.params.len());
        let is_native = is_library && !ast.name.key.starts_with('#');
        let kinds: Vec<&str> = ast.params.iter().map(|param| written_name(&param.ty)).collect();
        let mut steps = Vec::new();
        if (is_native && arguments.len() > 1) || arguments.len() > kinds.len() {
            arguments =
                arguments.into_iter().map(|argument| c.hold(argument, &mut steps)).collect();
        }
        let call = match (ast.name.key, &arguments[..]) {
            (key, [value]) if key.starts_with("#holds") => {
                let ty = c.signature(function).params[0];
                holds(c, value.clone(), ty)
            }
            (key @ ("max" | "min"), [_, ..]) if is_native => {
                let pick = if key == "max" { "#greaterOf" } else { "#lesserOf" };
                let best = arguments
                    .into_iter()
                    .reduce(|best, next| helper(c, pick, [best, next]))
                    .expect("there is one");
                c.to_any(best)
            }
            _ if is_native
                && kinds
                    .iter()
                    .skip(arguments.len())
                    .any(|&kind| kind != "Rest" && kind != "Optional") =>
            {
                steps.append(&mut arguments);
                let ty = result_type(c, function);
                raise(c, 7, &format!("`{}` needs more arguments", ast.name.text), ty)
            }
            _ => {
                if kinds.last() == Some(&"Rest") && is_native {
                    let rest = arguments.split_off((kinds.len() - 1).min(arguments.len()));
                    arguments.push(self.list(c, rest));
                }
                arguments.resize(kinds.len(), c.zero(ANY));
                if is_native {
                    let params = c.signature(function).params.clone();
                    arguments = arguments
                        .into_iter()
                        .zip(params)
                        .map(|(argument, ty)| checked(c, argument, ty))
                        .collect();
                }
                call_converting(c, function, arguments)
            }
        };
        let result = match call.ty {
            Ty::Void => c.after(vec![call], c.zero(ANY)),
            Ty::Scalar(_) if is_library => call.convert(result_type(c, function)),
            _ => call,
        };
        c.after(steps, result)
    }

    pub(super) fn dispatcher(
        &self,
        c: &mut Checker,
        dispatcher: Dispatcher,
        arguments: Vec<Expr>,
    ) -> Expr {
        let known = self.dispatchers.borrow().get(&dispatcher).copied();
        let function = known.unwrap_or_else(|| {
            let (name, signature) = match &dispatcher {
                Dispatcher::Find(name) => {
                    (name.as_str(), Signature { params: vec![ANY], result: FUNCTION })
                }
                Dispatcher::Call(name, count) => (
                    name.as_deref().unwrap_or("call"),
                    Signature {
                        params: [vec![FUNCTION], vec![ANY; 1 + count]].concat(),
                        result: ANY,
                    },
                ),
            };
            let function =
                c.synthesise(name, c.library_span(), signature, |c, params| match &dispatcher {
                    Dispatcher::Find(name) => self.find_by_kind(c, name, params),
                    Dispatcher::Call(name, _) => self.call_by_number(c, name.as_deref(), params),
                });
            self.dispatchers.borrow_mut().insert(dispatcher, function);
            function
        });
        call_converting(c, function, arguments)
    }

    fn find_by_kind(&self, c: &mut Checker, name: &str, mut params: Vec<Expr>) -> Expr {
        let (directory, mut steps) = (self.directory(), Vec::new());
        let kind = c.save(c.apply(Op::TableKind, [params.remove(0)], Ty::I32), &mut steps);
        let case = |kind| {
            Some((
                kind as i32,
                directory.method(kind, name).filter(|_| name != CONSTRUCTOR)? as i32,
            ))
        };
        let cases: Vec<_> = (0..directory.classes.len()).filter_map(case).collect();
        c.spend(directory.classes.len() + NODE * cases.len());
        c.after(steps, c.search(&kind, &cases, &|c, &method| c.constant(method), &c.constant(-1)))
    }

    fn call_by_number(&self, c: &mut Checker, name: Option<&str>, params: Vec<Expr>) -> Expr {
        let mut cases = Vec::new();
        c.spend(self.directory().methods.len());
        for (number, &(_, method)) in (0..).zip(&self.directory().methods) {
            let own = c.ast(method).name.key.rsplit('/').next();
            if own != Some(CONSTRUCTOR)
                && name.is_none_or(|name| own == Some(name))
                && !c.is_exhausted()
            {
                c.spend(NODE * params.len());
                let call = self.invoke(c, method, params[1..].to_vec());
                cases.push((number, c.to_any(call)));
            }
        }
        let default = match name {
            Some(_) => self.dispatcher(c, Dispatcher::Call(None, params.len() - 2), params.clone()),
            None => c.zero(ANY),
        };
        c.search(&params[0], &cases, &|_, call| call.clone(), &default)
    }

    pub(super) fn call<'a>(
        &self,
        c: &mut Checker<'a>,
        callee: &ast::Expr<'a>,
        written: &[ast::Expr<'a>],
    ) -> Expr {
        let (directory, mut steps) = (self.directory(), Vec::new());
        let arguments: Vec<Expr> = written.iter().map(|argument| c.value(argument)).collect();
        self.note_name(c, callee);
        let may_be_own = |c: &Checker, name: Name| {
            directory.current(c).is_some() && directory.method_names.contains(name.key)
        };
        let find = |c: &mut Checker, name: Name, receiver: &Expr| {
            self.dispatcher(c, Dispatcher::Find(name.key.into()), vec![receiver.clone()])
        };
        let described = c.source_text(callee.span).to_owned();
        let described = text(c, &described);
        let (name, mut receiver, found, otherwise) = match callee.kind {
            _ if arguments.iter().any(Expr::is_error) => return c.poison(),
            ExprKind::Name(name) if may_be_own(c, name) => {
                let receiver = receiver(c);
                let found = find(c, name, &receiver);
                if let Some(function) = directory.function(c, name) {
                    return self.method_or_function(
                        c,
                        found,
                        [vec![receiver], arguments].concat(),
                        name,
                        function,
                    );
                }
                (Some(name), receiver, Some(found), self.container(c, callee, Failure::GivesNull))
            }
            ExprKind::Name(name) | ExprKind::Global(name)
                if directory.functions.contains_key(name.key) =>
            {
                let function = directory.function(c, name).expect("it is there");
                pitfalls::check_call(c, callee.span, function, arguments.len());
                return self.invoke(c, function, arguments);
            }
            ExprKind::Ancestor(levels, name) => match directory
                .ancestor(c, levels)
                .and_then(|kind| directory.method(kind, name.key))
            {
                Some(method) => {
                    let receiver = receiver(c);
                    let call = self.invoke(
                        c,
                        directory.methods[method].1,
                        [vec![receiver], arguments].concat(),
                    );
                    return c.to_any(call);
                }
                None => (None, c.zero(ANY), None, c.zero(ANY)),
            },
            ExprKind::Member(ast::Expr { kind: ExprKind::This, .. }, name) => {
                let receiver = receiver(c);
                (Some(name), receiver.clone(), Some(find(c, name, &receiver)), c.zero(ANY))
            }
            ExprKind::Member(subject, name) => {
                let subject = self.container(c, subject, Failure::GivesNull);
                let (receiver, key) = (c.hold(c.to_any(subject), &mut steps), text(c, name.text));
                self.warn_if_foreign(c, name);
                // A property comes before a method.
                let mut found = find(c, name, &receiver);
                if directory.property_names.contains(name.key) {
                    let is_property = helper(c, "#hasProperty", [receiver.clone(), key.clone()]);
                    found = c.choose(is_property, c.constant(-1), found);
                }
                (
                    Some(name),
                    receiver.clone(),
                    Some(found),
                    helper(c, "#memberOrNull", [receiver, key]),
                )
            }
            _ => (None, c.zero(ANY), None, self.container(c, callee, Failure::GivesNull)),
        };
        let mut method = helper(c, "#callable", [otherwise, described]);
        if let Some(found) = found {
            let (found, held) = (c.save(found, &mut steps), c.temporary(ANY));
            steps.push(std::mem::replace(&mut receiver, c.read_local(held)).stored_in(held));
            // A method that was kept as a value runs without a receiver.
            let as_value = vec![c.store_in(&found, method), c.store_in(&receiver, c.zero(ANY))];
            let is_absent = c.compare(CompareOp::Lt, found.clone(), c.constant(0));
            steps.push(c.when(is_absent, c.block(as_value)));
            method = found;
        }
        let dispatcher = Dispatcher::Call(name.map(|name| name.key.into()), arguments.len());
        let call = self.dispatcher(c, dispatcher, [vec![method, receiver], arguments].concat());
        c.after(steps, call)
    }

    /// The receiver is the first of the arguments.
    fn method_or_function(
        &self,
        c: &mut Checker,
        found: Expr,
        arguments: Vec<Expr>,
        name: Name,
        function: FunctionId,
    ) -> Expr {
        let mut steps = Vec::new();
        let operands: Vec<Expr> = [found]
            .into_iter()
            .chain(arguments)
            .map(|operand| c.hold(operand, &mut steps))
            .collect();
        let is_global = c.compare(CompareOp::Lt, operands[0].clone(), c.constant(0));
        let global = self.invoke(c, function, operands[2..].to_vec());
        let method = self.dispatcher(
            c,
            Dispatcher::Call(Some(name.key.into()), operands.len() - 2),
            operands,
        );
        c.after(steps, c.choose(is_global, c.to_any(global), method))
    }

    pub(super) fn construct<'a>(
        &self,
        c: &mut Checker<'a>,
        path: &str,
        written: &[ast::Expr<'a>],
    ) -> Expr {
        let (directory, mut steps) = (self.directory(), Vec::new());
        let mut evaluate = |argument| {
            let argument = c.value(argument);
            c.hold(argument, &mut steps)
        };
        let arguments: Vec<Expr> = written.iter().map(&mut evaluate).collect();
        let Some(kind) = directory.kind(path) else {
            let message = text(c, &format!("there is no class `{path}`"));
            steps.push(c.apply(Op::Abort, [message], Ty::Void));
            return c.after(steps, c.zero(ANY));
        };
        let object = helper(
            c,
            if directory.is_table(kind) { "#newTable" } else { "#newObject" },
            [c.constant(kind as i64)],
        );
        let object = c.save(object, &mut steps);
        if let Some(constructor) = directory.method(kind, CONSTRUCTOR) {
            steps.push(self.invoke(
                c,
                directory.methods[constructor].1,
                [vec![object.clone()], arguments].concat(),
            ));
        }
        c.after(steps, object)
    }
}
