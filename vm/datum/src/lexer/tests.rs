use super::*;

fn kinds(text: &str) -> Vec<Kind<'_>> {
    let mut lexer = Lexer::new(text);
    std::iter::from_fn(|| Some(lexer.next_token().kind).filter(|kind| *kind != Kind::End)).collect()
}

fn symbol(name: &str) -> Kind<'_> {
    Kind::Symbol(name.into())
}

#[test]
fn tokens_need_no_space_beside_a_delimiter() {
    let expected = [
        Kind::Open(Bracket::Round),
        symbol("f"),
        Kind::String("x".into()),
        symbol("a"),
        Kind::Abbreviation("quote"),
        symbol("b"),
        Kind::Abbreviation("unquote-splicing"),
        symbol("c d"),
        Kind::Dot,
        Kind::Close(Bracket::Square),
    ];
    assert_eq!(kinds("(f\"x\"a'b,@|c d|.]"), expected);
}

#[test]
fn characters_have_names_and_codes() {
    let expected = ['a', '(', ' ', 'x', 'A', '\x7f', 'ж', ';'].map(Kind::Character);
    assert_eq!(kinds(r"#\a #\( #\space #\x #\x41 #\delete #\ж #\;"), expected);
    assert_eq!(kinds(r"#\xd800"), [Kind::Error(Error::UnknownCharacter("xd800".into()))]);
}

#[test]
fn strings_have_escapes_and_continued_lines() {
    assert_eq!(kinds("\"\\t\\x3bb;\\\"a \\ \r\n  b\""), [Kind::String("\tλ\"a b".into())]);
}

#[test]
fn a_bad_escape_is_marked_alone_and_the_string_is_skipped() {
    let mut lexer = Lexer::new(r#""a\жb" next"#);
    let kind = Kind::Error(Error::BadEscape(r"\ж".into()));
    assert_eq!(lexer.next_token(), Token { kind, start: 2, end: 5 });
    assert_eq!(lexer.next_token().kind, symbol("next"));
}

#[test]
fn directives_switch_case_folding() {
    let text = "A #!fold-case Straße |B| #| #| |# |# #!no-fold-case C";
    assert_eq!(kinds(text), ["A", "strasse", "B", "C"].map(symbol));
}

#[test]
fn a_number_that_cannot_exist_is_an_error_and_not_a_name() {
    assert!(matches!(kinds("1/0")[..], [Kind::Error(Error::ImpossibleNumber(..))]));
    assert_eq!(kinds("1/ 1+ -"), ["1/", "1+", "-"].map(symbol));
}

#[test]
fn text_that_comes_in_two_parts_gives_the_same_tokens() {
    let text = concat!(
        "#u8(1) ,@ab #12=#12# \"s\\\"\" |a b| #\\space ; c\n#| #|x|# |# 3,14 #true -1.5e3 #;é ",
        r"#vu8(2) 1.5|53 #,@a #,b #'c #!r6rs #!eof #3%car a\x41;\x42;c \x43; d"
    );
    for (cut, _) in text.char_indices() {
        let mut lexer = Lexer { partial: true, ..Lexer::new(&text[..cut]) };
        let early = || Some(lexer.next_token().kind).filter(|kind| *kind != Kind::NeedMore);
        let mut found: Vec<_> = std::iter::from_fn(early).collect();
        found.extend(kinds(&text[lexer.offset..]));
        assert_eq!(found, kinds(text), "cut at {cut}");
    }
}

#[test]
fn only_names_that_would_be_misread_need_bars() {
    for name in ["a", "+", "-", "...", "->x", "+.a", "a.b", "длина?", "<=?", "-inf"] {
        assert!(!symbol_needs_bars(name), "{name}");
        assert_eq!(kinds(name), [symbol(name)]);
    }
    for name in ["", ".", "1", "-.5", "+i", "+NaN.0x", "1+", "a b", "a'", "#t", "a\\", "\u{a0}"] {
        assert!(symbol_needs_bars(name), "{name}");
    }
}

#[test]
fn syntax_objects_have_abbreviations() {
    let expected = ["syntax", "quasisyntax", "unsyntax", "unsyntax-splicing"];
    assert_eq!(kinds("#' #` #, #,@"), expected.map(Kind::Abbreviation));
}

#[test]
fn r6rs_has_its_own_spellings() {
    let text = r#"#!r6rs #vu8( #\vtab #\nul "\v\f" #!chezscheme"#;
    let string = Kind::String("\x0b\x0c".into());
    let expected = [Kind::OpenBytevector, Kind::Character('\x0b'), Kind::Character('\0'), string];
    assert_eq!(kinds(text), expected);
}

#[test]
fn marks_and_primitive_prefixes_are_names() {
    let expected = ["#!optional", "#!eof", "#!unspecific", "car", "fx+", "$x"];
    assert_eq!(kinds("#!optional #!eof #!void #%car #3%fx+ #2%$x"), expected.map(symbol));
    for word in ["#%", "#4%car", "#!other"] {
        assert_eq!(kinds(word), [Kind::Error(Error::UnknownSyntax(word.into()))]);
    }
}

#[test]
fn a_semicolon_in_a_name_ends_an_escape_or_starts_a_comment() {
    assert_eq!(kinds(r"\x41; a\x20;b\x3bb; \x31;2"), ["A", "a bλ", "12"].map(symbol));
    assert_eq!(kinds("a;b\nc\\x;d\ne\\x41 \\x41;f;g"), ["a", r"c\x", r"e\x41", "Af"].map(symbol));
    assert_eq!(kinds(r"\xDDDD;"), [Kind::Error(Error::BadEscape(r"\xDDDD;".into()))]);
    assert_eq!(kinds(r"#!fold-case A\x41;B"), [symbol("aAb")]);
}

#[test]
fn a_carriage_return_is_a_line_ending_only_in_a_string() {
    assert_eq!(kinds("|a\rb| \"a\rb\""), [symbol("a\rb"), Kind::String("a\nb".into())]);
}

#[test]
fn a_decimal_may_have_a_mantissa_width() {
    assert_eq!(
        kinds("(1.5|53 2.0|24+1.0|24i) 1.0|2| 1|2 3|"),
        kinds("(1.5 2.0+1.0i) 1.0 |2| 1 |2 3|")
    );
}
