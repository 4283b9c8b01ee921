//! The macro that turns the instruction table into code.

use crate::Scalar;

/// One row of the instruction table.
#[derive(Debug)]
pub struct InstructionInfo {
    /// The row's opcode; a typed row's first.
    pub opcode: u8,
    pub mnemonic: &'static str,
    /// The types of a typed row, in opcode order; otherwise empty.
    pub types: &'static [Scalar],
    /// The name and Rust type of each immediate operand.
    pub immediates: &'static [(&'static str, &'static str)],
    /// Operands before `--` and results after it, the top of the stack last.
    pub effect: &'static str,
    pub doc: &'static str,
}

/// The type that `opcode` selects from the row that starts at `first`.
pub(super) fn type_in_row(opcode: u8, first: u8, types: &[Scalar]) -> Option<Scalar> {
    types.get(usize::from(opcode.checked_sub(first)?)).copied()
}

pub(super) fn opcode_in_row(ty: Scalar, first: u8, types: &[Scalar]) -> u8 {
    let position = types.iter().position(|&member| member == ty);
    first + position.expect("only verified code is encoded") as u8
}

macro_rules! instructions {
    (
        constant { $const_code:literal $const_name:literal $const_effect:literal $const_doc:literal; }
        plain {$(
            $code:literal $mnemonic:literal $name:ident $(($($imm:ident: $ty:ty),+))?
            $effect:literal $doc:literal;
        )*}
        typed {$(
            $(#[$family_doc:meta])* $family:ident($Operator:ident) $family_effect:literal {$(
                $first:literal $op_mnemonic:literal $op:ident $types:ident $op_doc:literal;
            )*}
        )*}
    ) => {
        /// One instruction, with its immediate operands.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op {
            #[doc = $const_doc]
            Const($crate::Value),
            $(#[doc = $doc] $name $(($($ty),+))?,)*
            $($(#[$family_doc])* $family($Operator, Scalar),)*
        }

        $(
            $(#[$family_doc])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub enum $Operator { $(#[doc = $op_doc] $op,)* }

            impl $Operator {
                /// Every operator, at the index of its discriminant.
                pub const ALL: &[Self] = &[$(Self::$op),*];

                /// The operand types that have an instruction.
                pub const fn types(self) -> &'static [Scalar] {
                    match self { $(Self::$op => $types,)* }
                }
            }

            impl $crate::wire::Wire for $Operator {
                fn encode(&self, out: &mut Vec<u8>) {
                    out.push(match self { $(Self::$op => $first,)* });
                }

                fn decode(input: &mut &[u8]) -> $crate::wire::Decoded<Self> {
                    match u8::decode(input)? {
                        $($first => Ok(Self::$op),)*
                        _ => Err($crate::wire::Malformed("unknown operator")),
                    }
                }
            }

            impl $crate::disasm::Show for $Operator {
                fn show(&self, _: &$crate::Module) -> String {
                    match self { $(Self::$op => $op_mnemonic,)* }.into()
                }
            }
        )*

        /// The table as data, in the order it is written.
        pub const INSTRUCTIONS: &[InstructionInfo] = &[
            InstructionInfo {
                opcode: $const_code, mnemonic: $const_name, types: &Scalar::ALL,
                immediates: &[("value", "Value")], effect: $const_effect, doc: $const_doc,
            },
            $(InstructionInfo {
                opcode: $code, mnemonic: $mnemonic, types: &[],
                immediates: &[$($((stringify!($imm), stringify!($ty))),+)?],
                effect: $effect, doc: $doc,
            },)*
            $($(InstructionInfo {
                opcode: $first, mnemonic: $op_mnemonic, types: $types, immediates: &[],
                effect: $family_effect, doc: $op_doc,
            },)*)*
        ];

        impl $crate::wire::Wire for Op {
            fn encode(&self, out: &mut Vec<u8>) {
                match *self {
                    Op::Const(value) => {
                        out.push(generate::opcode_in_row(value.ty(), $const_code, &Scalar::ALL));
                        $crate::wire::encode_value(value, out);
                    }
                    $(Op::$name $(($($imm),+))? => {
                        out.push($code);
                        $($($imm.encode(out);)+)?
                    })*
                    $($(Op::$family($Operator::$op, ty) => {
                        out.push(generate::opcode_in_row(ty, $first, $types));
                    })*)*
                }
            }

            fn decode(input: &mut &[u8]) -> $crate::wire::Decoded<Self> {
                match u8::decode(input)? {
                    $($code => Ok(Op::$name $(($(<$ty>::decode(input)?),+))?),)*
                    opcode => {
                        if let Some(ty) = generate::type_in_row(opcode, $const_code, &Scalar::ALL) {
                            return $crate::wire::decode_value(ty, input).map(Op::Const);
                        }
                        $($(if let Some(ty) = generate::type_in_row(opcode, $first, $types) {
                            return Ok(Op::$family($Operator::$op, ty));
                        })*)*
                        Err($crate::wire::Malformed("unknown opcode"))
                    }
                }
            }
        }

        impl $crate::disasm::Show for Op {
            fn show(&self, module: &$crate::Module) -> String {
                match *self {
                    Op::Const(value) => format!("{}.{} {value}", $const_name, value.ty()),
                    Op::Convert(from, to) => format!("{from}.to.{to}"),
                    $(
                        #[allow(unreachable_patterns, reason = "`convert` has a form of its own")]
                        Op::$name $(($($imm),+))? => {
                            [$mnemonic.to_owned() $($(, $imm.show(module))+)?].join(" ")
                        }
                    )*
                    $($(Op::$family($Operator::$op, ty) => format!("{}.{ty}", $op_mnemonic),)*)*
                }
            }
        }
    };
}

pub(super) use instructions;
