//! Unicode's case mappings, beyond those that Rust has. A *simple* mapping gives one character.

use std::sync::LazyLock;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::char_set::{CharSet, class};

fn only(mut characters: impl Iterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.next().is_none())
}

pub fn is_title_case(character: char) -> bool {
    !character.is_ascii() && character.general_category() == GeneralCategory::TitlecaseLetter
}

pub fn is_cased(character: char) -> bool {
    character.is_lowercase() || character.is_uppercase() || is_title_case(character)
}

/// Unicode's full case folding. Going through both cases merges the variants of a letter.
pub fn fold_case(character: char) -> impl Iterator<Item = char> {
    let exception = match character {
        _ if character.is_ascii() => Some(character.to_ascii_lowercase()),
        'ı' => Some(character),
        // Cherokee had only its capitals at first, and folding never changes.
        '\u{13a0}'..='\u{13fd}' | '\u{ab70}'..='\u{abbf}' => character.to_uppercase().next(),
        _ => None,
    };
    let regular = exception.is_none().then_some(character).into_iter();
    let upper = regular.flat_map(char::to_lowercase).flat_map(char::to_uppercase);
    exception.into_iter().chain(upper.flat_map(char::to_lowercase))
}

pub fn simple_fold(character: char) -> char {
    match character {
        _ if character.is_ascii() => character.to_ascii_lowercase(),
        // Each of these shares its full folding with another letter, which is not its other case.
        '\u{1fd3}' => '\u{390}',
        '\u{1fe3}' => '\u{3b0}',
        '\u{fb05}' => '\u{fb06}',
        _ => only(fold_case(character))
            .or_else(|| only(character.to_lowercase()))
            .unwrap_or(character),
    }
}

/// The one-character capital of a Greek letter with a subscript iota, whose full capital has two.
fn capital_with_iota(character: char) -> Option<char> {
    match character {
        'ᾀ'..='ᾯ' => char::from_u32(character as u32 | 8),
        'ᾳ' | 'ῃ' | 'ῳ' | 'ᾼ' | 'ῌ' | 'ῼ' => {
            char::from_u32(character as u32 & !0xf | 0xc)
        }
        _ => None,
    }
}

pub fn simple_upcase(character: char) -> char {
    only(character.to_uppercase()).or_else(|| capital_with_iota(character)).unwrap_or(character)
}

/// The title case, if it is one character and not the full upper case.
fn special_title(character: char) -> Option<char> {
    match character {
        'Ǆ'..='ǆ' => Some('ǅ'),
        'Ǉ'..='ǉ' => Some('ǈ'),
        'Ǌ'..='ǌ' => Some('ǋ'),
        'Ǳ'..='ǳ' => Some('ǲ'),
        // Georgian has capitals, but does not start words with them.
        '\u{10d0}'..='\u{10ff}' => Some(character),
        _ => capital_with_iota(character),
    }
}

pub fn simple_titlecase(character: char) -> char {
    special_title(character).unwrap_or_else(|| simple_upcase(character))
}

/// Appends the full title case: of a ligature such as `ﬁ`, only the first letter is a capital.
pub fn push_titlecase(text: &mut String, character: char) {
    if let Some(title) = special_title(character) {
        return text.push(title);
    }
    let mut has_capital = false;
    for part in character.to_uppercase() {
        match part {
            _ if !has_capital => text.push(part),
            '\u{399}' => text.push('\u{345}'),
            _ => text.extend(part.to_lowercase()),
        }
        has_capital |= is_cased(part);
    }
}

/// The characters with the same simple folding as a cased one, itself among them.
pub fn case_variants(character: char) -> impl Iterator<Item = char> {
    static BY_FOLDING: LazyLock<Vec<(char, char)>> = LazyLock::new(|| {
        let cased = CharSet::new(class::CASED);
        let mut table: Vec<_> = cased.members().map(|one| (simple_fold(one), one)).collect();
        table.sort_unstable();
        table
    });
    let folded = simple_fold(character);
    let first = BY_FOLDING.partition_point(|entry| entry.0 < folded);
    BY_FOLDING[first..].iter().take_while(move |entry| entry.0 == folded).map(|entry| entry.1)
}
