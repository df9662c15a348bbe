//! Characters, with Unicode's classes and cases.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::case::{simple_fold, simple_upcase};
use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::{Context, primitives};

pub fn is_digit(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_digit();
    }
    character.general_category() == GeneralCategory::DecimalNumber
}

primitives! {
    /// `(char? obj)`: whether `obj` is a character.
    #[primitive("char?", Total, intrinsic = IsChar)]
    fn is_char(_: &mut Context, value: Value) -> bool {
        value.as_char().is_some()
    }

    /// `(char->integer char)`: its Unicode scalar value.
    #[primitive("char->integer", Reads, intrinsic = CharToInteger)]
    fn char_to_integer(_: &mut Context, character: char) -> usize {
        character as usize
    }

    /// `(integer->char n)`: the character with that Unicode scalar value.
    #[primitive("integer->char", Reads, intrinsic = IntegerToChar)]
    fn integer_to_char(_: &mut Context, code: Value) -> Result<char> {
        let character = code.as_fixnum().and_then(|code| char::from_u32(code.try_into().ok()?));
        character.ok_or_else(|| Fault::wrong_type("a Unicode scalar value", code))
    }

    /// `(char-alphabetic? char)`: whether it is a letter, in any script.
    #[primitive("char-alphabetic?", Reads)]
    fn is_alphabetic(_: &mut Context, character: char) -> bool {
        character.is_alphabetic()
    }

    /// `(char-numeric? char)`: whether it is a decimal digit, in any script.
    #[primitive("char-numeric?", Reads)]
    fn is_numeric(_: &mut Context, character: char) -> bool {
        is_digit(character)
    }

    /// `(char-whitespace? char)`: whether it is white space.
    #[primitive("char-whitespace?", Reads)]
    fn is_whitespace(_: &mut Context, character: char) -> bool {
        character.is_whitespace()
    }

    /// `(char-upper-case? char)`: whether it is in upper case.
    #[primitive("char-upper-case?", Reads)]
    fn is_upper_case(_: &mut Context, character: char) -> bool {
        character.is_uppercase()
    }

    /// `(char-lower-case? char)`: whether it is in lower case.
    #[primitive("char-lower-case?", Reads)]
    fn is_lower_case(_: &mut Context, character: char) -> bool {
        character.is_lowercase()
    }

    /// `(digit-value char)`: the value of a decimal digit in any script, or `#f`.
    #[primitive("digit-value", Reads)]
    fn digit_value(_: &mut Context, character: char) -> Option<usize> {
        // Unicode keeps each set of digits in a row, from zero to nine.
        let row = ('\0'..=character).rev().take_while(|&earlier| is_digit(earlier));
        row.count().checked_sub(1).map(|position| position % 10)
    }

    /// `(char-upcase char)`: its upper-case form, or itself if that is not one character.
    #[primitive("char-upcase", Reads)]
    fn upcase(_: &mut Context, character: char) -> char {
        simple_upcase(character)
    }

    /// `(char-downcase char)`: its lower-case form.
    #[primitive("char-downcase", Reads)]
    fn downcase(_: &mut Context, character: char) -> char {
        character.to_lowercase().next().unwrap_or(character)
    }

    /// `(char-foldcase char)`: the form in which it is compared when case is ignored.
    #[primitive("char-foldcase", Reads)]
    fn foldcase(_: &mut Context, character: char) -> char {
        simple_fold(character)
    }
}
