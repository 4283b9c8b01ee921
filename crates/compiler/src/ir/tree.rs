//! The typed tree: what a function does, with nothing left that depends on its language.
//!
//! Operators are resolved to instructions, conversions are explicit, and every loop or exit is a
//! label and a jump. A statement is an expression of type `Void`. Operands run left to right.

use pentad_bytecode::{BinaryOp, CompareOp, InlinedId, Op, Scalar, Value};
use pentad_parser::Span;

use super::{ClassId, ConstantId, FieldId, FunctionId, GlobalId, MethodId, Ty, ids};

ids!(LocalId, LabelId);

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: Kind,
    pub(crate) ty: Ty,
    pub(crate) site: Site,
}

/// Where an expression came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) span: Span,
    /// The byte whose line a run-time error names.
    pub(crate) anchor: u32,
    /// The inlined call that it is part of.
    pub(crate) inside: Option<InlinedId>,
}

impl Site {
    pub(crate) fn start_of(span: Span) -> Self {
        Self { span, anchor: span.start, inside: None }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Const(Value),
    /// The zero value of the expression's type; for `Void`, nothing at all.
    Zero,
    Data(ConstantId),
    Read(Place),
    /// Gives the value stored, unless the expression's type is `Void`.
    Assign(Place, Box<Expr>),
    /// The address of a place.
    Address(Place),
    /// Values side by side.
    Tuple(Vec<Expr>),
    /// A function as a value.
    Function(FunctionId),
    /// A function as a value that passes this reference first.
    Closure(FunctionId, Box<Expr>),
    /// That reference, if the value was made of this function; else null.
    Environment(FunctionId, Box<Expr>),
    /// Makes an object run this class's methods.
    Pose(ClassId, Box<Expr>),
    /// An instruction that names no declaration, such as `add.i32`.
    Apply(Op, Vec<Expr>),
    Call(Callee, Vec<Expr>),
    /// An instruction on `any`s, and the function that it leaves the hard cases to.
    Dynamic(Dynamic, FunctionId, Vec<Expr>),
    /// A zeroed object of the expression's type.
    New,
    /// An array of the expression's type, of this length.
    NewArray(Box<Expr>),
    /// An array of the expression's type, with these elements.
    ArrayOf(Vec<Expr>),
    /// An object, as the ancestor that is the expression's type.
    Upcast(Box<Expr>),
    /// An object if it has the expression's type, else null.
    Downcast(Box<Expr>),
    /// Whether an `Any` holds this type.
    Holds(Box<Expr>, Ty),
    /// What an `Any` holds, which must have the expression's type.
    Unwrap(Box<Expr>),
    /// Gives the last one's value, unless the expression's type is `Void`.
    Sequence(Vec<Expr>),
    /// The condition, then the two arms.
    If(Box<[Expr; 3]>),
    /// Runs the first statement. If that throws, stores the `Any` and runs the second.
    Try(LocalId, Box<[Expr; 2]>),
    Label(LabelId),
    Goto(LabelId),
    Return(Box<Expr>),
}

/// Something that can be read and assigned: a variable, or some members of one that has several.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(crate) base: Base,
    /// How many of the variable's machine values come before the place.
    pub(crate) offset: usize,
}

/// The variable that a place is, or is part of.
#[derive(Clone, Debug)]
pub(crate) enum Base {
    Local(LocalId),
    Global(GlobalId),
    Field(Box<Expr>, FieldId),
    /// The array, then the index.
    Element(Box<[Expr; 2]>),
    /// What an address points at.
    Target(Box<Expr>),
}

impl From<Base> for Place {
    fn from(base: Base) -> Self {
        Self { base, offset: 0 }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Callee {
    Function(FunctionId),
    /// Chosen by the first argument's class.
    Method(MethodId),
    /// The first argument is a function value.
    Value,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Dynamic {
    Binary(BinaryOp),
    Compare(CompareOp),
    Number(Scalar),
    Get,
    Set,
    Field(ConstantId),
    SetField(ConstantId),
}

impl Place {
    /// The expressions that say which place it is.
    pub(crate) fn parts(&self) -> &[Expr] {
        match &self.base {
            Base::Local(_) | Base::Global(_) => &[],
            Base::Field(only, _) | Base::Target(only) => std::slice::from_ref(only),
            Base::Element(parts) => &**parts,
        }
    }

    pub(crate) fn parts_mut(&mut self) -> &mut [Expr] {
        match &mut self.base {
            Base::Local(_) | Base::Global(_) => &mut [],
            Base::Field(only, _) | Base::Target(only) => std::slice::from_mut(only),
            Base::Element(parts) => &mut **parts,
        }
    }

    pub(crate) fn local(&self) -> Option<LocalId> {
        if let Base::Local(local) = self.base { Some(local) } else { None }
    }
}

impl Expr {
    pub(crate) fn is_error(&self) -> bool {
        self.ty == Ty::Error
    }

    pub(crate) fn span(&self) -> Span {
        self.site.span
    }

    pub(crate) fn constant(&self) -> Option<Value> {
        match (&self.kind, self.ty) {
            (Kind::Const(value), _) => Some(*value),
            (Kind::Zero, Ty::Scalar(scalar)) => Some(Value::zero(scalar)),
            _ => None,
        }
    }

    /// Whether its value is the same whenever it runs, and running it does nothing else.
    pub(crate) fn is_fixed(&self) -> bool {
        matches!(self.kind, Kind::Const(_) | Kind::Zero | Kind::Data(_))
    }

    /// Whether running it twice in a row is the same as running it once, and as cheap as a copy.
    pub(crate) fn is_repeatable(&self) -> bool {
        self.is_fixed() || self.read_local().is_some()
    }

    /// The local that it reads, in whole or in part, if that is all that it does.
    pub(crate) fn read_local(&self) -> Option<LocalId> {
        if let Kind::Read(place) = &self.kind { place.local() } else { None }
    }

    /// The same value as another type that is stored alike.
    pub(crate) fn retyped(self, ty: Ty) -> Expr {
        Expr { ty, ..self }
    }

    /// The member of type `ty` that starts `offset` machine values into a place that is read.
    pub(crate) fn member(mut self, offset: usize, ty: Ty) -> Expr {
        match &mut self.kind {
            Kind::Read(place) => place.offset += offset,
            Kind::Zero => {}
            _ => unreachable!("only a place has members"),
        }
        self.retyped(ty)
    }

    /// Whether `test` holds for this expression or for any inside it.
    pub(crate) fn any(&mut self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        test(self) || self.children_mut().any(|child| child.any(test))
    }

    /// An expression of type `ty`, from the same place, made of this one.
    pub(crate) fn wrap(self, ty: Ty, kind: impl FnOnce(Expr) -> Kind) -> Expr {
        Expr { site: self.site, ty, kind: kind(self) }
    }

    /// Converts a scalar to another scalar type.
    pub(crate) fn convert(self, to: Ty) -> Expr {
        match (self.ty, to) {
            (Ty::Scalar(source), Ty::Scalar(target)) if source != target => {
                self.wrap(to, |value| Kind::Apply(Op::Convert(source, target), vec![value]))
            }
            _ => self,
        }
    }

    /// Moves the expression out, leaving an empty statement.
    pub(crate) fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr { kind: Kind::Zero, ty: Ty::Void, site: self.site })
    }

    /// Calls `visit` on every expression inside this one, innermost first, and then on this one.
    pub(crate) fn walk(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.children_mut().for_each(|child| child.walk(visit));
        visit(self);
    }

    /// The place that it reads, assigns or takes the address of.
    pub(crate) fn place_mut(&mut self) -> Option<&mut Place> {
        match &mut self.kind {
            Kind::Read(place) | Kind::Assign(place, _) | Kind::Address(place) => Some(place),
            _ => None,
        }
    }

    /// The local that it assigns or takes the address of, itself.
    pub(crate) fn changed_local(&self) -> Option<LocalId> {
        if let Kind::Assign(place, _) | Kind::Address(place) = &self.kind {
            place.local()
        } else {
            None
        }
    }

    /// A statement that assigns this expression to a local.
    pub(crate) fn stored_in(self, local: LocalId) -> Expr {
        self.wrap(Ty::Void, |value| Kind::Assign(Base::Local(local).into(), Box::new(value)))
    }

    /// The direct subexpressions, in the order they are written.
    #[inline]
    pub(crate) fn children_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        use std::slice::from_mut;
        let (first, second): (&mut [Expr], &mut [Expr]) = match &mut self.kind {
            Kind::Const(_)
            | Kind::Zero
            | Kind::Data(_)
            | Kind::New
            | Kind::Function(_)
            | Kind::Label(_)
            | Kind::Goto(_) => (&mut [], &mut []),
            Kind::Read(place) | Kind::Address(place) => (place.parts_mut(), &mut []),
            Kind::Assign(place, value) => (place.parts_mut(), from_mut(value)),
            Kind::Apply(_, all)
            | Kind::Call(_, all)
            | Kind::Dynamic(_, _, all)
            | Kind::ArrayOf(all)
            | Kind::Tuple(all)
            | Kind::Sequence(all) => (all, &mut []),
            Kind::NewArray(only)
            | Kind::Upcast(only)
            | Kind::Downcast(only)
            | Kind::Holds(only, _)
            | Kind::Unwrap(only)
            | Kind::Closure(_, only)
            | Kind::Environment(_, only)
            | Kind::Pose(_, only)
            | Kind::Return(only) => (from_mut(only), &mut []),
            Kind::If(parts) => (&mut **parts, &mut []),
            Kind::Try(_, parts) => (&mut **parts, &mut []),
        };
        first.iter_mut().chain(second)
    }
}
