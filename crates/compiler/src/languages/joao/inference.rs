//! Proves which locals, parameters and results only ever hold one type.
//!
//! A global function is never a value, so every call of it is in sight. Each variable starts with no
//! type, and widens to take in whatever flows into it, until nothing changes.

use foldhash::{HashMap, HashSet};
use index_vec::IndexVec;
use pentad_parser::ast::{self, BinaryOp, Body, ExprKind, Literal, StmtKind, UnaryOp};
use pentad_parser::{MAX_NESTING, Span};

use super::calls::result_type;
use super::directory::{Directory, forbid_outermost_jumps};
use super::operators::{binary_type, unary_type};
use super::{ANY, BOOLEAN, DOUBLE, INTEGER, STRING};
use crate::check::{Checker, NODE};
use crate::ir::{FunctionId, Ty, ids};

ids!(VariableId);

/// The type of a value, in terms of those of variables.
enum Term {
    Known(Ty),
    Variable(VariableId),
    Unary(UnaryOp, Box<Term>),
    Binary(BinaryOp, Box<[Term; 2]>),
}

#[derive(Default)]
struct Variable {
    /// `None` while no value is known to reach it.
    ty: Option<Ty>,
    /// The flows whose terms mention it.
    readers: Vec<usize>,
}

#[derive(Default)]
struct Graph {
    variables: IndexVec<VariableId, Variable>,
    declared: HashMap<Span, VariableId>,
    flows: Vec<(Term, VariableId)>,
}

impl Graph {
    fn variable(&mut self, declared: &ast::Type) -> VariableId {
        *self
            .declared
            .entry(declared.span)
            .or_insert_with(|| self.variables.push(Variable::default()))
    }

    fn flow(&mut self, from: Term, to: VariableId) {
        let mut parts = vec![&from];
        while let Some(part) = parts.pop() {
            match part {
                Term::Known(_) => {}
                Term::Variable(read) => self.variables[*read].readers.push(self.flows.len()),
                Term::Unary(_, operand) => parts.push(operand),
                Term::Binary(_, operands) => parts.extend(operands.iter()),
            }
        }
        self.flows.push((from, to));
    }

    fn evaluate(&self, term: &Term) -> Option<Ty> {
        Some(match term {
            Term::Known(ty) => *ty,
            Term::Variable(variable) => self.variables[*variable].ty?,
            Term::Unary(op, operand) => unary_type(*op, self.evaluate(operand)?),
            Term::Binary(op, operands) => {
                binary_type(*op, self.evaluate(&operands[0])?, self.evaluate(&operands[1])?)
            }
        })
    }

    fn settle(&mut self) {
        let mut pending: Vec<usize> = (0..self.flows.len()).rev().collect();
        let mut is_pending = vec![true; self.flows.len()];
        while let Some(flow) = pending.pop() {
            is_pending[flow] = false;
            let Some(ty) = self.evaluate(&self.flows[flow].0) else { continue };
            let target = &mut self.variables[self.flows[flow].1];
            let widened = Some(if target.ty.is_none_or(|known| known == ty) { ty } else { ANY });
            if std::mem::replace(&mut target.ty, widened) != widened {
                pending.extend(
                    target
                        .readers
                        .iter()
                        .filter(|&&reader| !std::mem::replace(&mut is_pending[reader], true)),
                );
            }
        }
    }
}

/// Gives the types, by the span of the declared ones, and the functions of the `const` blocks. Also
/// notes the globals that it meets.
pub(super) fn prove(
    c: &mut Checker,
    directory: &Directory,
    globals: &mut HashSet<String>,
) -> (HashMap<Span, Ty>, Vec<FunctionId>) {
    let functions = c.declared_functions();
    let mut walker = Walker {
        c,
        directory,
        globals,
        graph: Graph::default(),
        const_blocks: Vec::new(),
        frame: Frame::default(),
        depth: 0,
    };
    functions.into_iter().for_each(|function| walker.function(function));
    let Walker { mut graph, const_blocks, .. } = walker;
    graph.settle();
    // What nothing reaches is compiled all the same, and may flow on.
    graph.variables.iter_mut().for_each(|variable| variable.ty = variable.ty.or(Some(ANY)));
    graph.settle();
    let proved = graph
        .declared
        .iter()
        .filter_map(|(&span, &variable)| Some((span, graph.variables[variable].ty?)));
    (proved.collect(), const_blocks)
}

#[derive(Default)]
struct Frame<'a> {
    /// For each name, its variables from the outermost in.
    visible: HashMap<&'a str, Vec<VariableId>>,
    declared: Vec<&'a str>,
    result: Option<VariableId>,
    is_method: bool,
}

struct Walker<'w, 'a> {
    c: &'w mut Checker<'a>,
    directory: &'w Directory,
    globals: &'w mut HashSet<String>,
    graph: Graph,
    const_blocks: Vec<FunctionId>,
    frame: Frame<'a>,
    depth: u32,
}

fn ends_flow(statement: &ast::Stmt) -> bool {
    let mut last = statement;
    while let StmtKind::If { then, otherwise: Some(otherwise), .. } = last.kind {
        if !ends_flow(then) {
            return false;
        }
        last = otherwise;
    }
    match last.kind {
        StmtKind::Return(_) | StmtKind::Throw(_) => true,
        StmtKind::Block(statements) => statements.iter().any(ends_flow),
        StmtKind::Try(body, catches) => {
            ends_flow(body) && catches.iter().all(|catch| ends_flow(&catch.body))
        }
        _ => false,
    }
}

impl<'a> Walker<'_, 'a> {
    fn function(&mut self, function: FunctionId) {
        let ast = self.c.ast(function);
        let Body::Block(statements, _) = ast.body else { return };
        let (is_library, is_method) =
            (self.c.is_library(ast.span), self.directory.owners.contains_key(&function));
        let result = ast.results.first().filter(|_| !is_library).map(|it| self.graph.variable(it));
        let outer =
            std::mem::replace(&mut self.frame, Frame { result, is_method, ..Frame::default() });
        for param in ast.params {
            let variable = self.declare(param);
            if is_library || is_method || ast.name.key == "main" || self.c.is_open() {
                let declared = self.c.resolve_type(&param.ty);
                self.graph.flow(Term::Known(declared), variable);
            }
        }
        if let Some(result) = result.filter(|_| !statements.iter().any(ends_flow)) {
            self.graph.flow(Term::Known(ANY), result);
        }
        statements.iter().for_each(|statement| self.statement(statement));
        self.frame = outer;
    }

    fn declare(&mut self, ast: &ast::Variable<'a>) -> VariableId {
        let variable = self.graph.variable(&ast.ty);
        self.frame.visible.entry(ast.name.key).or_default().push(variable);
        self.frame.declared.push(ast.name.key);
        variable
    }

    fn local(&self, expr: &ast::Expr) -> Option<VariableId> {
        let ExprKind::Name(name) = expr.kind else { return None };
        self.frame.visible.get(name.key)?.last().copied()
    }

    /// Walks statements in a scope that starts with these variables, which may hold anything.
    fn scope(&mut self, variables: &[ast::Variable<'a>], walk: impl FnOnce(&mut Self)) {
        let start = self.frame.declared.len();
        for variable in variables {
            let variable = self.declare(variable);
            self.graph.flow(Term::Known(ANY), variable);
        }
        walk(self);
        for key in self.frame.declared.drain(start..) {
            self.frame.visible.get_mut(key).and_then(Vec::pop);
        }
    }

    /// What nests too deeply, or comes after too much work, is left for the checker to report.
    fn nested<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.depth += 1;
        let walked = (self.depth <= MAX_NESTING && !self.c.is_exhausted()).then(|| walk(self));
        self.depth -= 1;
        walked
    }

    fn statement(&mut self, statement: &ast::Stmt<'a>) {
        self.nested(|w| match statement.kind {
            StmtKind::Expr(expr) | StmtKind::Throw(Some(expr)) => drop(w.term(expr)),
            StmtKind::Declare([declared @ ast::Variable { value: Some(value), .. }]) => {
                let (value, variable) = (w.term(value), w.declare(declared));
                w.graph.flow(value, variable);
            }
            StmtKind::Block(statements) => {
                w.scope(&[], |w| statements.iter().for_each(|it| w.statement(it)))
            }
            StmtKind::If { condition, then, otherwise } => {
                w.term(condition);
                [then].into_iter().chain(otherwise).for_each(|arm| w.statement(arm));
            }
            StmtKind::Loop(ast::Loop { start, condition, step, body, .. }) => w.scope(&[], |w| {
                start.iter().for_each(|it| w.statement(it));
                condition.iter().for_each(|it| drop(w.term(it)));
                step.iter().chain([body]).for_each(|it| w.statement(it));
            }),
            StmtKind::ForEach { variables, collection, body } => {
                w.term(collection);
                w.scope(variables, |w| w.statement(body));
            }
            StmtKind::Try(body, [catch]) => {
                w.statement(body);
                w.scope(&[catch.variable], |w| w.statement(&catch.body));
            }
            StmtKind::Return([value]) => {
                if let (value, Some(result)) = (w.term(value), w.frame.result) {
                    w.graph.flow(value, result);
                }
            }
            _ => {}
        });
    }

    fn term(&mut self, expr: &ast::Expr<'a>) -> Term {
        self.nested(|w| w.narrow_term(expr)).flatten().unwrap_or(Term::Known(ANY))
    }

    /// `None` for what may be anything.
    fn narrow_term(&mut self, expr: &ast::Expr<'a>) -> Option<Term> {
        let parts: &[ast::Expr<'a>] = match expr.kind {
            ExprKind::Literal(Literal::Bool(_)) => return Some(Term::Known(BOOLEAN)),
            ExprKind::Literal(Literal::Integer(_)) => return Some(Term::Known(INTEGER)),
            ExprKind::Literal(Literal::Float(_)) => return Some(Term::Known(DOUBLE)),
            ExprKind::Literal(Literal::Text(_)) => return Some(Term::Known(STRING)),
            ExprKind::Name(_) => return self.local(expr).map(Term::Variable),
            ExprKind::Cast(_, value) => return Some(self.term(value)),
            ExprKind::Unary(op, operand) => {
                return Some(Term::Unary(op.kind, Box::new(self.term(operand))));
            }
            ExprKind::Binary(op, left, right) => {
                return Some(Term::Binary(op.kind, Box::new([self.term(left), self.term(right)])));
            }
            ExprKind::Call { callee, arguments } => return self.call(callee, arguments),
            ExprKind::Assign(op, target, value) => {
                let (old, value) = (self.term(target), self.term(value));
                let new = if let Some(op) = op.kind {
                    Term::Binary(op, Box::new([old, value]))
                } else {
                    value
                };
                let variable = self.local(target)?;
                self.graph.flow(new, variable);
                &[]
            }
            ExprKind::Lambda(block) => {
                let function = self.c.declare_nested_function(block);
                forbid_outermost_jumps(self.c, block.body);
                self.function(function);
                self.const_blocks.push(function);
                &[]
            }
            ExprKind::Global(name) => {
                if name.key == name.text {
                    self.globals.insert(name.key.into());
                }
                &[]
            }
            ExprKind::Index { target, indices, .. } => &[*target, indices[0]],
            ExprKind::Member(inner, _) | ExprKind::Named(_, inner) => std::slice::from_ref(inner),
            ExprKind::ArrayLiteral(items) | ExprKind::New { arguments: items, .. } => items,
            _ => &[],
        };
        parts.iter().for_each(|part| drop(self.term(part)));
        None
    }

    fn call(&mut self, callee: &ast::Expr<'a>, arguments: &[ast::Expr<'a>]) -> Option<Term> {
        self.term(callee);
        let arguments: Vec<Term> = arguments.iter().map(|argument| self.term(argument)).collect();
        let (ExprKind::Name(name) | ExprKind::Global(name)) = callee.kind else { return None };
        let function = *self.directory.functions.get(name.key)?;
        let ast = self.c.ast(function);
        self.c.spend_on(callee.span, NODE * ast.params.len());
        let result = if self.c.is_library(ast.span) {
            Term::Known(result_type(self.c, function))
        } else {
            for (param, argument) in ast
                .params
                .iter()
                .zip(arguments.into_iter().chain(std::iter::repeat_with(|| Term::Known(ANY))))
            {
                let param = self.graph.variable(&param.ty);
                self.graph.flow(argument, param);
            }
            Term::Variable(self.graph.variable(&ast.results[0]))
        };
        let may_be_method = self.frame.is_method
            && matches!(callee.kind, ExprKind::Name(_))
            && self.directory.method_names.contains(name.key);
        (!may_be_method).then_some(result)
    }
}
