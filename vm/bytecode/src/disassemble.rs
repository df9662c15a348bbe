//! Lists an image as text, with names and source lines where it has debug information.

use crate::{
    Constant, Home, Image, Instruction, Operand, Position, Procedure, SourceFile, VariableDebug,
    Verified,
};
use std::collections::HashMap;
use std::fmt::{self, Write};

/// The most nodes of one constant, and the most characters of one text, that a comment shows.
const NODES_SHOWN: usize = 12;
const CHARACTERS_SHOWN: usize = 100;

/// The listing of every procedure. `source` gives the text of a file, if it is at hand unchanged.
pub fn disassemble(verified: &Verified, source: &dyn Fn(&SourceFile) -> Option<String>) -> String {
    let image = verified.image();
    let texts: Vec<_> = image.files.iter().map(|file| source(file).unwrap_or_default()).collect();
    let texts: Vec<_> = texts.iter().map(|text| text.replace("\r\n", "\n")).collect();
    let lines = texts.iter().map(|text| text.split(['\n', '\r']).collect()).collect();
    Listing { verified, image, lines }.to_string()
}

struct Listing<'i> {
    verified: &'i Verified,
    image: &'i Image,
    /// The lines of each source file.
    lines: Vec<Vec<&'i str>>,
}

impl fmt::Display for Listing<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, procedure) in (0..).zip(&self.image.procedures) {
            if index > 0 {
                writeln!(out)?;
            }
            self.heading(out, index, procedure)?;
            self.code(out, procedure)?;
        }
        Ok(())
    }
}

impl Listing<'_> {
    fn heading(&self, out: &mut impl Write, index: u32, procedure: &Procedure) -> fmt::Result {
        write!(out, "procedure {index}")?;
        match (procedure.debug.name.as_str(), index) {
            ("", 0) => write!(out, " (top level)")?,
            ("", _) => {}
            (name, _) => write!(out, " {}", Shown(name))?,
        }
        let more = if procedure.rest { " or more" } else { "" };
        write!(out, ": arguments {}{more}, captures {}", procedure.required, procedure.captures)?;
        write!(out, ", stack {}", self.verified.max_depth(index))?;
        match procedure.debug.position {
            Some(Position { file, line, .. }) => {
                writeln!(out, ", at {}:{line}", Shown(&self.image.files[file as usize].path))
            }
            None if procedure.debug.library => writeln!(out, ", bundled"),
            None => writeln!(out),
        }
    }

    fn code(&self, out: &mut impl Write, procedure: &Procedure) -> fmt::Result {
        let mut variables = VariableNames::new(procedure);
        let mut last_line = None;
        for (index, &instruction) in (0..).zip(&procedure.code) {
            if let Some(place) = procedure.debug.place(index)
                && let Some(Position { file, line, .. }) = place.position
                && last_line.replace((file, line)) != Some((file, line))
            {
                write!(out, "  ; {}:{line}", Shown(&self.image.files[file as usize].path))?;
                if let Some(call) = place.within {
                    write!(
                        out,
                        " (inlined {})",
                        Shown(&procedure.debug.inlined[call as usize].name)
                    )?;
                }
                match self.lines[file as usize].get(line as usize - 1) {
                    None | Some(&"") => writeln!(out)?,
                    Some(text) => writeln!(out, "  {}", Shown(text.trim()))?,
                }
            }
            let mut comment = String::new();
            self.comment(&mut comment, instruction, |home| variables.at(index, home))?;
            let (row, bits) = instruction.describe();
            let operand = match row.operand {
                None => String::new(),
                Some(Operand::Integer) => (bits as i32).to_string(),
                Some(_) => bits.to_string(),
            };
            let text = format!("{index:6}  {:14}{operand:6}{comment}", row.mnemonic);
            writeln!(out, "{}", text.trim_end())?;
        }
        Ok(())
    }

    /// What the operand stands for.
    fn comment<'p>(
        &self,
        out: &mut String,
        instruction: Instruction,
        variable: impl FnOnce(Home) -> &'p str,
    ) -> fmt::Result {
        let (row, operand) = instruction.describe();
        let name = match row.operand {
            Some(Operand::Constant) => {
                return write!(
                    out,
                    " ; {}",
                    show_constant(&self.image.constants, operand, NODES_SHOWN)
                );
            }
            Some(Operand::Import) => {
                let import = &self.image.imports[operand as usize];
                return write!(out, " ; {}/{}", Shown(&import.name), import.operands);
            }
            Some(Operand::Global) => &self.image.globals[operand as usize].name,
            Some(Operand::Procedure) => &self.image.procedures[operand as usize].debug.name,
            Some(Operand::Local) => variable(Home::Local(operand)),
            Some(Operand::Capture) => variable(Home::Captured(operand)),
            _ => "",
        };
        if name.is_empty() { Ok(()) } else { write!(out, " ; {}", Shown(name)) }
    }
}

/// A constant much as `write` shows it, cut short after `limit` nodes.
pub fn show_constant(constants: &[Constant], index: u32, mut limit: usize) -> String {
    show_nodes(constants, index, &mut limit)
}

/// `budget` also bounds the recursion, whatever cycles the data has.
fn show_nodes(constants: &[Constant], index: u32, budget: &mut usize) -> String {
    *budget = budget.saturating_sub(1);
    let (open, items, tail) = match &constants[index as usize] {
        Constant::List { items, tail } => ("(", items, *tail),
        Constant::Vector(items) => ("#(", items, None),
        atom => return atom.to_string(),
    };
    let mut text = String::from(open);
    for (position, &part) in items.iter().chain(&tail).enumerate() {
        text += match position {
            0 => "",
            _ if position == items.len() => " . ",
            _ => " ",
        };
        if *budget == 0 {
            return text + "...)";
        }
        text += &show_nodes(constants, part, budget);
    }
    text + ")"
}

/// Atoms are shown much as `write` shows them; the parts of other constants are left out.
impl fmt::Display for Constant {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Constant::Boolean(value) => out.write_str(if *value { "#t" } else { "#f" }),
            Constant::Null => out.write_str("()"),
            Constant::Unspecified => out.write_str("#<unspecified>"),
            Constant::Eof => out.write_str("#<eof>"),
            Constant::Integer(value) => write!(out, "{value}"),
            Constant::Float(value) if value.is_nan() => out.write_str("+nan.0"),
            Constant::Float(value) if value.is_infinite() => write!(out, "{value:+}.0"),
            Constant::Float(value) => write!(out, "{value:?}"),
            Constant::Number(text) | Constant::Symbol(text) => write!(out, "{}", Shown(text)),
            Constant::Character(' ') => out.write_str("#\\space"),
            Constant::Character('\n') => out.write_str("#\\newline"),
            Constant::Character(c) if c.is_control() => write!(out, "#\\x{:x}", u32::from(*c)),
            Constant::Character(c) => write!(out, "#\\{c}"),
            Constant::String(text) => write!(out, "\"{}\"", Shown(text)),
            Constant::Bytevector(bytes) => write!(out, "#<bytevector of {}>", bytes.len()),
            Constant::List { .. } => out.write_str("(...)"),
            Constant::Vector(_) => out.write_str("#(...)"),
            Constant::Primitive(name) => write!(out, "#<procedure {}>", Shown(name)),
            Constant::RecordType { name, .. } => write!(out, "#<record-type {}>", Shown(name)),
            Constant::Foreign(_) => out.write_str("#<object>"),
        }
    }
}

/// Text from a file, made fit for one line of a terminal.
struct Shown<'t>(&'t str);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut characters = self.0.chars();
        for c in characters.by_ref().take(CHARACTERS_SHOWN) {
            if c.is_control() { write!(out, "{}", c.escape_default()) } else { out.write_char(c) }?;
        }
        out.write_str(if characters.next().is_some() { "..." } else { "" })
    }
}

/// The names of a procedure's variables, for a walk through its code in order.
struct VariableNames<'p> {
    /// The variables whose scope has not begun, the earliest last.
    waiting: Vec<&'p VariableDebug>,
    current: HashMap<Home, &'p VariableDebug>,
}

impl<'p> VariableNames<'p> {
    fn new(procedure: &'p Procedure) -> Self {
        let mut waiting: Vec<_> = procedure.debug.variables.iter().collect();
        waiting.sort_by_key(|variable| std::cmp::Reverse(variable.start));
        VariableNames { waiting, current: Default::default() }
    }

    fn at(&mut self, index: u32, home: Home) -> &'p str {
        while let Some(variable) = self.waiting.pop_if(|variable| variable.start <= index) {
            self.current.insert(variable.home, variable);
        }
        self.current
            .get(&home)
            .filter(|variable| index < variable.end)
            .map_or("", |variable| &variable.name)
    }
}
