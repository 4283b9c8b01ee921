//! Lets any type that has serde's traits cross.

use ciborium::Value as Tree;
use pentad_compiler::ValueType;
use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, IntoDeserializer, Visitor};
use serde::{Deserializer, Serialize};

use super::convert::{convert, elements, misfit, named};
use crate::{ConversionError, FromValue, IntoValue, Value};

/// Copies a value to or from a script, through its `Serialize` and `Deserialize`. It needs the
/// feature `serde`.
///
/// A struct crosses as a struct or a table, and an enum as the name of its variant, or as a map from
/// that name to its content. In the signature of a host function, it stands for the script's struct
/// that has the name of `T`.
///
/// ```
/// use pentad::{Engine, Language, Limits, OwnedHost, Runtime, Serde};
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Item { name: String, weight: f64 }
///
/// let source = "Struct Item\nField name:String,weight:Double\nEnd
///     Function Doubled:Item( item:Item )\nitem.weight*=2\nReturn item\nEnd";
/// let script = Engine::new().compile(Language::Monkey2, source)?;
/// let mut vm = script.start_owned(OwnedHost::default(), Limits::default())?;
///
/// let doubled = vm.function::<Serde<Item>, Serde<Item>>("Doubled")?;
/// let Serde(item) = doubled.call(&mut vm, Serde(Item { name: "axe".into(), weight: 1.5 }))?;
/// assert_eq!((&*item.name, item.weight), ("axe", 3.0));
/// # Ok::<(), pentad::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Serde<T>(pub T);

convert! {
    into [T: Serialize] Serde<T> = named::<T>(), |it| {
        // Unlike JSON's tree, CBOR's keeps infinities and NaN.
        Tree::serialized(&it.0).map_err(ConversionError::new).and_then(from_tree)
    };
}

convert! {
    from [T: DeserializeOwned] Serde<T> = named::<T>(),
        |value| T::deserialize(Reader(value)).map(Self).map_err(|it| it.0);
}

fn from_tree(tree: Tree) -> Result<Value, ConversionError> {
    Ok(match tree {
        Tree::Null => Value::Nothing,
        Tree::Bool(it) => Value::Bool(it),
        Tree::Integer(it) => i128::from(it).into_value()?,
        Tree::Float(it) => Value::Float(it),
        Tree::Text(it) => Value::Text(it),
        Tree::Bytes(it) => it.into_value()?,
        Tree::Array(all) => {
            let element = |(index, it)| from_tree(it).map_err(|error| error.at_index(index));
            Value::List(all.into_iter().enumerate().map(element).collect::<Result<_, _>>()?)
        }
        Tree::Map(all) => {
            let entry = |(key, it)| match from_tree(key)? {
                Value::Text(key) => {
                    from_tree(it).map_err(|error| error.at_key(&key)).map(|it| (key, it))
                }
                other => misfit("text as a key", other),
            };
            Value::Map(all.into_iter().map(entry).collect::<Result<_, _>>()?)
        }
        _ => return Err(ConversionError::new("an integer takes more than 64 bits")),
    })
}

#[derive(Debug, thiserror::Error)]
#[error(transparent)]
struct Unreadable(#[from] ConversionError);

impl de::Error for Unreadable {
    fn custom<T: std::fmt::Display>(problem: T) -> Self {
        Self(ConversionError::new(problem))
    }
}

struct Reader(Value);

impl IntoDeserializer<'_, Unreadable> for Reader {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

fn map_reader<'de>(
    entries: impl IntoIterator<Item = (String, Value)>,
) -> MapDeserializer<'de, impl Iterator<Item = (String, Reader)>, Unreadable> {
    MapDeserializer::new(entries.into_iter().map(|(key, it)| (key, Reader(it))))
}

impl<'de> Deserializer<'de> for Reader {
    type Error = Unreadable;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Unreadable> {
        match self.0 {
            Value::Nothing => visitor.visit_unit(),
            Value::Bool(it) => visitor.visit_bool(it),
            Value::Int(it) => visitor.visit_i64(it),
            Value::UInt(it) => visitor.visit_u64(it),
            Value::Float(it) => visitor.visit_f64(it),
            Value::Text(it) => visitor.visit_string(it),
            Value::List(all) => {
                SeqDeserializer::new(all.into_iter().map(Reader)).deserialize_any(visitor)
            }
            Value::Map(all) => map_reader(all).deserialize_any(visitor),
            other => Ok(misfit("plain data", other)?),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Unreadable> {
        visitor.visit_bool(bool::from_value(self.0)?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Unreadable> {
        if self.0 == Value::Nothing { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Unreadable> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        count: usize,
        visitor: V,
    ) -> Result<V::Value, Unreadable> {
        Self(Value::List(elements(self.0, Some(count))?)).deserialize_any(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Unreadable> {
        Self(Value::Map(FromValue::from_value(self.0)?)).deserialize_any(visitor)
    }

    /// A language that ignores letter case may spell a field otherwise.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Unreadable> {
        let Value::Map(all) = self.0 else { return self.deserialize_map(visitor) };
        let respelt = |(key, it): (String, Value)| {
            let known = fields.iter().find(|field| field.eq_ignore_ascii_case(&key));
            (known.filter(|_| !fields.contains(&&*key)).map_or(key, |&field| field.into()), it)
        };
        map_reader(all.into_iter().map(respelt)).deserialize_any(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Unreadable> {
        match self.0 {
            Value::Text(variant) => visitor.visit_enum(variant.into_deserializer()),
            Value::Map(all) if all.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(map_reader(all)))
            }
            other => Ok(misfit("a variant's name, or a map from it to its content", other)?),
        }
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple_struct identifier ignored_any
    }
}
