//! `let` and its relatives, and `do`.

use crate::core::{Binding, Expr, Lambda, Variable};
use crate::expand::expression::Exprs;
use crate::expand::shape::{identifier, list};
use crate::expand::{Expander, Outcome};
use crate::source::Span;
use crate::syntax::Syntax;
use crate::system::Special;
use smallvec::SmallVec;

/// The parts of `(keyword ((target value) ...) body ...)`.
pub(super) struct Block<'a> {
    pub targets: Vec<Syntax<'a>>,
    pub values: Vec<Syntax<'a>>,
    pub body: &'a [Syntax<'a>],
}

type Bindings<'a> = SmallVec<[Binding<'a>; 4]>;

impl<'a> Expander<'a, '_> {
    /// Parses the operands of a binding form, and checks the names that it binds.
    fn parse_block(
        &mut self,
        keyword: Special,
        operands: &'a [Syntax<'a>],
        span: Span,
    ) -> Outcome<Block<'a>> {
        let [bindings, body @ ..] = operands else {
            return Err(self.cx.malformed(keyword, span, "needs bindings and a body"));
        };
        let binds_names = !matches!(keyword, Special::LetValues | Special::LetStarValues);
        let mut block = Block { targets: Vec::new(), values: Vec::new(), body };
        for &binding in self.cx.expect_list(keyword, *bindings, "a list of bindings")? {
            let Some(&[target, value]) = list(binding) else {
                return Err(self.cx.unexpected(keyword, binding, "a binding such as `(x 1)`"));
            };
            if binds_names {
                self.cx.expect_name(keyword, target)?;
            }
            block.targets.push(target);
            block.values.push(value);
        }
        if binds_names && keyword != Special::LetStar {
            self.cx.check_distinct(block.targets.iter().copied(), "name")?;
        }
        Ok(block)
    }

    pub(super) fn block_of(&mut self, keyword: Special, form: Syntax<'a>) -> Outcome<Block<'a>> {
        let operands = self.cx.operands(keyword, form)?;
        self.parse_block(keyword, operands, form.span)
    }

    fn bind_each(
        &mut self,
        names: impl Iterator<Item = Syntax<'a>>,
        values: Exprs<'a>,
    ) -> Bindings<'a> {
        let bind = |(name, value)| Binding { variable: self.bind_variable(name), value };
        names.zip(values).map(bind).collect()
    }

    pub(in crate::expand) fn let_(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let (keyword, span) = (Special::Let, form.span);
        let (name, operands) = match self.cx.operands(keyword, form)? {
            [name, operands @ ..] if identifier(*name).is_some() => (Some(*name), operands),
            operands => (None, operands),
        };
        let Block { targets, values, body } = self.parse_block(keyword, operands, span)?;
        let values = self.expressions(&values);
        Ok(self.in_scope(|this| {
            let Some(name) = name else {
                let bindings = this.bind_each(targets.into_iter(), values);
                let body = this.body(keyword, body, span);
                return this.program.parallel_let(&bindings, body, span);
            };
            let variable = this.bind_variable(name);
            let clause =
                this.procedure(&targets, None, span, |this| this.body(keyword, body, span));
            this.enter_loop(variable, clause, &values)
        }))
    }

    fn enter_loop(
        &self,
        variable: Variable,
        clause: &'a Lambda<'a>,
        values: &[Expr<'a>],
    ) -> Expr<'a> {
        let (program, span) = (&self.program, clause.span);
        let call = program.call(program.local(variable, span), values, span);
        program.letrec(&[Binding { variable, value: program.lambda(clause) }], call, span)
    }

    pub(in crate::expand) fn let_star(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let Block { targets, values, body } = self.block_of(Special::LetStar, form)?;
        Ok(self.in_scope(|this| {
            let bind = |(name, value)| {
                let value = this.expression(value);
                Binding { variable: this.bind_variable(name), value }
            };
            let bindings: Bindings = targets.into_iter().zip(values).map(bind).collect();
            let body = this.body(Special::LetStar, body, form.span);
            this.program.let_(&bindings, body, form.span)
        }))
    }

    pub(in crate::expand) fn letrec(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<Expr<'a>> {
        let Block { targets, values, body } = self.block_of(keyword, form)?;
        Ok(self.in_scope(|this| {
            let variables: Vec<_> = targets.iter().map(|&name| this.bind_variable(name)).collect();
            let values = variables.into_iter().zip(this.expressions(&values));
            let bindings: Bindings =
                values.map(|(variable, value)| Binding { variable, value }).collect();
            let body = this.body(keyword, body, form.span);
            match keyword {
                Special::Letrec => this.program.parallel_letrec(&bindings, body, form.span),
                _ => this.program.letrec(&bindings, body, form.span),
            }
        }))
    }

    pub(in crate::expand) fn let_values(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<Expr<'a>> {
        let Block { targets, values, body } = self.block_of(keyword, form)?;
        let all_formals = targets.iter().map(|&target| self.cx.formals(keyword, target));
        let all_formals = all_formals.collect::<Outcome<Vec<_>>>()?;
        let mut computed = if keyword == Special::LetValues {
            self.cx
                .check_distinct(all_formals.iter().flat_map(|formals| formals.names()), "name")?;
            self.expressions(&values).into_iter()
        } else {
            all_formals
                .iter()
                .try_for_each(|formals| self.cx.check_distinct(formals.names(), "name"))?;
            Exprs::new().into_iter()
        };
        Ok(self.in_scope(|this| {
            let mut bindings = Bindings::new();
            for (formals, value) in all_formals.into_iter().zip(values) {
                let producer = computed.next().unwrap_or_else(|| this.expression(value));
                let unpacked = this.unpack_values(formals, producer, value.span);
                bindings.extend(unpacked.temporary);
                bindings.extend(this.bind_each(formals.names(), unpacked.values));
            }
            let body = this.body(keyword, body, form.span);
            match keyword {
                Special::LetValues => this.program.parallel_let(&bindings, body, form.span),
                _ => this.program.let_(&bindings, body, form.span),
            }
        }))
    }

    pub(in crate::expand) fn do_(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let (keyword, span) = (Special::Do, form.span);
        let [variables, exit, commands @ ..] = self.cx.operands(keyword, form)? else {
            return Err(self.cx.malformed(keyword, span, "needs its variables and a test"));
        };
        let (mut names, mut initials, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for &variable in self.cx.expect_list(keyword, *variables, "a list of variables")? {
            let (Some(&[name, initial]) | Some(&[name, initial, _])) = list(variable) else {
                return Err(self.cx.unexpected(
                    keyword,
                    variable,
                    "a variable such as `(i 0 (+ i 1))`",
                ));
            };
            self.cx.expect_name(keyword, name)?;
            names.push(name);
            initials.push(initial);
            steps.push(list(variable).and_then(|parts| parts.get(2)).copied().unwrap_or(name));
        }
        self.cx.check_distinct(names.iter().copied(), "name")?;
        let Some([test, results @ ..]) = list(*exit) else {
            return Err(self.cx.unexpected(keyword, *exit, "a list of a test and its results"));
        };
        let initials = self.expressions(&initials);
        let again = self.program.variable("");
        let clause = self.procedure(&names, None, span, |this| {
            let test = this.expression(*test);
            let results = this.consequent(results, span);
            let commands = this.consequent(commands, span);
            let (steps, program) = (this.expressions(&steps), &this.program);
            let repeat = program.call(program.local(again, span), &steps, span);
            program.if_(test, results, program.sequence(&[commands, repeat], span), span)
        });
        Ok(self.enter_loop(again, self.cx.arena.alloc(Lambda { name: "do", ..*clause }), &initials))
    }
}
