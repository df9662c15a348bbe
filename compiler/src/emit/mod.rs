//! Turns a resolved program into an image.
//!
//! ```text
//! (lambda (a) (if (pair? a) (car a) a))
//! =>   local 0, pair?, jump-if-false 6, local 0, car, return, local 0, return
//! ```
//!
//! Procedures, constants, imports and globals are numbered as they are first needed, so the image
//! holds nothing that the code does not use, and equal programs give equal images.

mod assembler;
mod control;
mod debug;
mod listing;
mod tables;
mod value;

pub use listing::listing;

use crate::core::{Exhausted, Expr, Kind, Lambda, Program, Site, Variable};
use crate::diagnostic::Diagnostic;
use crate::resolve::StoragePlan;
use crate::source::{SourceMap, Span};
use assembler::{Assembler, Label};
use control::Destination;
use debug::Recorder;
use microlisp_bytecode::{Home, Image, Instruction, MAX_STACK_DEPTH, Procedure};
use rustc_hash::FxHashMap;
use tables::Tables;

/// Why a program has no image.
pub enum NoImage {
    Invalid(Box<Diagnostic>),
    Exhausted(Exhausted),
}

impl From<Exhausted> for NoImage {
    fn from(limit: Exhausted) -> Self {
        NoImage::Exhausted(limit)
    }
}

/// The program's image. Without `sources`, it has no debug information.
pub fn emit<'a>(
    program: &Program<'a>,
    plan: &StoragePlan<'a>,
    sources: Option<&SourceMap>,
) -> Result<Image, NoImage> {
    let emitter = Emitter::run(program, plan, sources);
    program.meter.status()?;
    if let Some(span) = emitter.too_deep {
        let message = format!("this needs more than {MAX_STACK_DEPTH} values on the stack at once");
        let error = Diagnostic::error("CG02", span, message)
            .with_note("a procedure's parameters, variables and waiting operands all count")
            .help("split it into several procedures, or pass the values in a list with `apply`");
        return Err(NoImage::Invalid(Box::new(error)));
    }
    let mut image = emitter.tables.image;
    match emitter.recorder {
        Some(recorder) => image.files = recorder.into_files(),
        None => image.strip(),
    }
    Ok(image)
}

/// The memory that a procedure of the image takes.
fn bytes_of(procedure: &Procedure) -> usize {
    let debug = &procedure.debug;
    let variables = debug.variables.iter().map(|it| size_of_val(it) + it.name.len());
    let inlined = debug.inlined.iter().map(|it| size_of_val(it) + it.name.len());
    let tables = size_of_val(&procedure.code[..]) + size_of_val(&debug.places[..]);
    size_of_val(procedure) + debug.name.len() + tables + variables.chain(inlined).sum::<usize>()
}

struct Emitter<'p, 'a> {
    program: &'p Program<'a>,
    plan: &'p StoragePlan<'a>,
    tables: Tables<'p, 'a>,
    recorder: Option<Recorder<'p, 'a>>,
    /// Every procedure that has a number, with the variable that names it.
    queue: Vec<(&'a Lambda<'a>, Option<Variable>)>,
    slots: Vec<Option<u32>>,
    procedures: Vec<Option<u32>>,
    too_deep: Option<Span>,

    // The rest is about the procedure in hand.
    code: Assembler,
    /// Where it finds each variable in scope.
    homes: Vec<Home>,
    /// The `Labels` in scope; also the procedure's own name, if it may loop by jumping.
    targets: FxHashMap<Variable, JumpTarget<'a>>,
    is_top_level: bool,
}

/// Code that is called by putting its arguments in place and jumping.
#[derive(Clone, Copy)]
struct JumpTarget<'a> {
    label: Label,
    lambda: &'a Lambda<'a>,
    first_slot: u32,
}

impl<'p, 'a> Emitter<'p, 'a> {
    fn run(
        program: &'p Program<'a>,
        plan: &'p StoragePlan<'a>,
        sources: Option<&'p SourceMap>,
    ) -> Self {
        let variables = program.variables.len();
        let mut emitter = Emitter {
            program,
            plan,
            tables: Tables::new(program),
            recorder: sources.map(|sources| Recorder::new(program, sources)),
            queue: Vec::new(),
            slots: vec![None; variables],
            procedures: vec![None; variables],
            too_deep: None,
            code: Assembler::default(),
            homes: vec![Home::Local(0); variables],
            targets: FxHashMap::default(),
            is_top_level: true,
        };
        emitter.enqueue(program.clause(&[], None, plan.main, Span::NONE), None);
        let mut index = 0;
        while let Some(&(lambda, own)) = emitter.queue.get(index) {
            emitter.is_top_level = index == 0;
            emitter.procedure(index, lambda, own);
            let procedure = &emitter.tables.image.procedures[index];
            if program.charge(procedure.code.len(), bytes_of(procedure)).is_err() {
                break;
            }
            index += 1;
        }
        emitter
    }

    /// Gives a procedure its number and its shape. Its code comes later.
    fn enqueue(&mut self, lambda: &'a Lambda<'a>, own: Option<Variable>) -> u32 {
        let captures = self.plan.captures(lambda).len() as u32;
        let passed = if own.is_some_and(|own| self.plan.is_static(own)) { captures } else { 0 };
        self.tables.image.procedures.push(Procedure {
            required: lambda.required() as u32 + passed,
            rest: lambda.rest,
            captures: captures - passed,
            ..Procedure::default()
        });
        self.queue.push((lambda, own));
        self.queue.len() as u32 - 1
    }

    fn procedure(&mut self, index: usize, lambda: &'a Lambda<'a>, own: Option<Variable>) {
        self.code.start(self.tables.image.procedures[index].entry_depth());
        self.check_depth(lambda.span);
        let entry = self.code.label(self.code.depth());
        self.code.place(entry);
        self.targets.clear();
        if let Some(own) = own.filter(|_| self.program.is_optimised && !lambda.rest) {
            self.targets.insert(own, JumpTarget { label: entry, lambda, first_slot: 0 });
        }
        let scope = self.open_scope();
        self.bind_parameters(lambda, 0);
        for (variable, home) in self.plan.outer_homes(lambda, own) {
            self.give_home(variable, home);
        }
        self.deliver(lambda.body, Destination::Return);
        self.close_scope(scope);

        let (code, positions) = self.code.finish();
        let procedure = &mut self.tables.image.procedures[index];
        if let Some(recorder) = &mut self.recorder {
            procedure.debug = recorder.finish(lambda, &code, &positions);
            procedure.debug.library &= index > 0;
        }
        procedure.code = code;
    }

    /// Appends an instruction that comes from `site`.
    fn push(&mut self, instruction: Instruction, site: Site) {
        let effect =
            instruction.stack_effect(&self.tables.image).expect("operands are numbered first");
        self.code.push(instruction, effect);
        self.check_depth(site.span);
        self.record(site);
    }

    fn jump(&mut self, make: fn(u32) -> Instruction, label: Label, site: Site) {
        self.push(make(label.number()), site);
    }

    fn record(&mut self, site: Site) {
        if let Some(recorder) = &mut self.recorder {
            recorder.attribute(self.code.len(), site);
        }
    }

    fn check_depth(&mut self, span: Span) {
        if self.code.depth() >= MAX_STACK_DEPTH
            && self.too_deep.is_none_or(|first| first == Span::NONE)
        {
            self.too_deep = Some(span);
        }
    }

    /// Makes the slots from `first_slot` on the homes of the parameters, boxing those that need it.
    fn bind_parameters(&mut self, lambda: &'a Lambda<'a>, first_slot: u32) {
        for (slot, &parameter) in (first_slot..).zip(lambda.parameters) {
            if self.plan.is_boxed(parameter) {
                for instruction in
                    [Instruction::Local(slot), Instruction::Box, Instruction::SetLocal(slot)]
                {
                    self.push(instruction, lambda.span.into());
                }
            }
        }
        (first_slot..)
            .zip(lambda.parameters)
            .for_each(|(slot, &parameter)| self.bind(parameter, slot));
    }

    fn bind(&mut self, variable: Variable, slot: u32) {
        self.slots[variable.index()] = Some(slot);
        self.give_home(variable, Home::Local(slot));
    }

    fn give_home(&mut self, variable: Variable, home: Home) {
        self.homes[variable.index()] = home;
        if let Some(recorder) = &mut self.recorder {
            recorder.open(variable, home, self.plan.is_boxed(variable), self.code.len());
        }
    }

    fn open_scope(&self) -> usize {
        self.recorder.as_ref().map_or(0, Recorder::open_count)
    }

    /// Ends the variables that were bound since `open_scope`.
    fn close_scope(&mut self, scope: usize) {
        if let Some(recorder) = &mut self.recorder {
            recorder.close(scope, self.code.len());
        }
    }

    /// The slot that `expr` reads, if it only copies one that never changes.
    fn slot_of(&self, expr: Expr<'a>) -> Option<u32> {
        let Kind::Local(variable) = expr.kind else { return None };
        let is_plain = !self.program.is_assigned(variable) && !self.plan.is_static(variable);
        match self.homes[variable.index()] {
            Home::Local(slot) if is_plain => Some(slot),
            _ => None,
        }
    }
}
