//! Every form of every instruction is read back by `iced-x86`, and compared with what was asked for.

use iced_x86::{Decoder, DecoderOptions, Formatter, IntelFormatter, MemorySizeOptions};

use super::*;

const SIZES: [Size; 4] = [Size::Byte, Size::Short, Size::Int, Size::Word];
const IMMEDIATES: [i32; 7] = [0, 127, -128, 128, -129, i32::MAX, i32::MIN];

fn decoded(encode: impl FnOnce(&mut Encoder)) -> Vec<String> {
    let mut encoder = Encoder::default();
    encode(&mut encoder);
    let length = encoder.offset();
    let bytes = encoder.finish();
    let mut formatter = IntelFormatter::new();
    let options = formatter.options_mut();
    options.set_number_base(iced_x86::NumberBase::Decimal);
    options.set_signed_immediate_operands(true);
    options.set_memory_size_options(MemorySizeOptions::Always);
    options.set_always_show_scale(true);
    options.set_show_branch_size(false);
    options.set_branch_leading_zeros(false);
    let text = |instruction| {
        let mut text = String::new();
        formatter.format(&instruction, &mut text);
        text
    };
    Decoder::new(64, &bytes[..length], DecoderOptions::NONE).into_iter().map(text).collect()
}

#[track_caller]
fn check(expected: String, encode: impl FnOnce(&mut Encoder)) {
    assert_eq!(decoded(encode), [expected]);
}

fn registers() -> impl Iterator<Item = Register> + Clone {
    (0..16).map(Register)
}

fn name(register: Register, size: Size) -> String {
    let low = ["ax", "cx", "dx", "bx", "sp", "bp", "si", "di"].get(usize::from(register.0));
    match (low, size) {
        (Some(low), Size::Byte) => format!("{}l", low.trim_end_matches('x')),
        (Some(low), _) => format!("{}{low}", ["", "", "e", "r"][size as usize]),
        (None, _) => format!("r{}{}", register.0, ["b", "w", "d", ""][size as usize]),
    }
}

fn addresses() -> Vec<Operand> {
    let indices = [None, Some((0, 1)), Some((5, 2)), Some((12, 4)), Some((13, 8))];
    let mut all = Vec::new();
    for (base, index) in registers().flat_map(|base| indices.map(|index| (base, index))) {
        let index = index.map(|(index, scale)| (Register(index), scale));
        all.extend([0, -128, 128].map(|displacement| Operand::Memory(base, index, displacement)));
    }
    all
}

fn operands() -> Vec<Operand> {
    registers().map(Operand::Register).chain(addresses()).collect()
}

/// Each operand, with a register that changes from one to the next.
fn pairs(operands: Vec<Operand>) -> impl Iterator<Item = (Register, Operand)> {
    let both_registers = registers().flat_map(|one| registers().map(move |other| (one, other.into())));
    let has_registers = operands.contains(&Register(0).into());
    registers().cycle().zip(operands).chain(both_registers.filter(move |_| has_registers))
}

fn text(operand: Operand, size: Size) -> String {
    let Operand::Memory(base, index, displacement) = operand else {
        let Operand::Register(register) = operand else { unreachable!() };
        return name(register, size);
    };
    let index = index.map(|(index, scale)| format!("+{}*{scale}", name(index, Size::Word)));
    let displacement = if displacement == 0 { String::new() } else { format!("{displacement:+}") };
    let width = ["byte", "word", "dword", "qword"][size as usize];
    format!("{width} ptr [{}{}{displacement}]", name(base, Size::Word), index.unwrap_or_default())
}

fn float_text(operand: Operand, size: Size) -> String {
    match operand {
        Operand::Register(register) => format!("xmm{}", register.0),
        _ => text(operand, size),
    }
}

fn lower_case(operation: impl std::fmt::Debug) -> String {
    format!("{operation:?}").to_lowercase()
}

#[test]
fn loads_and_stores() {
    for (register, operand) in pairs(operands()) {
        let (word, int) = (name(register, Size::Word), name(register, Size::Int));
        for size in SIZES {
            let place = text(operand, size);
            check(format!("mov {place},{}", name(register, size)), |it| it.store(size, operand, register));
            let (zeros, signs) = match size {
                Size::Word if operand == register.into() => continue,
                Size::Word => (format!("mov {word}"), format!("mov {word}")),
                Size::Int => (format!("mov {int}"), format!("movsxd {word}")),
                _ => (format!("movzx {int}"), format!("movsx {word}")),
            };
            check(format!("{zeros},{place}"), |it| it.load(size, false, register, operand));
            check(format!("{signs},{place}"), |it| it.load(size, true, register, operand));
        }
    }
    for (register, address) in pairs(addresses()) {
        let place = text(address, Size::Word).replace("qword ptr ", "");
        for size in [Size::Int, Size::Word] {
            check(format!("lea {},{place}", name(register, size)), |it| it.lea(size, register, address));
        }
    }
    assert!(decoded(|it| it.mov(Register(3), Register(3))).is_empty());
}

#[test]
fn constants() {
    for register in registers() {
        let (word, int) = (name(register, Size::Word), name(register, Size::Int));
        check(format!("mov {int},7"), |it| it.mov_immediate(register, 7));
        check(format!("mov {int},-1"), |it| it.mov_immediate(register, u32::MAX.into()));
        for wide in [-1, i32::MIN.into(), i64::from(i32::MIN) - 1, 1 << 32, i64::MAX] {
            check(format!("mov {word},{wide}"), |it| it.mov_immediate(register, wide as u64));
        }
    }
    for (operand, size) in operands().into_iter().zip(SIZES.into_iter().cycle()) {
        check(format!("mov {},-3", text(operand, size)), |it| it.store_immediate(size, operand, -3));
    }
}

#[test]
fn integer_arithmetic() {
    use Arithmetic::*;
    for (register, operand) in pairs(operands()) {
        let (word, other) = (name(register, Size::Word), text(operand, Size::Word));
        for operation in [Add, Or, And, Sub, Xor, Cmp] {
            let mnemonic = lower_case(operation);
            check(format!("{mnemonic} {word},{other}"), |it| it.arithmetic(operation, register, operand));
            let immediate = IMMEDIATES[usize::from(register.0) % IMMEDIATES.len()];
            for (size, immediate) in [(Size::Byte, 15), (Size::Int, immediate), (Size::Word, immediate)] {
                check(format!("{mnemonic} {},{immediate}", text(operand, size)), |it| {
                    it.arithmetic_immediate(operation, size, operand, immediate)
                });
            }
        }
        check(format!("test {other},{word}"), |it| it.test(register, operand));
        check(format!("imul {word},{other}"), |it| it.imul(register, operand));
        let factors = if operand == register.into() { word.clone() } else { format!("{word},{other}") };
        check(format!("imul {factors},-300"), |it| it.imul_immediate(register, operand, -300));
        for wide in [Wide::Imul, Wide::Idiv] {
            check(format!("{} {other}", lower_case(wide)), |it| it.wide(wide, operand));
        }
    }
    for register in registers() {
        let word = name(register, Size::Word);
        for shift in [Shift::Rol, Shift::Ror, Shift::Shl, Shift::Shr, Shift::Sar] {
            check(format!("{} {word},63", lower_case(shift)), |it| it.shift(shift, register, Some(63)));
            check(format!("{} {word},cl", lower_case(shift)), |it| it.shift(shift, register, None));
        }
        check(format!("test {},7", name(register, Size::Byte)), |it| it.test_byte(register, 7));
        check(format!("bswap {word}"), |it| it.bswap(register));
    }
    check("cqo".into(), Encoder::cqo);
}

#[test]
fn float_arithmetic() {
    use Sse::*;
    for (register, operand) in pairs(operands()) {
        let (float, double) = (format!("xmm{}", register.0), float_text(operand, Size::Word));
        let single = float_text(operand, Size::Int);
        for sse in [Ucomisd, Movsd, Sqrtsd, Addsd, Mulsd, Subsd, Divsd, Cvtsd2ss] {
            check(format!("{} {float},{double}", lower_case(sse)), |it| it.sse(sse, register, operand));
        }
        check(format!("cvtss2sd {float},{single}"), |it| it.sse(Cvtss2sd, register, operand));
        check(format!("movsd {double},{float}"), |it| it.sse(StoreSd, register, operand));
        check(format!("movss {single},{float}"), |it| it.sse(StoreSs, register, operand));
        check(format!("cvtsi2sd {float},{}", text(operand, Size::Word)), |it| it.cvtsi2sd(register, operand));
        if let Operand::Register(other) = operand {
            for sse in [Movaps, Andps, Xorps] {
                check(format!("{} {float},{double}", lower_case(sse)), |it| it.sse(sse, register, other));
            }
            let word = name(other, Size::Word);
            check(format!("movq {float},{word}"), |it| it.movq_to_float(register, other));
            check(format!("movq {word},{float}"), |it| it.movq_from_float(other, register));
        }
    }
}

#[test]
fn jumps_reach_their_labels() {
    use Flags::*;
    let conditions = [O, No, B, Ae, E, Ne, Be, A, S, Ns, P, Np, L, Ge, Le, G];
    for flags in conditions.map(Some).into_iter().chain([None]) {
        let mnemonic = format!("j{}", flags.map_or("mp".into(), lower_case));
        // A jump back is short for as long as it can be.
        for (gap, length) in [(126, 2), (127, if flags.is_some() { 6 } else { 5 })] {
            let code = decoded(|it| {
                let (back, onward) = (it.label(), it.label());
                it.bind(back);
                (0..gap).for_each(|_| it.ret());
                it.jump(flags, back);
                it.call(onward);
                it.bind(onward);
            });
            assert_eq!(code[gap..], [format!("{mnemonic} 0"), format!("call {}", gap + length + 5)]);
        }
    }
    assert!(conditions.iter().all(|&flags| !flags as u8 == flags as u8 ^ 1));
    for operand in operands() {
        check(format!("jmp {}", text(operand, Size::Word)), |it| it.jump_through(operand));
        check(format!("call {}", text(operand, Size::Word)), |it| it.call_through(operand));
    }
}

#[test]
fn literals_follow_the_code() {
    let load = |it: &mut Encoder| {
        let literal = it.literal(u64::MAX - 1);
        it.mov(Register(9), literal);
    };
    check("mov r9,qword ptr [8]".into(), load);
    let mut encoder = Encoder::default();
    load(&mut encoder);
    assert_eq!(encoder.finish()[8..], (u64::MAX - 1).to_le_bytes());
}

#[test]
fn padding_does_nothing() {
    for used in 1..16 {
        let code = decoded(|it| {
            (0..used).for_each(|_| it.ret());
            it.align(16);
            assert_eq!(it.offset(), 16);
        });
        assert!(code[used..].iter().all(|it| it.starts_with("nop") || it == "xchg ax,ax"), "{code:?}");
    }
}
