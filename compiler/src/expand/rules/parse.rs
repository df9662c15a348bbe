//! Checks a `syntax-rules` form and turns it into a [`Rules`].

use super::{Atom, Pattern, Repetition, Rule, Rules, Sequence, Template};
use crate::diagnostic::Diagnostic;
use crate::expand::context::Context;
use crate::expand::environment::Binding;
use crate::expand::shape::{identifier, list, split};
use crate::expand::{Failed, Outcome, code};
use crate::name::{Name, Scope};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use crate::{core, deep};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

impl Rules {
    /// The macro that `form` describes, defined in `scope` under the name at `keyword`.
    pub fn parse<'a>(
        cx: &mut Context<'a, '_>,
        form: Syntax<'a>,
        scope: Scope,
        keyword: Span,
    ) -> Outcome<Rules> {
        let operands = list(form).and_then(|items| items.get(1..)).unwrap_or_default();
        let ellipsis = operands.first().and_then(|&first| identifier(first));
        let Some((&literals, rules)) = operands[usize::from(ellipsis.is_some())..].split_first()
        else {
            return Err(cx.malformed(Special::SyntaxRules, form.span, "needs a list of literals"));
        };
        let literals = cx.expect_list(Special::SyntaxRules, literals, "a list of literals")?;
        let definition = Rules::without_rules(scope, (keyword, cx.env.world.request));
        let mut parser = Parser { ellipsis, ..Parser::new(cx, definition) };
        parser.take_literals(Special::SyntaxRules, literals)?;
        for &rule in rules {
            parser.rule(rule)?;
        }
        Ok(parser.definition)
    }
}

pub(super) struct Parser<'p, 'a, 'w> {
    pub cx: &'p mut Context<'a, 'w>,
    pub definition: Rules,
    /// For `syntax-case` and `syntax`, what tells this pattern from others.
    serial: Option<usize>,
    literals: FxHashSet<Name>,
    /// The ellipsis, if it is not the usual one.
    ellipsis: Option<Name>,
    /// The pattern variables of the current rule, by slot.
    pub variables: Vec<Variable<'a>>,
    /// The ellipses over the current pattern, outermost first.
    repetitions: Vec<RepetitionId>,
    slots: FxHashMap<Name, usize>,
    introduced: FxHashMap<Name, usize>,
    /// The slot of each mention of a variable in the current template.
    pub mentions: Vec<usize>,
    /// The mentions that still need ellipses after them.
    unstepped: Vec<Unstepped>,
}

/// Tells ellipses apart: the pattern, the first node under one, and the number around it.
type RepetitionId = (Option<usize>, usize, usize);

/// The ellipses over a variable in its pattern, outermost first.
pub type Repetitions = Arc<[RepetitionId]>;

pub(super) struct Variable<'a> {
    pub name: Syntax<'a>,
    pub repetitions: Repetitions,
    /// For a variable of `syntax-case`, where its match is at run time.
    pub home: Option<core::Variable>,
}

struct Unstepped {
    mention: usize,
    span: Span,
    /// How many more ellipses it needs.
    depth: usize,
}

impl<'p, 'a, 'w> Parser<'p, 'a, 'w> {
    fn new(cx: &'p mut Context<'a, 'w>, definition: Rules) -> Self {
        let (literals, variables, slots, introduced, repetitions, mentions, unstepped) =
            Default::default();
        Parser {
            cx,
            definition,
            serial: None,
            ellipsis: None,
            literals,
            variables,
            slots,
            introduced,
            repetitions,
            mentions,
            unstepped,
        }
    }

    /// A parser for `syntax-case` or `syntax`, whose pattern variables are bound in the environment.
    pub fn for_code(cx: &'p mut Context<'a, 'w>, serial: usize) -> Self {
        let definition = Rules::without_rules(cx.env.scope(), (Span::NONE, 0));
        Parser { serial: Some(serial), ..Parser::new(cx, definition) }
    }

    pub fn take_literals(&mut self, keyword: Special, literals: &[Syntax<'a>]) -> Outcome<()> {
        let names = literals.iter().map(|&name| self.cx.expect_name(keyword, name));
        self.literals = names.collect::<Outcome<_>>()?;
        Ok(())
    }

    pub fn whole_template(&mut self, template: Syntax<'a>) -> Outcome<usize> {
        let root = self.template(template, false)?;
        self.check_all_stepped().map(|()| root)
    }

    pub fn take_introduced(&mut self) -> Vec<Name> {
        let mut introduced: Vec<_> = self.introduced.drain().collect();
        introduced.sort_unstable_by_key(|&(_, index)| index);
        introduced.into_iter().map(|(name, _)| name).collect()
    }

    /// The slot of the pattern variable `name`, if it is one.
    fn slot(&mut self, name: Name, span: Span) -> Option<usize> {
        if self.serial.is_some()
            && !self.slots.contains_key(&name)
            && let Some(Binding::Pattern(variable, phase, repetitions)) =
                self.cx.env.resolve(name).binding
            && phase == self.cx.env.phase
        {
            self.slots.insert(name, self.variables.len());
            let name = Syntax { form: Form::Symbol(name), span };
            self.variables.push(Variable { name, repetitions, home: Some(variable) });
        }
        self.slots.get(&name).copied()
    }

    fn rule(&mut self, rule: Syntax<'a>) -> Outcome<()> {
        let Some(&[pattern, template]) = list(rule) else {
            return Err(self.fail(rule.span, "a rule is a list of a pattern and a template"));
        };
        let ([_keyword, operands @ ..], tail) = split(pattern) else {
            return Err(self.fail(pattern.span, "a pattern is a list that starts with the keyword"));
        };
        let mut sequence = self.sequence(operands)?;
        sequence.before.insert(0, self.add_pattern(Pattern::Anything));
        let tail = tail.map(|tail| self.pattern(tail)).transpose()?;
        let outline = self.cx.describe_operands(pattern);
        let pattern = self.add_pattern(Pattern::List(sequence, tail));
        let template = self.whole_template(template)?;
        let introduced = self.take_introduced();
        let variables = self.variables.drain(..).filter_map(|each| identifier(each.name)).collect();
        let mentions = std::mem::take(&mut self.mentions);
        self.slots.clear();
        self.definition.rules.push(Rule {
            pattern,
            template,
            variables,
            mentions,
            introduced,
            outline,
        });
        Ok(())
    }

    pub fn pattern(&mut self, pattern: Syntax<'a>) -> Outcome<usize> {
        self.cx.budget.charge_node(pattern.span)?;
        let node = match pattern.form {
            Form::Symbol(name) if self.literals.contains(&name) => {
                Pattern::Literal(self.keep(name))
            }
            Form::Symbol(_) if self.is_ellipsis(pattern) => {
                return Err(self.fail(pattern.span, "this ellipsis follows no pattern"));
            }
            Form::Symbol(_) if self.means(pattern, Special::Underscore) => Pattern::Anything,
            Form::Symbol(name) => {
                let slot = self.variables.len();
                if let Some(earlier) = self.slots.insert(name, slot) {
                    let first = self.variables[earlier].name.span;
                    return Err(self.cx.duplicate(pattern, Some(first), "pattern variable"));
                }
                self.keep(name);
                self.cx.budget.charge(self.repetitions.len(), pattern.span)?;
                self.variables.push(Variable {
                    name: pattern,
                    repetitions: self.repetitions[..].into(),
                    home: None,
                });
                Pattern::Variable(slot)
            }
            Form::List(_) | Form::Dotted(..) => {
                let (items, tail) = split(pattern);
                let sequence = self.sequence(items)?;
                Pattern::List(sequence, tail.map(|tail| self.pattern(tail)).transpose()?)
            }
            Form::Vector(items) => Pattern::Vector(self.sequence(items)?),
            Form::Labelled(..) | Form::Reference(_) => {
                return Err(self.fail(pattern.span, "a pattern cannot hold datum labels"));
            }
            atom => Pattern::Atom(self.atom(atom, pattern.span)?),
        };
        Ok(self.add_pattern(node))
    }

    fn sequence(&mut self, mut items: &'a [Syntax<'a>]) -> Outcome<Sequence> {
        let mut sequence = Sequence::default();
        while let [item, rest @ ..] = items {
            let ellipsis = rest.first().filter(|&&next| self.is_ellipsis(next));
            items = &rest[usize::from(ellipsis.is_some())..];
            let first_slot = self.variables.len();
            let outer = self.repetitions.len();
            self.repetitions
                .extend(ellipsis.map(|_| (self.serial, self.definition.patterns.len(), outer)));
            let pattern = deep(|| self.pattern(*item))?;
            self.repetitions.truncate(outer);
            match (ellipsis, &sequence.repeated) {
                (None, None) => sequence.before.push(pattern),
                (None, Some(_)) => sequence.after.push(pattern),
                (Some(_), None) => {
                    let slots = first_slot..self.variables.len();
                    sequence.repeated = Some(Repetition { pattern, slots });
                }
                (Some(second), Some(_)) => {
                    return Err(self.fail(second.span, "a list pattern may have only one ellipsis"));
                }
            }
        }
        Ok(sequence)
    }

    /// Within `(... template)`, which is `escaped`, an ellipsis is an ordinary identifier.
    fn template(&mut self, template: Syntax<'a>, escaped: bool) -> Outcome<usize> {
        self.cx.budget.charge_node(template.span)?;
        let node = match template.form {
            Form::Symbol(_) if !escaped && self.is_ellipsis(template) => {
                return Err(self.fail(template.span, "this ellipsis follows no template"));
            }
            Form::Symbol(name) => match self.slot(name, template.span) {
                Some(slot) => self.mention(slot, template.span),
                None => {
                    let (name, next) = (self.keep(name), self.introduced.len());
                    Template::Introduced(*self.introduced.entry(name).or_insert(next))
                }
            },
            Form::List(&[first, inner]) if !escaped && self.is_ellipsis(first) => {
                return deep(|| self.template(inner, true));
            }
            Form::List(_) | Form::Dotted(..) => {
                let (items, tail) = split(template);
                let items = self.templates(items, escaped)?;
                Template::List(items, tail.map(|tail| self.template(tail, escaped)).transpose()?)
            }
            Form::Vector(items) => Template::Vector(self.templates(items, escaped)?),
            Form::Labelled(label, &inner) => {
                Template::Labelled(label, deep(|| self.template(inner, escaped))?)
            }
            atom => Template::Atom(self.atom(atom, template.span)?),
        };
        Ok(self.add_template(node))
    }

    fn mention(&mut self, slot: usize, span: Span) -> Template {
        let (mention, depth) = (self.mentions.len(), self.variables[slot].repetitions.len());
        self.mentions.push(slot);
        if depth > 0 {
            self.unstepped.push(Unstepped { mention, span, depth });
        }
        Template::Variable(mention)
    }

    /// Chooses the mentions that an ellipsis steps through, from `unstepped[first..]`.
    ///
    /// A variable takes the innermost ellipses around it, so that `((a b ...) ...)` repeats all of `b`
    /// for each `a`. But it waits for a deeper variable that was matched along with it, so that
    /// `(((key value) ...) ...)` keeps each `value` with its `key`.
    fn step(&mut self, first: usize, ellipsis: Span) -> Outcome<Vec<usize>> {
        let mut candidates = self.unstepped.split_off(first);
        self.cx.budget.charge(candidates.iter().map(|each| each.depth).sum(), ellipsis)?;
        let ahead = |each: &Unstepped| {
            &self.variables[self.mentions[each.mention]].repetitions[..each.depth]
        };
        let awaited: FxHashSet<_> =
            candidates.iter().flat_map(|each| &ahead(each)[..each.depth - 1]).collect();
        let mut stepped = Vec::new();
        for each in &mut candidates {
            if !awaited.contains(&ahead(each)[each.depth - 1]) {
                each.depth -= 1;
                stepped.push(each.mention);
            }
        }
        self.unstepped.extend(candidates.into_iter().filter(|each| each.depth > 0));
        if stepped.is_empty() {
            return Err(
                self.fail(ellipsis, "this ellipsis follows no pattern variable that repeats")
            );
        }
        Ok(stepped)
    }

    fn check_all_stepped(&mut self) -> Outcome<()> {
        let Some(&Unstepped { mention, span, .. }) = self.unstepped.last() else { return Ok(()) };
        let Variable { name, repetitions, .. } = &self.variables[self.mentions[mention]];
        let message =
            format!("`{}` needs more ellipses after it in this template", self.cx.describe(*name));
        let label = format!("the pattern has {} after it", repetitions.len());
        let error = Diagnostic::error(code::BAD_MACRO, span, message).also(name.span, label);
        Err(self.cx.report(error))
    }

    fn templates(&mut self, mut items: &'a [Syntax<'a>], escaped: bool) -> Outcome<Vec<usize>> {
        let mut templates = Vec::with_capacity(items.len());
        while let [item, rest @ ..] = items {
            let count = rest.iter().take_while(|&&next| !escaped && self.is_ellipsis(next)).count();
            let ellipses;
            (ellipses, items) = rest.split_at(count);
            let first = self.unstepped.len();
            let mut template = deep(|| self.template(*item, escaped))?;
            for ellipsis in ellipses {
                let stepped = self.step(first, ellipsis.span)?;
                template = self.add_template(Template::Repeat(template, stepped));
            }
            templates.push(template);
        }
        Ok(templates)
    }

    fn is_ellipsis(&self, item: Syntax<'a>) -> bool {
        identifier(item).is_some_and(|name| {
            !self.literals.contains(&name)
                && self.ellipsis.map_or_else(|| self.means(item, Special::Ellipsis), |e| e == name)
        })
    }

    fn means(&self, item: Syntax<'a>, keyword: Special) -> bool {
        self.cx.env.is_keyword_in(item, keyword, self.definition.scope)
    }

    fn keep(&mut self, name: Name) -> Name {
        self.definition.names_needed = self.definition.names_needed.max(name.index() + 1);
        name
    }

    fn atom(&mut self, atom: Form<'a>, span: Span) -> Outcome<Atom> {
        self.definition.atom_bytes += self.cx.budget.charge_contents(atom, span)?;
        Ok(Atom::of(atom))
    }

    fn add_pattern(&mut self, pattern: Pattern) -> usize {
        self.definition.patterns.push(pattern);
        self.definition.patterns.len() - 1
    }

    fn add_template(&mut self, template: Template) -> usize {
        self.definition.templates.push(template);
        self.definition.templates.len() - 1
    }

    fn fail(&mut self, span: Span, message: &str) -> Failed {
        self.cx.fail(code::BAD_MACRO, span, message)
    }
}
