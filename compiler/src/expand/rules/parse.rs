//! Checks a `syntax-rules` form and turns it into a [`Macro`].

use super::{Atom, Macro, Pattern, Repetition, Rule, Sequence, Template};
use crate::deep;
use crate::diagnostic::Diagnostic;
use crate::expand::shape::{identifier, list, split};
use crate::expand::special::Special;
use crate::expand::{Expander, Failed, Outcome, code};
use crate::name::{Name, Scope};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use rustc_hash::{FxHashMap, FxHashSet};

impl<'a> Expander<'a, '_> {
    /// The macro that `form` describes, defined in `scope` under the name at `keyword`.
    pub(in crate::expand) fn syntax_rules(
        &mut self,
        form: Syntax<'a>,
        scope: Scope,
        keyword: Span,
    ) -> Outcome<Macro> {
        let operands = list(form).and_then(|items| items.get(1..)).unwrap_or_default();
        let ellipsis = operands.first().and_then(|&first| identifier(first));
        let Some((&literals, rules)) = operands[usize::from(ellipsis.is_some())..].split_first()
        else {
            return Err(self.malformed(
                Special::SyntaxRules,
                form.span,
                "needs a list of literals",
            ));
        };
        let literals = self.expect_list(Special::SyntaxRules, literals, "a list of literals")?;
        let literals = literals.iter().map(|&name| self.expect_name(Special::SyntaxRules, name));
        let mut parser = Parser {
            literals: literals.collect::<Outcome<_>>()?,
            ellipsis,
            definition: Macro::without_rules(scope, (keyword, self.world.request)),
            expander: self,
            variables: Vec::new(),
            slots: FxHashMap::default(),
            introduced: FxHashMap::default(),
            repeats: Vec::new(),
        };
        for &rule in rules {
            parser.rule(rule)?;
        }
        Ok(parser.definition)
    }
}

struct Parser<'p, 'a, 'w> {
    expander: &'p mut Expander<'a, 'w>,
    definition: Macro,
    literals: FxHashSet<Name>,
    /// The ellipsis, if it is not the usual one.
    ellipsis: Option<Name>,
    /// The pattern variables of the current rule, each with the number of ellipses over it.
    variables: Vec<(Syntax<'a>, usize)>,
    slots: FxHashMap<Name, usize>,
    introduced: FxHashMap<Name, usize>,
    /// For each ellipsis over the current template, outermost first, the slots that it steps through.
    repeats: Vec<Vec<usize>>,
}

impl<'a> Parser<'_, 'a, '_> {
    fn rule(&mut self, rule: Syntax<'a>) -> Outcome<()> {
        let Some(&[pattern, template]) = list(rule) else {
            return Err(self.fail(rule.span, "a rule is a list of a pattern and a template"));
        };
        let ([_keyword, operands @ ..], tail) = split(pattern) else {
            return Err(self.fail(pattern.span, "a pattern is a list that starts with the keyword"));
        };
        let mut sequence = self.sequence(operands, 0)?;
        sequence.before.insert(0, self.add_pattern(Pattern::Anything));
        let tail = tail.map(|tail| self.pattern(tail, 0)).transpose()?;
        let outline = self.expander.describe_operands(pattern);
        let pattern = self.add_pattern(Pattern::List(sequence, tail));
        let template = self.template(template, false)?;

        let mut introduced: Vec<_> = self.introduced.drain().collect();
        introduced.sort_unstable_by_key(|&(_, index)| index);
        let introduced = introduced.into_iter().map(|(name, _)| name).collect();
        let variables = self.variables.drain(..).filter_map(|(name, _)| identifier(name)).collect();
        self.slots.clear();
        self.definition.rules.push(Rule { pattern, template, variables, introduced, outline });
        Ok(())
    }

    fn pattern(&mut self, pattern: Syntax<'a>, depth: usize) -> Outcome<usize> {
        self.expander.charge_node(pattern.span)?;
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
                    let first = self.variables[earlier].0.span;
                    return Err(self.expander.duplicate(pattern, Some(first), "pattern variable"));
                }
                self.keep(name);
                self.variables.push((pattern, depth));
                Pattern::Variable(slot)
            }
            Form::List(_) | Form::Dotted(..) => {
                let (items, tail) = split(pattern);
                let sequence = self.sequence(items, depth)?;
                Pattern::List(sequence, tail.map(|tail| self.pattern(tail, depth)).transpose()?)
            }
            Form::Vector(items) => Pattern::Vector(self.sequence(items, depth)?),
            Form::Labelled(..) | Form::Reference(_) => {
                return Err(self.fail(pattern.span, "a pattern cannot hold datum labels"));
            }
            atom => Pattern::Atom(own(atom)),
        };
        Ok(self.add_pattern(node))
    }

    fn sequence(&mut self, mut items: &'a [Syntax<'a>], depth: usize) -> Outcome<Sequence> {
        let mut sequence = Sequence::default();
        while let [item, rest @ ..] = items {
            let ellipsis = rest.first().filter(|&&next| self.is_ellipsis(next));
            items = &rest[usize::from(ellipsis.is_some())..];
            let first_slot = self.variables.len();
            let pattern = deep(|| self.pattern(*item, depth + usize::from(ellipsis.is_some())))?;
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
        self.expander.charge_node(template.span)?;
        let node = match template.form {
            Form::Symbol(_) if !escaped && self.is_ellipsis(template) => {
                return Err(self.fail(template.span, "this ellipsis follows no template"));
            }
            Form::Symbol(name) => match self.slots.get(&name) {
                Some(&slot) => self.variable(slot, template)?,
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
            atom => Template::Atom(own(atom)),
        };
        Ok(self.add_template(node))
    }

    /// A variable that matched under `n` ellipses is stepped by the `n` innermost ones around it.
    fn variable(&mut self, slot: usize, mention: Syntax<'a>) -> Outcome<Template> {
        let (variable, depth) = self.variables[slot];
        let Some(outermost) = self.repeats.len().checked_sub(depth) else {
            let name = self.expander.describe(mention);
            let message = format!("`{name}` needs more ellipses after it in this template");
            let error = Diagnostic::error(code::BAD_MACRO, mention.span, message);
            let label =
                format!("it is matched under {depth}, and used under {}", self.repeats.len());
            return Err(self.expander.report(error.also(variable.span, label)));
        };
        self.expander.charge(depth, mention.span)?;
        self.repeats[outermost..].iter_mut().for_each(|stepped| stepped.push(slot));
        Ok(Template::Variable(slot))
    }

    fn templates(&mut self, mut items: &'a [Syntax<'a>], escaped: bool) -> Outcome<Vec<usize>> {
        let mut templates = Vec::with_capacity(items.len());
        while let [item, rest @ ..] = items {
            let count = rest.iter().take_while(|&&next| !escaped && self.is_ellipsis(next)).count();
            let ellipses;
            (ellipses, items) = rest.split_at(count);
            self.repeats.resize(self.repeats.len() + count, Vec::new());
            let mut template = deep(|| self.template(*item, escaped))?;
            for ellipsis in ellipses {
                let mut stepped = self.repeats.pop().unwrap_or_default();
                if stepped.is_empty() {
                    let message = "this ellipsis follows no pattern variable that repeats";
                    return Err(self.fail(ellipsis.span, message));
                }
                stepped.sort_unstable();
                stepped.dedup();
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
        self.expander.is_keyword_in(item, keyword, self.definition.scope)
    }

    fn keep(&mut self, name: Name) -> Name {
        self.definition.names_needed = self.definition.names_needed.max(name.index() + 1);
        name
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
        self.expander.fail(code::BAD_MACRO, span, message)
    }
}

fn own(atom: Form<'_>) -> Atom {
    Atom::Plain(match atom {
        Form::Number(text) => return Atom::Number(text.into()),
        Form::String(text) => return Atom::String(text.into()),
        Form::Bytevector(bytes) => return Atom::Bytevector(bytes.into()),
        Form::Boolean(value) => Form::Boolean(value),
        Form::Integer(value) => Form::Integer(value),
        Form::Float(value) => Form::Float(value),
        Form::Character(value) => Form::Character(value),
        Form::Reference(label) => Form::Reference(label),
        Form::Foreign(index) => Form::Foreign(index),
        _ => Form::Invalid,
    })
}
