//! Constant and copy propagation, dead code elimination and inlining, all in one walk.
//!
//! ```text
//! (fix ((twice (lambda (x) (* 2 x)))) (let ((n 3)) (if (> n 0) (twice y) (twice n))))   =>   (* 2 y)
//! ```
//!
//! A procedure is simplified when it is first needed, so its callees are small or large for good by
//! the time that it looks at them, and one that is never needed is never visited.

mod bindings;
mod inline;
mod literals;
mod operations;

use super::uses::UseCounts;
use crate::core::{ConstantId, Expr, Kind, Lambda, Program, Site};
use crate::deep;
use microlisp_bytecode::{Constant, Effect};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// Each round finds what the inlining of the last one uncovered.
const ROUNDS: u32 = 3;

/// The nodes that one round may copy, for each node of the program. This keeps it linear.
const GROWTH_PER_NODE: u32 = 8;
const LEAST_GROWTH: u32 = 4000;

pub fn simplify<'a>(program: &mut Program<'a>, mut expr: Expr<'a>) -> Expr<'a> {
    for round in 0..ROUNDS {
        if round > 0 && program.charge_pass().is_err() {
            break;
        }
        let mut input_uses = UseCounts::new(program);
        let growth = input_uses.add(expr).saturating_mul(GROWTH_PER_NODE).max(LEAST_GROWTH);
        let mut simplifier = Simplifier {
            input: expr,
            input_uses,
            output_uses: UseCounts::new(program),
            knowledge: vec![Knowledge::default(); program.variables.len()],
            exposed_lists: None,
            around: Surroundings { is_run_once: true, ..Surroundings::default() },
            growth,
            is_first_round: round == 0,
            deserves_another_round: false,
            program,
        };
        expr = simplifier.expr(expr, Context::Value);
        if cfg!(debug_assertions) {
            simplifier.input_uses.assert_covers(simplifier.program, expr);
            simplifier.output_uses.assert_covers(simplifier.program, expr);
        }
        if !simplifier.deserves_another_round {
            break;
        }
    }
    expr
}

struct Simplifier<'p, 'a> {
    program: &'p mut Program<'a>,
    /// What this round started with.
    input: Expr<'a>,
    /// The uses in that, and in all the code that the round has made for itself to simplify.
    input_uses: UseCounts,
    /// The uses in the simplified code so far.
    output_uses: UseCounts,
    knowledge: Vec<Knowledge<'a>>,
    /// The literal lists of the input that may change, once a search has asked.
    exposed_lists: Option<FxHashSet<ConstantId>>,
    around: Surroundings,
    /// The nodes that may still be copied.
    growth: u32,
    is_first_round: bool,
    deserves_another_round: bool,
}

/// What is wanted of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Value,
    /// Only whether it is `#f`.
    Test,
    Effect,
}

/// Where the expression in hand stands.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    /// About how many frame slots are in use.
    depth: u32,
    /// How many inlined calls it is inside.
    nesting: u32,
    /// Whether it is outside every procedure, or only on the way to an error.
    is_run_once: bool,
    /// Whether its procedure is small and has several callers, and so had better stay small.
    is_in_small_procedure: bool,
}

#[derive(Clone, Copy, Default)]
struct Knowledge<'a> {
    known: Known<'a>,

    /// Whether the output calls it.
    is_called: bool,
}

#[derive(Clone, Copy, Default)]
enum Known<'a> {
    #[default]
    Nothing,
    /// It stands for a constant, a primitive or another variable, and is itself gone.
    Atom(Expr<'a>),
    /// A fresh list of these atoms, and there is at least one.
    List(&'a [Expr<'a>]),
    Procedure(&'a Lambda<'a>, Progress),
}

#[derive(Clone, Copy)]
enum Progress {
    /// Not simplified yet; it is bound in these surroundings.
    Waiting(Surroundings),
    Started {
        is_recursive: bool,
    },
    /// It has a number of nodes if it is a candidate for inlining.
    Done(Option<u32>),
}

impl<'a> Simplifier<'_, 'a> {
    fn expr(&mut self, expr: Expr<'a>, context: Context) -> Expr<'a> {
        let site = expr.site;
        match expr.kind {
            Kind::Constant(_) | Kind::Global(_) | Kind::Primitive(_) => expr,
            Kind::Local(_) | Kind::Lambda(_) if context == Context::Effect => {
                self.program.unspecified(site)
            }
            Kind::Local(_) => self.reference(expr, context),
            Kind::Lambda(lambda) => {
                let around =
                    Surroundings { nesting: self.around.nesting, ..Surroundings::default() };
                let lambda = self.lambda(lambda, around);
                self.program.node(Kind::Lambda(lambda), site)
            }
            Kind::If(test, then, otherwise) => {
                deep(|| self.if_(test, [then, otherwise], site, context))
            }
            Kind::Sequence(effects, last) => deep(|| {
                let effects: SmallVec<[_; 8]> =
                    effects.iter().map(|e| self.expr(e, Context::Effect)).collect();
                let last = self.expr(last, context);
                self.sequence(&effects, last)
            }),
            Kind::Let(bindings, body) => deep(|| self.let_(bindings, body, site, context)),
            Kind::Fix(functions, body) => deep(|| self.fix(functions, body, site, context)),
            Kind::Call(operator, operands) => deep(|| self.call(operator, operands, site, context)),
            Kind::Operation(primitive, operands) => {
                deep(|| self.operation(primitive, operands, site, context))
            }
            Kind::SetLocal(..) | Kind::SetGlobal(..) | Kind::DefineGlobal(..) => {
                expr.map_children(self.program.arena, |value| self.expr(value, Context::Value))
            }
            Kind::CaseLambda(_) | Kind::Letrec(..) | Kind::Labels(..) | Kind::Goto(..) => {
                unreachable!("this pass runs between those that remove and make these forms")
            }
        }
    }

    /// The atom that `expr` stands for, or else `expr`. This is not yet a use of it.
    fn resolve(&self, expr: Expr<'a>) -> Expr<'a> {
        if let Known::Atom(atom) = self.known(expr) { atom } else { expr }
    }

    fn known(&self, expr: Expr<'a>) -> Known<'a> {
        if let Kind::Local(variable) = expr.kind {
            self.knowledge[variable.index()].known
        } else {
            Known::Nothing
        }
    }

    fn reference(&mut self, expr: Expr<'a>, context: Context) -> Expr<'a> {
        let atom = self.resolve(expr);
        if let Kind::Local(variable) = atom.kind {
            if context == Context::Test && !matches!(self.known(atom), Known::Nothing) {
                return self.program.boolean(true, expr.site);
            }
            self.output_uses.add(atom);
            self.demand(variable);
        }
        if atom.site == expr.site { atom } else { self.program.node(atom.kind, expr.site) }
    }

    fn lambda(&mut self, lambda: &'a Lambda<'a>, mut around: Surroundings) -> &'a Lambda<'a> {
        around.depth += lambda.parameters.len() as u32;
        let outside = std::mem::replace(&mut self.around, around);
        let body = deep(|| self.expr(lambda.body, Context::Value));
        self.around = outside;
        lambda.with_body(self.program.arena, body)
    }

    fn operands(&mut self, operands: &[Expr<'a>], context: Context) -> &'a [Expr<'a>] {
        let (arena, depth) = (self.program.arena, self.around.depth);
        let simplified = arena.alloc_slice_fill_iter(operands.iter().map(|operand| {
            self.around.depth += 1;
            self.expr(operand, context)
        }));
        self.around.depth = depth;
        simplified
    }

    fn if_(
        &mut self,
        test: Expr<'a>,
        branches: [Expr<'a>; 2],
        site: Site,
        context: Context,
    ) -> Expr<'a> {
        let test = self.expr(test, Context::Test);
        let (effects, outcome) = match test.kind {
            Kind::Sequence(effects, last) => (effects, last),
            _ => (&[][..], test),
        };
        if let Kind::Constant(id) = outcome.kind
            && !matches!(self.program.constants[id], Constant::Foreign(_))
        {
            let taken = self.expr(branches[usize::from(id == ConstantId::FALSE)], context);
            return self.sequence(effects, taken);
        }
        let [then, otherwise] = branches.map(|branch| self.expr(branch, context));
        if context == Context::Effect
            && self.program.is_atom(then)
            && self.program.is_atom(otherwise)
        {
            return test;
        }
        if let (
            Context::Test,
            Kind::Constant(ConstantId::TRUE),
            Kind::Constant(ConstantId::FALSE),
        ) = (context, then.kind, otherwise.kind)
        {
            return test;
        }
        self.program.if_(test, then, otherwise, site)
    }

    /// Simplified forms in order, without those that do nothing.
    fn sequence(&mut self, effects: &[Expr<'a>], last: Expr<'a>) -> Expr<'a> {
        let mut forms = SmallVec::new();
        effects.iter().for_each(|effect| self.discard(effect, &mut forms));
        forms.push(last);
        self.program.sequence(&forms, last.site)
    }

    /// Adds to `effects` what must still be done of a simplified expression whose value is unused.
    fn discard(&mut self, expr: Expr<'a>, effects: &mut SmallVec<[Expr<'a>; 8]>) {
        match expr.kind {
            Kind::Constant(_) | Kind::Primitive(_) | Kind::Lambda(_) => {}
            Kind::Local(_) => self.output_uses.remove(expr),
            Kind::Operation(primitive, operands) if primitive.effect() == Effect::Total => {
                deep(|| operands.iter().for_each(|operand| self.discard(operand, effects)));
            }
            _ => effects.push(expr),
        }
    }

    /// Takes in code that this pass has made for itself to simplify, with its new variables.
    fn admit(&mut self, code: Expr<'a>) {
        self.input_uses.add(code);
        self.make_room_for_variables();
    }

    fn make_room_for_variables(&mut self) {
        self.knowledge.resize(self.program.variables.len(), Knowledge::default());
    }
}
