//! The names of libraries, their versions, and the files in which they are sought.

use crate::deep;
use crate::expand::shape::{identifier, list};
use crate::name::Names;
use crate::syntax::{Form, Syntax};
use crate::system::{Library, System};
use std::path::PathBuf;

/// In order of preference. Of the files for other systems, such as `name.ikarus.sls`, only that for
/// Chez Scheme is taken.
const ENDINGS: [&str; 8] =
    [".sld", ".microlisp.sls", ".sls", ".chezscheme.sls", "/main.sls", ".ss", ".scm", ".sc"];

pub struct LibraryName<'a> {
    /// As it is written, less the version: `(scheme base)`.
    pub title: String,
    parts: Vec<String>,
    /// R6RS lets a list end the name: a version, or in an import a test of one.
    version: Option<Syntax<'a>>,
}

impl<'a> LibraryName<'a> {
    pub fn parse(syntax: Syntax<'a>, names: &Names) -> Option<Self> {
        let (parts, version) = match list(syntax)? {
            [parts @ .., last] if list(*last).is_some() => (parts, Some(*last)),
            parts => (parts, None),
        };
        let part = |&part: &Syntax<'a>| match part.form {
            Form::Integer(number @ 0..) => Some(number.to_string()),
            _ => identifier(part).map(|name| names.spelling(name).to_owned()),
        };
        let parts = parts.iter().map(part).collect::<Option<Vec<_>>>()?;
        (!parts.is_empty()).then(|| LibraryName { title: title(&parts), parts, version })
    }

    /// The bundled library of this name. SRFI 97 writes `(srfi 1)` as `(srfi :1 lists)`.
    pub fn bundled(&self, system: &System) -> Option<&'static Library> {
        let [srfi, number, rest @ ..] = &self.parts[..] else { return system.library(&self.title) };
        let Some(number) = number.strip_prefix(':').filter(|_| srfi == "srfi") else {
            return system.library(&self.title);
        };
        let named = |rest: &[String]| {
            system.library(&title(&[&[srfi.clone(), number.into()], rest].concat()))
        };
        // Such a name may have a library of its own, even when its last part is left out.
        let own = match (number, rest) {
            ("1", []) => named(&["lists".into()]),
            ("64", []) => named(&["testing".into()]),
            _ => None,
        };
        own.or_else(|| named(rest)).or_else(|| named(rest.get(1..)?))
    }

    /// Where it is sought, below a library directory. Some systems write a colon as `%3a`.
    pub fn paths(&self) -> Vec<PathBuf> {
        let mut stems = vec![self.parts.join("/")];
        stems.extend(stems[0].contains(':').then(|| stems[0].replace(':', "%3a")));
        let paths = |ending| stems.iter().map(move |stem| format!("{stem}{ending}").into());
        ENDINGS.into_iter().flat_map(paths).collect()
    }

    /// The version that a definition gives its library; `None` if it is malformed.
    pub fn version(&self) -> Option<Vec<i64>> {
        self.version.and_then(list).unwrap_or_default().iter().copied().map(number).collect()
    }

    /// Whether an import of this name accepts `version`; `None` if its test is malformed.
    pub fn accepts(&self, version: &[i64], names: &Names) -> Option<bool> {
        let Some(test) = self.version else { return Some(true) };
        passes(test, names, &|test| {
            let tests = list(test)?;
            let results = tests
                .iter()
                .zip(version)
                .map(|(&test, &part)| passes(test, names, &|test| compare(test, part, names)));
            let results = results.collect::<Option<Vec<_>>>()?;
            Some(tests.len() <= version.len() && !results.contains(&false))
        })
    }
}

fn title(parts: &[String]) -> String {
    format!("({})", parts.join(" "))
}

fn number(syntax: Syntax<'_>) -> Option<i64> {
    if let Form::Integer(number @ 0..) = syntax.form { Some(number) } else { None }
}

fn operation<'a, 'n>(test: Syntax<'a>, names: &'n Names) -> Option<(&'n str, &'a [Syntax<'a>])> {
    let (&operator, operands) = list(test)?.split_first()?;
    Some((names.spelling(identifier(operator)?), operands))
}

/// Evaluates `and`, `or` and `not` over the tests that `simple` decides.
fn passes<'a>(
    test: Syntax<'a>,
    names: &Names,
    simple: &dyn Fn(Syntax<'a>) -> Option<bool>,
) -> Option<bool> {
    let Some((operator @ ("and" | "or" | "not"), operands)) = operation(test, names) else {
        return simple(test);
    };
    let results = operands.iter().map(|&operand| deep(|| passes(operand, names, simple)));
    match (operator, &results.collect::<Option<Vec<_>>>()?[..]) {
        ("and", results) => Some(!results.contains(&false)),
        ("or", results) => Some(results.contains(&true)),
        (_, [result]) => Some(!result),
        _ => None,
    }
}

fn compare(test: Syntax<'_>, part: i64, names: &Names) -> Option<bool> {
    match operation(test, names) {
        Some((">=", &[bound])) => Some(part >= number(bound)?),
        Some(("<=", &[bound])) => Some(part <= number(bound)?),
        _ => Some(part == number(test)?),
    }
}
