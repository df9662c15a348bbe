//! The breakpoints: setting them, and telling whether a call has come to one.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use microlisp_bytecode::{Image, Instruction, Position, SourceFile};
use microlisp_vm::inspect::Call;

use super::{Answer, error, lines};
use crate::tools::outline;

enum Target {
    Procedure {
        name: String,
        /// Whether optimised code also begins it without a call: inlined, or as a loop.
        has_jumps: bool,
    },
    Line {
        path: String,
        line: u32,
    },
}

pub struct Breakpoint {
    target: Target,
    /// An expression that must be true for it to stop the program.
    pub condition: Option<String>,
}

#[derive(Default)]
pub struct Breakpoints {
    pub all: BTreeMap<usize, Breakpoint>,
    last_number: usize,
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.target {
            Target::Procedure { name, .. } => write!(f, "{name}")?,
            Target::Line { path, line } => write!(f, "{path}:{line}")?,
        }
        self.condition.iter().try_for_each(|condition| write!(f, " if {condition}"))
    }
}

impl Breakpoints {
    /// `place` is a name, a line of the `current` file, or `FILE:LINE`. Gives the new number.
    pub fn add(
        &mut self,
        image: &Image,
        current: Option<&SourceFile>,
        place: &str,
        condition: Option<&str>,
    ) -> Answer<usize> {
        let (path, line) = match place.rsplit_once(':') {
            Some((path, line)) => (Some(path), line),
            None => (current.map(|file| &*file.path), place),
        };
        let target = match line.parse() {
            Ok(line) if !outline::own_names(image).any(|name| name == place) => {
                line_target(image, path.ok_or_else(|| error("the program has no lines"))?, line)?
            }
            _ => procedure_target(image, place)?,
        };
        self.last_number += 1;
        self.all
            .insert(self.last_number, Breakpoint { target, condition: condition.map(Into::into) });
        Ok(self.last_number)
    }

    pub fn watch_entries(&self) -> bool {
        self.all.values().any(|it| matches!(it.target, Target::Procedure { .. }))
    }

    pub fn watch_steps(&self) -> bool {
        self.all.values().any(|it| !matches!(it.target, Target::Procedure { has_jumps: false, .. }))
    }

    /// Those on the procedure that has just been entered.
    pub fn at_entry(&self, call: Call<'_>) -> Vec<usize> {
        self.matching(|target| {
            matches!(target, Target::Procedure { name, .. } if *name == call.procedure().debug.name)

        })
    }

    /// Those at the stop that the call has come to.
    pub fn at_stop(&self, call: Call<'_>, at: Position) -> Vec<usize> {
        let (procedure, instruction) = (call.procedure(), call.instruction());
        let file = call.program().image().files.get(at.file as usize);
        self.matching(|target| match target {
            Target::Line { path, line } => {
                *line == at.line
                    && file.is_some_and(|file| is_named(file, path))
                    && lines::begins_line(procedure, instruction, at)
            }
            Target::Procedure { has_jumps: false, .. } => false,
            Target::Procedure { name, .. } => {
                let is_in =
                    |index: usize, at| outline::inlined_at(procedure, at).any(|it| it.0 == index);
                let first_stop = |index| lines::stops(procedure).find(|stop| is_in(index, stop.0));
                let mut inlined = outline::inlined_at(procedure, instruction);
                (procedure.debug.name == *name && instruction == 0)
                    || inlined.any(|(index, call)| {
                        call.name == *name
                            && first_stop(index).is_some_and(|it| it.0 == instruction)
                    })
            }
        })
    }

    fn matching(&self, is_hit: impl Fn(&Target) -> bool) -> Vec<usize> {
        self.all.iter().filter(|(_, it)| is_hit(&it.target)).map(|(&number, _)| number).collect()
    }
}

fn is_named(file: &SourceFile, path: &str) -> bool {
    Path::new(&file.path).ends_with(path.trim_start_matches("./"))
}

/// A line without code stands for the next one that has some.
fn line_target(image: &Image, path: &str, line: u32) -> Answer<Target> {
    let Some((number, file)) = (0..).zip(&image.files).find(|(_, file)| is_named(file, path))
    else {
        if outline::can_grow(image) && Path::new(path).is_file() {
            return Ok(Target::Line { path: path.into(), line });
        }
        let unknown = error(format!("the program has no code from a file `{path}`"));
        return Err(unknown.suggest(path, image.files.iter().map(|file| &*file.path)).into());
    };
    let stops = image.procedures.iter().flat_map(lines::stops);
    let later = stops.filter(|(_, at)| at.file == number && at.line >= line).map(|(_, at)| at.line);
    let no_code = || error(format!("{} has no code from line {line} on", file.path));
    // The forms after a `load` or an `eval` have no code until they are reached.
    let line = later.min().or(outline::can_grow(image).then_some(line)).ok_or_else(no_code)?;
    Ok(Target::Line { path: file.path.clone(), line })
}

fn procedure_target(image: &Image, name: &str) -> Answer<Target> {
    if !outline::own_names(image).any(|own| own == name) {
        let is_bundled = microlisp_vm::signatures().any(|primitive| primitive.name == name)
            || image.procedures.iter().any(|procedure| procedure.debug.name == name);
        if is_bundled {
            let refusal = error(format!("`{name}` is built in, so it has no lines to stop at"));
            return Err(refusal.help("break at a line that calls it").into());
        }
        if !outline::can_grow(image) {
            let unknown = error(format!("the program has no procedure `{name}`"));
            return Err(unknown.suggest(name, outline::own_names(image)).into());
        }
    }
    let has_jumps = image.procedures.iter().any(|procedure| {
        let loops = || procedure.code.iter().any(|step| Instruction::target(*step) == Some(0));
        procedure.debug.inlined.iter().any(|call| call.name == name)
            || (procedure.debug.name == name && loops())
    });
    Ok(Target::Procedure { name: name.into(), has_jumps })
}
