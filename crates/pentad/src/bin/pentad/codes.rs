//! `pentad explain E0101`: what a message's code means.

const MANUAL: &str = include_str!("codes.md");

/// The manual's section on a code, if `text` is one.
pub(crate) fn describe(text: &str) -> Option<String> {
    let is_it = |section: &&str| {
        section.split_once(':').is_some_and(|(code, _)| code.eq_ignore_ascii_case(text))
    };
    let section = MANUAL.split("\n## ").skip(1).find(is_it)?;
    let Some((prose, example)) = section.split_once("```") else { return Some(section.into()) };
    let (language, code) = example.trim_end().trim_end_matches('`').split_once('\n')?;
    let code: String = code.lines().flat_map(|line| ["    ", line, "\n"]).collect();
    Some(format!("{prose}For example, in {language}:\n\n{code}"))
}
