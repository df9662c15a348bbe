//! Guesses at what an unknown name was meant to be.

use microlisp_datum::number;

use super::Diagnostic;

/// Cyrillic letters, and the Latin ones that they cannot be told from.
const CYRILLIC: &str = "аеорсухкіјѕАВЕКМНОРСТХУІ";
const LATIN: &str = "aeopcyxkijsABEKMHOPCTXYI";
const DASHES: [char; 7] = ['‐', '‑', '‒', '–', '—', '―', '−'];

impl Diagnostic {
    /// Adds help for the unknown `name`: a character that only looks right, or else the nearest
    /// of the `known` names. It takes time in proportion to their number.
    #[must_use]
    pub fn suggest<'k>(mut self, name: &str, known: impl IntoIterator<Item = &'k str>) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        if let Some((cause, meant)) = disguise(name, &known) {
            // The cause belongs in the message, which is all that the short format shows.
            self.message = format!("{}: {cause}", self.message);
            return self.help(format!("write `{meant}`"));
        }
        match did_you_mean(name, known) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }
}

/// The known name that is a slip of the fingers away from `name`, if there is one.
pub fn did_you_mean<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    const LONGEST: usize = 64;
    let length = name.chars().count();
    let limit = (length / 3).min(3);
    let lower = name.to_lowercase();
    known
        .into_iter()
        .filter(|&other| other != name && length <= LONGEST)
        .filter(|other| other.chars().count().abs_diff(length) <= limit)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= limit)
        .min()
        .map(|(_, other)| other)
}

/// The ASCII character that `character` looks like, or else itself.
pub fn lookalike(character: char) -> char {
    if character.is_ascii() {
        character
    } else if DASHES.contains(&character) {
        '-'
    } else {
        CYRILLIC
            .chars()
            .zip(LATIN.chars())
            .find(|pair| pair.0 == character)
            .map_or(character, |p| p.1)
    }
}

/// If `name` looks just like a number or a known name: what differs, and what was meant.
fn disguise(name: &str, known: &[&str]) -> Option<(String, String)> {
    let as_digit = |c| match c {
        'О' | 'о' => '0',
        'З' | 'з' => '3',
        _ => lookalike(c),
    };
    let digits: String = name.chars().map(as_digit).collect();
    let is_number = name.contains(|c: char| c.is_ascii_digit())
        && digits != name
        && number::parse(&digits, 10).is_some();
    let looks_same = |other: &&&str| {
        **other != name && other.chars().map(lookalike).eq(name.chars().map(lookalike))
    };
    let meant = match known.iter().find(looks_same) {
        Some(other) => other.to_string(),
        None if is_number => digits,
        None if name.contains(DASHES) => name.replace(DASHES, "-"),
        None => return None,
    };
    let (written, right) = name.chars().zip(meant.chars()).find(|(a, b)| a != b)?;
    Some((format!("it has {} in place of {}", describe(written), describe(right)), meant))
}

fn describe(character: char) -> String {
    match character {
        '-' => "the minus sign `-`".into(),
        '0'..='9' => format!("the digit `{character}`"),
        _ if character.is_ascii() => format!("the Latin letter `{character}`"),
        _ if DASHES.contains(&character) => format!("the typographic dash `{character}`"),
        _ => format!("the Cyrillic letter `{character}`"),
    }
}
