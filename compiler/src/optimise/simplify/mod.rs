//! Propagates constants and copies, drops dead code, and inlines procedures, all in one walk.
//!
//! A procedure is simplified when it is first needed, so its callees are small or large for good by
//! the time that it looks at them, and one that is never needed is never visited.

mod bindings;
mod inline;
mod operations;

use super::census::{Measure, Usage, count, is_atom};
use crate::core::{ConstantId, Expr, Kind, Lambda, Program, Site, Variable};
use crate::deep;
use microlisp_bytecode::{Constant, Effect};
use smallvec::SmallVec;

/// Each round finds what the inlining of the last one uncovered.
const ROUNDS: u32 = 3;

/// The nodes that one round may copy, for each node of the program. This keeps it linear.
const FUEL_PER_NODE: u32 = 8;
const LEAST_FUEL: u32 = 4000;

pub fn simplify<'a>(program: &mut Program<'a>, mut expr: Expr<'a>) -> Expr<'a> {
    for round in 0..ROUNDS {
        let mut usage = vec![Usage::default(); program.variables.len()];
        let fuel = count(expr, 0, &mut usage).saturating_mul(FUEL_PER_NODE).max(LEAST_FUEL);
        let facts = vec![Facts::default(); usage.len()];
        let scene = Scene { is_run_once: true, ..Scene::default() };
        let mut simplifier =
            Simplifier { program, usage, facts, scene, fuel, is_first_round: round == 0 };
        expr = simplifier.expr(expr, Context::Value);
        if simplifier.fuel == fuel {
            break;
        }
    }
    expr
}

struct Simplifier<'p, 'a> {
    program: &'p mut Program<'a>,
    /// How the input uses each variable.
    usage: Vec<Usage>,
    facts: Vec<Facts<'a>>,
    scene: Scene,
    fuel: u32,
    is_first_round: bool,
}

/// What is wanted of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Value,
    /// Only whether it is `#f`.
    Test,
    Effect,
}

/// The surroundings of the expression in hand.
#[derive(Clone, Copy, Default)]
struct Scene {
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
struct Facts<'a> {
    known: Known<'a>,
    /// At least the number of references in the output.
    uses: u32,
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
    Procedure(&'a Lambda<'a>, Stage),
}

#[derive(Clone, Copy)]
enum Stage {
    /// Not simplified yet; it is bound in this scene.
    Waiting(Scene),
    InProgress {
        is_recursive: bool,
    },
    /// It has a measure if it is a candidate for inlining.
    Done(Option<Measure>),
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
                let scene = Scene { nesting: self.scene.nesting, ..Scene::default() };
                let lambda = self.lambda(lambda, scene);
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
            Kind::Operation(signature, operands) => {
                deep(|| self.operation(signature, operands, site, context))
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
            self.facts[variable.index()].known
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
            self.facts[variable.index()].uses += 1;
            self.demand(variable);
        }
        if atom.site == expr.site { atom } else { self.program.node(atom.kind, expr.site) }
    }

    fn lambda(&mut self, lambda: &'a Lambda<'a>, mut scene: Scene) -> &'a Lambda<'a> {
        scene.depth += lambda.parameters.len() as u32;
        let outside = std::mem::replace(&mut self.scene, scene);
        let body = deep(|| self.expr(lambda.body, Context::Value));
        self.scene = outside;
        lambda.with_body(self.program.arena, body)
    }

    fn operands(&mut self, operands: &[Expr<'a>], context: Context) -> &'a [Expr<'a>] {
        let (arena, depth) = (self.program.arena, self.scene.depth);
        let simplified = arena.alloc_slice_fill_iter(operands.iter().map(|operand| {
            self.scene.depth += 1;
            self.expr(operand, context)
        }));
        self.scene.depth = depth;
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
            && is_atom(self.program, then)
            && is_atom(self.program, otherwise)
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
            Kind::Local(variable) => self.facts[variable.index()].uses -= 1,
            Kind::Operation(signature, operands) if signature.effect == Effect::Total => {
                deep(|| operands.iter().for_each(|operand| self.discard(operand, effects)));
            }
            _ => effects.push(expr),
        }
    }

    /// A new variable, for input that this pass makes for itself.
    fn temporary(&mut self, references: u32) -> Variable {
        self.usage.push(Usage { references, inspections: 0 });
        self.facts.push(Facts::default());
        self.program.variable("")
    }
}
