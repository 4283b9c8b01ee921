//! Hints for what programmers bring from other languages.

use super::version::declared_version;
use crate::syntax::{Construct, Habits, Mistake};

#[rustfmt::skip]
pub const HABITS: &Habits = &Habits {
    words: &[
        ("print println printf puts cout System", "to print, write `Console.Printf(\"text\")`"),
        ("public", "members are public unless they are `private` or `protected`; leave the word out"),
        ("def fn func function", "a function starts with its result type, inside a class: `static void F() { }`"),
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
        ("var auto local", "declare a variable with its type, or as `let x = value;`"),
        ("char short long unsigned", "the integer types are `int` and `uint`, with `int8` to `uint16` for fields"),
        ("List ArrayList vector", "a list is an `Array<T>`"),
        ("HashMap dict", "a map is a `Map<K, V>`"),
        ("Math", "the functions, such as `sqrt`, need no prefix"),
        ("pow", "write `a ** b`"),
        ("str tostring", "to make text of a value, write `\"\" .. value`"),
        ("then end", "a block is written in braces"),
    ],
    members: &[
        ("length len size count", "write `array.Size()`, `text.Length()` or `map.CountUsed()`"),
        ("add push_back", "an array grows by `Push`"),
        ("substring substr", "write `Mid`"),
        ("contains", "write `array.Find(x) < array.Size()`, `text.IndexOf(x) >= 0` or `map.CheckKey(x)`"),
    ],
    symbols: &[
        ("-> ::", "members are reached with `.`"),
        ("~= <>", "inequality is written `!=`"),
        ("===", "equality is written `==`"),
        (":=", "declare a variable as `let x = value;`"),
    ],
    constructs: &[
        (Construct::Comment, "a comment starts with `//`"),
        (Construct::Cast, "a cast is written as a call: `int(x)`"),
        (Construct::ForEach, "write `foreach (x : values)`"),
        (Construct::List, "a list of values goes in braces, and only in a declaration: `int a[] = {1, 2};`"),
        (Construct::BareCondition, "the condition goes in parentheses"),
    ],
};

pub(super) fn advise(m: Mistake) -> Option<&'static str> {
    let version = declared_version(m.before);
    let lacks_foreach = version.is_none() || m.is_at(":");
    let starts_declaration = m.line().split_whitespace().count() >= 2
        && !m.line().contains(['(', '=', '[', '.'])
        && !m.previous_word().is_empty();
    Some(match () {
        _ if m.is_at(";") && m.follows("}") => "no semicolon follows a class's closing brace",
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
        _ if m.is_at("<") && m.follows("#include") => "there are no system headers",
        _ if m.is_at("(")
            && m.wanted.is_none()
            && m.statement().trim_end() == m.previous_word() =>
        {
            "a function needs a result type, such as `void`; there are no constructors"
        }
        _ => return None,
    })
}
