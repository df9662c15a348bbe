//! The dialects. Each is a front end that checks its own rules and rewrites its forms as Scheme,
//! for the one expander. To add one, write its module and give it a line in [`DIALECTS`].

mod microlisp;
mod microscheme;
mod ombra;
mod pieces;
mod rewrite;
mod scheme_forms;
mod scopes;

use std::path::Path;

pub use rewrite::{Memory, Rewriter};

use crate::diagnostic::Diagnostic;
use crate::reader::{Header, Notation};
use crate::source::File;
use crate::syntax::Syntax;

/// A language that the compiler accepts.
#[derive(Debug)]
pub struct Dialect {
    /// Its name for `--lang`.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// Whether top-level values are printed, unless an option says otherwise.
    pub echo: bool,
    pub notation: Notation,
    /// The system procedure that prints a top-level value.
    pub printer: &'static str,
    /// The same, when numbers are to be exact.
    pub exact_printer: &'static str,
    /// With `Some(NAME)`, the program sees the exports of the library `(microlisp NAME)`.
    pub environment: Option<&'static str>,
    /// Whether the program sees the default environment, under those exports.
    pub extends_default: bool,
    /// Whether assigning a primitive in a session must reach the code compiled before.
    pub assignable_primitives: bool,
    front_end: FrontEnd,
}

type FrontEnd = for<'a> fn(&mut Rewriter<'a, '_>, &'a [Syntax<'a>]) -> &'a [Syntax<'a>];

const SCHEME: Dialect = Dialect {
    name: "scheme",
    extensions: &["scm", "sld", "sls", "sps"],
    echo: false,
    notation: Notation::SCHEME,
    printer: "%echo",
    exact_printer: "%echo",
    environment: None,
    extends_default: true,
    assignable_primitives: false,
    front_end: |_, forms| forms,
};

const PIECES: Dialect = Dialect {
    name: "pieces",
    extensions: &[],
    echo: true,
    environment: Some("pieces"),
    assignable_primitives: true,
    front_end: pieces::lexical,
    ..SCHEME
};

/// Every dialect. The first is the default.
pub static DIALECTS: &[Dialect] = &[
    SCHEME,
    Dialect {
        name: "microlisp",
        extensions: &["ss", "mlisp"],
        echo: true,
        printer: "%echo-real",
        environment: Some("course"),
        extends_default: false,
        front_end: microlisp::rewrite,
        ..SCHEME
    },
    Dialect {
        name: "ombra",
        extensions: &["ombra"],
        echo: true,
        notation: Notation { semicolon_lists: true, ..Notation::SCHEME },
        environment: Some("ombra"),
        extends_default: false,
        front_end: ombra::rewrite,
        ..SCHEME
    },
    Dialect {
        name: "microscheme",
        extensions: &[],
        notation: Notation { wide_letters: true, ..Notation::SCHEME },
        front_end: microscheme::rewrite,
        ..SCHEME
    },
    PIECES,
    Dialect { name: "pieces-dynamic", front_end: pieces::dynamic, ..PIECES },
];

impl Dialect {
    pub fn scheme() -> &'static Dialect {
        &DIALECTS[0]
    }

    pub fn named(name: &str) -> Option<&'static Dialect> {
        DIALECTS.iter().find(|dialect| dialect.name.eq_ignore_ascii_case(name))
    }

    /// The dialect that the opening lines of `file` name, or else the one for its extension.
    pub fn of(file: &File, diagnostics: &mut Vec<Diagnostic>) -> &'static Dialect {
        if let Some(range) = Header::of(file.text()).language {
            let name = &file.text()[range.clone()];
            if let Some(dialect) = Dialect::named(name) {
                return dialect;
            }
            let names = DIALECTS.iter().map(|dialect| dialect.name);
            diagnostics.push(
                Diagnostic::error("IN06", file.span(range), format!("unknown dialect `{name}`"))
                    .with_note(format!(
                        "the dialects are {}",
                        Vec::from_iter(names.clone()).join(", ")
                    ))
                    .suggest(name, names),
            );
        }
        let extension = Path::new(file.path()).extension().unwrap_or_default();
        let claims = |dialect: &&Dialect| {
            dialect.extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
        };
        // Chez Scheme uses `.ss` too.
        let is_scheme = extension.eq_ignore_ascii_case("ss") && opens_as_r6rs(file.text());
        DIALECTS.iter().find(claims).filter(|_| !is_scheme).unwrap_or(Dialect::scheme())
    }

    /// Checks the top-level forms of a file or a REPL entry, and gives them back as Scheme.
    pub fn rewrite<'a>(
        &self,
        mut rewriter: Rewriter<'a, '_>,
        forms: &'a [Syntax<'a>],
    ) -> &'a [Syntax<'a>] {
        (self.front_end)(&mut rewriter, forms)
    }
}

/// Whether the text starts with `#!r6rs`, or imports or defines a library.
fn opens_as_r6rs(text: &str) -> bool {
    let text = &text[Header::of(text).first_form..];
    let opens_with = |keyword| {
        let operands =
            text.strip_prefix('(').and_then(|text| text.trim_start().strip_prefix(keyword));
        operands.is_some_and(|text| {
            text.starts_with(['(', ' ', '\n', '\t']) && text.trim_start().starts_with(['(', ';'])
        })
    };
    text.starts_with("#!r6rs")
        || text.starts_with("#!chezscheme")
        || opens_with("import")
        || opens_with("library")
}

impl PartialEq for Dialect {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Dialect {}
