//! `pentad repl`, fed from a file. `terminal` has what needs a terminal.

use std::fs::File;

use crate::sandbox::*;

pub(crate) fn feed(sandbox: &Sandbox, arguments: &str, entries: &str) -> Ran {
    let input = File::open(sandbox.write("entries", entries).path("entries")).unwrap();
    Ran::of(sandbox.command(PENTAD, &format!("repl {arguments}")).stdin(input))
}

/// Each line of the script is typed, except that `=> TEXT` is a line that must be printed, and
/// `!! TEXT` is part of the first line of an error that must be reported.
#[track_caller]
fn check_in(sandbox: &Sandbox, arguments: &str, script: &str) {
    let marked = |mark| script.lines().filter_map(move |line| line.trim().strip_prefix(mark));
    let is_typed = |line: &&str| !["=> ", "!! "].iter().any(|it| line.trim().starts_with(it));
    let typed: Vec<_> = script.lines().filter(is_typed).collect();
    let ran = feed(sandbox, arguments, &typed.join("\n"));

    let errors: Vec<_> = ran.errors.lines().filter(|line| line.contains("Error: ")).collect();
    assert_eq!(errors.len(), marked("!! ").count(), "{}", ran.errors);
    for (error, wanted) in errors.iter().zip(marked("!! ")) {
        assert!(error.contains(wanted), "{error}");
    }
    assert_eq!(ran.output.lines().collect::<Vec<_>>(), marked("=> ").collect::<Vec<_>>());
    assert_eq!(ran.status == 0, errors.is_empty());
}

#[track_caller]
fn check(language: &str, script: &str) {
    check_in(&Sandbox::new(), &format!("--lang {language}"), script);
}

#[test]
fn an_entry_runs_once_and_its_variables_last() {
    check(
        "butter",
        r#"int count = 0
        int next () { prs ("called"); return count += 1; }
        int first = next ()
        => called
        first + count
        => 2
        init { count = 10; }
        count += 1
        count / 2.0f
        => 5.500000"#,
    );
}

#[test]
fn objects_meet_classes_that_come_later() {
    check(
        "jflat",
        r#"class A { public int unused; public int v; public int get() { return this.v; } }
        class A a = new A()
        class A[] all = new class A[2]
        all[0] = a; a.v = 3;
        int total() { return all[0].get() + all[1].get(); }
        class B extends A { public float more; public int get() { return 40; } }
        all[1] = new B()
        a.unused = 9
        total()
        => 43
        a
        => A {unused: 9, v: 3}
        char[] text = "abc"
        text[0] = 'x'
        include("stdlib")
        new String(text).length()
        => 3
        text
        => xbc"#,
    );
}

#[test]
fn function_values_and_pointers_outlast_their_entries() {
    check(
        "monkey2",
        r#"Function Counter:Int()( start:Int )
            Local box:=New Int[]( start )

            Return Lambda:Int()
                box[0]+=1
                Return box[0]
            End
        End
        Local tick:=Counter( 10 ),x:=1,p:=Varptr x
        #Import "<std>"
        Using std..
        Local stack:=New Stack<Int>
        stack.Push( tick() )
        Local held:Variant=tick
        Class Stack<T> Extension
            Property Twice:T()
                Return Top*2
            End
        End
        p[0]=stack.Twice
        x+Cast<Int()>( held )()
        => 34
        x = 5
        (x = 5)
        => True"#,
    );
}

#[test]
fn a_declaration_replaces_an_earlier_one() {
    check(
        "monkey2",
        r#"Function F:Int( n:Int )
            Return 1
        End
        Function F:Int( s:String )
            Return 2
        End
        Local caller:=Lambda:Int()
            Return F( 0 )
        End
        Function F:Int( n:Int )
            Return 30
        End
        caller()+F( "" )
        => 32
        Local caller:="now text"
        caller
        => now text"#,
    );
    check(
        "zscript",
        r#"class A
        {
            int v;
        }
        let old = new("A"); old.v = 7;
        extend class A { int Twice() { return v * 2; } }
        extend class A { int w; }
        !! cannot gain fields
        class A { String v; }
        old.Twice()
        => 14
        A again = old;
        !! expected `A`, found an earlier `A`
        int twin; int twin;
        !! already a variable"#,
    );
}

#[test]
fn joao_finds_names_when_it_runs() {
    check(
        "joao",
        r#"Value x = 5
        /f() { return g() + x + const { print("once"); return 100; }; }
        => once
        f()
        !! `g` is nothing that can be called
        /g() { return 1; }
        f()
        => 106
        /g() { return 0.5; }
        f()
        => 105.500000
        /z/child { Value p = 1; }
        Object o = /z/child/New()
        /a { Value q = 2; }
        /z/up() { return "up" .. p; }
        print(o.up(), classof(o) == "/z/child")
        => up1	1
        Value word = input();
        typed
        word
        => typed"#,
    );
}

#[test]
fn zscript_names_and_destroyed_objects_carry_over() {
    check(
        "zscript",
        r#"String start = "Sh"; Name made = start .. "ELL";
        Name other = 'rocket';
        made == 'shell' && made != other
        => 1
        made .. " " .. other
        => ShELL rocket
        class Holder { Object held; }
        let holder = new("Holder"); holder.held = new("Holder"); holder.held.Destroy();
        holder.held == null
        => 1"#,
    );
}

#[test]
fn errors_keep_the_state() {
    check(
        "zscript --fuel 100000 --max-memory 1M",
        r#"int x = 1, zero;
        int x = 2; int y = nothing;
        !! unknown variable `nothing`
        int y = (1 2
        !! expected
        int reached = 3; int x = 4 / zero; int late = 5;
        !! <entry 4>:1: division by zero
        late
        !! unknown variable `late`
        x + reached
        => 4
        while (true) x = 6;
        !! out of fuel
        Array<String> all; while (true) all.Push(String.Format("%9000d", x));
        !! out of memory
        all.Clear(); "there is room again " .. x
        => there is room again 6
        if (x) {
        !! found the end"#,
    );
}

#[test]
fn the_heap_is_collected_between_entries_and_during_them() {
    check(
        "butter --max-memory 4M",
        "struct node { node next; int v; }
        node list; for (int i = 1; i <= 50000; i += 1) { node n = new node; n.next = list; n.v = i; list = n; }
        struct other { float f[3]; }
        for (int i = 0; i < 200000; i += 1) new other;
        int sum; for (node n = list; n; n = n.next) sum += n.v;
        sum
        => 1250025000",
    );
}

#[test]
fn commands_see_the_declarations() {
    let entries = "int x = 3\nint f (int n) { x = 0; return n + 1; }\n:type f (1) * 1.0f\n:t x\n\
                   :disasm f\n:explain x / 2.0f\n:help\n:quit\nnot reached";
    let output = feed(&Sandbox::new(), "--lang butter", entries).succeeds();
    assert!(output.starts_with("float\nint\nfunction f(i32) -> (i32)\n"), "{output}");
    for part in ["add.i32", "becomes float", "Value\n  1.500000\n", "global.get x", ":disasm"] {
        assert!(output.contains(part), "{part} is not in {output}");
    }
    check("butter", ":type y\n!! unknown variable\n:type\n!! needs an\n:run\n!! no command `:run`");
}

#[test]
fn a_program_may_end_the_session() {
    let ran = feed(&Sandbox::new(), "--lang jflat", "1\nexit(3)\n2");
    assert_eq!((ran.status, &*ran.output), (3, "1\n"));
}

#[test]
fn a_session_can_start_from_a_mod() {
    let sandbox = Sandbox::new();
    let source = "version \"4.10\"\nclass Imp : Actor { static int Hp() { return 60; } \
                  static void Cry() { let it = Spawn(\"Imp\"); } }";
    sandbox.write("mod/zscript.zs", source).write("more.zs", "const BONUS = 5;");
    let script = "#include \"more.zs\"\nImp.Hp() + BONUS\n=> 65\nImp.Cry()\n!! needs the engine";
    check_in(&sandbox, "mod", script);
    sandbox.pentad("repl").fails(2, "--lang");
}

#[test]
fn containers_show_what_they_hold() {
    check(
        "zscript",
        r#"class A { int x; String s; A next; } class B : A { Map<Name, int> m; double f[2]; }
        A a = new("B")
        B(a).m.Insert('k', 3)
        a
        => B {x: 0, s: "", next: null, m: {k: 3}, f: [0.00000, 0.00000]}
        struct S { Array<String> names; } S s;
        s.names.Push("n")
        => 0
        s
        => S {names: ["n"]}
        new("Object")
        => <Object>"#,
    );
    check(
        "monkey2",
        r#"#Import "<std>"
        Using std..
        Local m:=New IntMap<StringStack>
        m[1]=New StringStack( New String[]( "a","b" ) )
        m
        => {1: ["a", "b"]}
        New Vec2i[]( New Vec2i( 1,2 ) )
        => [Vec2(1,2)]
        Enum E
        First,Second
        End
        E.Second
        => 1"#,
    );
    check(
        "joao",
        r#"/a { Value x = "s"; }
        Value t = {1, /a/New(), {k = 2.5}}
        t
        => {1, /a {x = "s"}, {k = 2.500000}}"#,
    );
    check("jflat", "|\"a\", \"b\"|\n=> [\"a\", \"b\"]\nnew bool[1][2]\n=> [[false, false]]");
    check("butter", "struct p { int x; int a[]; }\nnew p ()\n=> p {x: 0, a: null}");
}

#[test]
fn cycles_and_long_arrays_are_cut_short() {
    check(
        "butter",
        "struct p { p next; }\np v = new p ()\nv.next = v\nv\n=> p {next: p {next: p {next: p {...}}}}",
    );
    check("joao", "Value t = {}\nt[0] = t\nt\n=> {{{{...}}}}");
    let zeros = |count| vec!["0"; count].join(", ");
    check("jflat", &format!("new int[100]\n=> [{}]", zeros(100)));
    check("jflat", &format!("new int[101]\n=> [{}, ... 1 more]", zeros(100)));
    check("jflat", &format!("new int[1][12]\n=> [[{}, ... 2 more]]", zeros(10)));
    check(
        "joao",
        &format!("Value t = {{{{{}}}}}\nt\n=> {{{{{}, ... 2 more}}}}", zeros(12), zeros(10)),
    );
}
