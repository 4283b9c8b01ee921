//! The rules for declarations, and the order of a run.

use std::rc::Rc;

use foldhash::HashMap;
use pentad_parser::ast::{Item, Modifier, Name, Role};
use pentad_parser::{Code, Diagnostic};

use super::{Butter, FLOAT, INT, STRING};
use crate::check::{
    Checker, DeclarationRules, MissingEntryPoint, ProgramRules, Rules, SessionRules,
};
use crate::ir::{Build, ClassId, Expr, FunctionId, Signature, Ty};

impl DeclarationRules for Butter {
    fn analyse(&self, c: &mut Checker) {
        forbid_shared(c, c.items().to_vec());
        check_prototypes(c);
    }

    fn check_class(&self, c: &mut Checker, class: ClassId) {
        let ast = c.class_ast(class);
        forbid_shared(c, ast.members);
        for member in ast.members {
            let (span, problem) = match *member {
                Item::Variable(field)
                    if field.value.is_some() && !field.modifiers.has(Modifier::Sized) =>
                {
                    (
                        field.name.span,
                        "a field cannot have an initial value; assign it in the constructor",
                    )
                }
                Item::Function(it) if it.role != Role::Method && it.name.text != ast.name.text => (
                    it.name.span,
                    "a function needs a result type, unless it has the struct's name",
                ),
                Item::Function(it) if it.role == Role::Destructor && !it.params.is_empty() => {
                    (it.name.span, "a destructor has no parameters")
                }
                _ => continue,
            };
            c.report(Diagnostic::new(Code::Declaration, span, problem));
        }
        if let [first, second, ..] = *c.constructors(class) {
            c.report_duplicate("constructor", c.ast(second).name, c.ast(first).name.span);
        }
    }
}

/// Reports a name that stands for things of two sorts. The checker itself keeps each sort apart.
fn forbid_shared<'a>(c: &mut Checker<'a>, items: impl IntoIterator<Item = &'a Item<'a>>) {
    let mut seen = HashMap::<&str, (Name, &Item)>::default();
    for item in items {
        let name = match *item {
            Item::Class(it) => it.name,
            Item::Variable(it) => it.name,
            Item::Function(it) if it.role != Role::Constructor => it.name,
            _ => continue,
        };
        let (first, earlier) = *seen.entry(name.key).or_insert((name, item));
        if std::mem::discriminant(earlier) != std::mem::discriminant(item) {
            c.report_duplicate("declaration", name, first.span);
        }
    }
}

/// Reports each declaration without a body that disagrees with the function that it announces.
fn check_prototypes(c: &mut Checker) {
    let functions = c.declared_functions().into_iter().filter(|&it| c.owner(it).is_none());
    let by_key: HashMap<&str, FunctionId> = functions.map(|it| (c.ast(it).name.key, it)).collect();
    for item in c.items().to_vec() {
        let Item::Prototype(prototype) = *item else { continue };
        let (name, result) = (prototype.name, c.resolve_type(&prototype.results[0]));
        let params = prototype.params.iter().map(|param| c.value_type(&param.ty)).collect();
        let announced = Signature { params, result };
        let native = (name.key == "nl").then(|| &by_key["#nl"]);
        let Some(&function) = by_key.get(name.key).or(native) else { continue };
        let real = c.signature(function).clone();
        if real != announced && !real.has_error() && !announced.has_error() {
            let message =
                format!("this declaration of `{}` does not match the function", name.text);
            let help = format!(
                "it takes {} and returns {}",
                c.show_list(real.params),
                c.show(real.result)
            );
            c.report(Diagnostic::new(Code::Declaration, name.span, message).help(help));
        }
    }
}

/// The new functions or blocks outside structs that have this key.
pub(super) fn named(c: &Checker, key: &str) -> Vec<FunctionId> {
    let is_named = |name: Name| name.key == key && !c.is_from_earlier_input(name.span);
    c.own_functions().filter(|&it| c.owner(it).is_none() && is_named(c.ast(it).name)).collect()
}

const MAIN: &str = "declare `void main ()` or `int main ()`";

impl ProgramRules for Butter {
    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, MissingEntryPoint> {
        let [inits, mains, exits] = ["#init", "main", "#exit"].map(|key| named(c, key));
        let main = mains.first().copied();
        if main.is_none() && !c.is_open() {
            return Err(MissingEntryPoint { key: "main", help: MAIN });
        } else if let Some(main) = main
            && !matches!(c.signature(main), Signature { params, result: INT | Ty::Void } if params.is_empty())
        {
            c.report(
                Diagnostic::new(
                    Code::EntryPoint,
                    c.ast(main).name.span,
                    "`main` has the wrong form",
                )
                .help(MAIN),
            );
        }
        Ok(c.synthesise("run", c.library_span(), Signature::BARE, |c, _| {
            let mut steps: Vec<_> =
                inits.into_iter().map(|block| c.call(block, Vec::new())).collect();
            let Some(main) = main else { return c.block(steps) };
            let status = match c.call(main, Vec::new()) {
                call if call.ty == INT => call,
                call => c.after(vec![call], c.constant(0)),
            };
            let status = c.save(status, &mut steps);
            steps.extend(exits.into_iter().map(|block| c.call(block, Vec::new())));
            steps.push(c.call_helper("#quit", [status]));
            c.block(steps)
        }))
    }

    fn write(&self, c: &mut Checker, value: Expr) -> Option<Expr> {
        let write = match value.ty {
            INT => "pri",
            FLOAT => "prf",
            STRING => "prs",
            _ => return None,
        };
        Some(c.call_helper(write, [value]))
    }

    fn usual_types(&self, _: &mut Checker) -> [Ty; 4] {
        [INT, INT, FLOAT, STRING]
    }
}

impl SessionRules for Butter {
    fn fork(&self) -> Rc<dyn Rules> {
        Rc::new(Self)
    }

    fn set_up(&self, c: &mut Checker) -> Vec<FunctionId> {
        named(c, "#init")
    }
}
