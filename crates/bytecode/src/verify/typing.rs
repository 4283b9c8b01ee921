//! The typing rule of each instruction: what it may pop, and what it pushes.

use super::code::Walker;
use super::declarations::check_type;
use super::{Check, ensure, lookup};
use crate::{
    BinaryOp, ClassId, ClassKind, ConstantId, FunctionId, ListId, Op, Scalar, Signature, Type, Unit,
};

impl Walker<'_> {
    pub(super) fn apply(&mut self, op: Op) -> Check {
        let module = self.module;
        match op {
            Op::Const(value) => self.push(value.ty().into()),
            Op::Zero(ty) => self.push(self.checked(ty)?),
            Op::Data(constant) => self.push(lookup(&module.constants, constant)?.ty),
            Op::Drop => self.pop().map(drop),
            Op::Dup => {
                let ty = self.pop()?;
                self.effect(&[], &[ty, ty])
            }

            Op::LocalGet(local) => self.push(*lookup(&self.variables, local)?),
            Op::LocalSet(local) => self.pop_as(*lookup(&self.variables, local)?),
            Op::GlobalGet(global) => self.push(lookup(&module.globals, global)?.ty),
            Op::GlobalSet(global) => self.pop_as(lookup(&module.globals, global)?.ty),

            Op::Jump(to) => self.jump_to(to),
            Op::JumpIf(to) | Op::JumpUnless(to) => {
                self.pop_as(Type::BOOL)?;
                self.jump_to(to)
            }
            Op::Return => self.pop_list(self.function.signature.results),
            Op::Throw | Op::Rethrow => self.pop_as(Type::Any),
            Op::AbortThrown => self.effect(&[Type::Str(Unit::Byte), Type::I32], &[]),
            Op::Abort => self.pop_as(Type::Str(Unit::Byte)),

            Op::Call(function) => self.call(None, lookup(&module.functions, function)?.signature),
            Op::CallNative(native) => self.call(None, lookup(&module.natives, native)?.signature),
            Op::CallMethod(method) => {
                let method = lookup(&module.methods, method)?;
                self.call(Some(Type::Object(method.owner)), method.signature)
            }
            Op::CallValue(signature) => {
                self.call(Some(self.checked(Type::Function(signature))?), signature)
            }
            Op::FunctionNew(function) => {
                self.push(Type::Function(lookup(&module.functions, function)?.signature))
            }
            Op::ClosureNew(function, signature) => {
                self.closure(lookup(&module.functions, function)?.signature, signature)
            }

            Op::Environment(function) => {
                let params = &module.lists[lookup(&module.functions, function)?.signature.params];
                self.pop_function()?;
                self.push(
                    *params
                        .first()
                        .filter(|ty| ty.is_reference())
                        .ok_or("the function takes no reference")?,
                )
            }
            Op::SameFunction => {
                self.pop_function()?;
                self.pop_function()?;
                self.push(Type::BOOL)
            }

            Op::New(class) => {
                let kind = lookup(&module.classes, class)?.kind;
                ensure!(kind == ClassKind::Class, "an interface has no instances");
                self.push(Type::Object(class))
            }
            Op::FieldGet(field) => {
                let field = lookup(&module.fields, field)?;
                self.effect(&[Type::Object(field.owner)], &[field.ty])
            }
            Op::FieldSet(field) => {
                let field = lookup(&module.fields, field)?;
                self.effect(&[Type::Object(field.owner), field.ty], &[])
            }
            Op::Delete => self.pop_kind("an object or array", |ty| {
                matches!(ty, Type::Object(_) | Type::Array(_)).then_some(())
            }),
            Op::IsNull => {
                self.pop_nullable()?;
                self.push(Type::BOOL)
            }
            Op::SameRef | Op::RefOrder => {
                self.pop_nullable()?;
                self.pop_nullable()?;
                self.push(if op == Op::SameRef { Type::BOOL } else { Type::I32 })
            }
            Op::Upcast(class) => {
                let ty = self.checked(Type::Object(class))?;
                self.effect(&[ty], &[ty])
            }
            Op::Downcast(class) => {
                self.pop_object()?;
                self.push(self.checked(Type::Object(class))?)
            }

            Op::Retire | Op::Check => self.pop_object().map(drop),
            Op::Pose(class) => self.pop_as(self.checked(Type::Object(class))?),
            Op::WeakSet => self.pop_object().and_then(|_| self.pop_object()).map(drop),
            Op::WeakGet => {
                let class = self.pop_object()?;
                self.pop_object()?;
                self.push(Type::Object(class))
            }
            Op::Weaken => {
                let class = self.pop_object()?;
                self.push(Type::Object(class))
            }

            Op::ArrayNew(members) => {
                self.effect(&[Type::I32], &[self.checked(Type::Array(members))?])
            }
            Op::ArrayLen | Op::ArrayCount => {
                self.pop_array()?;
                self.push(Type::I32)
            }
            Op::ArrayGet(member) => {
                let members = self.pop_element()?;
                self.push(self.member(members, member)?)
            }
            Op::ArraySet(member) => {
                let value = self.pop()?;
                let members = self.pop_element()?;
                self.require(value, self.member(members, member)?)
            }
            Op::ArrayResize => self.pop_element().map(drop),
            Op::ArrayCopy => {
                self.pop_as(Type::I32)?;
                let members = self.pop_element()?;
                self.effect(&[Type::Array(members), Type::I32], &[])
            }

            Op::HashFind | Op::HashAdd => {
                let key = self.pop_kind("an integer or a string", |ty| match ty {
                    Type::Scalar(scalar) => (!scalar.is_float()).then_some(ty),
                    _ => matches!(ty, Type::Str(_)).then_some(ty),
                })?;
                let members = &module.lists[self.pop_array()?];
                ensure!(
                    members.starts_with(&[Type::I32, key]),
                    "an element must start with an i32 and the key"
                );
                self.push(Type::I32)
            }

            Op::StrLen => {
                self.pop_string()?;
                self.push(Type::I32)
            }
            Op::StrAt => {
                self.pop_as(Type::I32)?;
                let unit = self.pop_string()?;
                self.push(unit.scalar().into())
            }
            Op::StrConcat | Op::StrCompare => {
                let string = Type::Str(self.pop_string()?);
                self.effect(&[string], &[if op == Op::StrConcat { string } else { Type::I32 }])
            }

            Op::ToAny => {
                let ty = self.pop()?;
                self.wrappable(ty)?;
                self.push(Type::Any)
            }
            Op::AnyIs(ty) => {
                self.wrappable(ty)?;
                self.effect(&[Type::Any], &[Type::BOOL])
            }
            Op::AnyTo(ty) => self.effect(&[Type::Any], &[self.wrappable(ty)?]),
            Op::AnyIsEmpty => self.effect(&[Type::Any], &[Type::BOOL]),
            Op::AnyTruth => self.effect(&[Type::Any], &[Type::BOOL]),
            Op::AnyBinary(op, fallback) => {
                use BinaryOp::*;
                ensure!(
                    matches!(op, Add | Sub | Mul | Div | Rem),
                    "the operator has no form for `any`"
                );
                self.pop_dynamic_pair()?;
                self.fall_back(fallback, 2, &[Type::Any])
            }
            Op::AnyCompare(_, fallback) => {
                self.pop_dynamic_pair()?;
                self.fall_back(fallback, 2, &[Type::BOOL])
            }
            Op::AnyNumber(to, fallback) => {
                self.pop_as(Type::Any)?;
                self.fall_back(fallback, 1, &[operand(to, &[Scalar::I64, Scalar::F64])?])
            }

            Op::TableNew => self.effect(&[Type::I32], &[Type::Any]),
            Op::TableCopy | Op::TableKeys => self.effect(&[Type::Any], &[Type::Any]),
            Op::TableKind => self.effect(&[Type::Any], &[Type::I32]),
            Op::TableLen => self.effect(&[Type::Any], &[Scalar::I64.into()]),
            Op::TableGet(fallback) => {
                self.pop_table_access(None, 1)?;
                self.fall_back(fallback, 2, &[Type::Any])
            }
            Op::TableSet(fallback) => {
                self.pop_table_access(None, 2)?;
                self.fall_back(fallback, 3, &[])
            }
            Op::TableField(key, fallback) => {
                self.pop_table_access(Some(key), 0)?;
                self.fall_back(fallback, 2, &[Type::Any])
            }
            Op::TableSetField(key, fallback) => {
                self.pop_table_access(Some(key), 1)?;
                self.fall_back(fallback, 3, &[])
            }
            Op::TableFind => self.effect(&[Type::Any; 2], &[Type::Any]),
            Op::TableHas => self.effect(&[Type::Any; 2], &[Type::BOOL]),
            Op::TableRemove => self.effect(&[Type::Any; 2], &[]),
            Op::TablePut | Op::TableInsert => self.effect(&[Type::Any; 3], &[]),

            Op::LocalAddress(local, members) => {
                self.run(self.variables.iter().skip(local.index()).copied(), members)?;
                self.push(Type::Borrow(members))
            }
            Op::GlobalAddress(global, members) => {
                self.run(module.globals.iter().skip(global.index()).map(|it| it.ty), members)?;
                self.push(Type::Pointer(members))
            }
            Op::FieldAddress(first, members) => {
                let owner = lookup(&module.fields, first)?.owner;
                let fields = module.fields[first..].iter().take_while(|it| it.owner == owner);
                self.run(fields.map(|it| it.ty), members)?;
                self.effect(&[Type::Object(owner)], &[Type::Pointer(members)])
            }
            Op::ElementAddress(first, members) => {
                let element = self.pop_element()?;
                self.run_within(element, first, members)?;
                self.push(Type::Pointer(members))
            }
            Op::PointerNarrow(first, members) => {
                let (target, same_kind) = self.pop_pointer()?;
                self.run_within(target, first, members)?;
                self.push(same_kind(members))
            }
            Op::PointerStep => {
                self.pop_as(Type::I32)?;
                let (target, same_kind) = self.pop_pointer()?;
                self.push(same_kind(target))
            }
            Op::PointerGet(member) => {
                let (target, _) = self.pop_pointer()?;
                self.push(self.member(target, member)?)
            }
            Op::PointerSet(member) => {
                let value = self.pop()?;
                let (target, _) = self.pop_pointer()?;
                self.require(value, self.member(target, member)?)
            }
            Op::PointerDiff => {
                self.pop_pointer()?;
                self.pop_pointer()?;
                self.push(Type::I32)
            }
            Op::ToBorrow => {
                let (target, _) = self.pop_pointer()?;
                self.push(Type::Borrow(target))
            }

            Op::Convert(from, to) => self.effect(&[from.into()], &[to.into()]),
            Op::Binary(op, ty) => self.effect(&[operand(ty, op.types())?; 2], &[ty.into()]),
            Op::Compare(op, ty) => self.effect(&[operand(ty, op.types())?; 2], &[Type::BOOL]),
            Op::Unary(op, ty) => self.effect(&[operand(ty, op.types())?], &[ty.into()]),
        }
    }

    fn effect(&mut self, pops: &[Type], pushes: &[Type]) -> Check {
        self.pop_all(pops)?;
        self.push_all(pushes)
    }

    fn call(&mut self, receiver: Option<Type>, signature: Signature) -> Check {
        self.pop_list(signature.params)?;
        self.pop_all(receiver.as_slice())?;
        self.push_list(signature.results)
    }

    fn closure(&mut self, function: Signature, bound: Signature) -> Check {
        let lists = &self.module.lists;
        let closure = self.checked(Type::Function(bound))?;
        match lists[function.params].split_first() {
            Some((&environment, rest))
                if environment.is_reference()
                    && rest == lists[bound.params]
                    && lists[function.results] == lists[bound.results] =>
            {
                self.effect(&[environment], &[closure])
            }
            _ => Err("the function does not fit the closure's signature".into()),
        }
    }

    /// Checks that a function takes `params` `any`s and gives `results`, and pushes those.
    fn fall_back(&mut self, function: FunctionId, params: usize, results: &[Type]) -> Check {
        let (lists, signature) =
            (&self.module.lists, lookup(&self.module.functions, function)?.signature);
        let fits = lists[signature.params] == [Type::Any; 3][..params]
            && lists[signature.results] == results;
        ensure!(fits, "the fallback has the wrong signature");
        self.effect(&[], results)
    }

    fn pop_dynamic(&mut self) -> Check<Type> {
        self.pop_kind("an any, i64 or f64", |ty| {
            matches!(ty, Type::Any | Type::Scalar(Scalar::I64 | Scalar::F64)).then_some(ty)
        })
    }

    fn pop_dynamic_pair(&mut self) -> Check {
        ensure!(
            [self.pop_dynamic()?, self.pop_dynamic()?].contains(&Type::Any),
            "neither operand is an any"
        );
        Ok(())
    }

    fn pop_table_access(&mut self, key: Option<ConstantId>, dynamic: usize) -> Check {
        if let Some(key) = key {
            self.require(lookup(&self.module.constants, key)?.ty, Type::Str(Unit::Byte))?;
        }
        (0..dynamic).try_for_each(|_| self.pop_dynamic().map(drop))?;
        self.pop_as(Type::Any)
    }

    /// Checks a type that comes from an immediate operand.
    fn checked(&self, ty: Type) -> Check<Type> {
        check_type(self.module, ty).map(|()| ty)
    }

    fn wrappable(&self, ty: Type) -> Check<Type> {
        ensure!(ty.slots() == 1, "an `any` holds only a scalar or a reference");
        self.checked(ty)
    }

    fn member(&self, members: ListId, member: u8) -> Check<Type> {
        let found = self.module.lists[members].get(usize::from(member));
        found.copied().ok_or_else(|| format!("there is no member {member}"))
    }

    /// Checks that `places` starts with exactly the types in `members`.
    fn run(&self, places: impl Iterator<Item = Type>, members: ListId) -> Check {
        self.checked(Type::Pointer(members))?;
        let wanted = &self.module.lists[members];
        ensure!(places.take(wanted.len()).eq(wanted.iter().copied()), "the target has other types");
        Ok(())
    }

    fn run_within(&self, whole: ListId, first: u8, members: ListId) -> Check {
        self.run(self.module.lists[whole].iter().skip(first.into()).copied(), members)
    }

    fn pop_nullable(&mut self) -> Check {
        self.pop_kind("an object, array or function", |ty| {
            matches!(ty, Type::Object(_) | Type::Array(_) | Type::Function(_)).then_some(())
        })
    }

    fn pop_function(&mut self) -> Check {
        self.pop_kind("a function", |ty| matches!(ty, Type::Function(_)).then_some(()))
    }

    fn pop_object(&mut self) -> Check<ClassId> {
        self.pop_kind(
            "an object",
            |ty| if let Type::Object(class) = ty { Some(class) } else { None },
        )
    }

    fn pop_array(&mut self) -> Check<ListId> {
        self.pop_kind("an array", |ty| if let Type::Array(list) = ty { Some(list) } else { None })
    }

    /// Pops an `i32` and the array below it.
    fn pop_element(&mut self) -> Check<ListId> {
        self.pop_as(Type::I32)?;
        self.pop_array()
    }

    fn pop_string(&mut self) -> Check<Unit> {
        self.pop_kind("a string", |ty| if let Type::Str(unit) = ty { Some(unit) } else { None })
    }

    /// Pops a pointer or a borrow; gives its target and the way to make another of its kind.
    fn pop_pointer(&mut self) -> Check<(ListId, PointerKind)> {
        self.pop_kind("a pointer", |ty| match ty {
            Type::Pointer(target) => Some((target, Type::Pointer as PointerKind)),
            Type::Borrow(target) => Some((target, Type::Borrow)),
            _ => None,
        })
    }
}

type PointerKind = fn(ListId) -> Type;

fn operand(ty: Scalar, accepted: &[Scalar]) -> Check<Type> {
    ensure!(accepted.contains(&ty), "the operator has no form for {ty}");
    Ok(ty.into())
}
