//! Guessing the code page of a file that is not Unicode.
//!
//! A program may hold just a word or two of prose, which is too little for a general detector.
//! With only four candidates, it is enough to ask which reading is the least surprising.

use encoding_rs::{Encoding, IBM866, KOI8_R, WINDOWS_1251, WINDOWS_1252};

/// The letters of each script, in groups from the most frequent to the rarest.
const RUSSIAN: [&str; 6] = ["ое", "аинт", "срвл", "кмдпуя", "ыьгзбчй", "хжшюцщэфъё"];
const WESTERN: [&str; 5] = ["", "é", "", "àáäãçèíñóöüß", "âåæêëìîïòôõøùúûœ"];
const VOWELS: &str = "аеёиоуыэюя";
const PUNCTUATION: &str = "\u{a0}«»“”„‘’–—…№°©§±²×·€£¿¡µ";
/// No more is read than this, from the first byte past ASCII.
const SAMPLE: usize = 64 << 10;

/// The likeliest code page. In a tie, the one named first here wins.
pub(super) fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(2);
    let sample = &bytes[start..bytes.len().min(start + SAMPLE)];
    let total_surprise = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(sample).0.replace("\\n", "  ");
        let characters: Vec<char> = "  ".chars().chain(text.chars()).chain([' ']).collect();
        characters.array_windows().map(|&window| surprise(window)).sum::<usize>()
    };
    [WINDOWS_1251, WINDOWS_1252, KOI8_R, IBM866]
        .into_iter()
        .min_by_key(total_surprise)
        .unwrap_or(WINDOWS_1251)
}

/// Roughly how many bits of surprise `this` is, between its neighbours.
fn surprise([earlier, before, this, after]: [char; 4]) -> usize {
    if this.is_ascii() {
        return 0;
    }
    let lower = |c: char| c.to_lowercase().next().unwrap_or(c);
    let rarity = |groups: &[&str]| groups.iter().position(|group| group.contains(lower(this)));
    let is_inside_word = before.is_alphabetic() && after.is_alphabetic();
    let is_alone = !before.is_alphabetic() && !after.is_alphabetic();
    let odd_case =
        match (before.is_alphabetic().then(|| before.is_uppercase()), this.is_uppercase()) {
            (Some(false), true) => 10,
            (Some(true), false) if earlier.is_uppercase() => 8,
            (None, true) => 2,
            (Some(true), true) if !earlier.is_uppercase() => 1,
            _ => 0,
        };
    let penalties = |faults: &[(bool, usize)]| -> usize {
        odd_case + faults.iter().filter(|fault| fault.0).map(|fault| fault.1).sum::<usize>()
    };
    if let Some(rarity) = rarity(&RUSSIAN) {
        let is_alike = |other: char| {
            other.is_alphabetic() && VOWELS.contains(lower(other)) == VOWELS.contains(lower(this))
        };
        3 + rarity
            + penalties(&[
                (before.is_ascii_alphabetic(), 5),
                (after.is_ascii_alphabetic(), 5),
                (is_alike(before), if VOWELS.contains(lower(this)) { 2 } else { 1 }),
                (is_alike(before) && is_alike(earlier), 2),
                (!before.is_alphabetic() && "ъыьй".contains(lower(this)), 8),
                (is_alone && !"авикосуя".contains(lower(this)), 6),
            ])
    } else if let Some(rarity) = rarity(&WESTERN) {
        3 + rarity
            + penalties(&[
                (before.is_alphabetic() && !before.is_ascii(), 5),
                (is_alone && lower(this) != 'à', 5),
            ])
    } else if this == '\u{a0}' || this == '’' {
        if is_inside_word && !after.is_ascii() { 9 } else { 3 }
    } else if PUNCTUATION.contains(this) {
        if is_inside_word { 14 } else { 6 }
    } else {
        16
    }
}
