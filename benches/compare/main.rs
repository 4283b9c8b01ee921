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

const TIERS: [(&str, &[&str]); 2] = [("By default", &[]), ("With `--no-jit`", &["--no-jit"])];

/// For each tier, the costs of the peers and then of the languages.
type Contest = [Vec<Option<Cost>>; 2];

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

fn contestants(languages: &[Language]) -> Vec<String> {
    PEERS
        .iter()
        .map(|peer| peer.join(" "))
        .chain(languages.iter().map(|it| it.to_string()))
        .collect()
}

/// How many times as fast as the first each is.
fn speeds(costs: &[Option<Cost>]) -> Vec<Option<f64>> {
    costs.iter().map(|&cost| Some(costs[0]?.seconds / cost?.seconds)).collect()
}

/// Geometric means, each over the programs that the contestant has.
fn mean_speeds(contests: &[(&str, Contest)], tier: usize) -> Vec<Option<f64>> {
    let all: Vec<_> = contests.iter().map(|(_, contest)| speeds(&contest[tier])).collect();
    let mean = |column: usize| {
        let logs: Vec<f64> = all.iter().filter_map(|speeds| speeds[column]).map(f64::ln).collect();
        (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
    };
    (0..all[0].len()).map(mean).collect()
}

fn speed_rows(contests: &[(&str, Contest)], tier: usize) -> String {
    let one = |(name, contest): &(&str, Contest)| {
        let others = speeds(&contest[tier]).into_iter().skip(1).map(|speed| cell(speed, 2));
        row(name, [cell(contest[tier][0].map(|it| it.seconds * 1e3), 0)].into_iter().chain(others))
    };
    contests.iter().map(one).collect()
}

fn speed_table(names: &[String], contests: &[(&str, Contest)], tier: usize) -> String {
    let columns = [&[format!("{}, ms", names[0])], &names[1..]].concat();
    let means = mean_speeds(contests, tier).into_iter().skip(1).map(|speed| cell(speed, 2));
    heading(TIERS[tier].0, &columns)
        + &speed_rows(contests, tier)
        + &row("**Mean**", [String::new()].into_iter().chain(means))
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

    fn on_vm(&self, kernel: &Kernel, flags: &[&str]) -> Job {
        let file = self.compile(&kernel.path);
        let words = [self.vm.as_ref()]
            .into_iter()
            .chain(flags.iter().map(OsStr::new))
            .chain([file.as_ref()]);
        Job::new(&words.collect::<Vec<_>>(), &kernel.output)
    }

    fn on_peer(&self, peer: usize, kernel: &Kernel) -> Option<Job> {
        let words: Vec<&OsStr> =
            PEERS[peer].iter().map(OsStr::new).chain([kernel.path.as_ref()]).collect();
        self.is_installed[peer].then(|| Job::new(&words, &kernel.output))
    }

    /// Runs one algorithm on the peers, and in each language in both tiers.
    fn contest(&self, lua: &Kernel, ours: &[Option<Kernel>]) -> Contest {
        eprintln!("running {}", lua.path.display());
        let peers = (0..PEERS.len()).map(|peer| self.on_peer(peer, lua));
        let tiers = TIERS
            .iter()
            .flat_map(|(_, flags)| ours.iter().map(|it| Some(self.on_vm(it.as_ref()?, flags))));
        let costs = interleave(peers.chain(tiers).collect(), ROUNDS);
        let (peers, tiers) = costs.split_at(PEERS.len());
        [0, 1].map(|tier| [peers, &tiers[tier * ours.len()..][..ours.len()]].concat())
    }

    fn kernels(&self) -> String {
        let run = |name: &'static str| {
            let lua = Kernel::find("lua", "lua", name).expect("each has a twin in Lua");
            (name, self.contest(&lua, &LANGUAGES.map(|language| Kernel::of(language, name))))
        };
        let (main, more, names) =
            (KERNELS.map(run), MORE_KERNELS.map(run), contestants(&LANGUAGES));

        let bar = |(column, speed): (usize, Option<f64>)| {
            Some((
                names[column].clone(),
                speed?,
                if column < PEERS.len() { "#999999" } else { "#2a6fb0" },
            ))
        };
        let bars: Vec<_> = mean_speeds(&main, 0).into_iter().enumerate().filter_map(bar).collect();
        let svg = chart::svg("Times as fast as Lua 5.4, on seven kernels", &bars);
        fs::write(folder().join("../docs/kernels.svg"), svg).expect("the chart is writable");

        let (_, trees) = main.iter().find(|(name, _)| *name == "trees").expect("it is a kernel");
        let table = |tier: usize| {
            let peaks = trees[tier]
                .iter()
                .map(|cost| cell(cost.map(|it| it.bytes / f64::from(1 << 20)), 0));
            speed_table(&names, &main, tier)
                + &speed_rows(&more, tier)
                + &row("trees, peak MiB", peaks)
        };
        [0, 1].map(table).join("\n")
    }

    fn programs(&self) -> String {
        const LANGUAGES: [Language; 3] = [Language::ZScript, Language::Monkey2, Language::Joao];
        let all = APPS.map(|name| {
            let lua = Kernel::app("lua", name).expect("each has a twin in Lua");
            (name, self.contest(&lua, &LANGUAGES.map(|it| Kernel::app(it.extensions()[0], name))))
        });
        [0, 1].map(|tier| speed_table(&contestants(&LANGUAGES), &all, tier)).join("\n")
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
                vec![self.on_peer(0, &lua), Some(self.on_vm(program, &[])), Some(from_source)],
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
