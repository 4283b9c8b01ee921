//! Makes the checker a [`Build`]er, whose nodes come from the source being checked and count as work.

use pentad_bytecode::{Op, Unit};
use pentad_parser::Span;

use crate::check::{Checker, ErrorLine, NODE};
use crate::ir::{Base, Build, Expr, FieldId, Kind, LocalId, Site, Ty, Types};

impl Build for Checker<'_> {
    fn node(&self, ty: Ty, kind: Kind) -> Expr {
        // Each member of a struct takes instructions of its own.
        self.spend(match ty {
            Ty::Struct(class) => {
                (NODE + self.declarations.class(class).depth) * self.program.types.width(ty)
            }
            _ => NODE,
        });
        Expr { kind, ty, site: self.site }
    }

    fn types(&self) -> &Types {
        &self.program.types
    }

    fn temporary(&mut self, ty: Ty) -> LocalId {
        self.body.locals.slot(ty)
    }

    fn local_type(&self, local: LocalId) -> Ty {
        self.body.locals.type_of(local)
    }
}

impl Checker<'_> {
    /// A new string or array, made once.
    pub(crate) fn data(&mut self, ty: Ty, bytes: Vec<u8>) -> Expr {
        let constant = self.program.constants.add(ty, bytes);
        self.node(ty, Kind::Data(constant))
    }

    /// A string constant, from the little-endian bytes of its units. Equal ones are shared.
    pub(crate) fn string(&mut self, ty: Ty, bytes: &[u8]) -> Expr {
        if bytes.is_empty() {
            return self.zero(ty);
        }
        self.shared_data(ty, bytes)
    }

    /// A string or array that is made once, however often it is written.
    pub(crate) fn shared_data(&mut self, ty: Ty, bytes: &[u8]) -> Expr {
        self.spend(bytes.len() / 4);
        let constant = self.program.constants.intern(ty, bytes);
        Expr { kind: Kind::Data(constant), ty, site: self.site }
    }

    /// Ends the run with a message. It stands for a value of any type.
    pub(crate) fn abort(&mut self, message: &str, ty: Ty) -> Expr {
        let message = self.string(Ty::Str(Unit::Byte), message.as_bytes());
        self.after(vec![self.apply(Op::Abort, [message], Ty::Void)], self.zero(ty))
    }

    /// An object's field, as an expression that reads it.
    pub(crate) fn field(&mut self, object: Expr, field: FieldId) -> Expr {
        let ty = self.field_type(field);
        self.node(ty, Kind::Read(Base::Field(Box::new(object), field).into()))
    }

    /// The bytes of a string constant.
    pub(crate) fn string_constant(&self, value: &Expr) -> Option<&[u8]> {
        match (value.ty, &value.kind) {
            (Ty::Str(_), Kind::Zero) => Some(&[]),
            (Ty::Str(_), &Kind::Data(constant)) => {
                let bytes = &self.program.constants[constant].bytes;
                self.spend(bytes.len() / 4);
                Some(bytes)
            }
            _ => None,
        }
    }

    /// Charges the nodes built from now on to an expression, whose operation is at `anchor`.
    pub(in crate::check) fn locate(&mut self, span: Span, anchor: Span) {
        self.site.span = span;
        if self.policy.error_line == ErrorLine::OfOperation {
            self.site.anchor = anchor.start;
        }
    }

    pub(in crate::check) fn locate_statement(&mut self, span: Span) {
        self.site = Site::start_of(span);
    }
}
