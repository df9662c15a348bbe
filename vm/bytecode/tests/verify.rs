//! Each thing that the verifier proves, with code just inside the rule and code just outside it.

use Instruction::*;
use microlisp_bytecode::{
    Constant as Datum, Home, Image, Import, InlinedCall, Instruction, MAX_STACK_DEPTH, Place,
    Position, Procedure, SourceFile, VariableDebug, Verified, disassemble,
};

/// An image with one of everything, whose procedure 1 takes a value, captures one, and has this code.
fn image(code: &[Instruction]) -> Image {
    Image {
        constants: vec![Datum::Vector(vec![0])],
        imports: vec![Import { name: "cons".into(), operands: 2 }],
        globals: vec![Default::default()],
        procedures: vec![
            Procedure { code: vec![Null, Return], ..Procedure::default() },
            Procedure { required: 1, captures: 1, code: code.into(), ..Procedure::default() },
        ],
        files: vec![SourceFile { path: "a.scm".into(), checksum: 0 }],
        ..Image::default()
    }
}

#[track_caller]
fn assert_refused(image: Image, reason: &str) {
    let error = Verified::new(image).expect_err(reason);
    assert!(error.reason.contains(reason), "{error}");
}

#[test]
fn code_is_held_to_each_rule() {
    let pairs: &[(&[Instruction], &[Instruction], &str)] = &[
        (&[Constant(0), Return], &[Constant(1), Return], "no such constant"),
        (&[Global(0), Return], &[Global(1), Return], "no such global"),
        (&[Captured(0), Return], &[Captured(1), Return], "no such captured value"),
        (&[Closure(0), Return], &[Closure(2), Return], "no such procedure"),
        (&[Jump(0), Primitive(0)], &[Jump(0), Primitive(1)], "no such primitive"),
        (&[Jump(0)], &[Jump(1)], "a jump leaves"),
        (&[Local(1), Return], &[Local(2), Return], "above the top"),
        (&[Null, Null, SetLocal(2), Return], &[Null, Null, SetLocal(3), Return], "above the top"),
        (&[Null, SetLocal(0), Jump(0)], &[Null, SetLocal(1), Jump(0)], "own slot"),
        (&[Null, Return], &[Return], "popped"),
        (&[Null, Closure(1), Return], &[Closure(1), Return], "popped"),
        (&[Null, Null, Primitive(0), Return], &[Null, Primitive(0), Return], "popped"),
        (&[Null, Null, TailCall(1)], &[Null, Null, TailCall(2)], "popped"),
        (&[Null, Null, Slide(1), Return], &[Null, Slide(1), Return], "popped"),
        (&[Null, Pop(1), Jump(0)], &[Null, Pop(u32::MAX), Jump(0)], "past the limit"),
        (&[Null, JumpIfTrue(0), Jump(0)], &[Null, JumpIfTrue(0)], "off the end"),
        (
            &[Null, Null, JumpIfTrue(3), Return],
            &[Null, Null, JumpIfTrue(0), Return],
            "different stack depths",
        ),
        (&[Jump(0)], &[], "no code"),
    ];
    for &(inside, outside, reason) in pairs {
        assert_eq!(Verified::new(image(inside)).err(), None);
        assert_refused(image(outside), reason);
    }
}

#[test]
fn the_stack_has_a_limit() {
    let pushing = |count: u32| image(&[vec![Null; count as usize], vec![Return]].concat());
    assert_eq!(Verified::new(pushing(MAX_STACK_DEPTH - 2)).unwrap().max_depth(1), MAX_STACK_DEPTH);
    assert_refused(pushing(MAX_STACK_DEPTH - 1), "past its limit");
}

#[test]
fn depths_are_known_wherever_control_arrives() {
    let verified =
        Verified::new(image(&[Local(0), JumpIfFalse(4), True, Return, Jump(2), Null])).unwrap();
    assert_eq!(verified.depths(1), [Some(2), Some(3), Some(2), Some(3), Some(2), None]);
}

#[test]
fn tables_and_debug_information_are_checked() {
    const PLACE: Place = Place { start: 0, position: None, within: None };
    fn variable(home: Home, end: u32) -> VariableDebug {
        VariableDebug { name: "x".into(), home, boxed: false, start: 0, end }
    }
    type Damage = fn(&mut Image);
    let faults: &[(Damage, &str)] = &[
        (|i| i.procedures.clear(), "no procedures"),
        (|i| i.procedures[0].rest = true, "procedure 0"),
        (|i| i.procedures[1].required = u32::MAX, "too many parameters"),
        (|i| i.procedures[1].captures = u32::MAX, "too many captured"),
        (|i| i.imports[0].operands = u32::MAX, "too many operands"),
        (|i| i.constants[0] = Datum::Vector(vec![1]), "part of a constant"),
        (|i| i.constants[0] = Datum::List { items: vec![0], tail: Some(1) }, "part of a constant"),
        (|i| i.constants[0] = Datum::List { items: vec![], tail: None }, "no items"),
        (
            |i| {
                i.procedures[1].debug.position =
                    Some(Position { file: 1, line: 1, column: 1, width: 1 })
            },
            "no source file",
        ),
        (|i| i.procedures[1].debug.places = vec![Place { start: 2, ..PLACE }], "past the end"),
        (
            |i| i.procedures[1].debug.places = vec![Place { start: 1, ..PLACE }, PLACE],
            "out of order",
        ),
        (
            |i| i.procedures[1].debug.places = vec![Place { within: Some(0), ..PLACE }],
            "no such inlined",
        ),
        (
            |i| {
                i.procedures[1].debug.inlined =
                    vec![InlinedCall { name: "f".into(), position: None, within: Some(0) }]
            },
            "no such inlined",
        ),
        (|i| i.procedures[1].debug.variables = vec![variable(Home::Local(3), 2)], "no such home"),
        (
            |i| i.procedures[1].debug.variables = vec![variable(Home::Captured(1), 2)],
            "no such home",
        ),
        (
            |i| i.procedures[1].debug.variables = vec![variable(Home::Local(0), 3)],
            "outside the code",
        ),
    ];
    for (damage, reason) in faults {
        let mut image = image(&[Null, Return]);
        damage(&mut image);
        assert_refused(image, reason);
    }
}

#[test]
fn a_listing_shows_names_and_source_lines() {
    let mut image = image(&[Local(0), Integer(-1), Primitive(0), Return]);
    let position = Some(Position { file: 0, line: 2, column: 3, width: 11 });
    let debug = &mut image.procedures[1].debug;
    debug.name = "f\n".into();
    debug.places = vec![Place { start: 0, position, within: None }];
    debug.variables = vec![VariableDebug {
        name: "x".into(),
        home: Home::Local(0),
        boxed: false,
        start: 0,
        end: 4,
    }];
    let listing = disassemble(&Verified::new(image).unwrap(), &|_| {
        Some("(define (f x)\r\n  (cons x -1))".into())
    });
    let expected = r"procedure 1 f\n: arguments 1, captures 1, stack 4
  ; a.scm:2  (cons x -1))
     0  local         0      ; x
     1  integer       -1
     2  primitive     0      ; cons/2
     3  return
";
    assert_eq!(listing.split_once("\n\n").unwrap().1, expected);
}
