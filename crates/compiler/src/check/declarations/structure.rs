//! Structs that are values. One is stored as its fields side by side, wherever it is.

use pentad_bytecode::limits;
use pentad_parser::{Code, Diagnostic};

use crate::check::Checker;
use crate::ir::{ClassId, Expr, FieldId, MAX_TYPE_DEPTH, Ty};

impl<'a> Checker<'a> {
    /// How many machine values make up a value. Lays out the structs in it first.
    pub(crate) fn width(&mut self, ty: Ty) -> usize {
        if let Ty::Struct(class) = ty {
            self.lay_out(class);
        }
        self.program.types.width(ty)
    }

    /// Lays out every struct that has a name by now, since any of them may turn up in a type.
    pub(in crate::check) fn lay_out_structs(&mut self) {
        let mut class = ClassId::new(0);
        while class < self.declarations.classes.len() && !self.is_exhausted() {
            self.width(self.declarations.classes[class].ty);
            class += 1;
        }
    }

    fn lay_out(&mut self, class: ClassId) {
        if self.program.types.structs.contains_key(&class) {
            return;
        }
        // While its fields are found, `Error` marks it as unfinished.
        self.program.types.structs.insert(class, Ty::Error);
        let name = self.declarations.classes[class].ast.name;
        let mut members: Vec<Ty> =
            self.fields_of(class).into_iter().map(|field| self.field_type(field)).collect();
        let mut width = 0;
        for member in &mut members {
            width += self.nested(name.span, |c| c.width(*member)).unwrap_or(0);
            if matches!(member, Ty::Struct(inner) if self.program.types.structs.get(inner) == Some(&Ty::Error))
            {
                *member = self.bad_type(Diagnostic::new(
                    Code::BadType,
                    name.span,
                    format!("`{}` contains itself", name.text),
                ));
            }
        }
        let depth_of = |member: &Ty| {
            if let &Ty::Struct(inner) = member { self.declarations.classes[inner].depth } else { 0 }
        };
        let depth = 1 + members.iter().map(depth_of).max().unwrap_or(0);
        self.declarations.classes[class].depth = depth;
        if width > limits::LIST_LENGTH || depth > MAX_TYPE_DEPTH {
            let message = match depth {
                ..=MAX_TYPE_DEPTH => {
                    format!("`{}` holds more than {} values", name.text, limits::LIST_LENGTH)
                }
                _ => format!("`{}` holds structs more than {MAX_TYPE_DEPTH} deep", name.text),
            };
            self.declarations.classes[class].depth = 0;
            members.fill(self.bad_type(Diagnostic::new(Code::Limit, name.span, message)));
            members.truncate(1);
        } else if members.is_empty() {
            // Arrays and pointers need something to hold.
            members.push(Ty::BOOL);
        }
        let tuple = self.program.types.record_of(members);
        self.program.types.structs.insert(class, tuple);
    }

    /// A field of the struct that `whole` reads from a place.
    pub(in crate::check) fn field_of_struct(&mut self, whole: Expr, field: FieldId) -> Expr {
        let class = self.program.fields[field].owner;
        self.lay_out(class);
        let earlier: Vec<FieldId> = self.declarations.classes[class]
            .fields
            .iter()
            .copied()
            .take_while(|&it| it != field)
            .collect();
        let offset = earlier
            .into_iter()
            .map(|it| self.program.types.width(self.program.fields[it].ty))
            .sum();
        whole.member(offset, self.field_type(field))
    }
}
