//! A file's declarations as they are written, and the comments above them.

use pentad_parser::ast::{self, Body, ClassKind, HostItem, Item, Modifier, Name, Role, StateLine};
use pentad_parser::{FileId, Privilege, Span};

use super::{Category, Project};
use crate::Sources;

#[derive(Clone, Debug)]
pub struct Declaration {
    /// In full, such as a path.
    pub label: String,
    /// The identifier that references lead to.
    pub name: Span,
    /// It has the name and all children inside it.
    pub extent: Span,
    pub category: Category,
    /// The declaration without its body, on one line.
    pub heading: String,
    /// Of a function: each one's name, and its text in the heading.
    pub params: Vec<(String, String)>,
    pub children: Vec<Declaration>,
}

/// The place of the identifier that a name ends in, but for quotes and brackets; `None` if the compiler has made the name up.
pub(crate) fn identifier(sources: &Sources, name: Name) -> Option<Span> {
    let is_other = |it: char| !it.is_ascii_alphanumeric() && it != '_';
    let word = name.text.rsplit(is_other).next().filter(|word| !word.is_empty())?;
    let written =
        sources[name.span.file].text.get(name.span.range())?.trim_end_matches(['"', '\'', ')']);
    let start = written
        .strip_suffix(word)
        .filter(|rest| rest.is_empty() || rest.ends_with(is_other))?
        .len();
    let start = name.span.start + start as u32;
    Some(Span { start, end: start + word.len() as u32, ..name.span })
}

fn union(first: Span, others: impl IntoIterator<Item = Span>) -> Span {
    let others = others.into_iter().filter(|it| it.file == first.file);
    others.fold(first, |all, it| Span {
        start: all.start.min(it.start),
        end: all.end.max(it.end),
        ..all
    })
}

fn on_one_line(sources: &Sources, span: Span) -> String {
    const LONGEST: usize = 1000;
    let text = &sources[span.file].text[span.range()];
    let text = text.char_indices().nth(LONGEST).map_or(text, |(end, _)| &text[..end]);
    as_programs_see_it(sources, span.file, text.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn as_programs_see_it(sources: &Sources, file: FileId, text: String) -> String {
    let source = &sources[file];
    match source.privilege {
        Privilege::Library => source.language.frontend().respell_library(&text),
        _ => text,
    }
}

/// A word such as `Property` or `const` is outside the span of what it declares.
fn with_keyword(sources: &Sources, declared: Span, heading: String) -> String {
    let before =
        sources[declared.file].text[..declared.start as usize].trim_end_matches([' ', '\t']);
    let rest = before.trim_end_matches(|it: char| it.is_ascii_alphabetic());
    let starts_line =
        rest.trim_end_matches([' ', '\t']).bytes().last().is_none_or(|it| it == b'\n');
    match &before[rest.len()..] {
        keyword if starts_line && !keyword.is_empty() && !heading.is_empty() => {
            format!("{keyword} {heading}")
        }
        _ => heading,
    }
}

fn variable_extent(variable: &ast::Variable) -> Span {
    union(
        variable.name.span,
        variable.value.map(|it| it.span).into_iter().chain([variable.ty.span]),
    )
}

/// A function's declaration without its body, on one line.
pub(crate) fn heading(sources: &Sources, function: &ast::Function) -> String {
    let mut span = union(function.span, function.results.iter().map(|it| it.span));
    if let Body::Block(_, body) = function.body
        && body.file == span.file
    {
        span.end = body.start.clamp(span.start, span.end);
    }
    let text = on_one_line(sources, span);
    let is_native = matches!(function.body, Body::Native(_));
    let text = text.rsplit_once('=').filter(|_| is_native).map_or(&*text, |(before, _)| before);
    text.trim_end_matches([';', ' ']).into()
}

impl Category {
    pub(crate) fn of_class(kind: ClassKind) -> Self {
        match kind {
            ClassKind::Class | ClassKind::Mixin => Self::Class,
            ClassKind::Struct => Self::Struct,
            ClassKind::Interface => Self::Interface,
            ClassKind::Enum => Self::Enum,
        }
    }

    pub(crate) fn of_function(function: &ast::Function) -> Self {
        match function.role {
            _ if function.modifiers.has(Modifier::Property) => Self::Property,
            Role::Static if !function.name.text.contains('/') => Self::Function,
            Role::Constructor => Self::Constructor,
            _ => Self::Method,
        }
    }
}

impl Project {
    pub fn outline(&self, file: FileId) -> Vec<Declaration> {
        let items = self.parts_of(file).flat_map(|part| part.items);
        items.flat_map(|item| self.declarations(item, Category::Global, None)).collect()
    }

    /// The declaration whose identifier is here.
    pub fn declaration(&self, name: Span) -> Option<Declaration> {
        fn find(all: Vec<Declaration>, name: Span) -> Option<Declaration> {
            all.into_iter()
                .find_map(|it| if it.name == name { Some(it) } else { find(it.children, name) })
        }
        let items = self.parts_of(name.file).flat_map(|part| part.items);
        find(
            items.flat_map(|item| self.declarations(item, Category::Global, Some(name))).collect(),
            name,
        )
    }

    /// `variables` is the category of a plain variable. With `wanted`, only what leads to that is made.
    fn declarations(
        &self,
        item: &Item,
        variables: Category,
        wanted: Option<Span>,
    ) -> Vec<Declaration> {
        let sources = &self.sources;
        let new = |name: Name, extent, category, heading: String| {
            let span = identifier(sources, name).unwrap_or(name.span);
            let (label, extent) = (name.text.to_owned(), union(name.span, [extent]));
            let is_real = !label.is_empty() && !heading.is_empty() && span.start < span.end;
            is_real.then(|| Declaration {
                label,
                name: span,
                extent,
                category,
                heading,
                params: Vec::new(),
                children: Vec::new(),
            })
        };
        let whole_heading = |extent| with_keyword(sources, extent, on_one_line(sources, extent));
        let is_near =
            |name: Span| wanted.is_none_or(|it| name.start <= it.start && it.end <= name.end);
        let declaration = match *item {
            Item::Class(class) => {
                let members = class.members.iter();
                let children: Vec<_> =
                    members.flat_map(|it| self.declarations(it, Category::Field, wanted)).collect();
                let (source, name) = (&sources[class.name.span.file], class.name.span);
                let line = source.line(source.line_of(name.start)).unwrap_or_default();
                let heading = line.split('{').next().unwrap_or_default().trim().into();
                let heading = as_programs_see_it(sources, name.file, heading);
                let extent = union(name, children.iter().map(|it| it.extent));
                new(class.name, extent, Category::of_class(class.kind), heading)
                    .map(|it| Declaration { children, ..it })
            }
            Item::Function(function) if is_near(function.name.span) => {
                let written =
                    function.params.iter().filter(|it| identifier(sources, it.name).is_some());
                let params = written
                    .map(|it| (it.name.text.into(), on_one_line(sources, variable_extent(it))))
                    .collect();
                new(
                    function.name,
                    function.extent(),
                    Category::of_function(function),
                    with_keyword(sources, function.span, heading(sources, function)),
                )
                .map(|it| Declaration { params, ..it })
            }
            Item::Variable(variable)
                if is_near(variable.name.span) && !variable.modifiers.has(Modifier::Implied) =>
            {
                let category = match variable.modifiers {
                    it if it.has(Modifier::Constant) => Category::Constant,
                    it if it.has(Modifier::Static) => Category::Global,
                    _ => variables,
                };
                let extent = variable_extent(variable);
                new(variable.name, extent, category, whole_heading(extent))
            }
            Item::Alias(alias) => {
                let extent = union(alias.name.span, [alias.ty.span]);
                new(alias.name, extent, Category::Alias, whole_heading(extent))
            }
            Item::Host(&HostItem::States { lines, .. }) => {
                let label = |line: &StateLine| {
                    let &StateLine::Label(ast::Word { text, span }) = line else { return None };
                    new(Name { text, key: text, span }, span, Category::Label, format!("{text}:"))
                };
                return lines.iter().filter_map(label).collect();
            }
            _ => None,
        };
        Vec::from_iter(declaration)
    }

    /// The comment on the lines just above a declaration's name, without its marks.
    pub fn documentation(&self, name: Span) -> String {
        let source = &self.sources[name.file];
        let own = source.line_of(name.start);
        let earlier =
            self.lexemes(name.file).map(|it| source.line_of(it.span.end.saturating_sub(1)));
        let first = earlier.take_while(|&line| line < own).last().map_or(1, |code| code + 1);
        let lines = (first..own).rev().map_while(|line| source.line(line).map(str::trim));
        let marks = self.language.frontend().comment_marks();
        let bare = |mut line: &str| {
            for mark in marks {
                line = line.trim_start_matches(mark).trim_end_matches(mark);
            }
            line.trim().to_owned()
        };
        let mut lines: Vec<String> = lines.take_while(|line| !line.is_empty()).map(bare).collect();
        lines.reverse();
        lines.join("\n").trim().into()
    }
}
