//! Writes the body of a file. Each method has a twin of the same name in `read`.

use super::{COMMON_TEXTS, LONGEST_SHARED_TEXT, section, tag, zigzag};
use crate::{Constant, Home, Image, Instruction, Operand, Position, Procedure, ProcedureDebug};
use std::collections::HashMap;

pub fn varint(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

pub fn body(image: &Image) -> Vec<u8> {
    let has_debug = !image.files.is_empty()
        || image.globals.iter().any(|global| !global.name.is_empty())
        || image.procedures.iter().any(|procedure| procedure.debug != ProcedureDebug::default());
    let sections = [(!image.session.is_empty(), section::SESSION), (has_debug, section::DEBUG)];
    let mut out = Writer {
        bytes: vec![sections.iter().filter(|(present, _)| *present).map(|(_, bit)| bit).sum()],
        texts: COMMON_TEXTS.into_iter().zip(0..).collect(),
        line: 0,
    };
    out.list(&image.constants, Writer::constant);
    out.list(&image.imports, |out, import| {
        out.text(&import.name);
        out.number(import.operands);
    });
    out.list(&image.procedures, Writer::procedure);
    // One bit a global says whether it has a link name.
    out.number(image.globals.len() as u64);
    for group in image.globals.chunks(8) {
        out.bytes.push(
            (0..).zip(group).map(|(bit, global)| u8::from(global.link.is_some()) << bit).sum(),
        );
    }
    image.globals.iter().filter_map(|global| global.link.as_ref()).for_each(|link| out.text(link));
    if !image.session.is_empty() {
        out.blob(&image.session);
    }
    if has_debug {
        out.list(&image.files, |out, file| {
            out.text(&file.path);
            out.bytes.extend(file.checksum.to_le_bytes());
        });
        image.globals.iter().for_each(|global| out.text(&global.name));
        image.procedures.iter().for_each(|procedure| out.debug(&procedure.debug));
    }
    out.bytes
}

struct Writer<'i> {
    bytes: Vec<u8>,
    texts: HashMap<&'i str, u64>,
    /// The line of the last position, from which the next is counted.
    line: u32,
}

impl<'i> Writer<'i> {
    fn number(&mut self, value: impl Into<u64>) {
        varint(&mut self.bytes, value.into());
    }

    /// Writes `value` as its distance from `base`.
    fn relative(&mut self, value: u32, base: u32) {
        self.number(zigzag(i64::from(value) - i64::from(base)));
    }

    fn optional(&mut self, value: Option<u32>) {
        self.number(value.map_or(0, |value| u64::from(value) + 1));
    }

    fn flagged(&mut self, value: u32, flag: bool) {
        self.number(u64::from(value) << 1 | u64::from(flag));
    }

    fn list<T>(&mut self, items: &'i [T], mut write: impl FnMut(&mut Self, &'i T)) {
        self.number(items.len() as u64);
        items.iter().for_each(|item| write(self, item));
    }

    fn blob(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u64);
        self.bytes.extend(bytes);
    }

    fn text(&mut self, text: &'i str) {
        if let Some(&number) = self.texts.get(text) {
            return self.number(number << 1 | 1);
        }
        self.number((text.len() as u64) << 1);
        self.bytes.extend(text.as_bytes());
        if text.len() <= LONGEST_SHARED_TEXT {
            self.texts.insert(text, self.texts.len() as u64);
        }
    }

    fn tag(&mut self, tag: u8) -> &mut Self {
        self.bytes.push(tag);
        self
    }

    /// The parts of a list or vector, each counted from the one before.
    fn parts(&mut self, items: &'i [u32]) {
        let mut previous = 0;
        self.list(items, |out, &item| out.relative(item, std::mem::replace(&mut previous, item)));
    }

    fn constant(&mut self, constant: &'i Constant) {
        match constant {
            Constant::Boolean(false) => self.bytes.push(tag::FALSE),
            Constant::Boolean(true) => self.bytes.push(tag::TRUE),
            Constant::Null => self.bytes.push(tag::NULL),
            Constant::Unspecified => self.bytes.push(tag::UNSPECIFIED),
            Constant::Eof => self.bytes.push(tag::EOF),
            Constant::Integer(value) => self.tag(tag::INTEGER).number(zigzag(*value)),
            Constant::Float(value) if value.to_bits().trailing_zeros() >= 16 => {
                self.tag(tag::SHORT_FLOAT).number(value.to_bits().swap_bytes());
            }
            Constant::Float(value) => self.tag(tag::FLOAT).bytes.extend(value.to_le_bytes()),
            Constant::Number(text) => self.tag(tag::NUMBER).text(text),
            Constant::Character(value) => self.tag(tag::CHARACTER).number(*value),
            Constant::String(text) => self.tag(tag::STRING).text(text),
            Constant::Symbol(name) => self.tag(tag::SYMBOL).text(name),
            Constant::Bytevector(bytes) => self.tag(tag::BYTEVECTOR).blob(bytes),
            Constant::List { items, tail: None } => self.tag(tag::LIST).parts(items),
            Constant::List { items, tail: Some(tail) } => {
                self.tag(tag::DOTTED_LIST).parts(items);
                self.number(*tail);
            }
            Constant::Vector(items) => self.tag(tag::VECTOR).parts(items),
            Constant::Primitive(name) => self.tag(tag::PRIMITIVE).text(name),
            Constant::RecordType { name, fields } => {
                self.tag(tag::RECORD_TYPE).text(name);
                self.number(*fields);
            }
            Constant::Foreign(_) => self.bytes.push(tag::FOREIGN),
        }
    }

    fn procedure(&mut self, procedure: &'i Procedure) {
        self.flagged(procedure.required, procedure.rest);
        self.number(procedure.captures);
        self.number(procedure.code.len() as u64);
        (0..).zip(&procedure.code).for_each(|(index, &code)| self.instruction(index, code));
    }

    fn instruction(&mut self, index: u32, instruction: Instruction) {
        let (row, bits) = instruction.describe();
        let operand = match row.operand {
            None => return self.bytes.push(row.opcode),
            Some(Operand::Integer) => zigzag((bits as i32).into()),
            Some(Operand::Target) => zigzag(i64::from(bits) - i64::from(index)),
            Some(_) => bits.into(),
        };
        if operand < row.short_forms.len() as u64 {
            self.bytes.push(row.short_forms.start + operand as u8);
        } else {
            self.tag(row.opcode).number(operand);
        }
    }

    fn position(&mut self, position: Option<Position>) {
        self.optional(position.map(|position| position.file));
        if let Some(Position { line, column, width, .. }) = position {
            self.relative(line, self.line);
            self.line = line;
            self.number(column);
            self.number(width);
        }
    }

    fn debug(&mut self, debug: &'i ProcedureDebug) {
        self.text(&debug.name);
        self.number(debug.library);
        self.position(debug.position);
        let mut start = 0;
        self.list(&debug.places, |out, place| {
            out.relative(place.start, std::mem::replace(&mut start, place.start));
            out.position(place.position);
            out.optional(place.within);
        });
        self.list(&debug.inlined, |out, call| {
            out.text(&call.name);
            out.position(call.position);
            out.optional(call.within);
        });
        self.list(&debug.variables, |out, variable| {
            out.text(&variable.name);
            let (Home::Local(index) | Home::Captured(index)) = variable.home;
            out.flagged(index, matches!(variable.home, Home::Captured(_)));
            out.flagged(variable.start, variable.boxed);
            out.relative(variable.end, variable.start);
        });
    }
}
