//! Writes Unicode's classes of characters as tables of ranges. They come from the same tests as
//! `char-alphabetic?` and its kin, so a set and its predicate agree whatever their Unicode version.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// The name of each class, and whether the character is in it.
fn classes(character: char) -> [(&'static str, bool); 14] {
    use GeneralCategoryGroup::{Other, Punctuation, Separator, Symbol};
    let (category, group) = (character.general_category(), character.general_category_group());
    let (letter, digit) = (character.is_alphabetic(), category == GeneralCategory::DecimalNumber);
    let (lower, upper) = (character.is_lowercase(), character.is_uppercase());
    let title = category == GeneralCategory::TitlecaseLetter;
    let graphic = !matches!(group, Other | Separator);
    [
        ("LOWER_CASE", lower),
        ("UPPER_CASE", upper),
        ("TITLE_CASE", title),
        ("CASED", lower || upper || title),
        ("LETTER", letter),
        ("DIGIT", digit),
        ("LETTER_OR_DIGIT", letter || digit),
        ("GRAPHIC", graphic),
        ("PRINTING", graphic || character.is_whitespace()),
        ("WHITESPACE", character.is_whitespace()),
        ("BLANK", category == GeneralCategory::SpaceSeparator || character == '\t'),
        ("PUNCTUATION", group == Punctuation),
        ("SYMBOL", group == Symbol),
        ("OTHER", group == Other),
    ]
}

/// Rust source with, for each class, the code points at which membership changes.
pub fn tables() -> String {
    let mut tables = classes('\0').map(|(name, _)| (name, Vec::new()));
    for code in 0..=u32::from(char::MAX) + 1 {
        let classes = char::from_u32(code).map(classes);
        for (index, (_, bounds)) in tables.iter_mut().enumerate() {
            if classes.is_some_and(|classes| classes[index].1) != (bounds.len() % 2 == 1) {
                bounds.push(code);
            }
        }
    }
    tables.map(|(name, bounds)| format!("pub const {name}: &[u32] = &{bounds:?};\n")).concat()
}
