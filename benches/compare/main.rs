//! Runs the release binaries beside Lua and LuaJIT, and rewrites the measured parts of
//! `docs/performance.md`. Arguments choose among `kernels`, `programs`, `start-up`, `sizes` and `compiling`.

mod chart;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use pentad::Language;
use pentad_benches::process::{Cost, Job, interleave, is_installed, release_binaries};
use pentad_benches::{APPS, KERNELS, Kernel, LANGUAGES, MORE_KERNELS, folder, synthetic};
use tempfile::TempDir;

const ROUNDS: usize = 5;
/// The others are measured against the first.
const PEERS: [&[&str]; 3] = [&["lua5.4"], &["luajit", "-joff"], &["luajit"]];

struct Bench {
    pentad: PathBuf,
    vm: PathBuf,
    scratch: TempDir,
    is_installed: [bool; 3],
}

fn main() {
    let binaries = release_binaries();
    let bench = Bench {
        pentad: binaries.join("pentad"),
        vm: binaries.join("pentad-vm"),
        scratch: TempDir::new().expect("there is a folder for temporary files"),
        is_installed: PEERS.map(|peer| is_installed(peer[0])),
    };
    let chosen: Vec<String> = env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let sections = [
        ("kernels", Bench::kernels as fn(&Bench) -> String),
        ("programs", Bench::programs),
        ("start-up", Bench::start_up),
        ("sizes", Bench::sizes),
        ("compiling", Bench::compiling),
    ];
    for (name, measure) in sections
        .into_iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|it| it == name))
    {
        let (text, path) = (measure(&bench), folder().join("../docs/performance.md"));
        println!("{text}");
        let (page, opening) =
            (fs::read_to_string(&path).expect("the page exists"), format!("<!-- {name} -->\n"));
        let (before, rest) = page.split_once(&opening).expect("the page has the section");
        let after = rest.find("<!-- end -->").expect("the section ends");
        fs::write(path, [before, &opening, &text, &rest[after..]].concat())
            .expect("the page is writable");
    }
}

fn row(label: &str, cells: impl IntoIterator<Item = String>) -> String {
    format!("| {label} | {} |\n", cells.into_iter().collect::<Vec<_>>().join(" | "))
}

fn heading(label: &str, columns: &[String]) -> String {
    row(label, columns.to_vec()) + &"|---".repeat(1 + columns.len()) + "|\n"
}

fn cell(value: Option<f64>, decimals: usize) -> String {
    value.map_or(String::new(), |value| format!("{value:.decimals$}"))
}

impl Bench {
    fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.scratch.path().join(name);
        fs::write(&path, text).expect("the folder is writable");
        path
    }

    fn compilation(&self, source: &Path) -> (Job, PathBuf) {
        let mut name = source.file_name().expect("it is a file").to_owned();
        name.push(".pbc");
        let output = self.scratch.path().join(name);
        (
            Job::new(
                &[
                    self.pentad.as_ref(),
                    "compile".as_ref(),
                    source.as_ref(),
                    "-o".as_ref(),
                    output.as_ref(),
                ],
                b"",
            ),
            output,
        )
    }

    fn compile(&self, source: &Path) -> PathBuf {
        let (mut job, output) = self.compilation(source);
        job.run();
        output
    }

    fn on_vm(&self, kernel: &Kernel) -> Job {
        Job::new(&[self.vm.as_ref(), self.compile(&kernel.path).as_ref()], &kernel.output)
    }

    fn on_peer(&self, peer: usize, kernel: &Kernel) -> Option<Job> {
        let words: Vec<&OsStr> =
            PEERS[peer].iter().map(OsStr::new).chain([kernel.path.as_ref()]).collect();
        self.is_installed[peer].then(|| Job::new(&words, &kernel.output))
    }

    /// The peers' costs, then the languages'.
    fn kernel(&self, name: &str) -> Vec<Option<Cost>> {
        eprintln!("running {name}");
        let lua = Kernel::find("lua", "lua", name).expect("each has a twin in Lua");
        let ours =
            LANGUAGES.map(|language| Kernel::of(language, name).map(|kernel| self.on_vm(&kernel)));
        interleave(
            (0..PEERS.len()).map(|peer| self.on_peer(peer, &lua)).chain(ours).collect(),
            ROUNDS,
        )
    }

    fn kernels(&self) -> String {
        let names: Vec<String> = PEERS
            .map(|peer| peer.join(" "))
            .into_iter()
            .chain(LANGUAGES.map(|it| it.to_string()))
            .collect();
        let (main, more) =
            (KERNELS.map(|name| self.kernel(name)), MORE_KERNELS.map(|name| self.kernel(name)));
        let mean = |column: usize| {
            Some(
                (main
                    .iter()
                    .map(|costs| Some(costs[column]?.seconds.ln()))
                    .sum::<Option<f64>>()?
                    / main.len() as f64)
                    .exp(),
            )
        };
        let speeds = |peer| (0..names.len()).map(move |column| Some(mean(peer)? / mean(column)?));
        let times = |(name, costs): (&str, &Vec<Option<Cost>>)| {
            row(name, costs.iter().map(|cost| cell(cost.map(|it| it.seconds * 1e3), 0)))
        };

        let bar = |(column, speed): (usize, Option<f64>)| {
            Some((
                names[column].clone(),
                speed?,
                if column < PEERS.len() { "#999999" } else { "#2a6fb0" },
            ))
        };
        let bars: Vec<_> = speeds(0).enumerate().filter_map(bar).collect();
        let svg = chart::svg("Times as fast as Lua 5.4, on seven kernels", &bars);
        fs::write(folder().join("../docs/kernels.svg"), svg).expect("the chart is writable");

        let mut table = heading("Milliseconds", &names);
        table.extend(KERNELS.into_iter().zip(&main).map(times));
        table.extend([0, 1].map(|peer| {
            row(
                &format!("**Times as fast as {}**", names[peer]),
                speeds(peer).map(|it| cell(it, 2)),
            )
        }));
        table.extend(MORE_KERNELS.into_iter().zip(&more).map(times));
        let trees =
            &main[KERNELS.iter().position(|&name| name == "trees").expect("it is a kernel")];
        table
            + &row(
                "trees, peak MiB",
                trees.iter().map(|cost| cell(cost.map(|it| it.bytes / f64::from(1 << 20)), 0)),
            )
    }

    fn programs(&self) -> String {
        const LANGUAGES: [Language; 3] = [Language::ZScript, Language::Monkey2, Language::Joao];
        let measure = |name: &str| {
            eprintln!("running {name}");
            let lua = Kernel::app("lua", name).expect("each has a twin in Lua");
            let ours =
                LANGUAGES.map(|it| Kernel::app(it.extensions()[0], name).map(|it| self.on_vm(&it)));
            let peers = (0..PEERS.len()).map(|peer| self.on_peer(peer, &lua));
            let costs = interleave(peers.chain(ours).collect(), ROUNDS);
            let speeds = costs[1..]
                .iter()
                .map(|&cost| cell(costs[0].zip(cost).map(|(lua, it)| lua.seconds / it.seconds), 2));
            row(name, [cell(costs[0].map(|it| it.seconds * 1e3), 0)].into_iter().chain(speeds))
        };
        let names =
            PEERS[1..].iter().map(|peer| peer.join(" ")).chain(LANGUAGES.map(|it| it.to_string()));
        let columns: Vec<String> = ["lua5.4, ms".into()].into_iter().chain(names).collect();
        heading("Times as fast as lua5.4", &columns) + &APPS.map(measure).concat()
    }

    fn start_up(&self) -> String {
        let hello = |name: &str, text: &str| Kernel {
            path: self.write(name, text),
            output: b"hello\n".into(),
        };
        let programs = [
            (
                "jflat",
                hello(
                    "a.jf",
                    r#"class A { public void main(char[][] args) { print("hello\n"); } }"#,
                ),
            ),
            (
                "zscript",
                hello("a.zs", r#"class A { static void Main() { Console.Printf("hello"); } }"#),
            ),
            ("monkey2", hello("a.monkey2", "Function Main()\nPrint \"hello\"\nEnd")),
            (
                "monkey2, using std",
                hello(
                    "b.monkey2",
                    "#Import \"<std>\"\nUsing std..\nFunction Main()\nLocal s:=New StringStack\ns.Push( \"hello\" )\nPrint s.Top\nEnd",
                ),
            ),
            ("joao", hello("a.jao", r#"/main() { print("hello"); }"#)),
            ("butter", hello("a.butter", r#"void main () { prs ("hello\n"); }"#)),
        ];
        let lua = hello("a.lua", r#"print("hello")"#);
        let measure = |(name, program): &(&str, Kernel)| {
            let from_source = Job::new(
                &[self.pentad.as_ref(), "run".as_ref(), program.path.as_ref()],
                &program.output,
            );
            let costs = interleave(
                vec![self.on_peer(0, &lua), Some(self.on_vm(program)), Some(from_source)],
                40 * ROUNDS,
            );
            row(name, costs.iter().map(|cost| cell(cost.map(|it| it.seconds * 1e3), 2)))
        };
        heading("Milliseconds", &["lua5.4", "`pentad-vm`", "`pentad run`"].map(String::from))
            + &programs.iter().map(measure).collect::<String>()
    }

    fn sizes(&self) -> String {
        let luac = |name| {
            let compiled = Command::new("luac5.4")
                .args(["-o", "-", &format!("{name}.lua")])
                .current_dir(folder().join("kernels/lua"))
                .output();
            Some(compiled.ok()?.stdout.len() as f64)
        };
        let total = |language| {
            KERNELS
                .iter()
                .map(|name| {
                    Some(fs::metadata(self.compile(&Kernel::of(language, name)?.path)).ok()?.len()
                        as f64)
                })
                .sum()
        };
        let names: Vec<String> =
            ["luac5.4".into()].into_iter().chain(LANGUAGES.map(|it| it.to_string())).collect();
        heading("", &names)
            + &row(
                "Bytes",
                [KERNELS.into_iter().map(luac).sum()]
                    .into_iter()
                    .chain(LANGUAGES.map(total))
                    .map(|it| cell(it, 0)),
            )
    }

    fn compiling(&self) -> String {
        let measure = |language: Language| {
            let shapes = [(400, 4), (4000, 4), (1, 2000), (1, 20_000)];
            let sources = shapes.map(|(functions, groups)| synthetic(language, functions, groups));
            let job = |(number, source): (usize, &String)| {
                Some(
                    self.compilation(
                        &self.write(&format!("{number}.{}", language.extensions()[0]), source),
                    )
                    .0,
                )
            };
            let (lines, jobs) = (
                sources.each_ref().map(|it| it.lines().count() as f64),
                sources.iter().enumerate().map(job).collect(),
            );
            drop(sources);
            let costs: Vec<Cost> = interleave(jobs, ROUNDS).into_iter().flatten().collect();
            let cells = [1, 3].map(|large| {
                let (small, speed) = (costs[large - 1], lines[large] / costs[large].seconds / 1e3);
                [
                    format!("{speed:.0}"),
                    format!(
                        "{:.1}, {:.1}",
                        costs[large].seconds / small.seconds,
                        costs[large].bytes / small.bytes
                    ),
                ]
            });
            row(language.name(), cells.concat())
        };
        let columns = [
            "Many functions: thousand lines/s",
            "Tenfold: time, memory",
            "One function: thousand lines/s",
            "Tenfold: time, memory",
        ];
        heading("", &columns.map(String::from)) + &LANGUAGES.map(measure).concat()
    }
}
