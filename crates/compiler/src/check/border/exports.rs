//! Exports the program's functions, fields and globals.

use pentad_bytecode::{
    self as bytecode, CompareOp, Export, ExportId, FormId, Member, Role, Unit, limits,
};
use pentad_parser::ast::{self, Modifier};

use super::forms::Layout;
use crate::check::declarations::ScopeId;
use crate::check::expressions::CallKind;
use crate::check::worklist::Coverage;
use crate::check::{Checker, DynamicExport, Entity, ReadOnly, Subject};
use crate::ir::{Build, Callee, ClassId, Expr, FunctionId, HostClass, Kind, Signature, Ty};
use crate::{EXPRESSION, Goal};

/// An export, in the program's own types.
#[derive(Clone)]
struct Offer<'n> {
    role: Role,
    name: Option<&'n str>,
    /// Where it is declared.
    scope: ScopeId,
    owner: Option<ClassId>,
    receiver: Option<Ty>,
    params: Vec<(&'n str, Ty)>,
    required: usize,
    result: Ty,
}

impl<'n> Offer<'n> {
    fn new(role: Role, params: Vec<(&'n str, Ty)>, result: Ty) -> Self {
        let (scope, required) = (ScopeId::GLOBAL, params.len());
        Self { role, name: None, scope, owner: None, receiver: None, params, required, result }
    }
}

impl<'a> Checker<'a> {
    /// Makes the interface, if the embedder will need one. All else has been checked.
    pub(in crate::check) fn export_for(&mut self, goal: &Goal, coverage: Coverage) {
        let is_wanted =
            matches!(goal, Goal::Library | Goal::Evaluate) && coverage == Coverage::Whole;
        if !(is_wanted || self.border.has_rich_imports)
            || *goal == Goal::Check
            || self.reports.has_errors()
        {
            self.program.interface = None;
            return;
        }
        self.interface();
        if *goal == Goal::Evaluate {
            self.export_evaluation(self.program.roots[0]);
        } else {
            let functions: Vec<_> =
                self.own_functions().filter(|&it| self.program.body(it).is_some()).collect();
            functions.into_iter().for_each(|function| self.export_function(function));
            if coverage == Coverage::Whole {
                self.export_variables();
            }
        }
        if *goal != Goal::Evaluate || self.border.has_rich_imports {
            self.rules().dynamic_exports(self).into_iter().for_each(|it| self.export_dynamic(it));
        }
        self.export_host_classes();
        loop {
            while let Some((ty, caller)) = self.border.uncallable.pop() {
                self.export_caller(ty, caller);
            }
            self.define_converters();
            self.check_needed();
            if self.border.uncallable.is_empty() {
                break;
            }
        }
    }

    fn export_evaluation(&mut self, function: FunctionId) {
        let Signature { params, result } = self.signature(function).clone();
        let params = params.into_iter().map(|ty| ("", ty)).collect();
        let offer = Offer { name: Some(EXPRESSION), ..Offer::new(Role::Call, params, result) };
        self.export_call(&offer, function);
    }

    fn export_function(&mut self, function: FunctionId) {
        let (info, signature) = (self.info(function), self.signature(function).clone());
        let written = self.written_params(function);
        let receivers = signature.params.len() - written.len();
        if info.ast.role == ast::Role::Constructor || receivers > 1 {
            return;
        }
        let name = |position: usize| info.ast.params.get(position).map_or("", |it| it.name.text);
        let params: Vec<_> =
            written.into_iter().enumerate().map(|(at, ty)| (name(at), ty)).collect();
        let is_required = |(position, &(_, ty)): (usize, &(&str, Ty))| {
            let has_default =
                self.default_of(function, position).is_some() && !matches!(ty, Ty::Borrow(_));
            !has_default && !self.rules().may_omit(ty)
        };
        let required = params.iter().enumerate().rposition(is_required).map_or(0, |last| last + 1);
        let offer = Offer {
            name: Some(info.ast.name.text),
            scope: info.scope,
            owner: info.owner,
            receiver: signature.params[..receivers].first().copied(),
            required,
            ..Offer::new(Role::Call, params, signature.result)
        };
        let Some(export) = self.export_call(&offer, function) else { return };
        if info.ast.modifiers.has(Modifier::Property) {
            let mut accessor = self.interface().exports[export].clone();
            accessor.0.role = if offer.params.is_empty() { Role::Get } else { Role::Set };
            self.interface().exports.push(accessor);
        }
    }

    /// The VM chooses a method by its object's class, so the call is direct.
    fn export_call(&mut self, offer: &Offer, function: FunctionId) -> Option<ExportId> {
        let (export, layouts) = self.describe_offer(offer)?;
        let is_direct = layouts.iter().all(|it| matches!(it, Layout::Same))
            && !export.has_optional_params()
            && !self.worklist.throws;
        let exported = if is_direct {
            function
        } else {
            self.wrapper(offer, &export, |c, mut arguments, given| {
                let first = arguments.len() - offer.params.len();
                for (position, argument) in
                    arguments[first..].iter_mut().enumerate().skip(offer.required)
                {
                    if c.rules().may_omit(argument.ty) {
                        continue;
                    }
                    let default = c.default_value(function, position, argument.ty);
                    let given = given.clone().expect("some are optional");
                    let is_given = c.compare(CompareOp::Gt, given, c.constant(position as i32));
                    *argument = c.choose(is_given, argument.take(), default);
                }
                c.bound_call(function, arguments, CallKind::Direct)
            })
        };
        Some(self.interface().exports.push((export, exported)))
    }

    fn export_variables(&mut self) {
        for (lazy, scope, owner) in self.own_statics() {
            let name = Some(self.declarations.lazy_name(lazy).text);
            let (value, is_writable) = match self.static_entity(lazy) {
                Entity::Place(place, read_only) => (place, read_only.is_none()),
                Entity::Value(value) => (value, false),
                _ => continue,
            };
            let offer = Offer { name, scope, owner, ..Offer::new(Role::Get, Vec::new(), value.ty) };
            self.export_place(offer, is_writable, |_, _| value.clone());
        }
        for class in self.classes() {
            let (ty, info) = (self.type_of_class(class), self.declarations.class(class));
            if !info.is_own || ty != Ty::Class(class) || self.rules().is_aggregate(self, ty) {
                continue;
            }
            // With a form, it is in the module, where its name leads to what it inherits.
            self.form_of(ty);
            for field in self.fields_of(class) {
                let Some(result) = self.field_type_if_known(field) else { continue };
                let ast = self.field_ast(field);
                let offer = Offer {
                    name: Some(ast.name.text),
                    owner: Some(class),
                    receiver: Some(ty),
                    ..Offer::new(Role::Get, Vec::new(), result)
                };
                let is_writable = ReadOnly::of(ast.modifiers).is_none();
                self.export_place(offer, is_writable, |c, operands| {
                    c.field(operands[0].clone(), field)
                });
            }
        }
    }

    /// `place` is given the receiver first, if there is one.
    fn export_place(
        &mut self,
        getter: Offer,
        is_writable: bool,
        place: impl Fn(&mut Self, &[Expr]) -> Expr,
    ) {
        if matches!(getter.result, Ty::Error | Ty::Null | Ty::Void) {
            return;
        }
        self.export(&getter, |c, operands| {
            let place = place(c, &operands);
            c.stored_value(place)
        });
        if is_writable {
            let params = vec![("", getter.result)];
            let setter = Offer { role: Role::Set, params, required: 1, result: Ty::Void, ..getter };
            self.export(&setter, |c, mut operands| {
                let place = place(c, &operands);
                c.store_in(&place, operands.pop().expect("a setter takes a value"))
            });
        }
    }

    fn export_dynamic(&mut self, DynamicExport { role, subject, function }: DynamicExport) {
        let Signature { params, result } = self.signature(function).clone();
        let receiver = (subject == Subject::Receiver).then_some(Ty::Any);
        let leading = usize::from(receiver.is_some()) + usize::from(role != Role::Apply);
        let mut offer =
            Offer::new(role, params[leading..].iter().map(|&ty| ("", ty)).collect(), result);
        offer.receiver = receiver;
        if matches!(role, Role::Call | Role::Apply) {
            offer.required = 0;
        }
        self.export(&offer, |c, operands| c.call(function, operands));
    }

    /// Fills in the export that calls the values of a function type.
    fn export_caller(&mut self, ty: Ty, reserved: ExportId) {
        let Ty::Function(signature) = ty else { unreachable!("only a function can be called") };
        let Signature { params, result } = self.program.types[signature].clone();
        let params = params.into_iter().map(|ty| ("", ty)).collect();
        let offer = Offer { receiver: Some(ty), ..Offer::new(Role::Apply, params, result) };
        // One that has too many parameters to be called is still a value.
        let offer = if offer.params.len() < limits::LIST_LENGTH {
            offer
        } else {
            Offer::new(Role::Apply, Vec::new(), Ty::Void)
        };
        let (export, _) = self.describe_offer(&offer).expect("its parameters fit");
        let function = self.wrapper(&offer, &export, |c, operands, _| match operands[..] {
            [] => c.abort("the function has too many parameters", Ty::Void),
            _ => c.node(result, Kind::Call(Callee::Value, operands)),
        });
        self.interface().exports[reserved] = (export, function);
    }

    fn export_host_classes(&mut self) {
        let names = self.sources.lent.as_ref().map(|(_, host)| host.classes.clone());
        for name in names.unwrap_or_default() {
            let Some(class) = self.rules().host_class(self, name) else { continue };
            if let HostClass::Class(class) = class {
                self.complete_class(class);
                self.make_live(class);
            }
            self.interface().host_classes.push((name, class));
        }
    }

    /// A number for an export that [`Self::export_caller`] will fill in.
    pub(super) fn reserve_export(&mut self) -> ExportId {
        let (export, _) = self
            .describe_offer(&Offer::new(Role::Apply, Vec::new(), Ty::Void))
            .expect("it is small");
        self.interface().exports.push((export, FunctionId::new(0)))
    }

    fn export(&mut self, offer: &Offer, body: impl FnOnce(&mut Self, Vec<Expr>) -> Expr) {
        if let Some((export, _)) = self.describe_offer(offer) {
            let function = self.wrapper(offer, &export, |c, operands, _| body(c, operands));
            self.interface().exports.push((export, function));
        }
    }

    /// Also gives the layouts of all that it takes and gives. `None` if that is too much.
    fn describe_offer(&mut self, offer: &Offer) -> Option<(Export, Vec<Layout>)> {
        let extra = usize::from(offer.receiver.is_some())
            + usize::from(offer.required < offer.params.len());
        if offer.params.len() + extra > limits::LIST_LENGTH {
            return None;
        }
        let member =
            |&(name, ty): &(&str, Ty)| Member { name: name.into(), form: self.form_of(ty) };
        let export = Export {
            params: offer.params.iter().map(member).collect(),
            namespace: self.path_of(offer.scope, offer.owner),
            owner: offer.owner.map_or("", |class| self.class_name(class)).into(),
            name: offer.name.map(str::to_owned),
            role: offer.role,
            receiver: offer.receiver.map(|ty| self.receiver_form(ty)),
            required: offer.required as u32,
            result: self.form_of(offer.result),
            function: bytecode::FunctionId::new(0),
        };
        let forms = export.receiver.into_iter().chain(export.params.iter().map(|it| it.form));
        let layouts =
            forms.chain([export.result]).map(|it| self.border.layouts[it].clone()).collect();
        Some((export, layouts))
    }

    /// A function that takes and gives carriers, and reports what is thrown. `body` gets the receiver,
    /// the name and the arguments, as far as there are any; and how many arguments were given.
    fn wrapper(
        &mut self,
        offer: &Offer,
        export: &Export,
        body: impl FnOnce(&mut Self, Vec<Expr>, Option<Expr>) -> Expr,
    ) -> FunctionId {
        let name =
            (offer.name.is_none() && offer.role != Role::Apply).then_some(Ty::Str(Unit::Byte));
        let operands: Vec<(Ty, FormId)> = (offer.receiver.zip(export.receiver).into_iter())
            .chain(name.map(|ty| (ty, self.form_of(ty))))
            .chain(offer.params.iter().zip(&export.params).map(|(&(_, ty), it)| (ty, it.form)))
            .collect();
        let mut params: Vec<Ty> = operands.iter().map(|&(_, form)| self.carrier(form)).collect();
        params.extend(export.has_optional_params().then_some(Ty::I32));
        let signature = Signature { params, result: self.carrier(export.result) };
        self.synthesise(
            offer.name.unwrap_or("call"),
            self.library_span(),
            signature,
            |c, mut carriers| {
                let given = carriers.pop_if(|_| export.has_optional_params());
                let receive = |(carrier, (ty, form))| c.received(carrier, ty, form);
                let operands = carriers.into_iter().zip(operands).map(receive).collect();
                let result = body(c, operands, given);
                let result = c.carried(result);
                if !c.worklist.throws {
                    return result;
                }
                let (ty, attempt) = (result.ty, c.return_(result));
                let guarded = c.catching_all(attempt);
                c.after(vec![guarded], c.zero(ty))
            },
        )
    }
}
