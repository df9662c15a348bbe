//! The variables of the selected frame, and expressions that use them.
//!
//! An expression is compiled, in the program's dialect, as the body of a procedure of the variables
//! that the frame can see, and that is called on their values.

use std::cell::LazyCell;
use std::sync::atomic::Ordering;

use microlisp_bytecode::{Instruction, Procedure};
use microlisp_compiler::{Dialect, escape_controls};
use microlisp_datum::lexer::{Kind, Lexer, symbol_needs_bars};
use microlisp_vm::Handle;
use microlisp_vm::inspect::{Call, Place};

use super::{Answer, Debugger, Problem, error};
use crate::tools::show::LINE_WIDTH;
use crate::tools::{Subject, outline};

/// The most characters that `print` shows of a value.
const PRINT_WIDTH: usize = 4000;

type Named = Vec<(String, Place)>;

/// Without the program's environment, its special variables cannot be told apart, so expressions
/// must not bind any.
pub fn dialect_for_expressions(subject: Subject<'_>) -> &'static Dialect {
    let dialect = subject.dialect();
    let is_blind = dialect.name == "pieces-dynamic" && subject.image().session.is_empty();
    Dialect::named("pieces").filter(|_| is_blind).unwrap_or(dialect)
}

/// The local variables in scope, outermost first, less those that are masked.
fn locals(call: Call<'_>) -> Named {
    let mut names = std::collections::HashSet::new();
    let variables = call.procedure().debug.variables.iter().rev();
    let visible = variables.filter(|it| (it.start..it.end).contains(&call.instruction()));
    let distinct = visible.filter(|it| !it.name.is_empty() && names.insert(&it.name));
    let mut locals = Vec::from_iter(distinct.map(|it| (it.name.clone(), Place::Variable(it.home))));
    locals.reverse();
    locals
}

/// Libraries may each have a global of one name. This prefers the one that the call itself uses, and
/// then the top level's. It also gives whether the call uses it, and whether it is the top level's.
fn global(call: Call<'_>, name: &str) -> Option<(Place, bool, bool)> {
    let globals = (0..).zip(&call.program().image().globals).filter(|(_, it)| it.name == name);
    let found = globals.map(|(index, global)| {
        let uses = [Instruction::Global(index), Instruction::SetGlobal(index)];
        let is_used = call.procedure().code.iter().any(|it| uses.contains(it));
        (Place::Global(index as usize), is_used, global.link.as_deref() == Some(name))
    });
    found.filter(|it| call.get(it.0).is_some()).max_by_key(|&(_, used, top)| (used, top))
}

/// What a name that is no local variable means to the call: a global, or a procedure that captures
/// nothing. Where the compiler of expressions `knows` the name, that is left to it, unless the call
/// is seen to mean something else.
fn definition(call: Call<'_>, name: &str, knows: impl Fn(&str) -> bool) -> Option<Place> {
    let procedures = &call.program().image().procedures;
    let is_it = |&index: &u32| {
        let Procedure { captures, debug, .. } = &procedures[index as usize];
        *captures == 0 && !debug.library && debug.name == name
    };
    if let Some((place, is_used, is_top)) = global(call, name) {
        return Some(place).filter(|_| (is_used && !is_top) || !knows(name));
    }
    let near = outline::procedures_used(call.procedure()).chain([call.index()]).find(is_it);
    let far = || (0..procedures.len() as u32).find(is_it).filter(|_| !knows(name));
    near.or_else(far).map(Place::Procedure)
}

fn spell(name: &str) -> String {
    if symbol_needs_bars(name) {
        format!("|{}|", name.replace('\\', "\\\\").replace('|', "\\|"))
    } else {
        name.into()
    }
}

fn names_in(text: &str) -> Vec<String> {
    let mut lexer = Lexer::new(text);
    let tokens = std::iter::from_fn(|| Some(lexer.next_token().kind).filter(|it| *it != Kind::End));
    let mut names = Vec::from_iter(tokens.filter_map(|token| match token {
        Kind::Symbol(name) => Some(name.into_owned()),
        _ => None,
    }));
    names.sort();
    names.dedup();
    names
}

impl Debugger<'_> {
    /// Whether the name's value is that of its newest dynamic binding, and not in the frame.
    fn is_special(&self, name: &str) -> bool {
        self.selected == 0 && self.session.is_special(name)
    }

    pub(super) fn show_locals(&mut self) -> Answer {
        let (number, locals) = self.frame().map(|frame| (frame.number, locals(frame.call)))?;
        let mut lines = Vec::new();
        for (name, place) in locals {
            let value = match self.is_special(&name) {
                true => self.evaluate(&spell(&name)).ok(),
                false => self.inspector.get(number, place),
            };
            let value = value.map_or("(no value yet)".into(), |it| self.write(&it, LINE_WIDTH));
            lines.push(format!("{} = {value}", escape_controls(&name)));
        }
        self.say(&if lines.is_empty() { "no local variables".into() } else { lines.join("\n") })
    }

    pub(super) fn write(&self, value: &Handle, width: usize) -> String {
        self.inspector.peek(value).map(|value| self.style.value(value, width)).unwrap_or_default()
    }

    pub(super) fn print(&mut self, text: &str) -> Answer {
        let result = self.evaluate(text)?;
        let values = self.inspector.vm().values(&result)?;
        values.iter().try_for_each(|value| self.say(&self.write(value, PRINT_WIDTH)))?;
        Ok(self.start_line()?)
    }

    pub(super) fn assign(&mut self, name: &str, text: &str) -> Answer {
        let frame = self.frame()?;
        let (number, locals) = (frame.number, locals(frame.call));
        let local = locals.iter().find(|local| local.0 == name).map(|local| local.1);
        let value = match local.or_else(|| Some(global(frame.call, name)?.0)) {
            _ if self.is_special(name) => {
                self.evaluate(&format!("(set! {} {text}\n)", spell(name)))?
            }
            Some(place) => {
                let value = self.evaluate(text)?;
                let is_fixed = || error(format!("`{name}` cannot be changed here"));
                self.inspector.set(number, place, &value).ok_or_else(is_fixed)?;
                value
            }
            None if self.inspector.vm().get::<Handle>(name).is_ok() => {
                let value = self.evaluate(text)?;
                self.inspector.vm().set(name, value.clone())?;
                value
            }
            None => {
                let globals = self.subject.image().globals.iter().map(|global| &*global.name);
                let known = locals.iter().map(|local| &*local.0).chain(globals);
                let unknown = error(format!("there is no variable `{name}` here"));
                return Err(unknown.suggest(name, known.filter(|&known| known != name)).into());
            }
        };
        self.say(&format!("{name} = {}", self.write(&value, LINE_WIDTH)))
    }

    pub(super) fn evaluate(&mut self, text: &str) -> Answer<Handle> {
        self.inspector.watcher().watch(&[]);
        self.ctrl_c.cancels.store(true, Ordering::SeqCst);
        let value = match self.session.dialect().name {
            "microlisp" => self.evaluate_first_order(text),
            _ => self.evaluate_as_body(text),
        };
        self.ctrl_c.cancels.store(false, Ordering::SeqCst);
        value
    }

    /// The number of the selected call, its locals, and the definitions that `text` may need.
    /// `is_known` tells whether the session has the program's top level.
    fn bindings(&self, text: &str, is_known: bool) -> Answer<(usize, [Named; 2])> {
        let frame = self.frame()?;
        let mut locals = locals(frame.call);
        let bound = LazyCell::new(|| self.session.bound_names());
        let knows = |name: &str| is_known && bound.iter().any(|bound| bound == name);
        let others =
            names_in(text).into_iter().filter(|name| locals.iter().all(|it| it.0 != *name));
        let definitions = others
            .filter_map(|name| definition(frame.call, &name, knows).map(|place| (name, place)));
        let definitions = definitions.collect();
        locals.retain(|(name, _)| !self.is_special(name));
        Ok((frame.number, [locals, definitions]))
    }

    fn evaluate_as_body(&mut self, text: &str) -> Answer<Handle> {
        let (number, bindings) = self.bindings(text, !self.subject.image().session.is_empty())?;
        let bound = bindings
            .into_iter()
            .flatten()
            .filter_map(|(name, place)| Some((spell(&name), self.inspector.get(number, place)?)));
        let (names, values): (Vec<_>, Vec<_>) = bound.unzip();
        let procedure = self.run_text(&format!("(lambda ({}) {text}\n)", names.join(" ")))?;
        Ok(self.inspector.evaluate(&procedure, &values)?)
    }

    /// MicroLisp has no `lambda`, but its values can be written as literals. Its checker is told
    /// of each definition by another of the same shape, which is never run.
    fn evaluate_first_order(&mut self, text: &str) -> Answer<Handle> {
        let (number, [locals, definitions]) = self.bindings(text, false)?;
        for (name, place) in definitions {
            let Some(value) = self.inspector.get(number, place) else { continue };
            let procedures = &self.subject.image().procedures;
            let heading = match procedures.iter().find(|it| it.debug.name == name) {
                Some(procedure) => {
                    let parameters =
                        procedure.debug.variables.iter().take(procedure.required as usize);
                    format!(
                        "({name}{})",
                        String::from_iter(parameters.map(|it| format!(" {}", it.name)))
                    )
                }
                None => name.clone(),
            };
            self.compile(&format!(
                "(define {heading} {})",
                if name.ends_with('?') { "#f" } else { "0" }
            ))?;
            self.inspector.vm().set(&name, value)?;
        }
        let (wanted, mut bindings) = (names_in(text), String::new());
        for (name, place) in locals.iter().filter(|local| wanted.contains(&local.0)) {
            if let Some(value) = self.inspector.get(number, *place) {
                bindings += &format!("({name} {})", self.inspector.vm().write(&value, usize::MAX)?);
            }
        }
        self.run_text(&format!("(let ({bindings}) {text}\n)"))
    }

    fn run_text(&mut self, text: &str) -> Answer<Handle> {
        let thunk = self.compile(text)?;
        Ok(self.inspector.evaluate(&thunk, &[])?)
    }

    fn compile(&mut self, text: &str) -> Answer<Handle> {
        let compiled = self.inspector.vm().compile("<debugger>", text);
        let mut diagnostics = self.session.take_report().diagnostics.into_iter();
        let first = diagnostics.find(|diagnostic| diagnostic.is_error());
        compiled.map_err(|cause| first.map_or(cause.into(), Problem::from))
    }
}
