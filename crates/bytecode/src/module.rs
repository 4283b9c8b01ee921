//! A module as plain, unchecked data. Each struct's fields are in file order.

use index_vec::IndexVec;

use crate::wire::{wire_enum, wire_id, wire_struct};
use crate::{Appendix, Op, Scalar, Signature, Type};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        index_vec::define_index_type! {
            $(#[$doc])*
            pub struct $name = u32;
            DISPLAY_FORMAT = "{}";
        }
        wire_id!($name);
    )*};
}

ids! {
    FileId;
    /// A list of types: parameters, results, or the members of an element or a pointer's target.
    ListId;
    ClassId;
    FieldId;
    MethodId;
    GlobalId;
    ConstantId;
    NativeId;
    FunctionId;
    /// A parameter or local. Parameters come first.
    LocalId;
    /// An instruction, by its position in its function.
    OpId;
    /// A call that was replaced by the callee's code, by its position in the caller's list.
    InlinedId;
    FormId;
    ExportId;
}

wire_struct! {
    #[derive(Default)]
    pub struct Module {
        pub files: IndexVec<FileId, File>,
        /// Two lists are the same only if their indexes are. A list may mention itself.
        pub lists: IndexVec<ListId, Vec<Type>>,
        /// A class comes after its base and its interfaces.
        pub classes: IndexVec<ClassId, Class>,
        pub fields: IndexVec<FieldId, Field>,
        pub methods: IndexVec<MethodId, Method>,
        pub globals: IndexVec<GlobalId, Global>,
        pub constants: IndexVec<ConstantId, Constant>,
        pub natives: IndexVec<NativeId, Native>,
        pub functions: IndexVec<FunctionId, Function>,
        /// Where a run starts. It has no parameters and no results.
        pub entry: Option<FunctionId>,
        pub interface: Appendix,
    }

    /// A source file, named for error reports.
    pub struct File {
        pub name: String,
        pub origin: Origin,
    }

    pub struct Class {
        pub name: String,
        pub kind: ClassKind,
        pub base: Option<ClassId>,
        pub interfaces: Vec<ClassId>,
        /// The methods that it implements itself; the rest are inherited from its base.
        pub bindings: Vec<Binding>,
    }

    pub struct Binding {
        pub method: MethodId,
        pub function: FunctionId,
    }

    pub struct Field {
        pub name: String,
        pub owner: ClassId,
        pub ty: Type,
    }

    /// A virtual method. The signature leaves out the receiver.
    pub struct Method {
        pub name: String,
        pub owner: ClassId,
        pub signature: Signature,
    }

    pub struct Global {
        pub name: String,
        pub ty: Type,
    }

    /// A string or an array of scalars, made once per run from little-endian bytes.
    pub struct Constant {
        pub ty: Type,
        pub bytes: Vec<u8>,
    }

    /// A function that the VM provides, imported by name and signature.
    pub struct Native {
        pub name: String,
        pub signature: Signature,
    }

    pub struct Function {
        pub name: String,
        pub file: FileId,
        pub signature: Signature,
        /// The locals after the parameters. They start at zero.
        pub locals: Vec<Type>,
        pub code: Vec<Op>,
        /// Innermost first: the first that covers an instruction catches for it.
        pub catches: Vec<Catch>,
        /// Each comes after the one that it is inside.
        pub inlined: IndexVec<InlinedId, Inlined>,
        pub lines: Vec<LineRun>,
    }

    /// A call that was replaced by the callee's code. Call stacks still show it.
    pub struct Inlined {
        pub name: String,
        pub file: FileId,
        pub called_at: Line,
    }

    /// A line of a function's own file, or of the file of a call that was inlined into it.
    #[derive(Copy)]
    pub struct Line {
        pub number: u32,
        pub inside: Option<InlinedId>,
    }

    /// A value thrown in `start..end` replaces the operand stack and continues at `target`.
    pub struct Catch {
        pub start: OpId,
        pub end: OpId,
        pub target: OpId,
    }

    /// The next `count` instructions come from `line`.
    pub struct LineRun {
        pub count: u32,
        pub line: Line,
    }
}

wire_enum! {
    pub enum Origin {
        Program = 0,
        /// Part of a language's library: an error in it is charged to the program's call.
        Library = 1,
    }

    pub enum ClassKind {
        Class = 0,
        Interface = 1,
    }
}

impl Module {
    /// The types of a function's parameters and locals, in [`LocalId`] order.
    pub fn variables<'a>(&'a self, function: &'a Function) -> impl Iterator<Item = Type> + 'a {
        self.lists[function.signature.params].iter().chain(&function.locals).copied()
    }

    /// The element type of a string, or of an array whose elements are single scalars.
    pub fn packed_element(&self, ty: Type) -> Option<Scalar> {
        match ty {
            Type::Str(unit) => Some(unit.scalar()),
            Type::Array(members) => match self.lists[members][..] {
                [Type::Scalar(element)] => Some(element),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Function {
    /// The source line of each instruction, in order.
    pub fn source_lines(&self) -> impl Iterator<Item = Line> {
        self.lines.iter().flat_map(|run| std::iter::repeat_n(run.line, run.count as usize))
    }

    /// The name, file and line number of each call that is in progress at a line, innermost first.
    /// The last is this function's own.
    pub fn calls_at(&self, line: Line) -> impl Iterator<Item = (&str, FileId, u32)> {
        let lines =
            std::iter::successors(Some(line), |line| Some(self.inlined[line.inside?].called_at));
        lines.map(|line| match line.inside.map(|inlined| &self.inlined[inlined]) {
            Some(inlined) => (&*inlined.name, inlined.file, line.number),
            None => (&*self.name, self.file, line.number),
        })
    }
}
