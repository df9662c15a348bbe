//! The tokens that start with `#`.

use super::{Error, Kind, Lexer, as_number, spelling};
use crate::number::ElementType;

/// Directives that name a report or a system. One syntax serves them all, so they are comments.
const LANGUAGE_DIRECTIVES: [&str; 3] = ["#!r6rs", "#!r7rs", "#!chezscheme"];

/// Each mark, and the name that it is read as.
const MARKS: [(&str, &str); 6] = [
    ("#!default", "#!default"),
    ("#!eof", "#!eof"),
    ("#!optional", "#!optional"),
    ("#!rest", "#!rest"),
    ("#!unspecific", "#!unspecific"),
    ("#!void", "#!unspecific"),
];

/// Chez Scheme writes these before the name of a built-in procedure.
const PRIMITIVE_PREFIXES: [&str; 3] = ["#%", "#2%", "#3%"];

impl<'t> Lexer<'t> {
    /// What starts with `#`: a token, or `None` after a comment or a directive.
    pub(super) fn hash(&mut self) -> Option<Kind<'t>> {
        Some(match self.text.as_bytes()[self.offset + 1..] {
            [b'|', ..] => return self.block_comment(),
            [b'(', ..] => self.take(2, Kind::OpenVector),
            [b';', ..] => self.take(2, Kind::DatumComment),
            [b'u' | b'U', b'8', b'(', ..] => self.take(4, Kind::OpenBytevector),
            [b'v', b'u', b'8', b'(', ..] => self.take(5, Kind::OpenBytevector),
            [b'\'', ..] => self.take(2, Kind::Abbreviation("syntax")),
            [b'`', ..] => self.take(2, Kind::Abbreviation("quasisyntax")),
            [b',', b'@', ..] => self.take(3, Kind::Abbreviation("unsyntax-splicing")),
            [b','] if self.partial => Kind::NeedMore,
            [b',', ..] => self.take(2, Kind::Abbreviation("unsyntax")),
            [b'\\', ..] => self.character(),
            [b'{', ..] => self.gensym(),
            _ => return self.label().or_else(|| self.hash_word()),
        })
    }

    /// Chez Scheme's `#{name unique-name}` is the symbol that is spelled just so.
    fn gensym(&mut self) -> Kind<'t> {
        let rest = &self.text[self.offset..];
        match rest[2..].find(['}', '{', '\n']) {
            Some(end) if rest[2 + end..].starts_with('}') => {
                self.take(end + 3, Kind::Symbol(rest[..end + 3].into()))
            }
            None if self.partial => Kind::NeedMore,
            _ => self.take(2, Kind::Error(Error::UnknownSyntax("#{".into()))),
        }
    }

    fn label(&mut self) -> Option<Kind<'t>> {
        let rest = &self.text[self.offset + 1..];
        let digits = rest.find(|c: char| !c.is_ascii_digit())?;
        let label = rest[..digits].parse().ok()?;
        match rest.as_bytes()[digits] {
            b'=' => Some(self.take(digits + 2, Kind::Label(label))),
            b'#' => Some(self.take(digits + 2, Kind::Reference(label))),
            _ => None,
        }
    }

    fn hash_word(&mut self) -> Option<Kind<'t>> {
        let Some(word) = self.word(1) else { return Some(Kind::NeedMore) };
        let is = |name: &str| word.eq_ignore_ascii_case(name);
        if is("#!fold-case") || is("#!no-fold-case") {
            self.fold_case = is("#!fold-case");
            return None;
        }
        if LANGUAGE_DIRECTIVES.into_iter().any(is) {
            return None;
        }
        if self.text[self.offset..].starts_with('(')
            && ElementType::after_hash(&word[1..]).is_some()
        {
            return Some(self.take(1, Kind::OpenBytevector));
        }
        let primitive = || PRIMITIVE_PREFIXES.iter().find_map(|prefix| word.strip_prefix(prefix));
        Some(if is("#t") || is("#true") {
            Kind::Boolean(true)
        } else if is("#f") || is("#false") {
            Kind::Boolean(false)
        } else if let Some((_, name)) = MARKS.into_iter().find(|mark| is(mark.0)) {
            Kind::Symbol(name.into())
        } else if let Some(name) = primitive().filter(|name| !name.is_empty()) {
            self.name(name, 0)
        } else if !word[1..].starts_with(|c: char| "bodxei".contains(c.to_ascii_lowercase())) {
            Kind::Error(Error::UnknownSyntax(word.into()))
        } else {
            as_number(word).unwrap_or_else(|| Kind::Error(Error::BadNumber(word.into())))
        })
    }

    fn character(&mut self) -> Kind<'t> {
        let Some(first) = self.text[self.offset + 2..].chars().next() else {
            return self.at_end(self.offset, Kind::Error(Error::UnknownCharacter(String::new())));
        };
        let length = 2 + first.len_utf8();
        if spelling::is_delimiter(first) {
            return self.take(length, Kind::Character(first));
        }
        let Some(word) = self.word(length) else { return Kind::NeedMore };
        if word.len() == length {
            return Kind::Character(first);
        }
        let name = &word[2..];
        let code = name.strip_prefix(['x', 'X']).and_then(spelling::from_hex);
        match spelling::named_character(name).or(code) {
            Some(character) => Kind::Character(character),
            None => Kind::Error(Error::UnknownCharacter(name.into())),
        }
    }
}
