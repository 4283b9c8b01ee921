//! Enters the declarations of all files, so that they can be used in any order.

use pentad_bytecode::limits;
use pentad_parser::ast::{self, Item, Role};
use pentad_parser::{Code, Diagnostic};

use super::Checker;
use super::names::{Meaning, Symbol};
use crate::load::ParsedFile;
use crate::program::{ClassId, Definition, Function, FunctionId, MethodId};
use crate::types::Ty;

/// What the checker knows of a function beyond its entry in the program.
#[derive(Clone, Copy)]
pub(crate) struct FunctionInfo<'a> {
    pub(crate) ast: &'a ast::Function<'a>,
    pub(crate) owner: Option<ClassId>,
    /// The virtual method that it implements.
    pub(super) method: Option<MethodId>,
}

impl<'a> Checker<'a> {
    pub(super) fn declare(&mut self, files: &[ParsedFile<'a>]) {
        let items = || files.iter().flat_map(|file| file.items);
        for item in items() {
            if let Item::Class(class) = item {
                self.declare_class(class);
            }
        }
        for item in items() {
            if let Item::Function(function) = item {
                let meaning = Meaning::Function(self.declare_function(function, None));
                let visibility = function.modifiers.visibility;
                self.globals.add(Symbol { meaning, name: function.name, visibility, owner: None });
            }
        }
        for class in self.classes.indices() {
            if !self.is_library(self.classes[class].ast.name.span) {
                self.complete_class(class);
            }
        }
    }

    pub(super) fn declare_function(
        &mut self,
        ast: &'a ast::Function<'a>,
        owner: Option<ClassId>,
    ) -> FunctionId {
        let receiver = owner.filter(|_| ast.role != Role::Static).map(Ty::Class);
        let declared = ast.params.iter().map(|param| self.value_type(&param.ty));
        let params: Vec<Ty> = receiver.into_iter().chain(declared).collect();
        if params.len() > limits::LIST_LENGTH {
            let message = format!("`{}` has too many parameters", ast.name.text);
            let limit =
                format!("at most {} are possible", limits::LIST_LENGTH - receiver.iter().count());
            self.report(Diagnostic::new(Code::Limit, ast.name.span, message).here(limit));
        }
        let result = match (ast.role, receiver, ast.results) {
            // Giving the object back lets `new` be a single call.
            (Role::Constructor, Some(object), _) => object,
            (_, _, [result]) => self.resolve_type(result),
            _ => Ty::Void,
        };
        let name = match owner {
            Some(owner) => format!("{}.{}", self.program.classes[owner].name, ast.name.text),
            None => ast.name.text.into(),
        };
        let definition = match ast.body {
            ast::Body::Block(_) => Definition::Unneeded,
            ast::Body::Native(native) => Definition::Native(native.into()),
        };
        self.functions.push(Some(FunctionInfo { ast, owner, method: None }));
        self.program.functions.push(Function { name, span: ast.span, params, result, definition })
    }

    pub(super) fn info(&self, function: FunctionId) -> FunctionInfo<'a> {
        self.functions[function].expect("only declared functions have names")
    }

    /// The types of the parameters that are written in the source.
    pub(crate) fn written_params(&self, function: FunctionId) -> &[Ty] {
        let params = &self.program.functions[function].params;
        &params[params.len() - self.info(function).ast.params.len()..]
    }

    /// A list of types in parentheses, in the language's words.
    pub(super) fn show_list(&self, types: impl IntoIterator<Item = Ty>) -> String {
        let names: Vec<String> =
            types.into_iter().map(|ty| self.rules.type_name(self, ty)).collect();
        format!("`({})`", names.join(", "))
    }
}
