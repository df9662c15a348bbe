//! Unicode beyond R7RS: title case, general categories, widths and normal forms.

use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

use super::case::{self, is_cased, push_titlecase, simple_titlecase};
use super::strings::{collect, decode, encode, reserve_bytes};
use crate::fault::Result;
use crate::memory::{Str, Symbol, Value};
use crate::primitives::{Context, primitives};

#[rustfmt::skip]
fn abbreviation(category: GeneralCategory) -> &'static str {
    use GeneralCategory::*;
    match category {
        UppercaseLetter => "Lu", LowercaseLetter => "Ll", TitlecaseLetter => "Lt",
        ModifierLetter => "Lm", OtherLetter => "Lo",
        NonspacingMark => "Mn", SpacingMark => "Mc", EnclosingMark => "Me",
        DecimalNumber => "Nd", LetterNumber => "Nl", OtherNumber => "No",
        ConnectorPunctuation => "Pc", DashPunctuation => "Pd", OpenPunctuation => "Ps",
        ClosePunctuation => "Pe", InitialPunctuation => "Pi", FinalPunctuation => "Pf",
        OtherPunctuation => "Po",
        MathSymbol => "Sm", CurrencySymbol => "Sc", ModifierSymbol => "Sk", OtherSymbol => "So",
        SpaceSeparator => "Zs", LineSeparator => "Zl", ParagraphSeparator => "Zp",
        Control => "Cc", Format => "Cf", Surrogate => "Cs", PrivateUse => "Co", Unassigned => "Cn",
    }
}

/// The letters of ambiguous East Asian width, which `unicode_width` always takes to be narrow.
fn is_ambiguous_letter(character: char) -> bool {
    const SCATTERED: &str = "¨ª´¸ºÆÐØÞßàáæèéêìíðòóøùúüþāđēěĦħīıĲĳĸĿŀŁłńňŉŊŋōŒœŦŧūǎǐǒǔǖǘǚǜ\
                             ɑɡ˄ˇˉˊˋˍː˘˙˚˛˝˟Ёёⁿℓ\u{2126}\u{212b}";
    matches!(character, 'Α'..='Ω' | 'α'..='ρ' | 'σ'..='ω' | 'А'..='я')
        || SCATTERED.contains(character)
}

fn push_titled_word(titled: &mut String, word: &str) {
    let Some((index, initial)) = word.char_indices().find(|&(_, one)| is_cased(one)) else {
        return titled.push_str(word);
    };
    titled.push_str(&word[..index]);
    push_titlecase(titled, initial);
    // The initial is lowered with the rest, since a final sigma depends on what comes before it.
    titled.extend(word[index..].to_lowercase().chars().skip(initial.to_lowercase().len()));
}

fn normalize<I: Iterator<Item = char>>(
    vm: &Context,
    string: Str,
    form: impl Fn() -> I,
) -> Result<Value> {
    // A run of combining marks is held while it is sorted.
    reserve_bytes(vm, 8 * string.len())?;
    collect(vm, || form().map(Ok))
}

primitives! {
    /// `(char-titlecase char)`: its form at the start of a word.
    #[primitive("char-titlecase", Reads)]
    fn titlecase(_: &mut Context, character: char) -> char {
        simple_titlecase(character)
    }

    /// `(char-title-case? char)`: whether it is in title case, as some digraphs are.
    #[primitive("char-title-case?", Reads)]
    fn is_title_case(_: &mut Context, character: char) -> bool {
        case::is_title_case(character)
    }

    /// `(char-general-category char)`: its category in Unicode, as a symbol such as `Lu`.
    #[primitive("char-general-category", Reads)]
    fn general_category(vm: &mut Context, character: char) -> Symbol {
        vm.heap.intern(abbreviation(character.general_category()))
    }

    /// `(%char-width char ambiguous-is-wide?)`: the columns that it takes in a terminal.
    #[primitive("%char-width", Reads)]
    fn char_width(_: &mut Context, character: char, ambiguous_is_wide: bool) -> usize {
        let width = match ambiguous_is_wide {
            true if is_ambiguous_letter(character) => Some(2),
            true => character.width_cjk(),
            false => character.width(),
        };
        width.unwrap_or(usize::from(character == '\t'))
    }

    /// `(string-titlecase string)`: each word with a capital first, and the rest in lower
    /// case. Words end where Unicode says, so not at an apostrophe or a digit.
    #[primitive("%r6rs:string-titlecase", Reads)]
    fn string_titlecase(vm: &mut Context, string: Str) -> Result<Value> {
        let text = encode(vm, string.chars(&vm.heap))?;
        reserve_bytes(vm, 6 * text.len())?;
        let mut titled = String::with_capacity(text.len());
        text.split_word_bounds().for_each(|word| push_titled_word(&mut titled, word));
        decode(vm, titled.as_bytes())
    }

    /// `(string-normalize-nfd string)`: a copy in normal form D, which separates accents from letters.
    #[primitive("string-normalize-nfd", Reads)]
    fn nfd(vm: &mut Context, string: Str) -> Result<Value> {
        normalize(vm, string, || string.chars(&vm.heap).iter().nfd())
    }

    /// `(string-normalize-nfkd string)`: a copy in normal form KD, which is D with plain letters for
    /// ligatures and their like.
    #[primitive("string-normalize-nfkd", Reads)]
    fn nfkd(vm: &mut Context, string: Str) -> Result<Value> {
        normalize(vm, string, || string.chars(&vm.heap).iter().nfkd())
    }

    /// `(string-normalize-nfc string)`: a copy in normal form C, which joins accents to letters.
    #[primitive("string-normalize-nfc", Reads)]
    fn nfc(vm: &mut Context, string: Str) -> Result<Value> {
        normalize(vm, string, || string.chars(&vm.heap).iter().nfc())
    }

    /// `(string-normalize-nfkc string)`: a copy in normal form KC, which is C with plain letters for
    /// ligatures and their like.
    #[primitive("string-normalize-nfkc", Reads)]
    fn nfkc(vm: &mut Context, string: Str) -> Result<Value> {
        normalize(vm, string, || string.chars(&vm.heap).iter().nfkc())
    }
}
