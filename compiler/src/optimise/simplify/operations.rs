//! Rewrites calls of primitives into cheaper ones that do the same.

use super::inline::Bindings;
use super::{Context, Known, Simplifier};
use crate::core::{ConstantId, Expr, Kind, Site};
use crate::optimise::census::variable_of;
use crate::optimise::fold::{fold, is_immediate};
use microlisp_bytecode::{Constant, Effect, Signature};

/// The most operands of arithmetic that is split into steps of two.
const MOST_OPERANDS: usize = 16;
/// The longest literal list whose search becomes a chain of comparisons.
const LONGEST_SEARCH: usize = 64;

impl<'a> Simplifier<'_, 'a> {
    pub(super) fn operation(
        &mut self,
        signature: &'static Signature,
        operands: &[Expr<'a>],
        site: Site,
        context: Context,
    ) -> Expr<'a> {
        if let Some(expansion) = self.expand(signature, operands, site, context) {
            return self.expr(expansion, context);
        }
        let was_run_once = self.scene.is_run_once;
        self.scene.is_run_once |= signature.effect == Effect::Raises;
        let operands = self.operands(
            operands,
            if signature.name == "not" { Context::Test } else { Context::Value },
        );
        self.scene.is_run_once = was_run_once;

        let (signature, operands) =
            self.cheaper_equality(signature, operands).unwrap_or((signature, operands));
        let folded = fold(&mut self.program.constants, signature.name, operands);
        self.program.node(folded.map_or(Kind::Operation(signature, operands), Kind::Constant), site)
    }

    /// Other input that means the same, for operands that are not simplified yet.
    fn expand(
        &mut self,
        signature: &'static Signature,
        operands: &[Expr<'a>],
        site: Site,
        context: Context,
    ) -> Option<Expr<'a>> {
        let apply = |this: &Self, left, right| {
            this.program.call(this.program.primitive(signature, site), &[left, right], site)
        };
        // Naming the operands first keeps their effects ahead of any error in the first step.
        let mut bindings = Bindings::new();
        let body = match (signature.name, operands) {
            ("+" | "-" | "*" | "/", [_, _, _, ..]) if operands.len() <= MOST_OPERANDS => {
                let operands = self.name_operands(operands, &mut bindings);
                operands.into_iter().reduce(|left, right| apply(self, left, right))?
            }
            ("=" | "<" | ">" | "<=" | ">=" | "char<=?", [_, _, _]) => {
                let operands = self.name_operands(operands, &mut bindings);
                let (first, second) =
                    (apply(self, operands[0], operands[1]), apply(self, operands[1], operands[2]));
                // The last operand must be of the right type, whatever the first two are.
                let checked =
                    self.program.sequence(&[second, self.program.boolean(false, site)], site);
                self.program.if_(first, second, checked, site)
            }
            ("memq" | "memv", &[key, list]) if context == Context::Test => {
                let items = self.literal_items(list)?;
                let key = self.name_operands(&[key], &mut bindings)[0];
                let equality = if signature.name == "memq" { "eq?" } else { "eqv?" };
                items.into_iter().rev().fold(
                    self.program.boolean(false, site),
                    |otherwise, item| {
                        let item = self.program.node(Kind::Constant(ConstantId(item)), site);
                        let test = self.program.call_primitive(equality, &[key, item], site);
                        self.program.if_(test, self.program.boolean(true, site), otherwise, site)
                    },
                )
            }
            ("values", [_]) => self.name_operands(operands, &mut bindings)[0],
            ("list", []) => return Some(self.program.node(Kind::Constant(ConstantId::NULL), site)),
            (name, &[value]) => return self.inspect(name, self.resolve(value), site),
            _ => return None,
        };
        Some(self.program.node(Kind::Let(self.program.slice(&bindings), body), site))
    }

    fn literal_items(&self, list: Expr<'a>) -> Option<Vec<u32>> {
        let Kind::Constant(id) = self.resolve(list).kind else { return None };
        match &self.program.constants[id] {
            Constant::List { items, tail: None } if items.len() <= LONGEST_SEARCH => {
                Some(items.clone())
            }
            _ => None,
        }
    }

    /// Answers a question about a procedure or a list that was made here, such as a rest list.
    fn inspect(&self, name: &str, value: Expr<'a>, site: Site) -> Option<Expr<'a>> {
        if name == "procedure?"
            && (matches!(value.kind, Kind::Primitive(_))
                || matches!(self.known(value), Known::Procedure(..)))
        {
            return Some(self.program.boolean(true, site));
        }
        let Known::List(items) = self.known(value) else { return None };
        let usage = self.usage[variable_of(value)?.index()];
        let is_unchanged = usage.inspections == usage.references;
        let kind = match (name, items) {
            ("null?" | "pair?", _) => Kind::Constant(ConstantId::boolean(name == "pair?")),
            ("car", [first, ..]) if is_unchanged => first.kind,
            ("cdr", [_]) if is_unchanged => Kind::Constant(ConstantId::NULL),
            _ => return None,
        };
        Some(self.program.node(kind, site))
    }

    /// A comparison with an immediate constant needs no more than `eq?`.
    fn cheaper_equality(
        &self,
        signature: &Signature,
        operands: &'a [Expr<'a>],
    ) -> Option<(&'static Signature, &'a [Expr<'a>])> {
        let ("eq?" | "eqv?" | "equal?", &[left, right]) = (signature.name, operands) else {
            return None;
        };
        let immediate = |operand: Expr<'a>| match operand.kind {
            Kind::Constant(id) if is_immediate(&self.program.constants[id]) => Some(id),
            _ => None,
        };
        let (other, constant) =
            if immediate(right).is_some() { (left, right) } else { (right, left) };
        let (name, operands): (_, &[_]) = match immediate(constant)? {
            ConstantId::FALSE => ("not", &[other]),
            ConstantId::NULL => ("null?", &[other]),
            _ => ("eq?", &[other, constant]),
        };
        Some((self.program.find_primitive(name)?, self.program.slice(operands)))
    }
}
