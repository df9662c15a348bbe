//! `let-syntax` and `letrec-syntax`. Those of R7RS open a scope. Those of R6RS splice their forms
//! into the body around them, as `begin` does, so their definitions outlive their keywords.
//!
//! ```text
//! (let-syntax ((m ...)) (define x (m y)))   =>   (define-syntax m.1 ...) (define x (m.1 y.1))
//! ```
//!
//! Every identifier is renamed, not just the keywords, so that `datum->syntax` can make a keyword too.
//! A definition binds the name as it was.

use super::binding::Block;
use crate::core::Expr;
use crate::expand::context::Context;
use crate::expand::environment::Binding;
use crate::expand::shape::{any_identifier, identifier, split};
use crate::expand::{Expander, Outcome};
use crate::name::{Mark, Name};
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use std::collections::BTreeMap;
use std::iter::successors;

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
        mark: Mark,
    ) -> Outcome<&'a [Syntax<'a>]> {
        let Block { targets, values, body } = self.block_of(keyword, form)?;
        let values = match is_recursive(keyword) {
            true => rename_all(&mut self.cx, &values, mark)?,
            false => &values,
        };
        let meanings = self.meanings(&targets, values);
        for (name, index) in self.keywords_in(form, &targets) {
            let scope = self.cx.env.scope();
            let alias = self.cx.env.world.names.renamed_once(name, scope, mark);
            self.cx.env.bind(alias, meanings[index].clone());
        }
        rename_all(&mut self.cx, body, mark)
    }

    /// The identifiers of `form` that its `keywords` bind, each with the index of its keyword. As for
    /// any local binding, those are the aliases that regions have made of a keyword too.
    fn keywords_in(&mut self, form: Syntax<'a>, keywords: &[Syntax<'a>]) -> BTreeMap<Name, usize> {
        let keywords =
            BTreeMap::from_iter(keywords.iter().copied().filter_map(identifier).zip(0..));
        let (mut found, names) = (BTreeMap::new(), &self.cx.env.world.names);
        any_identifier(form, &mut self.cx.budget, &mut |name| {
            let mut outward = successors(Some(name), |&name| Some(names.outside_region(name)?.0));
            found.extend(outward.find_map(|outer| Some((name, *keywords.get(&outer)?))));
            false
        });
        found
    }
}

/// `forms`, with an alias for each identifier, as if a macro of the current scope had introduced it.
pub fn rename_all<'a>(
    cx: &mut Context<'a, '_>,
    forms: &[Syntax<'a>],
    mark: Mark,
) -> Outcome<&'a [Syntax<'a>]> {
    let forms = forms.iter().map(|&form| rename(cx, form, mark));
    let forms = forms.collect::<Outcome<Vec<_>>>()?;
    Ok(cx.arena.alloc_slice_copy(&forms))
}

fn rename<'a>(cx: &mut Context<'a, '_>, syntax: Syntax<'a>, mark: Mark) -> Outcome<Syntax<'a>> {
    let form = cx.nested(syntax.span, |cx| {
        Ok(match syntax.form {
            Form::Symbol(name) => {
                let scope = cx.env.scope();
                Form::Symbol(cx.env.world.names.renamed_once(name, scope, mark))
            }
            Form::List(items) => Form::List(rename_all(cx, items, mark)?),
            Form::Vector(items) => Form::Vector(rename_all(cx, items, mark)?),
            Form::Dotted(items, &tail) => {
                let tail = rename(cx, tail, mark)?;
                Form::Dotted(rename_all(cx, items, mark)?, cx.arena.alloc(tail))
            }
            atom => atom,
        })
    })?;
    Ok(Syntax { form, ..syntax })
}
