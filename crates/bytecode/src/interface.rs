//! What a module offers to the Rust program around it, and what it asks of it.
//!
//! A value crosses that border in a [`Form`]. Whatever a language stores in a way of its own, its
//! compiler converts in the exported function, so the VM needs to know only these forms.

use index_vec::IndexVec;

use crate::wire::{Decoded, Malformed, Wire, wire_enum, wire_struct};
use crate::{
    ClassId, ExportId, FormId, FunctionId, ListId, Module, NativeId, Origin, Scalar, Signature,
    Type, Unit,
};

wire_struct! {
    pub struct Interface {
        pub letter_case: LetterCase,
        pub forms: IndexVec<FormId, Form>,
        pub exports: IndexVec<ExportId, Export>,
        /// A host function that has no entry takes and gives the [plain](Form::plain) forms.
        pub imports: Vec<Import>,
        pub host_classes: Vec<HostClass>,
    }

    /// Its function takes the receiver, if any; the name as bytes, if it has none of its own; the
    /// parameters; and, if not all are required, how many were given, as an `i32`.
    pub struct Export {
        /// With dots between its parts. It may be left out in a look-up.
        pub namespace: String,
        /// The name of its class, or empty.
        pub owner: String,
        /// `None` if it stands for every name, and decides as it runs.
        pub name: Option<String>,
        pub role: Role,
        pub receiver: Option<FormId>,
        pub params: Vec<Member>,
        pub required: u32,
        pub result: FormId,
        pub function: FunctionId,
    }

    pub struct Import {
        pub native: NativeId,
        pub params: Vec<FormId>,
        pub result: FormId,
    }

    /// A parameter, or a field of a record.
    pub struct Member {
        pub name: String,
        pub form: FormId,
    }

    /// What the script holds in place of a Rust value of the type with this name.
    pub struct HostClass {
        pub name: String,
        pub instance: HostInstance,
    }
}

wire_enum! {
    pub enum LetterCase {
        Matters = 0,
        Ignored = 1,
    }

    pub enum Role {
        Call = 0,
        Get = 1,
        Set = 2,
        /// Calls its receiver, which is a function value.
        Apply = 3,
    }
}

/// Declares enums that are written as a tag, then the fields of that variant.
macro_rules! tagged {
    ($($(#[$meta:meta])* pub enum $name:ident {
        $($(#[$doc:meta])* $tag:literal $variant:ident $(($($field:ident: $ty:ty),*))?,)*
    })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum $name { $($(#[$doc])* $variant $(($($ty),*))?,)* }

        impl Wire for $name {
            fn encode(&self, out: &mut Vec<u8>) {
                match self {
                    $(Self::$variant $(($($field),*))? => {
                        out.push($tag);
                        $($($field.encode(out);)*)?
                    })*
                }
            }

            fn decode(input: &mut &[u8]) -> Decoded<Self> {
                match u8::decode(input)? {
                    $($tag => Ok(Self::$variant $(($(<$ty>::decode(input)?),*))?),)*
                    _ => Err(Malformed(concat!("unknown ", stringify!($name)))),
                }
            }
        }
    )*};
}

tagged! {
    /// Lists, maps, records and tuples travel in an `any`: a table that lists their parts in order,
    /// each key of a map before its value. An empty `any` stands for null.
    pub enum Form {
        0 Nothing,
        1 Scalar(scalar: Scalar),
        2 Text(unit: Unit),
        /// An array of bytes that ends at its first 0.
        3 TerminatedText(bytes: ListId),
        /// An array of scalars, which travels as it is.
        4 Scalars(element: ListId, extent: Extent),
        5 List(element: FormId, extent: Extent),
        6 Map(key: FormId, value: FormId, extent: Extent),
        7 Record(fields: Vec<Member>),
        8 Tuple(members: Vec<FormId>),
        9 Object(class: ClassId),
        /// A function value, and the export that calls one.
        10 Function(signature: Signature, caller: ExportId),
        /// An `any` that holds a `bool`, an `i64`, an `f64`, bytes, or a table of kind 0, which are
        /// copied. Another table is an object, and an `i32` is a function.
        11 Dynamic,
        /// A type, by its name, that cannot cross. An empty `any` takes its place.
        12 Unsupported(name: String),
    }

    /// Which collections a form has.
    #[derive(Copy)]
    pub enum Extent {
        0 Any,
        1 AnyOrNull,
        /// The empty one is null.
        2 NullIfEmpty,
        3 Exactly(length: u32),
    }

    #[derive(Copy)]
    pub enum HostInstance {
        0 Object(class: ClassId),
        1 Table(kind: u32),
    }
}

impl Form {
    /// The form of a value about which only its type is known.
    pub fn plain(ty: Type, module: &Module) -> Self {
        match (ty, module.packed_element(ty)) {
            (Type::Scalar(scalar), _) => Self::Scalar(scalar),
            (Type::Str(unit), _) => Self::Text(unit),
            (Type::Array(bytes), Some(Scalar::U8)) => Self::TerminatedText(bytes),
            (Type::Any, _) => Self::Dynamic,
            _ => Self::Unsupported(module.show(ty).to_string()),
        }
    }

    /// Likewise, for all the results of a function.
    pub fn plain_result(results: ListId, module: &Module) -> Self {
        match module.lists[results][..] {
            [] => Self::Nothing,
            [only] => Self::plain(only, module),
            _ => Self::Unsupported("a result of several values".into()),
        }
    }

    /// The type that a value of this form travels as.
    pub fn carrier(&self) -> Option<Type> {
        Some(match *self {
            Self::Nothing => return None,
            Self::Scalar(scalar) => Type::Scalar(scalar),
            Self::Text(unit) => Type::Str(unit),
            Self::TerminatedText(element) | Self::Scalars(element, _) => Type::Array(element),
            Self::Object(class) => Type::Object(class),
            Self::Function(signature, _) => Type::Function(signature),
            _ => Type::Any,
        })
    }
}

impl Export {
    pub fn has_optional_params(&self) -> bool {
        (self.required as usize) < self.params.len()
    }

    /// These three are for messages, and take the name that it was asked for by.
    pub fn describe_argument(&self, position: usize, name: &str) -> String {
        match self.params.get(position).map_or("", |param| &param.name) {
            _ if self.role == Role::Set => format!("the new value of `{name}`"),
            "" => format!("argument {} of `{name}`", position + 1),
            param => format!("argument {} (`{param}`) of `{name}`", position + 1),
        }
    }

    pub fn describe_result(&self, name: &str) -> String {
        format!("the {} of `{name}`", if self.role == Role::Get { "value" } else { "result" })
    }

    pub fn describe_count(&self, given: usize, name: &str) -> String {
        let count = match (self.required, self.params.len()) {
            (1, 1) => "1 argument".into(),
            (least, most) if self.has_optional_params() => format!("{least} to {most} arguments"),
            (_, most) => format!("{most} arguments"),
        };
        format!("`{name}` takes {count}, not {given}")
    }
}

impl Interface {
    pub fn new(letter_case: LetterCase) -> Self {
        let (forms, exports) = Default::default();
        Self { letter_case, forms, exports, imports: Vec::new(), host_classes: Vec::new() }
    }

    /// For a module that has none: the functions of the program's own files, by their full names.
    pub fn inferred(module: &Module) -> Self {
        // A global's first value is computed by a function of the same name.
        let variables = module.globals.iter().filter_map(|it| it.name.split('.').next());
        let variables: std::collections::HashSet<&str> = variables.collect();
        let mut interface = Self::new(LetterCase::Matters);
        for (id, function) in module.functions.iter_enumerated() {
            let Signature { params, results } = function.signature;
            let is_initialiser = variables.contains(&*function.name)
                && module.lists[params].is_empty()
                && module.lists[results].is_empty();
            if module.files[function.file].origin == Origin::Program && !is_initialiser {
                interface.export_plainly(id, module);
            }
        }
        interface
    }

    /// Adds a function that takes and gives plain forms. An object that it takes first is its
    /// receiver.
    pub fn export_plainly(&mut self, id: FunctionId, module: &Module) -> ExportId {
        let function = &module.functions[id];
        let (receiver, params) = match &module.lists[function.signature.params][..] {
            [Type::Object(class), rest @ ..] => (Some(self.forms.push(Form::Object(*class))), rest),
            all => (None, all),
        };
        let member =
            |&ty| Member { name: String::new(), form: self.forms.push(Form::plain(ty, module)) };
        let params: Vec<Member> = params.iter().map(member).collect();
        let (owner, name) = function.name.rsplit_once('.').unwrap_or(("", &function.name));
        self.exports.push(Export {
            namespace: String::new(),
            owner: owner.into(),
            name: Some(name.into()),
            role: Role::Call,
            receiver,
            required: params.len() as u32,
            params,
            result: self.forms.push(Form::plain_result(function.signature.results, module)),
            function: id,
        })
    }
}

/// The last part of a module, which takes no bytes if it is absent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Appendix(pub Option<Interface>);

impl Wire for Appendix {
    fn encode(&self, out: &mut Vec<u8>) {
        self.0.iter().for_each(|interface| interface.encode(out));
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        (!input.is_empty()).then(|| Interface::decode(input)).transpose().map(Self)
    }
}
