//! `let-syntax` and `letrec-syntax`. Those of R7RS open a scope. Those of R6RS splice their forms
//! into the body around them, as `begin` does, so their definitions outlive their keywords.
//!
//! ```text
//! (let-syntax ((m ...)) (define x (m)))   =>   (define-syntax m.1 ...) (define x (m.1))
//! ```

use super::binding::Block;
use crate::core::Expr;
use crate::expand::context::Context;
use crate::expand::environment::Binding;
use crate::expand::shape::{identifier, split};
use crate::expand::{Expander, Outcome};
use crate::name::{Name, Names};
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use rustc_hash::FxHashMap;

fn is_recursive(keyword: Special) -> bool {
    matches!(keyword, Special::LetrecSyntax | Special::SplicingLetrecSyntax)
}

impl<'a> Expander<'a, '_> {
    pub(in crate::expand) fn let_syntax(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<Expr<'a>> {
        let Block { targets, values, body } = self.block_of(keyword, form)?;
        let defined_outside = (!is_recursive(keyword)).then(|| self.meanings(&targets, &values));
        Ok(self.in_scope(|this| {
            let meanings = defined_outside.unwrap_or_else(|| this.meanings(&targets, &values));
            for (name, meaning) in targets.iter().copied().filter_map(identifier).zip(meanings) {
                this.cx.env.locals.bind(name, meaning);
            }
            this.body(keyword, body, form.span)
        }))
    }

    /// Every identifier with the binding of a keyword, whoever wrote it, gets the new meaning.
    pub(in crate::expand) fn fluid_let_syntax(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let Block { targets, values, body } = self.block_of(Special::FluidLetSyntax, form)?;
        let meanings = self.meanings(&targets, &values);
        Ok(self.in_scope(|this| {
            for (name, meaning) in targets.iter().copied().filter_map(identifier).zip(meanings) {
                let replaced = this.cx.env.resolve(name).meaning();
                this.cx.env.locals.fluids.push((replaced, meaning));
            }
            this.body(Special::FluidLetSyntax, body, form.span)
        }))
    }

    fn meanings(&mut self, keywords: &[Syntax<'a>], values: &[Syntax<'a>]) -> Vec<Binding> {
        keywords.iter().zip(values).map(|(&name, &value)| self.transformer(name, value)).collect()
    }

    /// A scope that ends with a definition is of no use, so such a form can only be meant to splice.
    pub(in crate::expand) fn splices(&self, keyword: Special, form: Syntax<'a>) -> bool {
        let last = split(form).0.get(2..).and_then(<[_]>::last);
        matches!(keyword, Special::SplicingLetSyntax | Special::SplicingLetrecSyntax)
            || last.is_some_and(|&last| {
                !split(last).0.is_empty() && self.cx.keyword_of(last).starts_with("define")
            })
    }

    /// Binds the keywords in the current scope, under names that only the returned forms have.
    pub(in crate::expand) fn splice_let_syntax(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<&'a [Syntax<'a>]> {
        let Block { targets, values, body } = self.block_of(keyword, form)?;
        let (scope, names) = (self.cx.env.scope(), &mut self.cx.env.world.names);
        let keywords = Vec::from_iter(targets.iter().copied().filter_map(identifier));
        let stand_ins: FxHashMap<_, _> =
            keywords.iter().map(|&name| (name, names.stand_in(name, scope))).collect();
        let change = &mut |_: &mut Names, name| stand_ins.get(&name).copied().unwrap_or(name);
        let values = match is_recursive(keyword) {
            true => replace_identifiers(&mut self.cx, &values, change)?,
            false => &values,
        };
        for (name, meaning) in keywords.iter().zip(self.meanings(&targets, values)) {
            self.cx.env.bind(stand_ins[name], meaning);
        }
        replace_identifiers(&mut self.cx, body, change)
    }
}

/// `forms`, with what `change` gives for each identifier.
pub fn replace_identifiers<'a>(
    cx: &mut Context<'a, '_>,
    forms: &[Syntax<'a>],
    change: &mut dyn FnMut(&mut Names, Name) -> Name,
) -> Outcome<&'a [Syntax<'a>]> {
    let forms = forms.iter().map(|&form| replace(cx, form, change));
    let forms = forms.collect::<Outcome<Vec<_>>>()?;
    Ok(cx.arena.alloc_slice_copy(&forms))
}

fn replace<'a>(
    cx: &mut Context<'a, '_>,
    syntax: Syntax<'a>,
    change: &mut dyn FnMut(&mut Names, Name) -> Name,
) -> Outcome<Syntax<'a>> {
    let form = cx.nested(syntax.span, |cx| {
        Ok(match syntax.form {
            Form::Symbol(name) => Form::Symbol(change(&mut cx.env.world.names, name)),
            Form::List(items) => Form::List(replace_identifiers(cx, items, change)?),
            Form::Vector(items) => Form::Vector(replace_identifiers(cx, items, change)?),
            Form::Dotted(items, &tail) => {
                let tail = replace(cx, tail, change)?;
                Form::Dotted(replace_identifiers(cx, items, change)?, cx.arena.alloc(tail))
            }
            atom => atom,
        })
    })?;
    Ok(Syntax { form, ..syntax })
}
