//! The longer explanation of each diagnostic code, as `mlc explain` shows it.
//!
//! In the files under `explanations/`, an entry is a heading `# CODE: title`, some text, and two
//! fenced programs, wrong and right. The fence names their dialect.

use std::fmt;

const FILES: [&str; 4] = [
    include_str!("explanations/input.md"),
    include_str!("explanations/microlisp.md"),
    include_str!("explanations/scheme.md"),
    include_str!("explanations/dialects.md"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub code: &'static str,
    pub title: &'static str,
    pub text: &'static str,
    /// The dialect of the examples.
    pub dialect: &'static str,
    /// A program that gets this diagnostic. In a few, a comment says what the page cannot show.
    pub wrong: &'static str,
    /// The same program, put right.
    pub right: &'static str,
}

/// Every code's explanation.
pub fn explanations() -> impl Iterator<Item = Explanation> {
    FILES.into_iter().flat_map(|file| file.trim_start_matches("# ").split("\n# ")).filter_map(parse)
}

/// The explanation of `code`, in any letter case.
pub fn explain(code: &str) -> Option<Explanation> {
    explanations().find(|explanation| explanation.code.eq_ignore_ascii_case(code))
}

fn parse(entry: &'static str) -> Option<Explanation> {
    let (heading, rest) = entry.split_once('\n')?;
    let (code, title) = heading.trim_end().split_once(": ")?;
    let mut parts = rest.split("```");
    let text = parts.next()?.trim();
    let (dialect, wrong) = parts.next()?.split_once('\n')?;
    let (_, right) = parts.nth(1)?.split_once('\n')?;
    Some(Explanation { code, title, text, dialect: dialect.trim_end(), wrong, right })
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}\n\n{}", self.code, self.title, self.text)?;
        for (heading, program) in [("Wrong", self.wrong), ("Right", self.right)] {
            writeln!(f, "\n{heading} ({}):\n", self.dialect)?;
            program.lines().try_for_each(|line| writeln!(f, "    {line}"))?;
        }
        Ok(())
    }
}
