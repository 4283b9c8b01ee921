//! Chooses the form that each type crosses in.

use pentad_bytecode::{self as bytecode, ExportId, Extent, Form, FormId, ListId, Member};
use pentad_parser::ast::Modifier;

use crate::check::{Checker, Crossing};
use crate::ir::{FieldId, Ty};

/// How a value is taken apart and put together.
#[derive(Clone, Default)]
pub(super) enum Layout {
    /// It is stored as its carrier is.
    #[default]
    Same,
    As(Ty),
    /// With the type of its elements.
    List(Ty),
    Map {
        key: Ty,
        value: Ty,
    },
    Fields(Vec<FieldId>),
    Tuple,
    Unsupported,
}

/// Stands for a number that only the emitter can give.
const LATER: ListId = ListId::from_raw_unchecked(0);

impl Checker<'_> {
    pub(super) fn form_of(&mut self, ty: Ty) -> FormId {
        if let Some(&known) = self.border.forms.get(&ty) {
            return known;
        }
        // A struct may hold an array of itself, so its form has a number before it is known.
        let id = self.new_form(Form::Nothing, Ty::Any, Layout::Unsupported);
        self.border.forms.insert(ty, id);
        let chosen = stacker::maybe_grow(1 << 20, 16 << 20, || self.choose_form(ty));
        let (form, carrier, layout) = chosen.unwrap_or_else(|| {
            (Form::Unsupported(self.type_names([ty])), Ty::Any, Layout::Unsupported)
        });
        (self.interface().forms[id], self.border.layouts[id]) = ((form, carrier), layout);
        id
    }

    pub(super) fn new_form(&mut self, form: Form, carrier: Ty, layout: Layout) -> FormId {
        self.border.layouts.push(layout);
        self.interface().forms.push((form, carrier))
    }

    /// The form of an object that a member belongs to. It is never copied.
    pub(super) fn receiver_form(&mut self, ty: Ty) -> FormId {
        let own = self.form_of(ty);
        match (&self.border.layouts[own], ty) {
            (Layout::Same, _) => own,
            (_, Ty::Class(_)) => self.new_form(object(), ty, Layout::Same),
            _ => self.new_form(
                Form::Unsupported(self.type_names([ty])),
                Ty::Any,
                Layout::Unsupported,
            ),
        }
    }

    /// The type that a value travels as.
    pub(super) fn carrier(&mut self, form: FormId) -> Ty {
        self.interface().forms[form].1
    }

    fn choose_form(&mut self, ty: Ty) -> Option<(Form, Ty, Layout)> {
        self.width(ty);
        let stored = self.program.types.unbranded(ty);
        let same = |form| Some((form, stored, Layout::Same));
        let in_table = |form, layout| Some((form, Ty::Any, layout));
        let crossing = self.rules().crossing(self, ty).or(match (ty, stored) {
            (Ty::Struct(_), _) => Some(Crossing::Struct),
            (_, Ty::Array(_)) => Some(Crossing::List(self.rules.array_extent())),
            _ => None,
        });
        match (crossing, stored) {
            (Some(Crossing::Unsupported), _) => None,
            (Some(Crossing::As(other)), _) => {
                let form = self.form_of(other);
                let (form, carrier) = self.interface().forms[form].clone();
                Some((form, carrier, Layout::As(other)))
            }
            (Some(Crossing::TerminatedText), _) => same(Form::TerminatedText(LATER)),
            (Some(Crossing::List(extent)), _) => self.list_form(stored, extent),
            (Some(Crossing::Map { key, value, extent }), _) => {
                let form = Form::Map(self.form_of(key), self.form_of(value), extent);
                in_table(form, Layout::Map { key, value })
            }
            (Some(Crossing::Struct), _) => {
                let (Ty::Struct(class) | Ty::Class(class)) = ty else { return None };
                let mut fields = self.fields_of(class);
                fields.retain(|&it| !self.field_ast(it).modifiers.has(Modifier::Foreign));
                let member = |&field: &FieldId| {
                    let ty = self.field_type_if_known(field)?;
                    Some(Member {
                        name: self.field_ast(field).name.text.into(),
                        form: self.form_of(ty),
                    })
                };
                let members = fields.iter().map(member).collect::<Option<_>>()?;
                in_table(Form::Record(members), Layout::Fields(fields))
            }
            (Some(Crossing::Vector(letters)), _) => {
                let members = self.program.types.members(stored).into_iter().zip(letters.chars());
                let member =
                    |(ty, name): (Ty, char)| Member { name: name.into(), form: self.form_of(ty) };
                in_table(Form::Record(members.map(member).collect()), Layout::Tuple)
            }
            (None, Ty::Void) => same(Form::Nothing),
            (None, Ty::Scalar(scalar)) => same(Form::Scalar(scalar)),
            (None, Ty::Str(unit)) => same(Form::Text(unit)),
            (None, Ty::Any) => same(Form::Dynamic),
            (None, Ty::Class(_)) => same(object()),
            (None, Ty::Tuple(_)) if ty == stored => {
                let members = self.program.types.members(ty).into_iter();
                in_table(Form::Tuple(members.map(|it| self.form_of(it)).collect()), Layout::Tuple)
            }
            (None, Ty::Function(_)) => {
                let caller: ExportId = self.reserve_export();
                self.border.uncallable.push((stored, caller));
                same(Form::Function(bytecode::Signature { params: LATER, results: LATER }, caller))
            }
            _ => None,
        }
    }

    fn list_form(&mut self, array: Ty, extent: Extent) -> Option<(Form, Ty, Layout)> {
        Some(match self.program.types.element(array)? {
            Ty::Scalar(_) => (Form::Scalars(LATER, extent), array, Layout::Same),
            element => (Form::List(self.form_of(element), extent), Ty::Any, Layout::List(element)),
        })
    }
}

fn object() -> Form {
    Form::Object(bytecode::ClassId::from_raw_unchecked(0))
}
