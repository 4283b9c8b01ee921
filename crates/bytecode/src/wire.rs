//! How each piece of a module is written as bytes.
//!
//! Decoding trusts nothing: it gives a value or a [`Malformed`], and allocates only for bytes that
//! are really there. Whether the indexes it reads make sense is the verifier's question.

use index_vec::{Idx, IndexVec};

use crate::{Scalar, Signature, Type, Unit, Value};

/// What was wrong at the point where decoding stopped.
#[derive(Debug)]
pub(crate) struct Malformed(pub(crate) &'static str);

pub(crate) type Decoded<T> = Result<T, Malformed>;

pub(crate) trait Wire: Sized {
    fn encode(&self, out: &mut Vec<u8>);
    /// Takes one value from the front of `input`, consuming at least one byte.
    fn decode(input: &mut &[u8]) -> Decoded<Self>;
}

const ENDS_EARLY: Malformed = Malformed("the data ends early");
const TOO_LARGE: Malformed = Malformed("a number is too large");

impl Wire for u8 {
    fn encode(&self, out: &mut Vec<u8>) {
        out.push(*self);
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        input.split_off_first().copied().ok_or(ENDS_EARLY)
    }
}

impl Wire for u64 {
    fn encode(&self, out: &mut Vec<u8>) {
        leb128::write::unsigned(out, *self).expect("a Vec accepts every write");
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        leb128::read::unsigned(input).map_err(|error| match error {
            leb128::read::Error::IoError(_) => ENDS_EARLY,
            leb128::read::Error::Overflow => TOO_LARGE,
        })
    }
}

impl Wire for u32 {
    fn encode(&self, out: &mut Vec<u8>) {
        u64::from(*self).encode(out);
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        u64::decode(input)?.try_into().map_err(|_| TOO_LARGE)
    }
}

fn encode_all<T: Wire>(items: &[T], out: &mut Vec<u8>) {
    (items.len() as u64).encode(out);
    items.iter().for_each(|item| item.encode(out));
}

impl<T: Wire> Wire for Vec<T> {
    fn encode(&self, out: &mut Vec<u8>) {
        encode_all(self, out);
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        (0..u32::decode(input)?).map(|_| T::decode(input)).collect()
    }
}

impl<I: Idx, T: Wire> Wire for IndexVec<I, T> {
    fn encode(&self, out: &mut Vec<u8>) {
        self.raw.encode(out);
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        Vec::decode(input).map(IndexVec::from_vec)
    }
}

impl<T: Wire> Wire for Option<T> {
    fn encode(&self, out: &mut Vec<u8>) {
        encode_all(self.as_slice(), out);
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        match u8::decode(input)? {
            0 => Ok(None),
            1 => T::decode(input).map(Some),
            _ => Err(Malformed("an optional item is marked neither 0 nor 1")),
        }
    }
}

impl Wire for String {
    fn encode(&self, out: &mut Vec<u8>) {
        encode_all(self.as_bytes(), out);
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        String::from_utf8(Vec::decode(input)?).map_err(|_| Malformed("a name is not UTF-8"))
    }
}

impl Wire for Signature {
    fn encode(&self, out: &mut Vec<u8>) {
        self.params.encode(out);
        self.results.encode(out);
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        Ok(Self { params: Wire::decode(input)?, results: Wire::decode(input)? })
    }
}

impl Wire for Scalar {
    fn encode(&self, out: &mut Vec<u8>) {
        out.push(*self as u8);
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        Scalar::ALL.get(usize::from(u8::decode(input)?)).copied().ok_or(Malformed("unknown type"))
    }
}

impl Wire for Unit {
    fn encode(&self, out: &mut Vec<u8>) {
        Type::Str(*self).encode(out);
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        let Type::Str(unit) = Type::decode(input)? else { return Err(Malformed("not a string")) };
        Ok(unit)
    }
}

impl Wire for Type {
    fn encode(&self, out: &mut Vec<u8>) {
        fn tagged(tag: u8, payload: impl Wire, out: &mut Vec<u8>) {
            out.push(tag);
            payload.encode(out);
        }
        match *self {
            Type::Scalar(scalar) => scalar.encode(out),
            Type::Str(Unit::Byte) => out.push(0x10),
            Type::Str(Unit::Wide) => out.push(0x11),
            Type::Any => out.push(0x12),
            Type::Object(class) => tagged(0x13, class, out),
            Type::Array(members) => tagged(0x14, members, out),
            Type::Function(signature) => tagged(0x15, signature, out),
            Type::Pointer(members) => tagged(0x16, members, out),
            Type::Borrow(members) => tagged(0x17, members, out),
        }
    }

    fn decode(input: &mut &[u8]) -> Decoded<Self> {
        Ok(match u8::decode(input)? {
            0x10 => Type::Str(Unit::Byte),
            0x11 => Type::Str(Unit::Wide),
            0x12 => Type::Any,
            0x13 => Type::Object(Wire::decode(input)?),
            0x14 => Type::Array(Wire::decode(input)?),
            0x15 => Type::Function(Wire::decode(input)?),
            0x16 => Type::Pointer(Wire::decode(input)?),
            0x17 => Type::Borrow(Wire::decode(input)?),
            tag => Type::Scalar(Scalar::decode(&mut &[tag][..])?),
        })
    }
}

/// Writes a constant's bits so that the common ones are short: small signed integers by zigzag,
/// and round floats, whose low bytes are zero, byte-reversed. The opcode carries the type.
pub(crate) fn encode_value(value: Value, out: &mut Vec<u8>) {
    let number = match value.ty() {
        Scalar::F32 => value.get::<u32>().swap_bytes().into(),
        Scalar::F64 => value.bits().swap_bytes(),
        _ => {
            let signed: i64 = value.convert(Scalar::I64).get();
            ((signed << 1) ^ (signed >> 63)) as u64
        }
    };
    number.encode(out);
}

pub(crate) fn decode_value(ty: Scalar, input: &mut &[u8]) -> Decoded<Value> {
    match ty {
        Scalar::F32 => Ok(Value::from_bits(ty, u32::decode(input)?.swap_bytes().into())),
        Scalar::F64 => Ok(Value::from_bits(ty, u64::decode(input)?.swap_bytes())),
        _ => {
            let zigzag = u64::decode(input)?;
            let wide = Value::from((zigzag >> 1) as i64 ^ -((zigzag & 1) as i64));
            let value = wide.convert(ty);
            if value.convert(Scalar::I64) == wide { Ok(value) } else { Err(TOO_LARGE) }
        }
    }
}

macro_rules! wire_id {
    ($name:ident) => {
        impl $crate::wire::Wire for $name {
            fn encode(&self, out: &mut Vec<u8>) {
                self.raw().encode(out);
            }

            fn decode(input: &mut &[u8]) -> $crate::wire::Decoded<Self> {
                u32::decode(input).map(Self::from_raw)
            }
        }
    };
}

/// Declares structs that are written as their fields in order.
macro_rules! wire_struct {
    ($($(#[$meta:meta])* pub struct $name:ident {
        $($(#[$field_meta:meta])* pub $field:ident: $ty:ty,)*
    })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $name { $($(#[$field_meta])* pub $field: $ty,)* }

        impl $crate::wire::Wire for $name {
            fn encode(&self, out: &mut Vec<u8>) {
                $(self.$field.encode(out);)*
            }

            fn decode(input: &mut &[u8]) -> $crate::wire::Decoded<Self> {
                Ok(Self { $($field: $crate::wire::Wire::decode(input)?,)* })
            }
        }
    )*};
}

/// Declares enums that are written as one byte.
macro_rules! wire_enum {
    ($(pub enum $name:ident { $($(#[$meta:meta])* $variant:ident = $tag:literal,)* })*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($(#[$meta])* $variant = $tag,)* }

        impl $crate::wire::Wire for $name {
            fn encode(&self, out: &mut Vec<u8>) {
                out.push(*self as u8);
            }

            fn decode(input: &mut &[u8]) -> $crate::wire::Decoded<Self> {
                match u8::decode(input)? {
                    $($tag => Ok(Self::$variant),)*
                    _ => Err($crate::wire::Malformed(concat!("unknown ", stringify!($name)))),
                }
            }
        }
    )*};
}

pub(crate) use {wire_enum, wire_id, wire_struct};
