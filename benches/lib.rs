//! The programs that the benchmarks share.

pub mod process;

use std::fs;
use std::path::{Path, PathBuf};

use pentad::Language;

/// Those that have kernels. A dialect has none of its own.
pub const LANGUAGES: [Language; 5] =
    [Language::JFlat, Language::ZScript, Language::Monkey2, Language::Joao, Language::Butter];

/// Every language has these.
pub const KERNELS: [&str; 7] =
    ["fib", "mandelbrot", "particles", "primes", "sieve", "sort", "trees"];
/// A language has those that its features and its library allow.
pub const MORE_KERNELS: [&str; 4] = ["strings", "maps", "virtual", "vectors"];

/// Larger programs, like those that people write. Not every language has each.
pub const APPS: [&str; 5] = ["evaluator", "json", "raytracer", "score_table", "wordfreq"];

pub fn folder() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub struct Kernel {
    pub path: PathBuf,
    pub output: Vec<u8>,
}

impl Kernel {
    pub fn find(language: &str, extension: &str, name: &str) -> Option<Self> {
        let all = folder().join("kernels");
        let path = all.join(language).join(name).with_extension(extension);
        let output = fs::read(path.with_extension("out"))
            .or_else(|_| fs::read(all.join(name).with_extension("out")));
        path.exists().then(|| Self { path, output: output.expect("each kernel has its output") })
    }

    pub fn app(extension: &str, name: &str) -> Option<Self> {
        let path = folder().join("apps").join(name).with_extension(extension);
        let output = fs::read(path.with_extension("out")).expect("each program has its output");
        path.exists().then_some(Self { path, output })
    }

    pub fn of(language: Language, name: &str) -> Option<Self> {
        Self::find(language.name(), language.extensions()[0], name)
    }
}

/// A program of this many functions, each of this many groups of five lines. The entry point calls
/// them all.
pub fn synthetic(language: Language, functions: usize, groups: usize) -> String {
    const BRACES: &str = "total = (total * 31 + x * @) % 1000003;\nif (total > x + @) {\n    x = x + total / 7;\n}\nwhile (x > 1000) { x = x / 2 - 1; }\n";
    const BASIC: &str =
        "total=(total*31+x*@) Mod 1000003\nIf total>x+@\n\tx=x+total/7\nEnd\nIf x>1000 x=x/2-1\n";
    const C_END: &str = "return total;\n}\n";
    // The start of the file, of a function, a group, a function's end, and the entry point's parts.
    let [start, head, group, tail, main, call, end] = match language {
        Language::Monkey2 => [
            "",
            "Function F@:Int( x:Int )\nLocal total:=0\n",
            BASIC,
            "Return total\nEnd\n",
            "Function Main()\n",
            "F@( 1 )\n",
            "End\n",
        ],
        Language::Joao => [
            "",
            "/f@(x) {\nNumber total = 0;\n",
            BRACES,
            C_END,
            "/main() {\nNumber x = 1;\n",
            "f@(x);\n",
            "}\n",
        ],
        Language::Butter => [
            "",
            "int f@ (int x) {\nint total = 0;\n",
            BRACES,
            C_END,
            "void main () {\n",
            "f@ (1);\n",
            "}\n",
        ],
        Language::ZScript => [
            "class A {\n",
            "static int F@(int x) {\nint total = 0;\n",
            BRACES,
            C_END,
            "static void Main() {\n",
            "F@(1);\n",
            "}}\n",
        ],
        _ => [
            "class A {\n",
            "public int f@(int x) {\nint total = 0;\n",
            BRACES,
            C_END,
            "public void main(char[][] args) {\n",
            "this.f@(1);\n",
            "}}\n",
        ],
    };
    let numbered = |text: &str, count: usize| -> String {
        (0..count).map(|number| text.replace('@', &number.to_string())).collect()
    };
    let function = [head, &numbered(group, groups), tail].concat();
    [start, &numbered(&function, functions), main, &numbered(call, functions), end].concat()
}
