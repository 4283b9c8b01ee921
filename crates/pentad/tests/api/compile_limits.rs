//! Each limit of compiling, at its edge and past it.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use pentad::Limits;
use pentad_compiler::{Code, Compilation, Language, Loader, MAX_FILE_BYTES, Options, Root};

use crate::{LANGUAGES, compile, lines, outcome, program, run};

fn is_over_a_limit(compilation: &Compilation) -> bool {
    compilation.diagnostics.iter().any(|it| it.code == Code::Limit)
}

#[test]
fn what_is_huge_or_deep_is_refused_in_every_language() {
    for language in LANGUAGES {
        let (assign, end) = match language {
            Language::Monkey2 => ("Local x:=", ""),
            Language::Joao => ("Value x = ", ";"),
            _ => ("int x = ", ";"),
        };
        let chain = match language {
            Language::Monkey2 => format!("If False\n{}End", "Else If False\n".repeat(10_000)),
            Language::Joao => {
                format!("if(false) {{ return; }}{}", " elseif(false) { return; }".repeat(10_000))
            }
            _ => format!("{};", "if (1 < 0) ; else ".repeat(10_000)),
        };
        let values = [
            vec!["1"; 100_000].join("+"),
            format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000)),
        ];
        for statements in
            values.map(|value| format!("{assign}{value}{end}")).into_iter().chain([chain])
        {
            assert!(
                is_over_a_limit(&compile(language, program(language, &statements))),
                "{language}: {}",
                &statements[..30]
            );
        }
    }
}

/// A parser that tried again at each level would never get through these.
#[test]
fn what_is_ambiguous_at_first_is_read_once() {
    let comparisons = format!("Local x:={}b", "a<".repeat(100_000));
    assert!(is_over_a_limit(&compile(Language::Monkey2, program(Language::Monkey2, &comparisons))));
    let headers = format!(
        "{}return 1;{}",
        "for(abs(const {".repeat(40),
        "}) + 1; false; 1) { return; } return 1;".repeat(40)
    );
    assert_eq!(run(Language::Joao, program(Language::Joao, &headers)), "");
}

#[test]
fn a_file_may_be_64_mib() {
    let mut source = b"void main () { pri (1); } /*".to_vec();
    source.resize(MAX_FILE_BYTES - 2, b' ');
    source.extend(b"*/");
    assert_eq!(run(Language::Butter, &source), "1");
    source.push(b' ');
    assert!(is_over_a_limit(&compile(Language::Butter, &source)));
}

/// File `n` includes file `n - 1`.
struct Countdown;

impl Loader for Countdown {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.into())
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let left: u32 = path.to_str().unwrap().parse().unwrap();
        Ok(if left == 1 {
            "void main () {}".into()
        } else {
            format!("#include \"{}\"", left - 1).into()
        })
    }

    fn list(&self, _: &Path) -> io::Result<Vec<OsString>> {
        Ok(Vec::new())
    }
}

#[test]
fn includes_may_nest_200_deep() {
    let nest = |depth: u32| {
        pentad_compiler::compile(
            Root::file("root", format!("#include \"{depth}\"").as_bytes(), Language::Butter),
            &Countdown,
            Options::default(),
        )
    };
    assert!(nest(200).module.is_some());
    assert!(is_over_a_limit(&nest(201)));
}

#[test]
fn generics_may_have_10_000_instances() {
    let instances = |count: usize| {
        let classes: String = (0..=100).map(|n| format!("Struct S{n}\nEnd\n")).collect();
        let uses: String =
            (0..count).map(|n| format!("F<S{},S{}>()\n", n / 100, n % 100)).collect();
        compile(
            Language::Monkey2,
            format!("{classes}Function F<A,B>()\nEnd\nFunction Main()\n{uses}End"),
        )
    };
    assert!(instances(10_000).module.is_some());
    assert!(is_over_a_limit(&instances(10_001)));
}

#[test]
fn an_endlessly_recursive_generic_is_refused() {
    for source in [
        "Function F<T>( x:T )\nF( New T[]( x ) )\nEnd\nFunction Main()\nF( 1 )\nEnd",
        "Class C<T>\nField a:C<C<T>>,b:C<T[]>\nEnd\nFunction Main()\nNew C<Int>\nEnd",
        "Struct S<T>\nField a:S<S<T>>\nEnd\nFunction Main()\nLocal s:S<Int>\nEnd",
    ] {
        assert!(is_over_a_limit(&compile(Language::Monkey2, source)), "{source}");
    }
}

#[test]
fn type_arguments_and_an_alias_may_take_1000_characters() {
    let with_names_of = |length: usize, using: fn(&str, &str) -> String| {
        let (a, b) = ("A".repeat(499), "B".repeat(length - 501));
        let declarations = format!("Struct {a}\nEnd\nStruct {b}\nEnd\nFunction F<T,U>()\nEnd");
        compile(Language::Monkey2, format!("{declarations}\nFunction Main()\n{}", using(&a, &b)))
    };
    let uses: [fn(&str, &str) -> String; 2] =
        [|a, b| format!("F<{a},{b}>()\nEnd"), |a, b| format!("End\nAlias Short_:{a}({b})")];
    for using in uses {
        assert!(with_names_of(1000, using).module.is_some());
        assert!(is_over_a_limit(&with_names_of(1001, using)));
    }
}

#[test]
fn a_name_may_have_500_characters() {
    for (language, declaration) in [(Language::Butter, "int @;"), (Language::Joao, "/n = /@;")] {
        let named = |length: usize| {
            let name = "n".repeat(length - usize::from(language == Language::Joao));
            compile(language, program(language, &declaration.replace('@', &name)))
        };
        assert!(named(500).module.is_some());
        assert!(is_over_a_limit(&named(501)));
    }
}

#[test]
fn a_class_may_have_255_ancestors() {
    let descending = |bases: usize| {
        let chain: String =
            (0..bases).map(|n| format!("class C{} extends C{n} {{}}", n + 1)).collect();
        compile(Language::JFlat, format!("class C0 {{}} {chain} {}", program(Language::JFlat, "")))
    };
    assert!(descending(255).module.is_some());
    assert!(is_over_a_limit(&descending(256)));
}

#[test]
fn pointers_and_structs_may_nest_255_deep() {
    let pointers = |depth: usize| {
        let chain = lines(depth, |n| format!("Local p{}:=Varptr p{n}", n + 1));
        program(Language::Monkey2, &format!("Local p0:=1\n{chain}"))
    };
    let structs = |depth: usize| {
        let chain = lines(depth - 1, |n| format!("Struct S{}\nField inner:S{n}\nEnd", n + 1));
        format!("Struct S0\nEnd\n{chain}{}", program(Language::Monkey2, ""))
    };
    for nested in [pointers as fn(usize) -> String, structs] {
        assert!(compile(Language::Monkey2, nested(255)).module.is_some());
        assert!(is_over_a_limit(&compile(Language::Monkey2, nested(256))));
    }
}

/// The operator calls a function of the library, whose signature is one level deeper still.
#[test]
fn the_library_can_be_used_at_the_deepest_level() {
    let negated = |count: usize| {
        let statements = format!("String s; bool b = {}(s ~== s);", "!".repeat(count));
        compile(Language::ZScript, program(Language::ZScript, &statements))
    };
    assert!(negated(1997).module.is_some());
    assert!(is_over_a_limit(&negated(1998)));
}

/// The exact edge of the allowance is tested beside its code.
#[test]
fn work_that_multiplies_is_refused() {
    let defaults =
        lines(40, |n| format!("Function F{n}:Int( a:Int=F{0}()+F{0}() )\nReturn a\nEnd", n + 1));
    let bounds = "For Local i:=0 To Lambda:Int()\n".repeat(30)
        + &"Return 1\nEnd() Step i\nNext\n".repeat(30);
    let overloads = lines(1000, |n| format!("Class C{n}\nEnd\nFunction F( c:C{n} )\nF( c )\nEnd"));
    let mixin = lines(1000, |n| format!("void M{n}() {{}}"));
    let users = lines(1000, |n| format!("class C{n} {{ mixin M; }}"));
    let methods = lines(1000, |n| format!("/c{n}/m() {{ return 1; }}"));
    let calls = lines(200, |n| format!("a.m({});", vec!["1"; n].join(",")));
    let padded = "f();".repeat(10_000);
    let makers = lines(6000, |n| format!("class C{n} {{ void F(class<C{n}> c) {{ new(c); }} }}"));
    let wide =
        format!("Struct S\n{}End\nGlobal a:S,b:S", lines(120, |n| format!("Field f{n}:Int")));
    let comparisons = "Print a<b\n".repeat(10_000);
    let extended =
        lines(600, |n| format!("Class C<T> Extension\nEnd\nClass D{n} Extends C<D{n}>\nEnd"));
    let (long, names) =
        (format!("const K = \"{}\";", "a".repeat(100_000)), "{ Name n = K; }".repeat(2000));
    for (language, declarations, statements) in [
        (Language::Monkey2, wide, &*comparisons),
        (Language::Monkey2, extended + "Class C<T>\nEnd", ""),
        (Language::ZScript, long, &names),
        (Language::ZScript, makers, ""),
        (Language::Monkey2, defaults + "Function F40:Int()\nReturn 1\nEnd", "F0()"),
        (Language::Monkey2, String::new(), &bounds),
        (Language::Monkey2, overloads, ""),
        (Language::ZScript, format!("mixin class M {{ {mixin} }} {users}"), ""),
        (Language::Joao, methods, &calls),
        (Language::Joao, format!("/f({}) {{ return; }}", vec!["p"; 250].join(",")), &padded),
    ] {
        let compilation =
            compile(language, format!("{declarations}\n{}", program(language, statements)));
        let messages: Vec<_> = compilation.diagnostics.iter().map(|it| &it.message).collect();
        assert!(matches!(messages[..], [only] if only.contains("more work")), "{messages:?}");
        assert_eq!(compilation.diagnostics[0].span.file, pentad_compiler::Sources::ROOT);
    }
}

/// Each would take minutes if every error looked at every name, or along its whole line.
#[test]
fn a_great_many_errors_are_all_reported() {
    let known = lines(20_000, |n| format!("int known{n};"));
    let unknown = lines(20_000, |n| format!("knowm{n} = 1; prs (\"é\");")).replace('\n', "");
    let source = known + &program(Language::Butter, &unknown);
    let found: Vec<_> =
        pentad::Report::of(&compile(Language::Butter, source)).diagnostics().collect();
    assert_eq!(found[0].help.as_deref(), Some("did you mean `known0`?"));
    let column = unknown[..unknown.rfind("knowm").unwrap()].chars().count() as u32 + 1;
    assert_eq!((found.len(), found[19_999].place.column), (20_000, column));
}

#[test]
fn type_arguments_in_an_expression_may_nest_32_deep() {
    let nested = |depth: usize| {
        let ty = format!("{}Int{}", "C<".repeat(depth - 1), ">".repeat(depth - 1));
        let source =
            format!("Class C<T>\nEnd\nFunction F<T>()\nEnd\nFunction Main()\nF<{ty}>()\nEnd");
        compile(Language::Monkey2, source)
    };
    assert!(nested(32).module.is_some());
    assert!(nested(33).diagnostics[0].help.as_ref().unwrap().contains("nest too deeply"));
}

#[test]
fn a_struct_may_hold_255_values() {
    let holding = |count: usize| {
        let fields: String = (0..count).map(|n| format!("Field f{n}:Int\n")).collect();
        let main = "Function Main()\nLocal all:=New S[1]\nall[0].f254=7\nPrint all[0].f254\nEnd";
        compile(Language::Monkey2, format!("Struct S\n{fields}End\n{main}"))
    };
    assert_eq!(outcome(holding(255), Limits::default()), "7\n");
    assert!(is_over_a_limit(&holding(256)));
}
