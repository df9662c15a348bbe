//! Checks the rules of the core language, which debug builds do after every pass.
//!
//! Each variable is bound once and used only in its scope, and is marked if it is assigned. A label
//! is only jumped to, from its own procedure, with all its arguments. No form outlives the pass
//! that removes it. (Use counts last for one pass, and their owner checks them.)

use super::{Binding, Expr, Function, Kind, Lambda, Program, Variable};
use crate::deep;

/// The forms that a tree may have, in the order in which the passes come to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grammar {
    /// What the expander makes.
    Expanded,
    WithoutCaseLambda,
    /// `Fix` has taken the place of `Letrec`.
    WithFix,
    /// There may also be `Labels` and `Goto`.
    WithLabels,
}

/// The first rule that `whole` breaks.
pub fn validate(program: &Program<'_>, whole: Expr<'_>, grammar: Grammar) -> Result<(), String> {
    let visibility = vec![Visibility::Unseen; program.variables.len()];
    let is_defined = vec![false; program.globals.len()];
    Validator { program, grammar, visibility, is_defined, level: 0 }.expr(whole)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visibility {
    Unseen,
    InScope,
    /// `level` is the number of procedures around it.
    Label {
        level: u32,
        parameters: u32,
    },
    Ended,
}

struct Validator<'p, 'a> {
    program: &'p Program<'a>,
    grammar: Grammar,
    visibility: Vec<Visibility>,
    /// By global.
    is_defined: Vec<bool>,
    level: u32,
}

type Verdict = Result<(), String>;

impl Validator<'_, '_> {
    fn expr(&mut self, expr: Expr<'_>) -> Verdict {
        self.check_form(expr)?;
        match expr.kind {
            Kind::Lambda(lambda) => deep(|| self.procedure(lambda)),
            Kind::CaseLambda(clauses) => {
                deep(|| clauses.iter().try_for_each(|clause| self.procedure(clause)))
            }
            Kind::Let(bindings, body) => deep(|| {
                for &Binding { variable, value } in bindings {
                    self.expr(value)?;
                    self.bind(variable, Visibility::InScope)?;
                }
                self.scope(bindings.iter().map(|binding| binding.variable), body)
            }),
            Kind::Letrec(bindings, body) => deep(|| {
                bindings
                    .iter()
                    .try_for_each(|each| self.bind(each.variable, Visibility::InScope))?;
                bindings.iter().try_for_each(|each| self.expr(each.value))?;
                self.scope(bindings.iter().map(|binding| binding.variable), body)
            }),
            Kind::Fix(functions, body) => deep(|| self.functions(functions, false, body)),
            Kind::Labels(labels, body) => deep(|| self.functions(labels, true, body)),
            _ => {
                let mut verdict = Ok(());
                expr.for_each_child(|child| {
                    if verdict.is_ok() {
                        verdict = self.expr(child);
                    }
                });
                verdict
            }
        }
    }

    /// The rules for one node, apart from what it binds.
    fn check_form(&mut self, expr: Expr<'_>) -> Verdict {
        let (program, grammar) = (self.program, self.grammar);
        let misplaced = |form: &str| Err(format!("{form} is not in the grammar {grammar:?}"));
        match expr.kind {
            Kind::Local(variable) | Kind::SetLocal(variable, _)
                if self.visibility[variable.index()] != Visibility::InScope =>
            {
                self.fault(variable, "is used outside its scope")
            }
            Kind::SetLocal(variable, _) if !program.is_assigned(variable) => {
                self.fault(variable, "is assigned, but not marked so")
            }
            Kind::Goto(label, operands)
                if self.visibility[label.index()]
                    != (Visibility::Label {
                        level: self.level,
                        parameters: operands.len() as u32,
                    }) =>
            {
                self.fault(label, "is no label of this procedure that takes these arguments")
            }
            Kind::SetGlobal(global, _) | Kind::DefineGlobal(global, _) => {
                let info = program.globals[global.index()];
                let is_defined = std::mem::replace(&mut self.is_defined[global.index()], true);
                if info.is_stable && (is_defined || matches!(expr.kind, Kind::SetGlobal(..))) {
                    return Err(format!(
                        "the global `{}` changes, but is marked stable",
                        info.name
                    ));
                }
                Ok(())
            }
            Kind::Operation(primitive, operands) if !primitive.is_operation(operands.len()) => {
                Err(format!("this call of `{}` is no operation", primitive.signature.name))
            }
            Kind::Letrec([], _) | Kind::Fix([], _) | Kind::Labels([], _) => {
                Err("a recursive form binds nothing".into())
            }
            Kind::CaseLambda(_) if grammar > Grammar::Expanded => misplaced("CaseLambda"),
            Kind::Letrec(..) if grammar >= Grammar::WithFix => misplaced("Letrec"),
            Kind::Fix(..) if grammar < Grammar::WithFix => misplaced("Fix"),
            Kind::Labels(..) if grammar < Grammar::WithLabels => misplaced("Labels"),
            _ => Ok(()),
        }
    }

    fn functions(&mut self, functions: &[Function], are_labels: bool, body: Expr<'_>) -> Verdict {
        for &Function { variable, lambda } in functions {
            if self.program.is_assigned(variable) {
                return self.fault(variable, "names a fixed procedure, but is assigned");
            }
            if are_labels && lambda.rest {
                return self.fault(variable, "is a label with a rest parameter");
            }
            let (level, parameters) = (self.level, lambda.parameters.len() as u32);
            let visibility = if are_labels {
                Visibility::Label { level, parameters }
            } else {
                Visibility::InScope
            };
            self.bind(variable, visibility)?;
        }
        for &Function { lambda, .. } in functions {
            if are_labels { self.clause(lambda)? } else { self.procedure(lambda)? }
        }
        self.scope(functions.iter().map(|function| function.variable), body)
    }

    fn procedure(&mut self, lambda: &Lambda<'_>) -> Verdict {
        self.level += 1;
        self.clause(lambda)?;
        self.level -= 1;
        Ok(())
    }

    fn clause(&mut self, lambda: &Lambda<'_>) -> Verdict {
        lambda.parameters.iter().try_for_each(|&each| self.bind(each, Visibility::InScope))?;
        self.scope(lambda.parameters.iter().copied(), lambda.body)
    }

    fn bind(&mut self, variable: Variable, visibility: Visibility) -> Verdict {
        match std::mem::replace(&mut self.visibility[variable.index()], visibility) {
            Visibility::Unseen => Ok(()),
            _ => self.fault(variable, "is bound twice"),
        }
    }

    /// Checks the last expression in the scope of these variables, and ends that.
    fn scope(&mut self, variables: impl Iterator<Item = Variable>, body: Expr<'_>) -> Verdict {
        self.expr(body)?;
        variables.for_each(|variable| self.visibility[variable.index()] = Visibility::Ended);
        Ok(())
    }

    fn fault(&self, variable: Variable, problem: &str) -> Verdict {
        Err(format!("`{}` ({variable:?}) {problem}", self.program.name_of(variable)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Span;

    /// The fault in the tree that `build` makes with the help of one variable.
    fn fault(build: impl for<'a> Fn(&Program<'a>, Variable) -> Expr<'a>) -> String {
        let arena = bumpalo::Bump::new();
        let mut program = Program::new(&arena, &|_| None);
        let x = program.variable("x");
        validate(&program, build(&program, x), Grammar::WithLabels).err().unwrap_or_default()
    }

    fn lambda<'a>(program: &Program<'a>, parameters: &[Variable], body: Expr<'a>) -> Expr<'a> {
        program.lambda(program.clause(parameters, None, body, Span::NONE))
    }

    /// `(labels ((x () #t)) body)`.
    fn with_label<'a>(program: &Program<'a>, variable: Variable, body: Expr<'a>) -> Expr<'a> {
        let lambda = program.clause(&[], None, program.boolean(true, Span::NONE), Span::NONE);
        program
            .node(Kind::Labels(program.slice(&[Function { variable, lambda }]), body), Span::NONE)
    }

    #[test]
    fn each_broken_rule_is_found() {
        const HERE: Span = Span::NONE;
        assert_eq!(fault(|p, x| lambda(p, &[x], p.local(x, HERE))), "");
        assert_eq!(fault(|p, x| with_label(p, x, p.node(Kind::Goto(x, &[]), HERE))), "");

        let found = [
            fault(|p, x| p.sequence(&[lambda(p, &[x], p.local(x, HERE)), p.local(x, HERE)], HERE)),
            fault(|p, x| lambda(p, &[x, x], p.local(x, HERE))),
            fault(|p, x| lambda(p, &[x], p.node(Kind::SetLocal(x, p.local(x, HERE)), HERE))),
            fault(|p, x| with_label(p, x, lambda(p, &[], p.node(Kind::Goto(x, &[]), HERE)))),
            fault(|p, x| with_label(p, x, p.local(x, HERE))),
            fault(|p, _| p.case_lambda(&[], HERE)),
        ];
        let expected = ["scope", "twice", "not marked", "no label", "scope", "grammar"];
        for (found, expected) in found.iter().zip(expected) {
            assert!(found.contains(expected), "{found:?} should say {expected:?}");
        }
    }
}
