//! The members that only the engine gives a meaning to: `Default`, `States`, properties and flags.

use chumsky::prelude::*;

use super::lexer;
use crate::ast::{Body, Expr, Literal};
use crate::syntax::{Grammar, Kind, Lexer, Rule};

pub(super) fn member<'a>(
    g: Grammar<'a>,
    expr: Rule<'a, Expr<'a>>,
    arguments: Rule<'a, &'a [Expr<'a>]>,
    body: Rule<'a, Body<'a>>,
) -> Rule<'a, ()> {
    let end = g.just(";");
    let dotted = g.any_word().separated_by(g.just(".")).at_least(1).boxed();

    let property = g.word("property").then(g.name()).then(g.just(":")).then(g.commas(1, g.name()));
    let flag_field = g.name().then(g.just(",")).then(g.token(Kind::NUMBER));
    let flag = g
        .just("flagdef")
        .then(g.just("internal").or_not())
        .then(g.name())
        .then(g.just(":"))
        .then(flag_field);

    let setting = choice((
        g.just("+").or(g.just("-")).then(dotted.clone()).ignored(),
        dotted.clone().then(g.commas(0, expr.clone())).then(end.clone()).ignored(),
        end.clone().ignored(),
    ));

    // The lexer has turned labels, sprites and frames into strings.
    let raw = g.token(Kind::TEXT);
    let target = choice((g.just("super").ignored(), dotted.clone()))
        .then(g.just("::").then(dotted).or_not());
    let flow = choice((
        g.just("goto").then(target).then(g.just("+").then(expr.clone()).or_not()).ignored(),
        choice(["stop", "loop", "wait", "fail"].map(|word| g.word(word))).ignored(),
    ));
    let option_or_action = g.name().then(g.between("(", arguments, ")").or_not());
    let frame = (raw.clone().then(raw.clone()).then(expr).then(option_or_action.repeated()))
        .then(choice((end.clone().ignored(), body.ignored())));
    let state = choice((
        raw.then(g.just(":")).ignored(),
        flow.then(end.clone()).ignored(),
        frame.ignored(),
    ));
    let uses = g.between("(", g.commas(1, g.name()), ")").or_not();

    choice((
        property.then(end.clone()).ignored(),
        flag.then(end).ignored(),
        g.word("default").then(g.braced(setting)).ignored(),
        g.just("states").then(uses).then(g.braced(state)).ignored(),
    ))
    .boxed()
}

/// Scans a `States` block, whose words follow rules of their own, if the `{` here opens one.
pub(super) fn scan_states(lexer: &mut Lexer) -> bool {
    let mut previous = lexer.previous().take(16).peekable();
    if previous.next_if_eq(&")").is_some() {
        previous.find(|&text| text == "(");
    }
    let opens_states = previous.next().is_some_and(|word| word.eq_ignore_ascii_case("states"));
    drop(previous);
    if !opens_states {
        return false;
    }
    lexer.eat("{");
    lexer.push_as("{");
    while skip_trivia(lexer) && lexer.peek() != Some(b'}') {
        let word = lexer
            .rest()
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '.')
            .next()
            .unwrap_or_default();
        let after = lexer.rest()[word.len()..].trim_start();
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        let is_flow = is("goto")
            || (after.starts_with(';') && ["stop", "loop", "wait", "fail"].into_iter().any(is));
        if !is_flow {
            raw_word(lexer);
            if skip_trivia(lexer) && lexer.eat(":") {
                lexer.push_as(":");
                continue;
            }
            raw_word(lexer);
        }
        if !rest_of_state(lexer) {
            break;
        }
    }
    true
}

/// Moves to the start of the next token; false if there is none.
fn skip_trivia(lexer: &mut Lexer) -> bool {
    loop {
        lexer.skip_while(|byte| byte <= b' ');
        lexer.begin();
        if lexer.rest().starts_with("#region") || lexer.rest().starts_with("#endregion") {
            lexer.step();
        } else if !lexer.c_comment() {
            return lexer.peek().is_some();
        }
    }
}

fn raw_word(lexer: &mut Lexer) {
    if lexer.peek() == Some(b'"') {
        return lexer::string(lexer);
    }
    lexer.skip_while(|byte| byte > b' ' && !b":;{}\"".contains(&byte));
    if !lexer.lexeme().is_empty() {
        lexer.push(Kind::TEXT, Literal::Text(lexer.lexeme().as_bytes()));
    }
}

/// Scans ordinary tokens up to a state's `;` or the end of its action block; false at the end.
fn rest_of_state(lexer: &mut Lexer) -> bool {
    let mut depth = 0;
    while skip_trivia(lexer) {
        let next = lexer.peek();
        match next {
            Some(b'}') if depth == 0 => return true,
            Some(b'}') => depth -= 1,
            Some(b'{') => depth += 1,
            _ => {}
        }
        // A brace is pushed here, since `step` could take it for a block of states in its turn.
        if lexer.eat("{") {
            lexer.push_as("{");
        } else if !lexer.step() {
            break;
        }
        if depth == 0 && matches!(next, Some(b';' | b'}')) {
            return true;
        }
    }
    false
}
