//! The patterns of `syntax-case` and the templates of `syntax`. They are checked as those of
//! `syntax-rules` are, and become data for `lib/macros/syntax-case.scm`.
//!
//! | Part | In a pattern | In a template |
//! |---|---|---|
//! | `_` | `#t` | |
//! | A variable | Its slot | The number of this mention |
//! | Another identifier | `#(identifier ...)` | The same |
//! | An atom | `#(atom datum)` | The same |
//! | A list | `#(list before repeated slots after tail)` | `#(list items tail)` |
//! | A vector | `#(vector list)` | The same |
//! | An ellipsis | | `#(repeat template mentions)` |

use super::parse::{Parser, Repetitions};
use super::{Atom, Pattern, Rules, Sequence, Template};
use crate::core::Variable;
use crate::deep;
use crate::expand::context::Context;
use crate::expand::{Outcome, code};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;

/// The pattern, and its variables by slot. `serial` must differ for any two patterns in scope.
pub fn pattern_as_data<'a>(
    cx: &mut Context<'a, '_>,
    literals: &[Syntax<'a>],
    pattern: Syntax<'a>,
    serial: usize,
) -> Outcome<(Syntax<'a>, Vec<(Syntax<'a>, Repetitions)>)> {
    let mut parser = Parser::for_code(cx, serial);
    parser.take_literals(Special::SyntaxCase, literals)?;
    let root = parser.pattern(pattern)?;
    let variables = parser.variables.into_iter().map(|each| (each.name, each.repetitions));
    let mut writer = Writer { cx: parser.cx, rules: &parser.definition, introduced: &[] };
    Ok((writer.pattern(root), variables.collect()))
}

/// The template, and the pattern variable of each mention.
pub fn template_as_data<'a>(
    cx: &mut Context<'a, '_>,
    template: Syntax<'a>,
) -> Outcome<(Syntax<'a>, Vec<Variable>)> {
    let mut parser = Parser::for_code(cx, 0);
    let root = parser.whole_template(template)?;
    let labelled = |node: &Template| matches!(node, Template::Labelled(..));
    if parser.definition.templates.iter().any(labelled) {
        let message = "a template of `syntax` cannot hold datum labels";
        return Err(parser.cx.fail(code::BAD_MACRO, template.span, message));
    }
    let mentions = parser.mentions.iter().filter_map(|&slot| parser.variables[slot].home).collect();
    let introduced = &parser.take_introduced();
    Ok((Writer { cx: parser.cx, rules: &parser.definition, introduced }.template(root), mentions))
}

struct Writer<'r, 'a, 'w> {
    cx: &'r mut Context<'a, 'w>,
    rules: &'r Rules,
    introduced: &'r [Name],
}

fn unplaced(form: Form<'_>) -> Syntax<'_> {
    Syntax { form, span: Span::NONE }
}

fn number<'a>(number: usize) -> Syntax<'a> {
    unplaced(Form::Integer(number as i64))
}

impl<'a> Writer<'_, 'a, '_> {
    fn pattern(&mut self, pattern: usize) -> Syntax<'a> {
        deep(|| match &self.rules.patterns[pattern] {
            Pattern::Anything => unplaced(Form::Boolean(true)),
            &Pattern::Variable(slot) => number(slot),
            &Pattern::Literal(name) => self.identifier(name),
            Pattern::Atom(atom) => self.atom(atom),
            Pattern::List(sequence, tail) => self.sequence(sequence, *tail),
            Pattern::Vector(sequence) => {
                let items = self.sequence(sequence, None);
                self.tagged("vector", &[items])
            }
        })
    }

    fn sequence(&mut self, sequence: &Sequence, tail: Option<usize>) -> Syntax<'a> {
        let repetition = sequence.repeated.as_ref();
        let slots = Vec::from_iter(repetition.into_iter().flat_map(|each| each.slots.clone()));
        let parts = [
            self.list(&sequence.before, Self::pattern),
            repetition.map_or(unplaced(Form::Boolean(false)), |each| self.pattern(each.pattern)),
            self.list(&slots, |_, slot| number(slot)),
            self.list(&sequence.after, Self::pattern),
            self.tail(tail, Self::pattern),
        ];
        self.tagged("list", &parts)
    }

    fn template(&mut self, template: usize) -> Syntax<'a> {
        deep(|| match &self.rules.templates[template] {
            &Template::Variable(mention) => number(mention),
            &Template::Introduced(index) => self.identifier(self.introduced[index]),
            Template::Atom(atom) => self.atom(atom),
            Template::List(items, tail) => self.items(items, *tail),
            Template::Vector(items) => {
                let items = self.items(items, None);
                self.tagged("vector", &[items])
            }
            &Template::Labelled(_, inner) => self.template(inner),
            Template::Repeat(inner, mentions) => {
                let parts = [self.template(*inner), self.list(mentions, |_, each| number(each))];
                self.tagged("repeat", &parts)
            }
        })
    }

    fn items(&mut self, items: &[usize], tail: Option<usize>) -> Syntax<'a> {
        let parts = [self.list(items, Self::template), self.tail(tail, Self::template)];
        self.tagged("list", &parts)
    }

    fn tail(
        &mut self,
        tail: Option<usize>,
        write: fn(&mut Self, usize) -> Syntax<'a>,
    ) -> Syntax<'a> {
        match tail {
            Some(tail) => write(self, tail),
            None => self.tagged("atom", &[unplaced(Form::List(&[]))]),
        }
    }

    fn list(&mut self, items: &[usize], write: fn(&mut Self, usize) -> Syntax<'a>) -> Syntax<'a> {
        let items = Vec::from_iter(items.iter().map(|&item| write(self, item)));
        unplaced(Form::List(self.cx.arena.alloc_slice_copy(&items)))
    }

    fn atom(&mut self, atom: &Atom) -> Syntax<'a> {
        self.tagged("atom", &[unplaced(atom.form(self.cx.arena))])
    }

    fn identifier(&mut self, name: Name) -> Syntax<'a> {
        let name = self.cx.env.in_template(name);
        let (scope, arena) = (self.cx.env.template_scope(), self.cx.arena);
        let names = &mut self.cx.env.world.names;
        let (module, depth) = (number(scope.module.0 as usize), number(scope.depth as usize));
        let fields = [
            unplaced(Form::Symbol(names.plain(name))),
            number(names.history(name).index()),
            unplaced(Form::Dotted(arena.alloc([module]), arena.alloc(depth))),
            number(name.index()),
        ];
        if self.cx.env.phase > 0 {
            self.cx.env.world.hold_names_for_macros();
        }
        self.tagged("identifier", &fields)
    }

    fn tagged(&mut self, tag: &str, parts: &[Syntax<'a>]) -> Syntax<'a> {
        let tag = unplaced(Form::Symbol(self.cx.env.world.names.intern(tag)));
        unplaced(Form::Vector(self.cx.arena.alloc_slice_copy(&[&[tag], parts].concat())))
    }
}
