//! Reads DECORATE as far as ZScript needs it: each actor's name, its parent, what it replaces, and its
//! properties and flags. States are passed over. Whether any of it is right is not for us to judge.

use super::companions::{Lexeme, lexemes};
use crate::ast::*;
use crate::{Input, Parsed, Span};

/// All but the first are from DECORATE's old format.
const DECLARING_WORDS: [&str; 4] = ["actor", "pickup", "breakable", "projectile"];

/// Nothing ends a property, so one must know which of them take no value.
const WITHOUT_VALUES: &str = "monster projectile clearflags skip_super defaultalpha donthurtshooter leanroll \
    inventory.defmaxamount weapon.defaultkickback";

/// A file's includes, and its actors as classes.
pub fn parse_decorate<'a>(input: Input<'a>) -> Parsed<'a> {
    let (all, mut items) = (lexemes(input.text).collect::<Vec<_>>(), Vec::new());
    let mut words = &all[..];
    while let Some(word) = words.split_off_first() {
        if word.is("{") {
            block(&mut words);
        } else if word.is("#include") {
            let path = words.split_off_first().map(|&it| name(input, it));
            items.extend(path.map(|it| Item::Include(Include { path: it.text, span: it.span })));
        } else if DECLARING_WORDS.iter().any(|it| word.is(it)) {
            let heading = words
                .split_off(..words.iter().position(|it| it.is("{")).unwrap_or(words.len()))
                .unwrap_or_default();
            words.split_off_first();
            items.extend(
                class(input, *word, heading, block(&mut words))
                    .map(|it| Item::Class(input.arena.alloc(it))),
            );
        }
    }
    Parsed { items: input.arena.alloc_slice_copy(&items), ..Parsed::default() }
}

/// Takes what is left of a block, and its closing brace.
fn block<'w, 'a>(words: &mut &'w [Lexeme<'a>]) -> &'w [Lexeme<'a>] {
    let mut depth = 1;
    let end = words.iter().position(|word| {
        depth += i32::from(word.is("{")) - i32::from(word.is("}"));
        depth == 0
    });
    let inside = words.split_off(..end.unwrap_or(words.len())).unwrap_or_default();
    words.split_off_first();
    inside
}

fn name<'a>(input: Input<'a>, Lexeme { text, offset, .. }: Lexeme<'a>) -> Name<'a> {
    let span = Span { file: input.file, start: offset as u32, end: (offset + text.len()) as u32 };
    Name { text, key: input.arena.alloc_str(&text.to_ascii_lowercase()), span }
}

fn class<'a>(
    input: Input<'a>,
    keyword: Lexeme,
    heading: &[Lexeme<'a>],
    body: &[Lexeme<'a>],
) -> Option<Class<'a>> {
    let own = name(input, *heading.first()?);
    let after =
        |mark| heading.windows(2).find(|pair| pair[0].is(mark)).map(|pair| name(input, pair[1]));
    let (text, key) =
        if keyword.is("pickup") { ("Inventory", "inventory") } else { ("Actor", "actor") };
    let (settings, is_whole) =
        if keyword.is("actor") { settings(input, body) } else { (Vec::new(), false) };
    let defaults = HostItem::Defaults(own.span, input.arena.alloc_slice_copy(&settings));
    let remainder = (!is_whole)
        .then_some(HostItem::Irregular(own.span, "it has more than properties and flags"));
    let members: Vec<_> = [defaults]
        .into_iter()
        .chain(remainder)
        .map(|it| Item::Host(input.arena.alloc(it)))
        .collect();
    Some(Class {
        base: Some(Type::named(after(":").unwrap_or(Name { text, key, ..own }))),
        attributes: input
            .arena
            .alloc_slice_copy(after("replaces").map(Attribute::Replaces).as_slice()),
        ..Class::new(own, ClassKind::Class, input.arena.alloc_slice_copy(&members))
    })
}

/// Those up to the first thing that is neither a property nor a flag, and whether there is none such.
fn settings<'a>(input: Input<'a>, mut words: &[Lexeme<'a>]) -> (Vec<Setting<'a>>, bool) {
    let mut settings = Vec::new();
    while let Some(&word) = words.split_off_first() {
        let is_other = ["states", "var", "const", "enum", "action", "+", "-", ";"]
            .into_iter()
            .any(|it| word.is(it));
        if is_other || words.first().is_some_and(|it| it.is("(")) {
            return (settings, false);
        }
        let (text, value) = match word.text.split_at_checked(1) {
            Some((sign @ ("+" | "-"), flag)) => (flag, SettingValue::Flag(sign == "+")),
            _ if WITHOUT_VALUES.split(' ').any(|it| word.is(it)) => {
                (word.text, SettingValue::Constants(&[]))
            }
            _ => {
                let mut values = Vec::new();
                while let Some(&value) = words.split_off_first() {
                    values.push(literal(input, value));
                    let Some((_, rest)) = words.split_first().filter(|(mark, _)| mark.is(","))
                    else {
                        break;
                    };
                    words = rest;
                }
                (word.text, SettingValue::Constants(input.arena.alloc_slice_copy(&values)))
            }
        };
        let path: Vec<_> =
            text.split('.').map(|text| name(input, Lexeme { text, ..word })).collect();
        settings.push(Setting { path: input.arena.alloc_slice_copy(&path), value });
    }
    (settings, true)
}

/// A word that is no number is text, with quotes or without.
fn literal<'a>(input: Input<'a>, word: Lexeme<'a>) -> Expr<'a> {
    let integer = word
        .text
        .strip_prefix("0x")
        .map_or(word.text.parse().ok(), |digits| i64::from_str_radix(digits, 16).ok());
    let number =
        integer.map(|it| Literal::Integer(it as _)).or(word.text.parse().ok().map(Literal::Float));
    let literal = number.filter(|_| !word.is_quoted).unwrap_or(Literal::Text(word.text.as_bytes()));
    Expr { kind: ExprKind::Literal(literal), span: name(input, word).span }
}
