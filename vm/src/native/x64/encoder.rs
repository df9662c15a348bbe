//! An encoder for the few x86-64 instructions that are needed. Its tests read each of them back with
//! an independent decoder.
//!
//! ```text
//! [prefix] [REX: 0100WRXB] opcode [ModRM: mod reg rm] [SIB: scale index base] [displacement] [immediate]
//! ```

use rustc_hash::FxHashMap;

/// By its number in instructions. Whether it is an integer or a float register is the instruction's
/// to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register(pub u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register(Register),
    /// A base, perhaps an index with its scale, and a displacement. The index is not `rsp`.
    Memory(Register, Option<(Register, u8)>, i32),
    /// Relative to the end of the instruction, which must have no immediate.
    At(Label),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Byte,
    Short,
    Int,
    Word,
}

/// Each has its number in the opcodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Arithmetic { Add = 0, Or = 1, And = 4, Sub = 5, Xor = 6, Cmp = 7 }

#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Shift { Rol = 0, Ror = 1, Shl = 4, Shr = 5, Sar = 7 }

/// On `rdx:rax`.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Wide { Imul = 5, Idiv = 7 }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Flags { O = 0, No, B, Ae, E, Ne, Be, A, S, Ns, P, Np, L, Ge, Le, G }

/// Each has its prefix and its opcode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Sse {
    Movaps = 0x0028, Andps = 0x0054, Xorps = 0x0057, Ucomisd = 0x662e,
    Movsd = 0xf210, Sqrtsd = 0xf251, Addsd = 0xf258, Mulsd = 0xf259, Subsd = 0xf25c, Divsd = 0xf25e,
    Cvtsd2ss = 0xf25a, Cvtss2sd = 0xf35a,
    /// These two store the register.
    StoreSd = 0xf211, StoreSs = 0xf311,
}

#[derive(Default)]
pub struct Encoder {
    bytes: Vec<u8>,
    labels: Vec<Option<usize>>,
    /// Where 32 bits are to hold the distance from their end to a label.
    fixups: Vec<(usize, Label)>,
    literals: FxHashMap<u64, Label>,
}

impl std::ops::Not for Flags {
    type Output = Flags;

    fn not(self) -> Flags {
        use Flags::*;
        [No, O, Ae, B, Ne, E, A, Be, Ns, S, Np, P, Ge, L, G, Le][self as usize]
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Operand {
        Operand::Register(register)
    }
}

impl Register {
    pub fn at(self, displacement: i32) -> Operand {
        Operand::Memory(self, None, displacement)
    }
}

impl Encoder {
    pub fn offset(&self) -> usize {
        self.bytes.len()
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(None);
        Label(self.labels.len() - 1)
    }

    pub fn bind(&mut self, label: Label) {
        self.labels[label.0] = Some(self.offset());
    }

    pub fn offset_of(&self, label: Label) -> Option<usize> {
        self.labels[label.0]
    }

    /// A word that is kept after the code.
    pub fn literal(&mut self, bits: u64) -> Operand {
        let known = self.literals.get(&bits).copied();
        let label = known.unwrap_or_else(|| self.label());
        self.literals.insert(bits, label);
        Operand::At(label)
    }

    /// Four bytes of data: the distance from their end to the label.
    pub fn distance_to(&mut self, label: Label) {
        self.fixups.push((self.offset(), label));
        self.bytes.extend([0; 4]);
    }

    /// Panics if a label that is used has not been bound.
    pub fn finish(mut self) -> Vec<u8> {
        self.align(8);
        for (bits, label) in std::mem::take(&mut self.literals) {
            self.bind(label);
            self.bytes.extend(bits.to_le_bytes());
        }
        for (at, label) in self.fixups {
            let distance = self.labels[label.0].expect("the label is bound") as i32 - (at + 4) as i32;
            self.bytes[at..at + 4].copy_from_slice(&distance.to_le_bytes());
        }
        self.bytes
    }

    /// Pads with as few instructions as it can, each of which does nothing.
    pub fn align(&mut self, multiple: usize) {
        const NOPS: [&[u8]; 8] = [
            &[0x90],
            &[0x66, 0x90],
            &[0x0f, 0x1f, 0],
            &[0x0f, 0x1f, 0x40, 0],
            &[0x0f, 0x1f, 0x44, 0, 0],
            &[0x66, 0x0f, 0x1f, 0x44, 0, 0],
            &[0x0f, 0x1f, 0x80, 0, 0, 0, 0],
            &[0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
        ];
        while let missing @ 1.. = self.offset().next_multiple_of(multiple) - self.offset() {
            self.bytes.extend(NOPS[missing.min(NOPS.len()) - 1]);
        }
    }

    /// `field` is a register, or more of the opcode.
    fn encode(&mut self, size: Size, opcode: &[u8], field: u8, operand: Operand) {
        let (index, base) = match operand {
            Operand::Register(register) => (0, register.0),
            Operand::Memory(base, index, _) => (index.map_or(0, |(index, _)| index.0), base.0),
            Operand::At(_) => (0, 0),
        };
        self.bytes.extend((size == Size::Short).then_some(0x66));
        let rex = u8::from(size == Size::Word) << 3 | field >> 3 << 2 | index >> 3 << 1 | base >> 3;
        // Without the prefix, bytes 4 to 7 would be the second bytes of registers 0 to 3.
        let is_register = matches!(operand, Operand::Register(_));
        let names_low_byte = size == Size::Byte && (field >= 4 || is_register && base >= 4);
        self.bytes.extend((rex != 0 || names_low_byte).then_some(0x40 | rex));
        self.bytes.extend(opcode);
        let (field, base) = ((field & 7) << 3, base & 7);
        match operand {
            Operand::Register(_) => self.bytes.push(0xc0 | field | base),
            Operand::At(label) => {
                self.bytes.push(field | 5);
                self.distance_to(label);
            }
            Operand::Memory(_, index, displacement) => {
                // As a base, 5 with no displacement would mean none; and 4 means that a SIB follows.
                let (mode, length) = match i8::try_from(displacement) {
                    Ok(0) if base != 5 => (0x00, 0),
                    Ok(_) => (0x40, 1),
                    Err(_) => (0x80, 4),
                };
                match index.or((base == 4).then_some((Register(4), 1))) {
                    Some((index, scale)) => {
                        let sib = (scale.ilog2() as u8) << 6 | (index.0 & 7) << 3 | base;
                        self.bytes.extend([mode | field | 4, sib]);
                    }
                    None => self.bytes.push(mode | field | base),
                }
                self.bytes.extend(&displacement.to_le_bytes()[..length]);
            }
        }
    }

    /// Most opcodes have an even form for bytes, and the next for the other sizes.
    fn sized(&mut self, size: Size, opcode: u8, field: u8, operand: Operand) {
        self.encode(size, &[opcode + u8::from(size != Size::Byte)], field, operand);
    }

    fn immediate(&mut self, size: Size, operand: Operand, immediate: i32) {
        assert!(!matches!(operand, Operand::At(_)));
        self.bytes.extend(&immediate.to_le_bytes()[..[1, 2, 4, 4][size as usize]]);
    }

    pub fn mov(&mut self, to: Register, from: impl Into<Operand>) {
        self.load(Size::Word, false, to, from.into());
    }

    /// Extends to a word, with the sign or with zeros.
    pub fn load(&mut self, size: Size, is_signed: bool, to: Register, from: Operand) {
        match (size, is_signed) {
            (Size::Word, _) if from == to.into() => {}
            (Size::Word, _) | (Size::Int, false) => self.encode(size, &[0x8b], to.0, from),
            (Size::Int, true) => self.encode(Size::Word, &[0x63], to.0, from),
            (_, true) => self.encode(Size::Word, &[0x0f, 0xbe + size as u8], to.0, from),
            (Size::Byte, false) => self.encode(Size::Byte, &[0x0f, 0xb6], to.0, from),
            (Size::Short, false) => self.encode(Size::Int, &[0x0f, 0xb7], to.0, from),
        }
    }

    /// It leaves the flags alone.
    pub fn mov_immediate(&mut self, to: Register, bits: u64) {
        let (low, high) = (to.0 & 7, to.0 >> 3);
        if let Ok(unsigned) = u32::try_from(bits) {
            self.bytes.extend((high != 0).then_some(0x41).into_iter().chain([0xb8 + low]));
            self.bytes.extend(unsigned.to_le_bytes());
        } else if let Ok(signed) = i32::try_from(bits as i64) {
            self.store_immediate(Size::Word, to.into(), signed);
        } else {
            self.bytes.extend([0x48 + high, 0xb8 + low].into_iter().chain(bits.to_le_bytes()));
        }
    }

    pub fn store(&mut self, size: Size, to: Operand, from: Register) {
        self.sized(size, 0x88, from.0, to);
    }

    pub fn store_immediate(&mut self, size: Size, to: Operand, immediate: i32) {
        self.sized(size, 0xc6, 0, to);
        self.immediate(size, to, immediate);
    }

    pub fn lea(&mut self, size: Size, to: Register, address: Operand) {
        self.encode(size, &[0x8d], to.0, address);
    }

    pub fn arithmetic(&mut self, operation: Arithmetic, left: Register, right: impl Into<Operand>) {
        self.sized(Size::Word, 8 * operation as u8 + 2, left.0, right.into());
    }

    pub fn arithmetic_immediate(
        &mut self,
        operation: Arithmetic,
        size: Size,
        left: impl Into<Operand>,
        right: i32,
    ) {
        let (left, is_short) = (left.into(), size != Size::Byte && i8::try_from(right).is_ok());
        self.sized(size, if is_short { 0x82 } else { 0x80 }, operation as u8, left);
        self.immediate(if is_short { Size::Byte } else { size }, left, right);
    }

    pub fn test(&mut self, left: Register, right: impl Into<Operand>) {
        self.sized(Size::Word, 0x84, left.0, right.into());
    }

    pub fn test_byte(&mut self, left: Register, mask: u8) {
        self.sized(Size::Byte, 0xf6, 0, left.into());
        self.bytes.push(mask);
    }

    pub fn imul(&mut self, left: Register, right: impl Into<Operand>) {
        self.encode(Size::Word, &[0x0f, 0xaf], left.0, right.into());
    }

    pub fn imul_immediate(&mut self, to: Register, left: Operand, right: i32) {
        self.encode(Size::Word, &[0x69], to.0, left);
        self.immediate(Size::Int, left, right);
    }

    pub fn wide(&mut self, operation: Wide, operand: Operand) {
        self.sized(Size::Word, 0xf6, operation as u8, operand);
    }

    pub fn cqo(&mut self) {
        self.bytes.extend([0x48, 0x99]);
    }

    /// By `cl`, if there is no count.
    pub fn shift(&mut self, shift: Shift, register: Register, count: Option<u8>) {
        self.sized(Size::Word, if count.is_some() { 0xc0 } else { 0xd2 }, shift as u8, register.into());
        self.bytes.extend(count);
    }

    pub fn bswap(&mut self, register: Register) {
        self.bytes.extend([0x48 + (register.0 >> 3), 0x0f, 0xc8 + (register.0 & 7)]);
    }

    pub fn sse(&mut self, operation: Sse, register: Register, operand: impl Into<Operand>) {
        let [prefix, opcode] = (operation as u16).to_be_bytes();
        self.bytes.extend((prefix != 0).then_some(prefix));
        self.encode(Size::Int, &[0x0f, opcode], register.0, operand.into());
    }

    fn between_files(&mut self, [prefix, opcode]: [u8; 2], float: Register, word: Operand) {
        self.bytes.push(prefix);
        self.encode(Size::Word, &[0x0f, opcode], float.0, word);
    }

    pub fn movq_to_float(&mut self, float: Register, word: Register) {
        self.between_files([0x66, 0x6e], float, word.into());
    }

    pub fn movq_from_float(&mut self, word: Register, float: Register) {
        self.between_files([0x66, 0x7e], float, word.into());
    }

    pub fn cvtsi2sd(&mut self, float: Register, integer: Operand) {
        self.between_files([0xf2, 0x2a], float, integer);
    }

    /// Always, or if the flags are so.
    pub fn jump(&mut self, flags: Option<Flags>, to: Label) {
        let back = self.labels[to.0].map(|target| target as isize - (self.offset() + 2) as isize);
        match (back.and_then(|distance| i8::try_from(distance).ok()), flags) {
            (Some(near), None) => return self.bytes.extend([0xeb, near as u8]),
            (Some(near), Some(flags)) => return self.bytes.extend([0x70 + flags as u8, near as u8]),
            (None, None) => self.bytes.push(0xe9),
            (None, Some(flags)) => self.bytes.extend([0x0f, 0x80 + flags as u8]),
        }
        self.distance_to(to);
    }

    pub fn jump_through(&mut self, address: Operand) {
        self.encode(Size::Int, &[0xff], 4, address);
    }

    pub fn call(&mut self, to: Label) {
        self.bytes.push(0xe8);
        self.distance_to(to);
    }

    pub fn call_through(&mut self, address: Operand) {
        self.encode(Size::Int, &[0xff], 2, address);
    }

    pub fn ret(&mut self) {
        self.bytes.push(0xc3);
    }
}

#[cfg(test)]
mod tests;
