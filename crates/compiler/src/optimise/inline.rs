//! Replaces calls of small functions by the callee's tree. Each such call stays on record, so that a
//! run-time error still names the right line and shows the same call stack.

use std::mem;

use index_vec::{IndexVec, index_vec};
use pentad_bytecode::{InlinedId, Op};
use pentad_parser::Privilege;

use super::{fold, fold_root};
use crate::ir::{
    Base, Body, Callee, Definition, Expr, FunctionId, Inlined, Kind, LabelId, LocalId, Place,
    Program, Ty,
};
use crate::source::Sources;

/// The most nodes that an inlined function may have, counting what was inlined into it.
const MAX_CALLEE_NODES: usize = 60;
/// A callee with no more nodes than this is hardly larger than its call.
const TINY_NODES: usize = 20;
/// The most nodes that inlining may add to one function.
const MAX_GROWTH: usize = 20_000;
/// The most that it may add to the whole program, and one more for each byte of its own source.
const MAX_TOTAL_GROWTH: usize = 500_000;
/// The most inlined calls that an inlined function may have. This also bounds their depth.
const MAX_CALLEE_INLINED: usize = 12;

/// A callee that is further down a chain of calls than this waits for its own turn.
const MAX_VISIT_DEPTH: usize = 16;

enum State {
    Unvisited,
    /// Being worked on, so that a call of it is recursive; or not worth inlining.
    Opaque,
    Small {
        nodes: usize,
    },
}

struct Inliner<'a> {
    program: &'a mut Program,
    sources: &'a Sources,
    states: IndexVec<FunctionId, State>,
    /// How many more nodes may be added.
    room: usize,
}

/// Inlines into every function, and folds the result.
pub(crate) fn inline(program: &mut Program, sources: &Sources) {
    let states = program.functions.iter().map(|_| State::Unvisited).collect();
    let own = sources.iter().filter(|source| source.privilege == Privilege::Program);
    let room = MAX_TOTAL_GROWTH + own.map(|source| source.text.len()).sum::<usize>();
    let mut inliner = Inliner { program, sources, states, room };
    inliner.program.functions.indices().for_each(|function| inliner.visit(function, 0));
}

impl Inliner<'_> {
    /// Callees come first, so that what is copied has had its own calls inlined.
    fn visit(&mut self, function: FunctionId, depth: usize) {
        if !matches!(self.states[function], State::Unvisited) || depth > MAX_VISIT_DEPTH {
            return;
        }
        self.states[function] = State::Opaque;
        let Some(mut body) = self
            .program
            .body_mut(function)
            .map(|body| Body { root: body.root.take(), ..body.clone() })
        else {
            return;
        };

        // One walk does it all, since a large tree does not fit the processor's caches.
        let (mut root, mut growth, mut written) = (body.root.take(), 0, 0);
        // A library moves its rare cases to other functions, so that the rest can be inlined.
        let is_library = self.is_library(function);
        let spare = if is_library { MAX_CALLEE_NODES.checked_sub(size(&mut root)) } else { None };
        root.walk(&mut |expr| {
            written += 1;
            fold_root(expr);
            let callee = self.target(expr).inspect(|&callee| self.visit(callee, depth + 1));
            if let Some(callee) = callee
                && let State::Small { nodes } = self.states[callee]
                && nodes <= self.room.min(MAX_GROWTH - growth)
                && spare.is_none_or(|spare| nodes <= TINY_NODES || growth + nodes <= spare)
                // The program's code is not copied into the library's, which mostly calls it just once.
                && (self.is_library(callee) || !is_library)
            {
                (growth, self.room) = (growth + nodes, self.room - nodes);
                Expansion { program: self.program, caller: &mut body, steps: Vec::new() }
                    .expand(expr, callee);
                fold(expr);
            }
        });

        let nodes = if written <= 4 * MAX_CALLEE_NODES { size(&mut root) } else { written };
        if nodes <= MAX_CALLEE_NODES
            && body.inlined.len() <= MAX_CALLEE_INLINED
            && !body.needs_own_frame
            && !always_throws(&root)
        {
            self.states[function] = State::Small { nodes };
        }
        self.program.functions[function].definition = Definition::Body(Body { root, ..body });
    }

    fn is_library(&self, function: FunctionId) -> bool {
        self.sources[self.program.functions[function].span.file].privilege == Privilege::Library
    }

    /// The function that a call is sure to run.
    fn target(&self, expr: &Expr) -> Option<FunctionId> {
        match expr.kind {
            Kind::Call(Callee::Function(function), _) => Some(function),
            Kind::Call(Callee::Method(method), _) => {
                let mut bindings = self.program.bindings(method);
                let first = bindings
                    .next()
                    .filter(|&first| first == self.program.methods[method].implementations[0])?;
                bindings.next().is_none().then_some(first.1)
            }
            _ => None,
        }
    }
}

/// Such a function is seldom run, and its copies would only make their callers larger.
fn always_throws(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Apply(Op::Throw, _) => true,
        Kind::Sequence(steps) => steps.first().is_some_and(always_throws),
        _ => false,
    }
}

/// Whether it is as cheap to write again as to read from a local.
fn is_literal(expr: &Expr) -> bool {
    match (&expr.kind, expr.ty) {
        (Kind::Data(_), Ty::Str(_)) | (Kind::Zero, Ty::Any) => true,
        (Kind::Apply(Op::ToAny, operands), _) => operands.iter().all(is_literal),
        _ => expr.constant().is_some(),
    }
}

fn size(root: &mut Expr) -> usize {
    let mut nodes = 0;
    root.walk(&mut |_| nodes += 1);
    nodes
}

/// Whether each argument is a local of the caller's that keeps its value until the call has returned.
fn steady_locals(arguments: &mut [Expr]) -> Vec<bool> {
    let (mut changed, mut meets_borrow) = (Vec::new(), false);
    for argument in arguments.iter_mut() {
        argument.walk(&mut |expr| {
            changed.extend(expr.changed_local());
            meets_borrow |= matches!(expr.ty, Ty::Borrow(_));
        });
    }
    let is_steady = |local: LocalId| !meets_borrow && !changed.contains(&local);
    arguments.iter().map(|argument| argument.read_local().is_some_and(is_steady)).collect()
}

/// One call being replaced.
struct Expansion<'a> {
    program: &'a Program,
    caller: &'a mut Body,
    steps: Vec<Expr>,
}

impl Expansion<'_> {
    fn expand(mut self, call: &mut Expr, callee: FunctionId) {
        let Kind::Call(how, mut arguments) = mem::replace(&mut call.kind, Kind::Zero) else {
            unreachable!("not a call")
        };
        let mut body = self.program.body(callee).expect("a small function has a body").clone();
        let first_local = self.adopt(&mut body, Inlined { callee, call: call.site });

        let mut is_changed = index_vec![false; self.caller.locals.len() - first_local.index()];
        body.root.walk(&mut |expr| {
            expr.changed_local()
                .into_iter()
                .for_each(|local| is_changed[local - first_local] = true)
        });
        let is_steady = steady_locals(&mut arguments);
        let pass = |(param, argument): (usize, Expr)| {
            let (local, is_changed) = (first_local + param, is_changed[LocalId::new(param)]);
            if is_steady[param] && !is_changed && argument.ty == self.caller.locals[local] {
                return Some(argument);
            }
            self.pass(argument, local, is_changed)
        };
        let substitutes: Vec<Option<Expr>> = arguments.into_iter().enumerate().map(pass).collect();
        if let Callee::Method(_) = how {
            let receiver = substitutes[0].clone().unwrap_or_else(|| self.read(first_local, call));
            self.steps.push(Expr {
                kind: Kind::Apply(Op::Check, vec![receiver]),
                ty: Ty::Void,
                site: call.site,
            });
        }
        body.root.walk(&mut |expr| substitute(expr, first_local, &substitutes));

        let result =
            self.without_returns(body.root, self.program.functions[callee].signature.result, call);
        self.steps.push(result);
        call.kind = Kind::Sequence(self.steps);
    }

    /// Renumbers the callee's locals, labels and inlined calls as the caller's; gives its first local.
    fn adopt(&mut self, body: &mut Body, call: Inlined) -> LocalId {
        let caller = &mut *self.caller;
        let (first_local, first_label) = (caller.locals.next_idx(), caller.labels);
        let frame = caller.inlined.push(call);
        let relocate = |inside: &mut Option<InlinedId>| {
            *inside = Some(inside.map_or(frame, |inner| frame + 1 + inner.index()))
        };
        caller.locals.append(&mut body.locals);
        caller.labels += body.labels;
        for mut inner in body.inlined.drain(..) {
            relocate(&mut inner.call.inside);
            caller.inlined.push(inner);
        }
        body.root.walk(&mut |expr| {
            relocate(&mut expr.site.inside);
            if let Kind::Label(label) | Kind::Goto(label) = &mut expr.kind {
                *label += first_label;
            } else if let Some(Place { base: Base::Local(local), .. }) = expr.place_mut() {
                *local += first_local.index();
            }
        });
        first_local
    }

    fn read(&self, local: LocalId, from: &Expr) -> Expr {
        Expr {
            kind: Kind::Read(Base::Local(local).into()),
            ty: self.caller.locals[local],
            site: from.site,
        }
    }

    /// Adds the steps that evaluate an argument. Gives what stands for the parameter, unless that is
    /// its own local.
    fn pass(&mut self, mut argument: Expr, param: LocalId, is_changed: bool) -> Option<Expr> {
        if is_literal(&argument) && !is_changed {
            return Some(argument);
        }
        if let (Ty::Borrow(_), Kind::Sequence(steps)) = (argument.ty, &mut argument.kind) {
            let address = steps.pop().expect("a sequence with a value has steps");
            self.steps.append(steps);
            return self.pass(address, param, is_changed);
        }
        let (Ty::Borrow(_), Kind::Address(place)) = (argument.ty, &mut argument.kind) else {
            self.steps.push(self.exactly(argument, self.caller.locals[param]).stored_in(param));
            return None;
        };
        // The callee gets the place itself, so that a local stays out of memory.
        for part in place.parts_mut() {
            let local = self.caller.locals.push(part.ty);
            let read = self.read(local, part);
            self.steps.push(mem::replace(part, read).stored_in(local));
        }
        if let Base::Field(object, _) = &place.base {
            self.steps
                .push(object.clone().wrap(Ty::Void, |object| Kind::Apply(Op::Check, vec![object])));
        }
        Some(argument)
    }

    /// A call lets an object stand for its ancestor, but paths that meet need one exact type.
    fn exactly(&self, value: Expr, ty: Ty) -> Expr {
        match [value.ty, ty].map(|ty| self.program.types.unbranded(ty)) {
            [Ty::Class(class), Ty::Class(ancestor)] if class != ancestor => {
                value.wrap(ty, |it| Kind::Upcast(Box::new(it)))
            }
            _ => value,
        }
    }

    /// Adds the callee's statements as steps, and gives the expression for its result.
    fn without_returns(&mut self, root: Expr, ty: Ty, call: &Expr) -> Expr {
        let mut statements =
            if let Kind::Sequence(statements) = root.kind { statements } else { vec![root] };
        let first_return = statements
            .iter_mut()
            .position(|it| it.any(&mut |inner| matches!(inner.kind, Kind::Return(_))));
        let (before, after) =
            statements.split_at_mut(first_return.expect("every body ends in a return"));
        let has_label =
            |statement: &mut Expr| statement.any(&mut |inner| matches!(inner.kind, Kind::Label(_)));
        if !after[1..].iter_mut().any(has_label)
            && let Kind::Return(value) = &mut after[0].kind
            && !value.any(&mut |inner| matches!(inner.kind, Kind::Return(_)))
        {
            self.steps.extend(before.iter_mut().map(Expr::take));
            return self.exactly(value.take(), ty);
        }

        let result = self.caller.locals.push(ty);
        let end = LabelId::new(self.caller.labels);
        self.caller.labels += 1;
        for mut statement in statements {
            statement.walk(&mut |expr| {
                if let Kind::Return(value) = &mut expr.kind {
                    let value = self.exactly(value.take(), ty);
                    let store = if ty == Ty::Void { value } else { value.stored_in(result) };
                    expr.kind = Kind::Sequence(vec![
                        store,
                        Expr { kind: Kind::Goto(end), ty: Ty::Void, site: expr.site },
                    ]);
                }
            });
            self.steps.push(statement);
        }
        self.steps.push(Expr { kind: Kind::Label(end), ty: Ty::Void, site: call.site });
        self.read(result, call)
    }
}

/// Puts an argument in the place of its parameter, and sees through an address that is used at once.
fn substitute(expr: &mut Expr, first_param: LocalId, substitutes: &[Option<Expr>]) {
    let param = expr.read_local().and_then(|local| local.index().checked_sub(first_param.index()));
    if let Some(Some(argument)) = param.and_then(|param| substitutes.get(param)) {
        let offset = expr.place_mut().map_or(0, |member| member.offset);
        expr.kind = argument.kind.clone();
        expr.place_mut().into_iter().for_each(|place| place.offset += offset);
    } else if let Some(place) = expr.place_mut()
        && let Base::Target(address) = &mut place.base
        && let (Ty::Borrow(_), Kind::Address(target)) = (address.ty, &address.kind)
    {
        *place = Place { base: target.base.clone(), offset: target.offset + place.offset };
    }
}
