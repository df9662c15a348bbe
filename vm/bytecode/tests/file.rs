//! Files hold images exactly, and bytes that are not a whole file are refused.

use microlisp_bytecode::*;
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

/// Mostly small, as real operands are, but with the extremes too.
fn number() -> impl Strategy<Value = u32> {
    prop_oneof![4 => 0..40u32, 1 => any::<u32>(), 1 => Just(u32::MAX)]
}

/// Texts that are built in, short and repeated, or too long to share.
fn text() -> impl Strategy<Value = String> {
    let known = select(vec!["", "car", "x", "λ", "a name that is far too long to be shared"]);
    prop_oneof![known.prop_map(String::from), vec(any::<char>(), 0..40).prop_map(String::from_iter)]
}

fn constant() -> impl Strategy<Value = Constant> {
    use Constant::*;
    prop_oneof![
        select(vec![
            Boolean(false),
            Boolean(true),
            Null,
            Unspecified,
            Eof,
            Float(0.5),
            Float(-0.0)
        ]),
        any::<i64>().prop_map(Integer),
        any::<f64>().prop_map(Float),
        any::<char>().prop_map(Character),
        (text(), 0..4usize)
            .prop_map(|(text, kind)| [Number, String, Symbol, Primitive][kind](text)),
        vec(any::<u8>(), 0..8).prop_map(Bytevector),
        (vec(number(), 0..4), option::of(number())).prop_map(|(items, tail)| List { items, tail }),
        vec(number(), 0..4).prop_map(Vector),
        (text(), number()).prop_map(|(name, fields)| RecordType { name, fields }),
    ]
}

fn position() -> impl Strategy<Value = Option<Position>> {
    let fields = [number(), number(), number(), number()];
    option::of(fields.prop_map(|[file, line, column, width]| Position {
        file,
        line,
        column,
        width,
    }))
}

fn instruction() -> impl Strategy<Value = Instruction> {
    (0..INSTRUCTIONS.len(), number())
        .prop_map(|(row, operand)| INSTRUCTIONS[row].instruction(operand))
}

prop_compose! {
    fn variable()(
        name in text(), is_local: bool, boxed: bool, [index, start, end] in [number(), number(), number()],
    ) -> VariableDebug {
        let home = if is_local { Home::Local(index) } else { Home::Captured(index) };
        VariableDebug { name, home, boxed, start, end }
    }
}

prop_compose! {
    fn debug()(
        name in text(), library: bool, position in position(), variables in vec(variable(), 0..3),
        places in vec((number(), position(), option::of(number())), 0..3),
        inlined in vec((text(), position(), option::of(number())), 0..3),
    ) -> ProcedureDebug {
        let places = places.into_iter().map(|(start, position, within)| Place { start, position, within });
        let inlined = inlined.into_iter().map(|(name, position, within)| InlinedCall { name, position, within });
        ProcedureDebug { name, library, position, places: places.collect(), inlined: inlined.collect(), variables }
    }
}

prop_compose! {
    fn procedure()(
        required in number(), rest: bool, captures in number(), code in vec(instruction(), 0..30), debug in debug(),
    ) -> Procedure {
        Procedure { required, rest, captures, code, debug }
    }
}

prop_compose! {
    fn image()(
        constants in vec(constant(), 0..8), procedures in vec(procedure(), 0..3), session in vec(any::<u8>(), 0..3),
        imports in vec((text(), number()).prop_map(|(name, operands)| Import { name, operands }), 0..4),
        globals in vec((text(), option::of(text())).prop_map(|(name, link)| Global { name, link }), 0..20),
        files in vec((text(), any::<u32>()).prop_map(|(path, checksum)| SourceFile { path, checksum }), 0..2),
    ) -> Image {
        Image { constants, imports, globals, procedures, session, files }
    }
}

/// A file of format 1 around a body of less than 128 bytes.
fn sealed(body: &[u8]) -> Vec<u8> {
    [b"MLBC\x01", &crc32fast::hash(body).to_le_bytes()[..], &[body.len() as u8], body].concat()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn decoding_gives_back_the_image(mut image in image()) {
        prop_assert_eq!(&decode(&encode(&image)).unwrap(), &image);
        image.strip();
        prop_assert_eq!(decode(&encode(&image)).unwrap(), image);
    }

    #[test]
    fn a_file_without_its_end_is_truncated(image in image(), cut: prop::sample::Index) {
        let bytes = encode(&image);
        let kept = 1 + cut.index(bytes.len() - 1);
        prop_assert_eq!(decode(&bytes[..kept]), Err(DecodeError::Truncated));
    }

    #[test]
    fn a_flipped_bit_is_noticed(image in image(), at: prop::sample::Index, bit in 0..8) {
        let mut bytes = encode(&image);
        *at.get_mut(&mut bytes) ^= 1u8 << bit;
        prop_assert!(decode(&bytes).is_err());
    }

    #[test]
    fn whatever_decodes_is_encoded_faithfully(changes in vec((0..SUM.len(), any::<u8>()), 1..3)) {
        let mut body = SUM.to_vec();
        changes.into_iter().for_each(|(at, byte)| body[at] = byte);
        if let Ok(image) = decode(&sealed(&body)) {
            prop_assert_eq!(encode(&decode(&encode(&image)).unwrap()), encode(&image));
            if let Ok(verified) = Verified::new(image) {
                prop_assert!(disassemble(&verified, &|_| None).starts_with("procedure 0"));
            }
        }
    }
}

/// The body of `(+ 1.5 300)`, byte by byte as `docs/bytecode.md` lays it out.
#[rustfmt::skip]
const SUM: &[u8] = &[
    0,                                      // no optional sections
    1, 7, 0xbf, 0xf0, 0x03,                 // constants: the short float 1.5
    1, 3, 2,                                // imports: text 1 (`+`), with two operands
    1, 0, 0, 4,                             // procedures: no parameters or captures, 4 instructions
    0x20, 0x01, 0xd8, 0x04, 0xb0, 0x14,     // constant 0, integer 300, primitive 0, return
    0,                                      // globals
];

#[test]
fn the_layout_is_the_documented_one() {
    use Instruction::{Integer, Primitive, Return};
    let code = vec![Instruction::Constant(0), Integer(300), Primitive(0), Return];
    let image = Image {
        constants: vec![Constant::Float(1.5)],
        imports: vec![Import { name: "+".into(), operands: 2 }],
        procedures: vec![Procedure { code, ..Procedure::default() }],
        ..Image::default()
    };
    assert_eq!(encode(&image), sealed(SUM));
    assert_eq!(decode(&sealed(SUM)), Ok(image));
}

#[test]
fn each_kind_of_wrong_file_has_its_own_error() {
    assert_eq!(decode(b""), Err(DecodeError::Empty));
    assert_eq!(decode(b"(display 1)"), Err(DecodeError::NotBytecode));
    assert_eq!(decode(b"MLBC\x02"), Err(DecodeError::Newer(2)));
    let too_long = [&sealed(SUM)[..], b"\n"].concat();
    assert_eq!(
        decode(&too_long),
        Err(DecodeError::Damaged("it is not as long as its header says"))
    );
}

#[test]
fn huge_counts_are_refused_without_making_room_for_them() {
    let most = [0xff, 0xff, 0xff, 0xff, 0x0f];
    for leading_zeros in 1..=4 {
        let body = [&[0; 4][..leading_zeros], &most].concat();
        assert_eq!(
            decode(&sealed(&body)),
            Err(DecodeError::Damaged("it ends in the middle of an item"))
        );
    }
}
