//! Hints for what programmers bring from other languages.

use crate::syntax::{Habits, Mistake, instead_of};

#[rustfmt::skip]
pub const HABITS: Habits = &[
    ("println printf puts cout System", "to print, write `print(value)`"),
    ("String", "text is a `char[]`"),
    ("boolean", "the type is `bool`"),
    ("double long", "the number types are `int` and `float`"),
    ("static", "there are no static members; leave the word out"),
    ("protected", "a member is `public` or `private`"),
    ("def fn func function", "a method is declared in a class: `public void f() { }`"),
    ("var let local auto", "declare a variable with its type: `int x = 1;`"),
    ("elif elseif", "write `else if`"),
    ("nil None nullptr", "write `null`"),
    ("self", "write `this`"),
    ("import require", "write `include(\"file.jf\");`"),
    ("switch", "there is no `switch`; write `if` and `else if`"),
];

pub(super) fn advise(m: Mistake) -> Option<&'static str> {
    let starts_type = ["int", "float", "char", "bool", "class"].contains(&m.word());
    let names_class = m.first_word().starts_with(char::is_uppercase)
        && instead_of(HABITS, m.first_word()).is_none();
    Some(match () {
        _ if m.is_at("&&") => "logical and is written `and`",
        _ if m.is_at("||") => "logical or is written `or`",
        _ if m.is_at("!") && !m.is_at("!=") => "logical not is written `not`",
        _ if m.is_at("//") || m.is_at("/*") => "a comment is written `(* like this *)`",
        _ if m.is_at("+") && m.before.ends_with('+') => "there is no `++`; write `+= 1`",
        _ if m.follows("--") => "there is no `--`; write `-= 1`",
        _ if m.is_at("_") => "a name starts with a letter",
        _ if starts_type && (m.follows("for (") || m.follows("for(")) => {
            "`for` cannot declare a variable; declare it before the loop"
        }
        _ if m.is_at("{") && m.wanted == Some("an expression") => {
            "an array is written between bars: `|1, 2, 3|`"
        }
        _ if names_class && (m.line().trim_end() == m.first_word()) && !m.word().is_empty() => {
            "a class's name is a type only after `class`: `class Dog d`"
        }
        _ => return None,
    })
}
