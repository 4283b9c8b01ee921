//! In a session, every variable of a statement is a global, and classes keep their numbers.

use std::rc::Rc;

use pentad_parser::ast;

use super::values::Static;
use super::{ANY, Joao, helper, text};
use crate::Reach;
use crate::check::{Checker, Contents, Rules, SessionRules};
use crate::ir::{Expr, FunctionId, Signature};

impl SessionRules for Joao {
    fn fork(&self) -> Rc<dyn Rules> {
        let mut statics = self.statics.borrow().clone();
        statics.retain(|which, _| matches!(which, Static::Named(_) | Static::Const(_)));
        let classes = self.directory.get().into_iter().flat_map(|it| &it.classes);
        let earlier_paths = classes.map(|class| class.path.clone()).collect();
        Rc::new(Self {
            statics: statics.into(),
            earlier_paths,
            global_names: self.global_names.clone(),
            ..Self::default()
        })
    }

    fn names(&self, reach: Reach) -> Option<Vec<String>> {
        let (directory, globals) = (self.directory.get()?, self.global_names.borrow());
        Some(match reach {
            Reach::Alone => globals.iter().chain(directory.functions.keys()).cloned().collect(),
            Reach::Member => {
                directory.property_names.union(&directory.method_names).cloned().collect()
            }
        })
    }

    fn contents(&self, c: &mut Checker, value: &Expr) -> Option<Contents> {
        (value.ty == ANY).then(|| Contents::WrittenBy(helper(c, "#writeContents", [value.clone()])))
    }

    fn set_up(&self, c: &mut Checker) -> Vec<FunctionId> {
        vec![c.synthesise("run", c.library_span(), Signature::BARE, |c, _| self.preparation(c))]
    }

    fn keep_variable(&self, c: &mut Checker, name: ast::Name, value: Expr) -> Result<Expr, Expr> {
        self.global_names.borrow_mut().insert(name.key.into());
        let (globals, name) =
            (self.static_(c, Static::Named("#globals".into())), text(c, name.text));
        Ok(helper(c, "#setGlobal", [globals, name, value]))
    }
}
