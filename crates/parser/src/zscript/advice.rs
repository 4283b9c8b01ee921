//! Hints for what programmers bring from other languages.

use super::version::declared_version;
use crate::syntax::{Habits, Mistake};

#[rustfmt::skip]
pub const HABITS: Habits = &[
    ("print println printf puts cout System", "to print, write `Console.Printf(\"text\")`"),
    ("public", "members are public unless they are `private` or `protected`; leave the word out"),
    ("def fn func function", "a function starts with its result type, inside a class: `static void F() { }`"),
    ("local", "declare a variable with its type, or as `let x = value;`"),
    ("elif elseif", "write `else if`"),
    ("nil None nullptr", "write `null`"),
    ("this", "write `self`"),
    ("and", "logical and is written `&&`"),
    ("or", "logical or is written `||`"),
    ("not", "logical not is written `!`"),
    ("extends", "a parent class follows a colon: `class A : B`"),
    ("boolean", "the type is `bool`"),
    ("import include require", "write `#include \"file.zs\"`"),
    ("try catch throw", "there are no exceptions"),
    ("len strlen", "write `text.Length()` or `array.Size()`"),
];

pub(super) fn advise(m: Mistake) -> Option<&'static str> {
    let version = declared_version(m.before);
    let lacks_foreach = version.is_none() || m.is_at(":");
    let starts_declaration = m.line().split_whitespace().count() >= 2
        && !m.line().contains(['(', '=', '[', '.'])
        && !m.previous_word().is_empty();
    Some(match () {
        _ if m.is_at(";") && m.follows("}") => "no semicolon follows a class's closing brace",
        _ if m.is_at("::") || (m.is_at(">") && m.before.ends_with('-')) => {
            "members are reached with `.`"
        }
        _ if m.is_at(">>") => "before version 4.15.1, two closing brackets are written `> >`",
        _ if m.first_word().eq_ignore_ascii_case("foreach") && lacks_foreach => {
            "`foreach` needs `version \"4.10\"` or later, at the top of the root file"
        }
        _ if version.is_none() && ["play", "ui", "clearscope"].contains(&m.word()) => {
            "this word needs a `version` line at the top of the root file"
        }
        _ if m.previous_word() == "new" && !m.word().is_empty() => "write `new(\"ClassName\")`",
        _ if m.is_at("=") && m.wanted.is_none() && starts_declaration => {
            "a field takes no initial value; assign it in a function"
        }
        _ if m.wanted == Some("a declaration") && m.rest_of_line().contains('(') => {
            "functions and statements belong in a class: `class A { static void Main() { } }`"
        }
        _ => return None,
    })
}
