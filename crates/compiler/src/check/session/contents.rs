//! Writes the code that shows a value at the prompt, with what it holds.
//!
//! Each type gets a function for each depth that it is met at, so cycles end with the depth.

use foldhash::HashMap;
use pentad_bytecode::{BinaryOp, CompareOp, Extent, Op};

use crate::check::interface::Output;
use crate::check::{Checker, Contents};
use crate::ir::{Build, ClassId, Expr, FunctionId, Kind, Signature, Ty};

/// A container this far inside others is shown without its contents.
const MAX_DEPTH: usize = 3;
const OUTER_ELEMENTS: i32 = 100;
const INNER_ELEMENTS: i32 = 10;

struct Printer {
    output: Output,
    functions: HashMap<(Ty, usize), FunctionId>,
}

impl Checker<'_> {
    pub(super) fn print_with_contents(&mut self, value: Expr) -> Expr {
        let mut printer = Printer { output: Output::new(self), functions: HashMap::default() };
        let mut steps = Vec::new();
        let value = if value.ty == Ty::Null { value } else { self.save(value, &mut steps) };
        steps.extend([printer.value(self, value, 0), printer.output.text(self, "\n")]);
        self.block(steps)
    }
}

impl Printer {
    /// Shows a field or an element of a container that lies at `depth`.
    fn part(&mut self, c: &mut Checker, place: Expr, depth: usize) -> Expr {
        let value = c.stored_value(place);
        let key = (value.ty, depth + 1);
        if !self.functions.contains_key(&key) {
            let signature = Signature { params: vec![value.ty], result: Ty::Void };
            let function = c.synthesise("show", c.library_span(), signature, |c, mut params| {
                self.value(c, params.remove(0), depth + 1)
            });
            self.functions.insert(key, function);
        }
        c.call(self.functions[&key], vec![value])
    }

    /// The value is in a local.
    fn value(&mut self, c: &mut Checker, value: Expr, depth: usize) -> Expr {
        let contents = c.rules().contents(c, &value);
        if contents.is_none()
            && let Some(written) = c.quietly(|c| c.rules().write(c, value.clone())).flatten()
        {
            let [.., text] = c.rules().usual_types(c);
            let is_quoted = depth > 0 && value.ty == text;
            let written = if is_quoted { self.between(c, ["\"", "\""], written) } else { written };
            return self.or_null(c, value, written);
        }
        let by_type = match (value.ty, c.types().unbranded(value.ty)) {
            (_, Ty::Array(_)) => Some(Contents::Elements(value.clone())),
            (Ty::Class(_) | Ty::Struct(_), _) => Some(Contents::Fields),
            _ => None,
        };
        let shown = match contents.or(by_type) {
            Some(Contents::WrittenBy(code)) => code,
            Some(Contents::Elements(array)) => self.list(c, ["[", "]"], array, depth, Self::part),
            Some(Contents::Entries) => self.entries(c, &value, depth),
            Some(Contents::Fields) => self.object(c, &value, depth),
            None => self.unwritable(c, &value),
        };
        self.or_null(c, value, shown)
    }

    /// A value that the language cannot write, and that holds no others.
    fn unwritable(&self, c: &mut Checker, value: &Expr) -> Expr {
        match c.types().unbranded(value.ty) {
            Ty::Null => self.output.text(c, "null"),
            // An enum, for instance.
            stored @ Ty::Scalar(_) => {
                let number = c.quietly(|c| c.rules().write(c, value.clone().retyped(stored)));
                number.flatten().unwrap_or_else(|| self.type_only(c, value.ty))
            }
            _ => self.type_only(c, value.ty),
        }
    }

    fn or_null(&self, c: &mut Checker, value: Expr, shown: Expr) -> Expr {
        let may_be_null = match c.types().unbranded(value.ty) {
            Ty::Array(_) => c.rules().array_extent() == Extent::AnyOrNull,
            ty => matches!(ty, Ty::Class(_) | Ty::Function(_)),
        };
        if !may_be_null {
            return shown;
        }
        let (is_null, null) =
            (c.identical(value.clone(), c.zero(value.ty)), self.output.text(c, "null"));
        c.choose(is_null, null, c.block(vec![shown]))
    }

    fn type_only(&self, c: &mut Checker, ty: Ty) -> Expr {
        self.output.text(c, &format!("<{}>", c.type_names([ty])))
    }

    fn between(&self, c: &mut Checker, [open, close]: [&str; 2], middle: Expr) -> Expr {
        let steps = vec![self.output.text(c, open), middle, self.output.text(c, close)];
        c.block(steps)
    }

    /// `each` shows one element of the array, which may be null.
    fn list(
        &mut self,
        c: &mut Checker,
        brackets: [&str; 2],
        array: Expr,
        depth: usize,
        each: impl FnOnce(&mut Self, &mut Checker, Expr, usize) -> Expr,
    ) -> Expr {
        if depth == MAX_DEPTH {
            return self.output.text(c, &brackets.join("..."));
        }
        let mut steps = Vec::new();
        let array = c.save(array, &mut steps);
        let length = c.save(c.apply(Op::ArrayCount, [array.clone()], Ty::I32), &mut steps);
        let most = c.constant(if depth == 0 { OUTER_ELEMENTS } else { INNER_ELEMENTS });
        let count = c.pick(CompareOp::Lt, length.clone(), most.clone());
        let count = c.save(count, &mut steps);
        steps.push(c.for_count(count, |c, index| {
            let is_later = c.compare(CompareOp::Gt, index.clone(), c.constant(0));
            let (comma, element) = (self.output.text(c, ", "), c.element(array, index));
            let both = vec![c.when(is_later, comma), each(self, c, element, depth)];
            c.block(both)
        }));
        let left_out =
            self.output.integer(c, c.arithmetic(BinaryOp::Sub, length.clone(), most.clone()));
        let rest = self.between(c, [", ... ", " more"], left_out);
        steps.push(c.when(c.compare(CompareOp::Gt, length, most), rest));
        self.between(c, brackets, c.block(steps))
    }

    fn entries(&mut self, c: &mut Checker, map: &Expr, depth: usize) -> Expr {
        let keys = c.call_library_method("#keys", [map.clone()]);
        self.list(c, ["{", "}"], keys, depth, |this, c, key, depth| {
            let value = c.call_library_method("#find_value", [map.clone(), key.clone()]);
            let steps = vec![
                this.part(c, key, depth),
                this.output.text(c, ": "),
                this.part(c, value, depth),
            ];
            c.block(steps)
        })
    }

    /// An object is shown as what it is, which may be a subclass of its declared type.
    fn object(&mut self, c: &mut Checker, value: &Expr, depth: usize) -> Expr {
        let (Ty::Class(declared) | Ty::Struct(declared)) = value.ty else {
            return self.type_only(c, value.ty);
        };
        let is_own = |class| c.is_program(c.class_ast(class).name.span);
        let mut subclasses: Vec<_> = c
            .classes()
            .filter(|&it| it != declared && is_own(it) && c.is_a(it, declared))
            .collect();
        subclasses.sort_by_cached_key(|&class| std::cmp::Reverse(c.lineage(class).count()));
        let (mut steps, done) = (Vec::new(), c.new_label());
        for class in subclasses {
            let narrowed = value.clone().wrap(Ty::Class(class), |it| Kind::Downcast(Box::new(it)));
            let narrowed = c.save(narrowed, &mut steps);
            let is_instance = c.not(c.identical(narrowed.clone(), c.zero(narrowed.ty)));
            let shown = vec![self.fields(c, &narrowed, class, depth), c.goto(done)];
            steps.push(c.when(is_instance, c.block(shown)));
        }
        steps.extend([self.fields(c, value, declared, depth), c.label(done)]);
        c.block(steps)
    }

    fn fields(&mut self, c: &mut Checker, whole: &Expr, class: ClassId, depth: usize) -> Expr {
        let is_own = |&class: &ClassId| c.is_program(c.class_ast(class).name.span);
        let owners: Vec<ClassId> = c.lineage(class).filter(is_own).collect();
        let name = c.class_name(class).to_owned();
        if owners.is_empty() {
            return self.type_only(c, whole.ty);
        } else if depth == MAX_DEPTH {
            return self.output.text(c, &format!("{name} {{...}}"));
        }
        let mut fields: Vec<_> = owners.into_iter().rev().flat_map(|it| c.fields_of(it)).collect();
        fields.retain(|&it| c.field_type_if_known(it).is_some_and(|ty| ty != Ty::Error));
        let mut steps = Vec::new();
        for field in fields {
            let comma = if steps.is_empty() { "" } else { ", " };
            let label = format!("{comma}{}: ", c.field_ast(field).name.text);
            let place = c.place_in(whole, field);
            steps.extend([self.output.text(c, &label), self.part(c, place, depth)]);
        }
        self.between(c, [&format!("{name} {{"), "}"], c.block(steps))
    }
}
