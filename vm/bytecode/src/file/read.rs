//! Reads the body of a file, trusting nothing. Each method has a twin of the same name in `write`.

use super::{COMMON_TEXTS, LONGEST_SHARED_TEXT, section, tag, unzigzag};
use crate::{
    Constant, Global, Home, INSTRUCTIONS, Image, Import, InlinedCall, Instruction, Operand, Place,
    Position, Procedure, ProcedureDebug, SourceFile, VariableDebug,
};

/// The error says how the file is damaged.
type Read<T> = Result<T, &'static str>;

const UNFINISHED: &str = "it ends in the middle of an item";
const TOO_LARGE: &str = "a number is out of range";

/// For each opcode, its row of the table, and the operand if it is a short form.
static OPCODES: [Option<(u8, Option<u8>)>; 256] = {
    let mut opcodes = [None; 256];
    let mut index = 0;
    while index < INSTRUCTIONS.len() {
        let row = &INSTRUCTIONS[index];
        assert!(row.opcode as usize == index && opcodes[index].is_none());
        opcodes[index] = Some((row.opcode, None));
        let mut short = row.short_forms.start;
        while short < row.short_forms.end {
            assert!(opcodes[short as usize].is_none(), "two instructions share an opcode");
            opcodes[short as usize] = Some((row.opcode, Some(short - row.short_forms.start)));
            short += 1;
        }
        index += 1;
    }
    opcodes
};

/// Takes a varint from the front of `bytes`.
pub fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut value = 0;
    for shift in (0..64).step_by(7) {
        let byte = *bytes.split_off_first()?;
        value |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(value);
        }
    }
    None
}

pub fn body(bytes: &[u8]) -> Read<Image> {
    let mut input = Reader { bytes, texts: COMMON_TEXTS.into(), line: 0 };
    let [sections] = input.array()?;
    if sections & !section::ALL != 0 {
        return Err("it has a section of an unknown kind");
    }
    let mut image = Image {
        constants: input.list(Reader::constant)?,
        imports: input
            .list(|input| Ok(Import { name: input.text()?, operands: input.index()? }))?,
        procedures: input.list(Reader::procedure)?,
        globals: input.globals()?,
        ..Image::default()
    };
    if sections & section::SESSION != 0 {
        image.session = input.blob()?;
    }
    if sections & section::DEBUG != 0 {
        image.files = input.list(|input| {
            Ok(SourceFile { path: input.text()?, checksum: u32::from_le_bytes(input.array()?) })
        })?;
        for global in &mut image.globals {
            global.name = input.text()?;
        }
        for procedure in &mut image.procedures {
            procedure.debug = input.debug()?;
        }
    }
    if input.bytes.is_empty() { Ok(image) } else { Err("there are bytes after its last section") }
}

fn narrow<T: TryFrom<U>, U>(value: U) -> Read<T> {
    T::try_from(value).map_err(|_| TOO_LARGE)
}

fn offset(base: u32, distance: u64) -> Read<u32> {
    narrow(i64::from(base).checked_add(unzigzag(distance)).ok_or(TOO_LARGE)?)
}

struct Reader<'b> {
    bytes: &'b [u8],
    texts: Vec<&'b str>,
    line: u32,
}

impl<'b> Reader<'b> {
    fn take(&mut self, length: u64) -> Read<&'b [u8]> {
        self.bytes.split_off(..narrow::<usize, _>(length)?).ok_or(UNFINISHED)
    }

    fn array<const N: usize>(&mut self) -> Read<[u8; N]> {
        let (array, rest) = self.bytes.split_first_chunk().ok_or(UNFINISHED)?;
        self.bytes = rest;
        Ok(*array)
    }

    fn number(&mut self) -> Read<u64> {
        varint(&mut self.bytes).ok_or(UNFINISHED)
    }

    fn index(&mut self) -> Read<u32> {
        narrow(self.number()?)
    }

    fn relative(&mut self, base: u32) -> Read<u32> {
        offset(base, self.number()?)
    }

    fn optional(&mut self) -> Read<Option<u32>> {
        self.number()?.checked_sub(1).map(narrow).transpose()
    }

    fn flagged(&mut self) -> Read<(u32, bool)> {
        let bits = self.number()?;
        Ok((narrow(bits >> 1)?, bits & 1 == 1))
    }

    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let count = self.index()? as usize;
        // The count is only a claim, so room is made as the items arrive.
        let mut items = Vec::with_capacity(count.min(self.bytes.len()).min(1024));
        for _ in 0..count {
            items.push(read(self)?);
        }
        Ok(items)
    }

    fn blob(&mut self) -> Read<Vec<u8>> {
        let length = self.number()?;
        Ok(self.take(length)?.into())
    }

    fn text(&mut self) -> Read<String> {
        let (number, is_shared) = self.flagged()?;
        if is_shared {
            return Ok((*self.texts.get(number as usize).ok_or("a name is missing")?).into());
        }
        let text = str::from_utf8(self.take(number.into())?).map_err(|_| "a text is not UTF-8")?;
        if text.len() <= LONGEST_SHARED_TEXT {
            self.texts.push(text);
        }
        Ok(text.into())
    }

    fn parts(&mut self) -> Read<Vec<u32>> {
        let mut previous = 0;
        self.list(|input| {
            previous = input.relative(previous)?;
            Ok(previous)
        })
    }

    fn constant(&mut self) -> Read<Constant> {
        Ok(match self.array::<1>()?[0] {
            tag::FALSE => Constant::Boolean(false),
            tag::TRUE => Constant::Boolean(true),
            tag::NULL => Constant::Null,
            tag::UNSPECIFIED => Constant::Unspecified,
            tag::EOF => Constant::Eof,
            tag::INTEGER => Constant::Integer(unzigzag(self.number()?)),
            tag::FLOAT => Constant::Float(f64::from_le_bytes(self.array()?)),
            tag::SHORT_FLOAT => Constant::Float(f64::from_bits(self.number()?.swap_bytes())),
            tag::NUMBER => Constant::Number(self.text()?),
            tag::CHARACTER => Constant::Character(narrow(self.index()?)?),
            tag::STRING => Constant::String(self.text()?),
            tag::SYMBOL => Constant::Symbol(self.text()?),
            tag::BYTEVECTOR => Constant::Bytevector(self.blob()?),
            tag::LIST => Constant::List { items: self.parts()?, tail: None },
            tag::DOTTED_LIST => Constant::List { items: self.parts()?, tail: Some(self.index()?) },
            tag::VECTOR => Constant::Vector(self.parts()?),
            tag::PRIMITIVE => Constant::Primitive(self.text()?),
            tag::RECORD_TYPE => Constant::RecordType { name: self.text()?, fields: self.index()? },
            _ => return Err("a constant is of an unknown kind"),
        })
    }

    fn procedure(&mut self) -> Read<Procedure> {
        let (required, rest) = self.flagged()?;
        let captures = self.index()?;
        let mut indices = 0..=u32::MAX;
        let code = self.list(|input| input.instruction(indices.next().ok_or(TOO_LARGE)?))?;
        Ok(Procedure { required, rest, captures, code, debug: ProcedureDebug::default() })
    }

    fn instruction(&mut self, index: u32) -> Read<Instruction> {
        let [opcode] = self.array()?;
        let (row, short) = OPCODES[opcode as usize].ok_or("an opcode is unknown")?;
        let row = &INSTRUCTIONS[row as usize];
        let Some(kind) = row.operand else { return Ok(row.instruction(0)) };
        let operand = short.map_or_else(|| self.number(), |short| Ok(short.into()))?;
        Ok(row.instruction(match kind {
            Operand::Integer => narrow::<i32, _>(unzigzag(operand))? as u32,
            Operand::Target => offset(index, operand)?,
            _ => narrow(operand)?,
        }))
    }

    fn globals(&mut self) -> Read<Vec<Global>> {
        let count = self.index()? as usize;
        let linked = self.take(count.div_ceil(8) as u64)?;
        let global = |index: usize| {
            let link =
                (linked[index / 8] >> (index % 8) & 1 == 1).then(|| self.text()).transpose()?;
            Ok(Global { name: String::new(), link })
        };
        (0..count).map(global).collect()
    }

    fn position(&mut self) -> Read<Option<Position>> {
        let Some(file) = self.optional()? else { return Ok(None) };
        self.line = self.relative(self.line)?;
        Ok(Some(Position { file, line: self.line, column: self.index()?, width: self.index()? }))
    }

    fn debug(&mut self) -> Read<ProcedureDebug> {
        let mut start = 0;
        Ok(ProcedureDebug {
            name: self.text()?,
            library: self.number()? != 0,
            position: self.position()?,
            places: self.list(|input| {
                start = input.relative(start)?;
                Ok(Place { start, position: input.position()?, within: input.optional()? })
            })?,
            inlined: self.list(|input| {
                Ok(InlinedCall {
                    name: input.text()?,
                    position: input.position()?,
                    within: input.optional()?,
                })
            })?,
            variables: self.list(Reader::variable)?,
        })
    }

    fn variable(&mut self) -> Read<VariableDebug> {
        let name = self.text()?;
        let (index, is_captured) = self.flagged()?;
        let home = if is_captured { Home::Captured(index) } else { Home::Local(index) };
        let (start, boxed) = self.flagged()?;
        Ok(VariableDebug { name, home, boxed, start, end: self.relative(start)? })
    }
}
