//! Lists a module as text.

use std::fmt;

use crate::Op;
use crate::{
    ClassId, ClassKind, ConstantId, FieldId, FileId, Function, FunctionId, GlobalId, ListId,
    LocalId, MethodId, Module, NativeId, OpId, Printable, Scalar, Signature, Type, Unit, Verified,
};

/// Names a piece of a module whose indexes are known to be in range.
pub(crate) trait Show {
    fn show(&self, module: &Module) -> String;
}

macro_rules! show {
    ($($ty:ty: |$this:ident, $module:pat_param| $text:expr;)*) => {$(
        impl Show for $ty {
            fn show(&self, $module: &Module) -> String {
                let $this = *self;
                $text.to_string()
            }
        }
    )*};
}

show! {
    u8: |member, _| member;
    Scalar: |scalar, _| scalar;
    LocalId: |local, _| local;
    OpId: |at, _| format!("@{at}");
    ClassId: |id, module| Printable(&module.classes[id].name);
    GlobalId: |id, module| Printable(&module.globals[id].name);
    NativeId: |id, module| Printable(&module.natives[id].name);
    FunctionId: |id, module| Printable(&module.functions[id].name);
    FieldId: |id, module| member(module, module.fields[id].owner, &module.fields[id].name);
    MethodId: |id, module| member(module, module.methods[id].owner, &module.methods[id].name);
    ConstantId: |id, module| format!("#{id} \"{}\"", abridged(&module.constants[id].bytes));
    ListId: |id, module| TypeWriter::run(module, |writer| writer.list(id));
    Signature: |signature, module| TypeWriter::run(module, |writer| writer.signature(signature));
    Type: |ty, module| TypeWriter::run(module, |writer| writer.ty(ty));
}

fn member(module: &Module, owner: ClassId, name: &str) -> String {
    format!("{}.{}", owner.show(module), Printable(name))
}

fn abridged(bytes: &[u8]) -> String {
    const SHOWN: usize = 60;
    match bytes.split_at_checked(SHOWN) {
        Some((shown, [_, ..])) => format!("{}...", shown.escape_ascii()),
        _ => bytes.escape_ascii().to_string(),
    }
}

/// Spells a type, giving up after a while: lists contain lists, so the full text can be endless.
struct TypeWriter<'a> {
    module: &'a Module,
    text: String,
    types_left: u32,
}

impl<'a> TypeWriter<'a> {
    fn run(module: &'a Module, write: impl FnOnce(&mut Self)) -> String {
        let mut writer = Self { module, text: String::new(), types_left: 64 };
        write(&mut writer);
        writer.text
    }

    fn ty(&mut self, ty: Type) {
        self.types_left -= 1;
        match ty {
            Type::Scalar(scalar) => self.text += &scalar.to_string(),
            Type::Str(Unit::Byte) => self.text += "str8",
            Type::Str(Unit::Wide) => self.text += "str16",
            Type::Any => self.text += "any",
            Type::Object(class) => self.text += &class.show(self.module),
            Type::Array(members) => self.members("[", members, "]"),
            Type::Pointer(members) => self.members("*(", members, ")"),
            Type::Borrow(members) => self.members("&(", members, ")"),
            Type::Function(signature) => {
                self.text += "fn";
                self.signature(signature);
            }
        }
    }

    fn signature(&mut self, signature: Signature) {
        self.list(signature.params);
        if !self.module.lists[signature.results].is_empty() {
            self.members(" -> (", signature.results, ")");
        }
    }

    fn list(&mut self, list: ListId) {
        self.members("(", list, ")");
    }

    fn members(&mut self, open: &str, list: ListId, close: &str) {
        self.text += open;
        for (position, &ty) in self.module.lists[list].iter().enumerate() {
            if position > 0 {
                self.text += ", ";
            }
            if self.types_left == 0 {
                self.text += "...";
                break;
            }
            self.ty(ty);
        }
        self.text += close;
    }
}

/// Displays a module's declarations and code.
pub struct Listing<'a> {
    pub module: &'a Verified,
    /// Gives the text of a source line, where the source is at hand.
    pub source_line: &'a dyn Fn(FileId, u32) -> Option<String>,
}

impl fmt::Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let module = self.module.module();
        if let Some(entry) = module.entry {
            writeln!(f, "entry {}", entry.show(module))?;
        }
        for native in &module.natives {
            writeln!(f, "native {}{}", Printable(&native.name), native.signature.show(module))?;
        }
        for (id, global) in module.globals.iter_enumerated() {
            writeln!(f, "global {}: {}", id.show(module), global.ty.show(module))?;
        }
        module.classes.indices().try_for_each(|class| self.class(f, class))?;
        for (id, field) in module.fields.iter_enumerated() {
            writeln!(f, "field {}: {}", id.show(module), field.ty.show(module))?;
        }
        for (id, method) in module.methods.iter_enumerated() {
            writeln!(f, "method {}{}", id.show(module), method.signature.show(module))?;
        }
        module.functions.iter().try_for_each(|function| self.function(f, function))
    }
}

impl Listing<'_> {
    /// The listing of one function alone.
    pub fn of(&self, function: FunctionId) -> String {
        let mut text = String::new();
        self.function(&mut text, &self.module.module().functions[function])
            .expect("a String accepts every write");
        text
    }

    fn class(&self, f: &mut fmt::Formatter<'_>, id: ClassId) -> fmt::Result {
        let module = self.module.module();
        let class = &module.classes[id];
        let keyword = match class.kind {
            ClassKind::Class => "class",
            ClassKind::Interface => "interface",
        };
        write!(f, "{keyword} {}", id.show(module))?;
        for parent in class.base.iter().chain(&class.interfaces) {
            write!(f, " : {}", parent.show(module))?;
        }
        writeln!(f)?;
        class.bindings.iter().try_for_each(|binding| {
            writeln!(f, "    {} = {}", binding.method.show(module), binding.function.show(module))
        })
    }

    fn function(&self, f: &mut impl fmt::Write, function: &Function) -> fmt::Result {
        let module = self.module.module();
        writeln!(f, "\nfunction {}{}", Printable(&function.name), function.signature.show(module))?;
        let first_local = module.lists[function.signature.params].len();
        for (local, ty) in (first_local..).zip(&function.locals) {
            writeln!(f, "    local {local}: {}", ty.show(module))?;
        }
        for catch in &function.catches {
            writeln!(f, "    catch @{}..@{} at @{}", catch.start, catch.end, catch.target)?;
        }

        let mut previous_line = None;
        for (at, (op, line)) in function.code.iter().zip(function.source_lines()).enumerate() {
            if previous_line.replace(line) != Some(line) {
                let (name, file, number) =
                    function.calls_at(line).next().expect("there is the function itself");
                write!(f, "    ; {}:{number}", Printable(&module.files[file].name))?;
                if line.inside.is_some() {
                    write!(f, " in {}", Printable(name))?;
                }
                if let Some(text) = (self.source_line)(file, number) {
                    write!(f, "  {}", Printable(&text.trim().replace('\t', " ")))?;
                }
                writeln!(f)?;
            }
            writeln!(f, "{at:>8}  {}", op.show(module))?;
        }
        Ok(())
    }
}

impl Module {
    /// A type as a listing writes it.
    pub fn show(&self, ty: Type) -> String {
        ty.show(self)
    }

    pub fn show_op(&self, op: Op) -> String {
        op.show(self)
    }
}
