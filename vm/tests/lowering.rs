//! The exact operations that small pieces of stack code are lowered to.

use microlisp_bytecode::Instruction::{self, *};
use microlisp_bytecode::{Image, Import, Procedure};
use microlisp_vm::Program;
use microlisp_vm::inspect::lowered;

const CDR: Instruction = Primitive(0);
const IS_NULL: Instruction = Primitive(1);
const ADD: Instruction = Primitive(2);

/// Those of a procedure with two parameters, without their origins and with single spaces.
fn lower(code: &[Instruction]) -> Vec<String> {
    let import = |(name, operands): (&str, u32)| Import { name: name.into(), operands };
    let image = Image {
        imports: [("cdr", 1), ("null?", 1), ("+", 2)].map(import).into(),
        procedures: vec![
            Procedure { code: vec![Closure(1), Return], ..Procedure::default() },
            Procedure { required: 2, code: code.to_vec(), ..Procedure::default() },
        ],
        ..Image::default()
    };
    let listing = lowered(&Program::new(image).unwrap()).unwrap();
    let lines = listing.lines().skip_while(|&line| line != "procedure 1").skip(1);
    let operations = lines.filter(|line| !line.starts_with('L'));
    operations.map(|line| line.split_whitespace().skip(1).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn locals_and_constants_are_operands() {
    assert_eq!(lower(&[Local(1), Integer(5), ADD, Return]), ["s2 = + s1 5", "return s2"]);
}

#[test]
fn a_call_keeps_only_what_is_used_after_it() {
    let code = [Local(0), Integer(7), Call(1), Local(1), ADD, Return];
    assert_eq!(lower(&code), ["s3 = 7", "s2 = call s0 (s3) live s1", "s2 = + s2 s1", "return s2"]);
}

#[test]
fn a_loop_works_in_place_and_ends_with_its_test() {
    #[rustfmt::skip]
    let code = [
        Local(0), IS_NULL, JumpIfTrue(7),
        Local(0), CDR, SetLocal(0), Jump(0),
        Local(1), Return,
    ];
    let lowered = lower(&code);
    assert_eq!(lowered[1], "s0 = cdr s0 live s1");
    assert!(lowered[2].starts_with("null? s0; if false go to L"), "{lowered:?}");
}
