//! Declarations. One line may stand for several items.

use chumsky::prelude::*;

use super::expression::{TYPE_KEYWORDS, Types, constraint, expression, identifier};
use super::statement::{end, is_idle, line_end, lines, variable, variables};
use crate::ast::*;
use crate::syntax::{Grammar, Kind, Rule};
use crate::{Privilege, Span};

type Items<'a> = Rule<'a, &'a [Item<'a>]>;

/// The rules that declarations are made of.
#[derive(Clone)]
struct Parts<'a> {
    g: Grammar<'a>,
    types: Types<'a>,
    expr: Rule<'a, Expr<'a>>,
    variable: Rule<'a, Variable<'a>>,
    /// A line end, then statements.
    block: Rule<'a, Body<'a>>,
}

/// Whether functions have their bodies where they are declared.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bodies {
    Written,
    /// In an interface: only after `Default`.
    Optional,
    /// After `Extern`.
    Elsewhere,
}

pub(super) fn file(g: Grammar<'_>) -> Items<'_> {
    let (parts, statement) = Parts::new(g);
    if let Some(standalone) = g.standalone_expression(&parts.expr) {
        // The expression holds its lambdas' blocks only weakly, so the rule must keep them.
        return standalone.then_ignore(parts.block.repeated().exactly(0)).boxed();
    }
    let path = identifier(g)
        .separated_by(g.continuation("."))
        .at_least(1)
        .collect::<Vec<_>>()
        .map(move |path| g.slice(&path));
    let reach = choice((
        g.continuation("..").to(Reach::Tree),
        g.continuation(".").then(g.just("*")).to(Reach::Children),
        empty().to(Reach::Itself),
    ));
    let reflect = g
        .spanned(g.none_of(&["\n"]).repeated())
        .map(|((), span)| Item::Unsupported("reflection", span));
    let one = move |item| g.slice(&[item]);
    let namespace = g.just("namespace").ignore_then(path.clone()).map(Item::Namespace);
    let header = choice((
        g.just("using").ignore_then(path).then(reach).map(|(path, reach)| Item::Using(path, reach)),
        g.just("#").ignore_then(reflect),
    ));
    if g.is_repl() {
        let value = g.effect(parts.expr.clone()).then_ignore(line_end(g));
        let line = choice((header.map(one), parts.declaration(Bodies::Written)));
        return g.repl_input(
            choice((statement.filter(|it| !is_idle(it)), value)),
            line.then_ignore(line_end(g)),
        );
    }
    let header = choice((namespace, header)).map(one).boxed();

    let external =
        choice((header.clone(), parts.declaration(Bodies::Elsewhere))).then_ignore(line_end(g));
    let extern_ = (g
        .just("extern")
        .then_ignore(g.continuation("private").or(g.continuation("public")).or_not()))
    .then_ignore(g.just("\n").then(external.repeated()))
    .map(move |span| g.slice(&[Item::Unsupported("`Extern`", span)]));
    let line = choice((header, parts.declaration(Bodies::Written))).then_ignore(line_end(g));
    parts.sections(choice((line, extern_)).boxed()).then_ignore(g.end()).boxed()
}

impl<'a> Parts<'a> {
    /// Expressions and statements contain each other, through lambdas. Also gives one line's rule.
    fn new(g: Grammar<'a>) -> (Self, Rule<'a, Stmt<'a>>) {
        let types = Types::new(g);
        let with = |expr: Rule<'a, Expr<'a>>, statements: Rule<'a, &'a [Stmt<'a>]>| {
            let block = g
                .just("\n")
                .ignore_then(g.spanned(statements))
                .map(|(lines, span)| Body::Block(lines, span));
            Self {
                g,
                variable: variable(g, &types, expr.clone()),
                types: types.clone(),
                expr,
                block: block.boxed(),
            }
        };
        let mut inner = None;
        let statements = recursive(|statements| {
            let mut target = None;
            let expr = recursive(|expr| {
                let lambda = with(expr.clone().boxed(), statements.boxed()).lambda();
                let (whole, postfix) = expression(g, &types, expr.boxed(), lambda);
                target = Some(postfix);
                whole
            });
            let target = target.expect("`recursive` calls its argument");
            let (lines, line) = lines(g, &types, expr.clone().boxed(), target);
            inner = Some((expr.boxed(), line));
            lines
        });
        let (expr, line) = inner.expect("`recursive` calls its argument");
        (with(expr, statements.boxed()), line)
    }

    /// Lines of declarations, among which `Private` and its kin govern what follows.
    fn sections(&self, line: Items<'a>) -> Items<'a> {
        let g = self.g;
        let words = [
            ("public", Modifiers::NONE),
            ("internal", Modifiers::NONE),
            ("private", Modifier::Private.into()),
            ("protected", Modifier::Protected.into()),
        ];
        let heading = g
            .one_of(&words)
            .then_ignore(g.continuation("internal").or_not())
            .then_ignore(g.line_ends());
        // Only reflection could read it.
        let metadata = g.continuation("[").then(g.none_of(&["]"]).repeated()).then(g.just("]"));
        let line =
            metadata.then(g.line_ends()).or_not().ignore_then(line.labelled("a declaration"));
        let headings = words.map(|(word, _)| word);
        let skip =
            g.skip_indented(&["setter", "getter"], &["end"], &[&headings[..], &["\n"]].concat());
        let section = g.flattened(g.recovering_by(line, skip));
        let restricted = heading.then(section.clone()).map(move |(heading, items)| {
            g.slice(&items.iter().map(|&item| restrict(g, item, heading.kind)).collect::<Vec<_>>())
        });
        section
            .then(g.flattened(g.many(restricted)))
            .map(move |(first, rest)| g.slice(&[first, rest].concat()))
            .boxed()
    }

    fn generics(&self) -> Rule<'a, &'a [Name<'a>]> {
        let g = self.g;
        g.commas(1, g.name())
            .delimited_by(g.continuation("<"), g.just(">"))
            .or_not()
            .map(Option::unwrap_or_default)
            .boxed()
    }

    /// `="symbol"` after the header of something external, or of one of the library's natives.
    fn symbol(&self) -> Rule<'a, Option<&'a str>> {
        self.g.continuation("=").ignore_then(self.g.string()).or_not().boxed()
    }

    /// An optional result type, and the parameters. With a result they are first read as its suffix,
    /// unless one has a default.
    fn signature(&self) -> Rule<'a, (&'a [Type<'a>], &'a [Variable<'a>])> {
        let g = self.g;
        let unnamed = self
            .types
            .whole
            .clone()
            .map(|ty| Variable::new(Name { text: "", key: "", span: ty.span }, ty));
        let params = g.between("(", g.commas(0, choice((self.variable.clone(), unnamed))), ")");
        let with_result =
            (g.just(":").ignore_then(self.types.whole.clone()).then(params.clone().or_not()))
                .try_map(move |(ty, params), span| match (ty.kind, params) {
                    (_, Some(params)) => Ok((g.slice(&[ty]), params)),
                    (TypeKind::Function { params, results }, None) => Ok((results, params)),
                    _ => Err(g.mismatch_after(span, "a parameter list")),
                });
        choice((with_result, params.map(|params| (&[][..], params)))).boxed()
    }

    fn lambda(&self) -> Rule<'a, Function<'a>> {
        let g = self.g;
        g.spanned(
            g.keyword_name(&["lambda"])
                .then(self.signature())
                .then(self.block.clone())
                .then_ignore(end(g, "lambda")),
        )
        .map(|(((name, (results, params)), body), span)| {
            function(name, Role::Static, results, params, body, span)
        })
        .boxed()
    }

    fn flags(&self) -> Rule<'a, Modifiers> {
        let words = [
            ("virtual", Modifier::Virtual),
            ("abstract", Modifier::Abstract),
            ("override", Modifier::Override),
            ("final", Modifier::Final),
            ("extension", Modifier::Extension),
        ];
        let flag = choice((
            self.g.one_of(&words).map(|word| word.kind.into()),
            self.g.continuation("inline").to(Modifiers::NONE),
        ));
        empty().to(Modifiers::NONE).foldl(flag.repeated(), |all, flag| all | flag).boxed()
    }

    /// A function's name, signature, flags and constraint, as a function without a body.
    fn header(&self, name: Rule<'a, (Name<'a>, Role)>) -> Rule<'a, Function<'a>> {
        let header = name.then(self.generics()).then(self.signature()).then(self.flags());
        self.g
            .spanned(header.then(constraint(self.g, &self.types).or_not()))
            .map(
                |(
                    (((((name, role), generics), (results, params)), modifiers), condition),
                    span,
                )| Function {
                    modifiers,
                    generics: Generics { params: generics, condition },
                    ..function(name, role, results, params, Body::Missing, span)
                },
            )
            .boxed()
    }

    fn function(
        &self,
        keyword: &'static str,
        name: Rule<'a, (Name<'a>, Role)>,
        bodies: Bodies,
    ) -> Rule<'a, Function<'a>> {
        let g = self.g;
        let header = g.just(keyword).ignore_then(self.header(name));
        // To the original, an operator is a method.
        let body = (self.block.clone().then_ignore(end(g, keyword)))
            .then_ignore(g.continuation("method").filter(move |_| keyword == "operator").or_not());
        let with_body = move |(header, body)| Function { body, ..header };
        match bodies {
            Bodies::Elsewhere => header.then_ignore(self.symbol()).boxed(),
            Bodies::Optional => (header.then(default(g).ignore_then(body).or_not()))
                .map(|(header, body)| match body {
                    Some(body) => Function { body, ..header },
                    None => Function { modifiers: header.modifiers | Modifier::Abstract, ..header },
                })
                .boxed(),
            Bodies::Written => {
                let abstract_ =
                    header.clone().filter(|header| header.modifiers.has(Modifier::Abstract));
                let native = g
                    .continuation("=")
                    .ignore_then(g.string())
                    .map(Body::Native)
                    .filter(move |_| g.input.privilege == Privilege::Library);
                choice((abstract_, header.then(choice((body, native))).map(with_body))).boxed()
            }
        }
    }

    fn operator_name(&self) -> Rule<'a, Name<'a>> {
        let g = self.g;
        #[rustfmt::skip]
        let whole = ["+", "-", "*", "/", "&", "|", "~", "=", "<>", "<", ">", "<=", ">=", "<=>", "+=", "-=", "*=", "/=", "&=", "|=", "~=", "to"];
        let assignable = choice((
            g.one_of(&[
                ("mod", ["mod", "mod="]),
                ("shl", ["shl", "shl="]),
                ("shr", ["shr", "shr="]),
            ])
            .map(|word| word.kind),
            g.just("[").then(g.just("]")).to(["[]", "[]="]),
        ));
        let key = choice((
            g.one_of(&whole.map(|symbol| (symbol, symbol))).map(|symbol| symbol.kind),
            assignable
                .then(g.continuation("=").or_not())
                .map(|(keys, equals)| keys[usize::from(equals.is_some())]),
        ));
        g.spanned(key)
            .map(move |(key, span)| Name { text: &g.input.text[span.range()], key, span })
            .labelled("an operator")
            .boxed()
    }

    /// A getter, a setter or both, which share their name and flags.
    fn property(&self, bodies: Bodies) -> Items<'a> {
        let g = self.g;
        let header = g
            .just("property")
            .ignore_then(self.header(identifier(g).map(|name| (name, Role::Method)).boxed()));
        let second = choice((g.just("setter"), g.continuation("getter")));
        let setter = g.spanned(
            second
                .ignore_then(self.signature())
                .then_ignore(self.flags())
                .then_ignore(default(g).or_not()),
        );
        let bare_setter = self.symbol().ignore_then(
            g.just("\n").ignore_then(setter.clone()).then_ignore(self.symbol()).or_not(),
        );
        let bare =
            bare_setter.map(|setter| (Body::Missing, setter.map(|setter| (setter, Body::Missing))));
        let written = self
            .block
            .clone()
            .then(setter.then(self.block.clone()).or_not())
            .then_ignore(end(g, "property"));
        let property = match bodies {
            Bodies::Written => choice((
                header.clone().filter(|it| it.modifiers.has(Modifier::Abstract)).then(bare),
                header.then(written),
            ))
            .boxed(),
            Bodies::Optional => {
                header.then(choice((default(g).ignore_then(written), bare))).boxed()
            }
            Bodies::Elsewhere => header.then(bare).boxed(),
        };
        property
            .map(move |(first, (body, setter))| {
                let is_abstract =
                    matches!(body, Body::Missing).then_some(Modifiers::of(Modifier::Abstract));
                let first = Function {
                    body,
                    modifiers: first.modifiers
                        | Modifier::Property
                        | is_abstract.unwrap_or_default(),
                    ..first
                };
                let setter = setter.map(|(((results, params), span), body)| Function {
                    params,
                    results: if params.is_empty() { results } else { &[] },
                    body,
                    span,
                    ..first
                });
                g.slice(
                    &[first]
                        .into_iter()
                        .chain(setter)
                        .map(|it| Item::Function(g.alloc(it)))
                        .collect::<Vec<_>>(),
                )
            })
            .boxed()
    }

    fn methods(&self, bodies: Bodies) -> Items<'a> {
        let g = self.g;
        let name = choice((
            identifier(g).or(g.keyword_name(&["to", "finalize"])).map(|name| (name, Role::Method)),
            g.keyword_name(&["new"]).map(|name| (name, Role::Constructor)),
        ));
        let operator = self.operator_name().map(|name| (name, Role::Method));
        let method = choice((
            self.function("method", name.boxed(), bodies),
            self.function("operator", operator.boxed(), bodies),
        ));
        choice((
            method.map(move |it| g.slice(&[Item::Function(g.alloc(it))])),
            self.property(bodies),
        ))
        .boxed()
    }

    /// Anything that can stand in a file, without its line end.
    fn declaration(&self, bodies: Bodies) -> Items<'a> {
        let g = self.g;
        let one = move |item| g.slice(&[item]);
        let all = move |all: &'a [Variable<'a>]| {
            g.slice(&all.iter().map(Item::Variable).collect::<Vec<_>>())
        };
        let fields = (g.continuation("field").rewind().ignore_then(variables(
            g,
            &[("field", Modifiers::NONE)],
            self.variable.clone(),
        )))
        .map(all);
        let alias = (identifier(g)
            .then(self.generics())
            .then_ignore(g.just(":"))
            .then(self.types.whole.clone()))
        .map(move |((name, params), ty)| {
            Item::Alias(g.alloc(Alias { name, generics: Generics { params, condition: None }, ty }))
        });
        let aliases = g.just("alias").ignore_then(g.commas(1, alias));
        let function = self.function(
            "function",
            identifier(g).map(|name| (name, Role::Static)).boxed(),
            bodies,
        );
        let interface_members =
            self.methods(if bodies == Bodies::Written { Bodies::Optional } else { bodies });

        recursive(|declaration| {
            let members = |own: Items<'a>| {
                self.sections(choice((own, declaration.clone())).then_ignore(g.just("\n")).boxed())
            };
            let class_members = members(choice((fields, self.methods(bodies))).boxed());
            choice((
                function.map(move |it| one(Item::Function(g.alloc(it)))),
                variables(g, &[], self.variable.clone()).map(all),
                self.class("class", ClassKind::Class, class_members.clone()).map(one),
                self.class("struct", ClassKind::Struct, class_members).map(one),
                self.class("interface", ClassKind::Interface, members(interface_members)).map(one),
                self.enumeration().map(one),
                aliases,
            ))
        })
        .boxed()
    }

    fn class(
        &self,
        keyword: &'static str,
        kind: ClassKind,
        members: Items<'a>,
    ) -> Rule<'a, Item<'a>> {
        let g = self.g;
        let name = match g.input.privilege {
            Privilege::Library => g.any_word().boxed(),
            Privilege::Program | Privilege::Dependency => choice((
                identifier(g),
                g.keyword_name(&[TYPE_KEYWORDS, &["array"]].concat())
                    .then_ignore(self.generics().then(g.just("extension")).rewind()),
            ))
            .boxed(),
        };
        let list = |word| {
            g.continuation(word)
                .ignore_then(g.commas(1, self.types.whole.clone()))
                .or_not()
                .map(Option::unwrap_or_default)
        };
        (g.just(keyword)
            .ignore_then(name)
            .then(self.generics())
            .then(list("extends").then(list("implements"))))
        .then(self.flags().then(constraint(g, &self.types).or_not()).then_ignore(self.symbol()))
        .then(members.delimited_by(g.just("\n"), end(g, keyword)))
        .map(move |((((name, params), (extends, implements)), (modifiers, condition)), members)| {
            let (base, interfaces) = match extends.split_first() {
                Some((&base, more)) if kind != ClassKind::Interface => {
                    (Some(base), g.slice(&[more, implements].concat()))
                }
                _ => (None, g.slice(&[extends, implements].concat())),
            };
            let class = Class {
                modifiers,
                generics: Generics { params, condition },
                base,
                interfaces,
                ..Class::new(name, kind, members)
            };
            Item::Class(g.alloc(with_constructor(g, class)))
        })
        .boxed()
    }

    fn enumeration(&self) -> Rule<'a, Item<'a>> {
        let g = self.g;
        let member = identifier(g)
            .then(g.continuation("=").ignore_then(g.stored(self.expr.clone())).or_not());
        let members =
            member.separated_by(g.just(",").or(g.just("\n"))).allow_trailing().collect::<Vec<_>>();
        let external = g
            .continuation("extends")
            .then(self.types.whole.clone())
            .or_not()
            .then(g.continuation("=").then(g.token(Kind::TEXT)).or_not());
        (g.just("enum")
            .ignore_then(identifier(g))
            .then_ignore(external)
            .then(members.delimited_by(g.line_ends(), end(g, "enum"))))
        .map(move |(name, members)| {
            let constant = |(name, value): (Name<'a>, _)| {
                Item::Variable(g.alloc(Variable {
                    attributes: &[],
                    name,
                    ty: Type::inferred(name.span),
                    value: Some(value),
                    modifiers: Modifier::Constant.into(),
                }))
            };
            let members: Vec<_> = g.enumerators(&members).map(constant).collect();
            Item::Class(g.alloc(Class::new(name, ClassKind::Enum, g.slice(&members))))
        })
        .boxed()
    }
}

/// What says that an interface's method has a body.
fn default<'a>(g: Grammar<'a>) -> Rule<'a, ()> {
    g.continuation("default").then(g.continuation("virtual").or_not()).ignored().boxed()
}

fn function<'a>(
    name: Name<'a>,
    role: Role,
    results: &'a [Type<'a>],
    params: &'a [Variable<'a>],
    body: Body<'a>,
    span: Span,
) -> Function<'a> {
    Function { role, params, results, ..Function::new(name, body, span) }
}

/// A class that declares no constructor has an empty one.
fn with_constructor<'a>(g: Grammar<'a>, class: Class<'a>) -> Class<'a> {
    let has_one = class
        .members
        .iter()
        .any(|item| matches!(item, Item::Function(it) if it.role == Role::Constructor));
    if has_one || class.kind != ClassKind::Class || class.modifiers.has(Modifier::Extension) {
        return class;
    }
    let (name, span) = (Name { text: "New", key: "new", ..class.name }, class.name.span);
    let constructor = Item::Function(g.alloc(function(
        name,
        Role::Constructor,
        &[],
        &[],
        Body::Block(&[], span),
        span,
    )));
    Class { members: g.slice(&[class.members, &[constructor]].concat()), ..class }
}

fn restrict<'a>(g: Grammar<'a>, item: Item<'a>, access: Modifiers) -> Item<'a> {
    match item {
        Item::Class(&it) => Item::Class(g.alloc(Class { modifiers: it.modifiers | access, ..it })),
        Item::Function(&it) => {
            Item::Function(g.alloc(Function { modifiers: it.modifiers | access, ..it }))
        }
        Item::Variable(&it) => {
            Item::Variable(g.alloc(Variable { modifiers: it.modifiers | access, ..it }))
        }
        _ => item,
    }
}
