//! The results of tests as JUnit XML, which CI services read.

use std::fmt::{self, Display, Write};
use std::time::Duration;

pub(crate) struct TestResult {
    /// `Class.Method`.
    pub(crate) name: String,
    pub(crate) duration: Duration,
    pub(crate) output: String,
    /// The message, and below it the call stack.
    pub(crate) error: Option<String>,
}

pub(crate) fn document(results: &[TestResult]) -> String {
    let failures = results.iter().filter(|it| it.error.is_some()).count();
    let seconds = results.iter().map(|it| it.duration).sum::<Duration>().as_secs_f64();
    let totals = format!(r#"tests="{}" failures="{failures}" time="{seconds:.3}""#, results.len());
    let cases: String = results.iter().map(case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  \
         <testsuite name=\"pentad\" {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn case(TestResult { name, duration, output, error }: &TestResult) -> String {
    let (class, method) = name.rsplit_once('.').unwrap_or(("", name));
    let (class, method, seconds) = (Escaped(class), Escaped(method), duration.as_secs_f64());
    let start = format!(r#"    <testcase classname="{class}" name="{method}" time="{seconds:.3}""#);
    let Some(error) = error else { return start + "/>\n" };
    let message = Escaped(error.lines().next().unwrap_or_default());
    format!(
        "{start}>\n      <failure message=\"{message}\">{}</failure>\n      \
         <system-out>{}</system-out>\n    </testcase>\n",
        Escaped(error),
        Escaped(output)
    )
}

struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '<' | '>' | '&' | '"' => write!(f, "&#{};", u32::from(character)),
            // XML has no way to write these.
            '\0'..='\x08' | '\x0b'..='\x1f' | '\u{fffe}' | '\u{ffff}' => {
                f.write_char(char::REPLACEMENT_CHARACTER)
            }
            _ => f.write_char(character),
        })
    }
}
