//! `States` blocks, whose words follow rules of their own.

use chumsky::prelude::*;

use super::actor::{dotted, returning, unnamed_method};
use super::expression::arguments;
use super::lexer;
use crate::Span;
use crate::ast::*;
use crate::syntax::{Grammar, Kind, Lexer, Rule};

/// The key of the method that a state runs, and of the type that it gives.
pub const STATE_CODE: &str = "#state";

const OPTIONS: [&str; 8] =
    ["bright", "fast", "slow", "nodelay", "ticadjust", "canraise", "offset", "light"];

pub(super) fn block<'a>(
    g: Grammar<'a>,
    expr: Rule<'a, Expr<'a>>,
    body: Rule<'a, Body<'a>>,
) -> Rule<'a, HostItem<'a>> {
    // The lexer has turned labels, sprites and frames into strings.
    let word = g.spanned(g.string()).map(|(text, span)| Word { text, span }).boxed();
    let class = choice((g.word("super"), g.any_word())).then_ignore(g.continuation("::"));
    let offset = g.just("+").ignore_then(g.stored(expr.clone()));
    let goto = (g.just("goto").ignore_then(class.or_not()).then(dotted(g)).then(offset.or_not()))
        .map(|((class, label), offset)| Flow::Goto { class, label, offset });
    let ends =
        [("stop", Flow::Stop), ("loop", Flow::Loop), ("wait", Flow::Wait), ("fail", Flow::Wait)];
    let flow = choice((goto, choice(ends.map(|(word, flow)| g.word(word).to(flow)))));

    let invocation = (g.name().then(g.between("(", arguments(g, expr.clone()), ")").or_not()))
        .map(|(name, arguments)| Invocation { name, arguments: arguments.unwrap_or_default() });
    let frames = (word.clone().then(word.clone()).then(expr).then(g.many(g.spanned(invocation))))
        .then(choice((g.just(";").to(None), body.map(Some))))
        .map(move |((((sprite, letters), duration), words), block)| {
            let (options, action) = options_and_action(g, words, block);
            StateLine::Frames(g.alloc(Frames { sprite, letters, duration, options, action }))
        });
    let line = choice((
        word.then_ignore(g.just(":")).map(StateLine::Label),
        g.spanned(flow).then_ignore(g.just(";")).map(|(flow, span)| StateLine::Flow(flow, span)),
        frames,
    ));
    let uses = g.between("(", g.commas(1, g.name()), ")").or_not();
    (g.just("states").then(uses).then(g.braced(line)))
        .map(|((keyword, uses), lines)| HostItem::States { keyword, uses, lines })
        .boxed()
}

/// Without a block, the last word is the action, unless it is an option.
fn options_and_action<'a>(
    g: Grammar<'a>,
    words: &[(Invocation<'a>, Span)],
    block: Option<Body<'a>>,
) -> (&'a [Invocation<'a>], Option<Action<'a>>) {
    let method = |body, span| unnamed_method(g, STATE_CODE, STATE_CODE, body, span);
    let (options, action) = match (block, words) {
        (Some(body @ Body::Block(_, span)), _) => {
            (words, Some(Action { code: method(body, span), call: None }))
        }
        (_, [options @ .., (call, span)]) if !OPTIONS.contains(&call.name.key) => {
            let callee = g.alloc(Expr { kind: ExprKind::Name(call.name), span: call.name.span });
            let kind = ExprKind::Call { callee, arguments: call.arguments };
            let body = returning(g, Expr { kind, span: *span });
            (options, Some(Action { code: method(body, *span), call: Some(*call) }))
        }
        _ => (words, None),
    };
    (g.slice(&options.iter().map(|&(option, _)| option).collect::<Vec<_>>()), action)
}

/// Scans a `States` block, whose words follow rules of their own, if the `{` here opens one.
pub(super) fn scan(lexer: &mut Lexer) -> bool {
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
        } else if !lexer::comment(lexer) {
            return lexer.peek().is_some();
        }
    }
}

fn raw_word(lexer: &mut Lexer) {
    if lexer.peek() == Some(b'"') {
        return lexer::string(lexer);
    }
    while lexer.peek().is_some_and(|byte| byte > b' ' && !b":;{}\"".contains(&byte))
        && !["//", "/*"].iter().any(|comment| lexer.rest().starts_with(comment))
    {
        lexer.next_char();
    }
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
