//! Fills in the template of the rule that matched.

use super::{Atom, Match, Rule, Rules, Template};
use crate::deep;
use crate::expand::context::Context;
use crate::expand::shape::{join, split};
use crate::expand::{Outcome, code};
use crate::name::{Mark, Name};
use crate::syntax::{Form, Syntax};
use smallvec::{SmallVec, smallvec};

pub struct Transcriber<'t, 'a, 'w> {
    cx: &'t mut Context<'a, 'w>,
    definition: &'t Rules,
    rule: &'t Rule,
    /// The use of the macro.
    form: Syntax<'a>,
    /// For each mention of a variable, what that matched, and then its current item at each ellipsis entered.
    matches: Vec<SmallVec<[Match<'a>; 3]>>,
    mark: Mark,
    /// This use's alias for each introduced identifier.
    aliases: SmallVec<[Option<Name>; 16]>,
    /// The items of the lists that are being built.
    output: Vec<Syntax<'a>>,
}

impl<'a> Transcriber<'_, 'a, '_> {
    pub fn run(
        cx: &mut Context<'a, '_>,
        definition: &Rules,
        rule: &Rule,
        matches: Vec<Match<'a>>,
        form: Syntax<'a>,
    ) -> Outcome<Syntax<'a>> {
        let mut transcriber = Transcriber {
            mark: cx.env.world.names.new_mark(),
            cx,
            definition,
            rule,
            form,
            matches: rule.mentions.iter().map(|&slot| smallvec![matches[slot]]).collect(),
            aliases: smallvec![None; rule.introduced.len()],
            output: Vec::new(),
        };
        transcriber.one(rule.template)
    }

    /// The result of a template that is not a repetition.
    fn one(&mut self, template: usize) -> Outcome<Syntax<'a>> {
        self.emit(template)?;
        Ok(self.output.pop().expect("only a repetition can give nothing"))
    }

    fn emit(&mut self, template: usize) -> Outcome<()> {
        let (arena, span) = (self.cx.arena, self.form.span);
        self.cx.budget.charge(1, span)?;
        let start = self.output.len();
        let form = match &self.definition.templates[template] {
            &Template::Variable(mention) => {
                if let Match::One(item) = self.current(mention) {
                    self.output.push(item);
                }
                return Ok(());
            }
            &Template::Introduced(index) => {
                let (names, original) = (&mut self.cx.env.world.names, self.rule.introduced[index]);
                let alias = || names.rename(original, self.definition.scope, self.mark);
                Form::Symbol(*self.aliases[index].get_or_insert_with(alias))
            }
            Template::Atom(atom) => self.atom(atom)?,
            Template::List(items, tail) => {
                deep(|| items.iter().try_for_each(|&item| self.emit(item)))?;
                let (more, tail) = match *tail {
                    Some(tail) => split(self.one(tail)?),
                    None => (&[][..], None),
                };
                self.extend(more)?;
                join(arena, arena.alloc_slice_copy(&self.output[start..]), tail, span).form
            }
            Template::Vector(items) => {
                deep(|| items.iter().try_for_each(|&item| self.emit(item)))?;
                Form::Vector(arena.alloc_slice_copy(&self.output[start..]))
            }
            &Template::Labelled(label, inner) => {
                Form::Labelled(label, arena.alloc(deep(|| self.one(inner))?))
            }
            Template::Repeat(inner, mentions) => return deep(|| self.repeat(*inner, mentions)),
        };
        self.output.truncate(start);
        self.output.push(Syntax { form, span });
        Ok(())
    }

    fn repeat(&mut self, inner: usize, mentions: &[usize]) -> Outcome<()> {
        if let Template::Variable(mention) = self.definition.templates[inner]
            && let Match::Run(items) = self.current(mention)
        {
            return self.extend(items);
        }
        let count = self.repetitions(mentions)?;
        for index in 0..count {
            self.cx.budget.charge(mentions.len(), self.form.span)?;
            for &mention in mentions {
                let item = match self.current(mention) {
                    Match::Run(items) => Match::One(items[index]),
                    Match::Many(items) => items[index],
                    single => single,
                };
                self.matches[mention].push(item);
            }
            self.emit(inner)?;
            for &mention in mentions {
                self.matches[mention].pop();
            }
        }
        Ok(())
    }

    /// The number of items that the variables of one ellipsis matched, on which they must agree.
    fn repetitions(&mut self, mentions: &[usize]) -> Outcome<usize> {
        let mut counts = mentions.iter().filter_map(|&mention| match self.current(mention) {
            Match::One(_) => None,
            Match::Run(items) => Some((mention, items.len())),
            Match::Many(items) => Some((mention, items.len())),
        });
        let (first, count) = counts.next().unwrap_or_default();
        let Some((second, other)) = counts.find(|&(_, other)| other != count) else {
            return Ok(count);
        };
        let name =
            |mention: usize| self.cx.spelling(self.rule.variables[self.rule.mentions[mention]]);
        let message = format!(
            "`{}` repeats `{}` and `{}` together, but this use gives {count} of one and {other} of \
             the other",
            self.cx.keyword_of(self.form),
            name(first),
            name(second),
        );
        Err(self.cx.fail(code::NO_RULE, self.form.span, message))
    }

    fn current(&self, mention: usize) -> Match<'a> {
        self.matches[mention][self.matches[mention].len() - 1]
    }

    fn extend(&mut self, items: &[Syntax<'a>]) -> Outcome<()> {
        self.cx.budget.charge(items.len(), self.form.span)?;
        self.output.extend_from_slice(items);
        Ok(())
    }

    fn atom(&mut self, atom: &Atom) -> Outcome<Form<'a>> {
        let (arena, span) = (self.cx.arena, self.form.span);
        let form = match atom {
            Atom::Plain(Form::Foreign(_))
                if self.definition.definition.1 != self.cx.env.world.request =>
            {
                let keyword = self.cx.keyword_of(self.form);
                let message =
                    format!("`{keyword}` holds a run-time value from an earlier call of `eval`");
                return Err(self.cx.fail(code::BAD_MACRO, span, message));
            }
            atom => atom.form(arena),
        };
        self.cx.budget.charge_contents(form, span)?;
        Ok(form)
    }
}
