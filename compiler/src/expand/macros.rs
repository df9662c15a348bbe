//! Defines macros, and expands their uses until a form shows what kind it is.

use super::common_words::Reading;
use super::environment::{Binding, Resolution};
use super::modules::Interface;
use super::procedural::Transformer;
use super::rules::Rules;
use super::shape::{identifier, list, split, written};
use super::{Expander, Failed, Outcome, code};
use crate::name::{ModuleId, Name, Scope};
use crate::reader::read_library_form;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::{Snippet, Source, Special, SystemId};
use std::sync::Arc;

#[derive(Debug)]
pub enum Macro {
    Rules(Rules),
    Procedural(Transformer),
    /// The name of a `module`.
    Interface(Interface),
    /// Its definition has been reported as faulty, so each use fails without a word.
    Faulty,
}

impl Macro {
    /// One more than the index of the newest name that it holds.
    pub fn names_needed(&self) -> usize {
        match self {
            Macro::Rules(rules) => rules.names_needed(),
            Macro::Interface(interface) => interface.names_needed(),
            Macro::Procedural(_) | Macro::Faulty => 0,
        }
    }

    /// Roughly the memory that it holds, in bytes.
    pub fn memory(&self) -> usize {
        size_of::<Self>()
            + match self {
                Macro::Rules(rules) => rules.memory(),
                Macro::Interface(interface) => interface.memory(),
                Macro::Procedural(_) | Macro::Faulty => 0,
            }
    }

    /// The identifiers that its uses can introduce; `None` if that may be any.
    pub fn introduced_names(&self) -> Option<Vec<Name>> {
        match self {
            Macro::Rules(rules) => Some(rules.introduced_names().collect()),
            Macro::Procedural(_) => None,
            Macro::Interface(_) | Macro::Faulty => Some(Vec::new()),
        }
    }
}

/// What a form is, once it is not the use of a macro.
pub enum Head {
    /// A list that starts with this keyword.
    Special(Special),
    /// A list that starts with this variable.
    Variable(Resolution),
    /// A list that starts with a keyword that the program may yet define as a procedure.
    Either(Resolution),
    /// An identifier alone.
    Identifier(Resolution),
    Other,
}

impl<'a> Expander<'a, '_> {
    /// Expands `form` until it is not the use of a macro.
    pub(super) fn expand_head(&mut self, mut form: Syntax<'a>) -> Outcome<(Syntax<'a>, Head)> {
        loop {
            let first = split(form).0.first().copied();
            let keyword = first.unwrap_or(form);
            let Some(name) = identifier(keyword) else { return Ok((form, Head::Other)) };
            let mut resolution = self.cx.env.resolve_use(name, first.is_some());
            match first.map_or(Reading::Keyword, |_| self.reading(&resolution, form)) {
                Reading::Keyword => {}
                Reading::Call => resolution.binding = None,
                Reading::Either => return Ok((form, Head::Either(resolution))),
            }
            let source = match resolution.binding {
                Some(Binding::System(id)) => Some((id, self.cx.env.world.system.source(id))),
                _ => None,
            };
            let definition = match (&resolution.binding, source, first) {
                (Some(Binding::Macro(definition)), _, Some(_)) => definition.clone(),
                (Some(Binding::Macro(definition)), _, None) if takes_identifiers(definition) => {
                    definition.clone()
                }
                (_, _, None) => return Ok((form, Head::Identifier(resolution))),
                (_, Some((_, Source::Special(special))), _) => {
                    return Ok((form, Head::Special(special)));
                }
                (_, Some((id, Source::Macro(snippet))), _) => self.system_macro(id, snippet)?,
                _ => return Ok((form, Head::Variable(resolution))),
            };
            self.cx.budget.charge_macro_use(name, form.span, source.is_some())?;
            form = self.apply_macro(&definition, keyword, form)?;
        }
    }

    /// Rewrites one use of a macro, in which `keyword` names it.
    pub(super) fn apply_macro(
        &mut self,
        definition: &Macro,
        keyword: Syntax<'a>,
        form: Syntax<'a>,
    ) -> Outcome<Syntax<'a>> {
        let result = match definition {
            Macro::Rules(rules) => rules.apply(&mut self.cx, form)?,
            Macro::Procedural(transformer) if !transformer.is_value() => {
                self.apply_transformer(transformer, keyword, form)?
            }
            Macro::Procedural(_) | Macro::Interface(_) => {
                let name = self.cx.describe(keyword);
                let message = format!("`{name}` is neither a procedure nor a macro");
                return Err(self.cx.fail(code::MISPLACED, keyword.span, message));
            }
            Macro::Faulty => return Err(Failed),
        };
        if let Some(record) = self.job.record_step.filter(|_| form.span != Span::NONE) {
            record([form, result].map(|syntax| written(syntax, &self.cx.env.world.names)));
        }
        Ok(result)
    }

    fn system_macro(&mut self, id: SystemId, snippet: Snippet) -> Outcome<Arc<Macro>> {
        if let Some(definition) = self.cx.env.world.system_macro(id) {
            return Ok(definition.clone());
        }
        let form = read_library_form(snippet.text(), self.cx.arena, &mut self.cx.env.world.names);
        let [keyword, value] = self.cx.exactly(Special::DefineSyntax, form, "a name and rules")?;
        let definition = if self.cx.keyword_of(value) == Special::SyntaxRules.name() {
            Macro::Rules(Rules::parse(&mut self.cx, value, Scope::SYSTEM, Span::NONE)?)
        } else {
            let evaluate = |this: &mut Self| this.procedural_transformer(keyword, value);
            Macro::Procedural(self.at_top_level(ModuleId::SYSTEM, evaluate)?)
        };
        let definition = Arc::new(definition);
        self.cx.env.world.cache_system_macro(id, definition.clone());
        Ok(definition)
    }

    /// The name in a `define-syntax`, and its meaning. As in Chez, `(define-syntax (name form) body ...)`
    /// is short for a `lambda`.
    pub(super) fn define_syntax(&mut self, form: Syntax<'a>) -> Outcome<(Name, Binding)> {
        let keyword = Special::DefineSyntax;
        let [target, value] = match self.cx.operands(keyword, form)? {
            [heading @ Syntax { form: Form::List([name, parameter]), .. }, body @ ..] => {
                let parameters =
                    Syntax { form: Form::List(std::slice::from_ref(parameter)), ..*heading };
                [*name, self.cx.system_form("lambda", &[&[parameters], body].concat(), form.span)]
            }
            _ => self.cx.exactly(keyword, form, "a name and its rules")?,
        };
        Ok((self.cx.expect_name(keyword, target)?, self.transformer(target, value)))
    }

    /// What `define-syntax` and its kin bind the `keyword` to, given the form after it.
    pub(super) fn transformer(&mut self, keyword: Syntax<'a>, form: Syntax<'a>) -> Binding {
        let meaning = self.try_transformer(keyword, form);
        meaning.unwrap_or_else(|Failed| Binding::Macro(Arc::new(Macro::Faulty)))
    }

    fn try_transformer(&mut self, keyword: Syntax<'a>, form: Syntax<'a>) -> Outcome<Binding> {
        let other_keyword = |this: &Self, form| {
            let binding = this.cx.env.resolve(identifier(form)?).binding;
            binding.filter(|binding| !this.cx.env.is_variable(binding))
        };
        if let Some(binding) = other_keyword(self, form) {
            return Ok(binding);
        }
        let (expanded, head) = self.expand_head(form)?;
        let definition = match (head, list(expanded), other_keyword(self, expanded)) {
            (_, _, Some(binding)) => return Ok(binding),
            (Head::Special(Special::SyntaxRules), Some(items), _) if !has_fenders(items) => {
                let scope = self.cx.env.scope();
                Macro::Rules(Rules::parse(&mut self.cx, expanded, scope, keyword.span)?)
            }
            _ => Macro::Procedural(self.procedural_transformer(keyword, expanded)?),
        };
        Ok(Binding::Macro(Arc::new(definition)))
    }
}

/// Whether a rule of `(syntax-rules literals rule ...)` has a test before its template, as Chez
/// Scheme allows. Such rules are a procedure.
fn has_fenders(items: &[Syntax<'_>]) -> bool {
    let [_, literals, rules @ ..] = items else { return false };
    let is_guarded = |&rule| matches!(list(rule), Some([_, test, _]) if list(*test).is_some());
    list(*literals).is_some() && rules.iter().any(is_guarded)
}

fn takes_identifiers(definition: &Macro) -> bool {
    match definition {
        Macro::Procedural(transformer) => transformer.takes_identifiers(),
        Macro::Rules(_) | Macro::Interface(_) => false,
        Macro::Faulty => true,
    }
}
