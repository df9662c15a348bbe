//! Puts the library definitions that a program needs ahead of its own forms, and drops the rest
//! (tree shaking).
//!
//! ```text
//! (map f items)   =>   (define map ...) (map f items)
//! ```

use crate::core::{Binding, Expr, Global, Kind, Lambda, Program};
use crate::source::Span;

/// Every top-level form, in the order in which they run.
pub fn link<'a>(program: &mut Program<'a>) -> Vec<Expr<'a>> {
    let library = std::mem::take(&mut program.library);
    let mut linker = Linker { unplaced: vec![None; program.globals.len()], placed: Vec::new() };
    for definition in &library {
        linker.unplaced[definition.global.index()] = Some(definition.value);
    }
    if !library.is_empty() {
        program.body.iter().for_each(|form| linker.scan(form));
    }
    for definition in &library {
        if program.globals[definition.global.index()].link.is_some() {
            linker.place(definition.global);
        }
    }
    // Procedures may use each other in cycles, but making one runs nothing, so they all go first.
    linker.placed.sort_by_key(|(_, value)| !value.is_procedure());
    let define = |(global, value): (Global, Expr<'a>)| {
        let value = name_loops(program, value, program.globals[global.index()].name);
        program.node(Kind::DefineGlobal(global, value), Span::NONE)
    };
    linker.placed.into_iter().map(define).chain(program.body.iter().copied()).collect()
}

/// Names the inner procedures of a library definition after it, as that is the name a user knows.
fn name_loops<'a>(program: &Program<'a>, expr: Expr<'a>, name: &'a str) -> Expr<'a> {
    let expr = expr.map_children(program.arena, |child| name_loops(program, child, name));
    let Kind::Letrec(bindings, body) = expr.kind else { return expr };
    let rename = |binding: &Binding<'a>| match binding.value.kind {
        Kind::Lambda(lambda) => Binding {
            value: program.lambda(program.arena.alloc(Lambda { name, ..*lambda })),
            ..*binding
        },
        _ => *binding,
    };
    program.node(
        Kind::Letrec(program.arena.alloc_slice_fill_iter(bindings.iter().map(rename)), body),
        expr.site,
    )
}

struct Linker<'a> {
    /// The value of each library global that nothing has asked for yet.
    unplaced: Vec<Option<Expr<'a>>>,
    placed: Vec<(Global, Expr<'a>)>,
}

impl<'a> Linker<'a> {
    fn scan(&mut self, expr: Expr<'a>) {
        if let Kind::Global(global) | Kind::SetGlobal(global, _) = expr.kind {
            self.place(global);
        }
        expr.for_each_child(|child| self.scan(child));
    }

    fn place(&mut self, global: Global) {
        if let Some(value) = self.unplaced[global.index()].take() {
            crate::deep(|| self.scan(value));
            self.placed.push((global, value));
        }
    }
}
