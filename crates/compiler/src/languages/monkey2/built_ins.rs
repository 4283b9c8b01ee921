//! The library's functions that no signature could describe, or whose code depends on the program.

use pentad_bytecode::Unit;
use pentad_parser::monkey2::Symbols;
use pentad_parser::{Code, Diagnostic};

use super::{BOOL, Monkey2, STRING, arrays, text};
use crate::check::{Argument, Checker, Entity};
use crate::ir::{Build, Expr, FunctionId, Ty};

impl Monkey2 {
    pub(super) fn built_in<'a>(
        &self,
        c: &mut Checker<'a>,
        function: FunctionId,
        receiver: Option<Entity<'a>>,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        let mut values = c.plain_values(arguments);
        let receiver = receiver.map(|receiver| c.value_of(receiver, c.span()));
        match (c.ast(function).name.key, receiver) {
            _ if values.iter().any(Expr::is_error) => c.poison(),
            ("DebugAssert", _) if !Symbols(&c.sources().symbols).holds("__DEBUG__") => {
                assert(c, values);
                c.nothing()
            }
            ("Assert" | "DebugAssert", _) => assert(c, values),
            ("#SizeOf", _) => c.constant(values[0].ty.scalar().map_or(0, |it| it.size() as i32)),
            ("#AssetNames", _) => asset_names(c),
            ("#AssetBytes", _) => asset_bytes(c, values.remove(0)),
            ("#Join", _) => self.join_links(c, values.remove(0)),
            ("#Links", _) => self.links_of(c, values.remove(0)),
            ("GetSize", Some(array)) if values.len() == 1 => {
                arrays::size(c, array, values.remove(0))
            }
            ("CopyTo", Some(array)) if values.len() == 4 => arrays::copy(c, array, values),
            (key, _) => c.fail(Diagnostic::new(
                Code::Arguments,
                c.span(),
                format!("`{key}` cannot take {}", c.show_list(values.iter().map(|it| it.ty))),
            )),
        }
    }
}

/// Each is followed by a line feed.
fn asset_names(c: &mut Checker) -> Expr {
    let names: String = c.sources().assets.iter().flat_map(|it| [&*it.name, "\n"]).collect();
    c.data(STRING, names.encode_utf16().flat_map(u16::to_le_bytes).collect())
}

/// `position` is among the names, and must be repeatable.
fn asset_bytes(c: &mut Checker, position: Expr) -> Expr {
    const BYTES: Ty = Ty::Str(Unit::Byte);
    let assets = c.sources().assets.clone();
    let cases: Vec<_> =
        (0..).zip(assets.iter().map(|it| c.data(BYTES, it.bytes.clone()))).collect();
    c.search(&position, &cases, &|_, bytes| bytes.clone(), &c.zero(BYTES))
}

/// The message is evaluated only if the condition is false.
fn assert(c: &mut Checker, values: Vec<Expr>) -> Expr {
    let mut values = values.into_iter();
    let (Some(condition), message, None) = (values.next(), values.next(), values.next()) else {
        return c.fail(Diagnostic::new(
            Code::Arguments,
            c.span(),
            "this takes a condition, and perhaps a message",
        ));
    };
    let message = message.unwrap_or_else(|| text(c, "Assert failed"));
    let (condition, message) = (c.coerce(condition, BOOL), c.coerce(message, STRING));
    let failure = c.call_helper("#Fail", [message]);
    c.choose(condition, c.nothing(), failure)
}
