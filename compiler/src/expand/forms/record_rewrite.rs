//! Rewrites R6RS's `define-record-type` as ordinary definitions, through the macros of
//! `lib/r6rs/record-syntax.scm`.
//!
//! ```text
//! (define-record-type point (fields x))
//!   =>  (define layout (%constant-record-type point 1))
//!       (define type (%describe-record-type layout ...))
//!       (define (point-x record) (%record-ref record layout 0 'point-x)) ...
//! ```
//!
//! The record's name becomes a keyword that gives its [`Facts`]. So a subtype knows where its own
//! fields start, and its procedures are the same tiny lambdas as those of an R7RS type.

use super::record_clauses::{Clauses, Parent};
use crate::core::Expr;
use crate::expand::environment::Binding;
use crate::expand::shape::list;
use crate::expand::{Expander, Outcome};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use microlisp_bytecode::Constant;

/// The definitions count as library code, so an error in a procedure is shown at its call.
const fn hidden(form: Form<'_>) -> Syntax<'_> {
    Syntax { form, span: Span::NONE }
}

const FALSE: Syntax<'static> = hidden(Form::Boolean(false));

fn truth(truth: bool) -> Syntax<'static> {
    hidden(Form::Boolean(truth))
}

fn integer(n: usize) -> Syntax<'static> {
    hidden(Form::Integer(n as i64))
}

/// What is known of a record type while expanding.
#[derive(Clone, Copy)]
struct Facts<'a> {
    /// An expression for the type.
    descriptor: Syntax<'a>,
    /// The variable that holds the builder of its constructor, or `#f` if it has no protocols.
    builder: Syntax<'a>,
    /// The number of its fields, inherited ones included.
    size: Option<usize>,
    /// The number of operands that its constructor takes, if a plain protocol shows it.
    arity: Option<usize>,
}

impl<'a> Facts<'a> {
    fn without_protocol(descriptor: Syntax<'a>, size: Option<usize>) -> Self {
        Facts { descriptor, builder: FALSE, size, arity: None }
    }
}

fn count(syntax: Syntax<'_>) -> Option<usize> {
    let Form::Integer(count) = syntax.form else { return None };
    u16::try_from(count).ok().map(usize::from)
}

impl<'a> Expander<'a, '_> {
    /// A use of a bundled macro or procedure.
    fn bundled_use(&mut self, name: &str, operands: &[Syntax<'a>]) -> Syntax<'a> {
        let head = hidden(Form::Symbol(self.cx.env.world.names.system(name)));
        self.hidden_list(&[&[head], operands].concat())
    }

    fn hidden_list(&self, items: &[Syntax<'a>]) -> Syntax<'a> {
        hidden(Form::List(self.cx.arena.alloc_slice_copy(items)))
    }

    /// An identifier that nothing else can name, and that is spelled like `model`.
    fn fresh_like(&mut self, model: Syntax<'a>) -> Syntax<'a> {
        let Form::Symbol(name) = model.form else { return model };
        hidden(Form::Symbol(self.cx.env.world.names.alias(name)))
    }

    fn fresh_names(&mut self, spelling: &str, count: usize) -> Vec<Syntax<'a>> {
        let model = hidden(Form::Symbol(self.cx.env.world.names.intern(spelling)));
        (0..count).map(|_| self.fresh_like(model)).collect()
    }

    /// Any variable may stand for a type too, as those of R7RS's records and of conditions do.
    fn record_facts(&mut self, keyword: Special, name: Syntax<'a>) -> Outcome<Facts<'a>> {
        let identifier = self.cx.expect_name(keyword, name)?;
        match self.cx.env.resolve_use(identifier, false).binding {
            Some(Binding::Macro(_)) => {}
            _ => return Ok(Facts::without_protocol(name, None)),
        }
        let question = self.hidden_list(&[name, hidden(Form::String("%facts"))]);
        let (answer, _) = self.expand_head(Syntax { span: name.span, ..question })?;
        let Form::Vector(&[descriptor, builder, size, arity]) = answer.form else {
            return Err(self.cx.unexpected(keyword, name, "the name of a record type"));
        };
        Ok(Facts { descriptor, builder, size: count(size), arity: count(arity) })
    }

    fn constructor_descriptor(&mut self, facts: Facts<'a>) -> Syntax<'a> {
        self.bundled_use("%make-constructor-descriptor", &[facts.descriptor, facts.builder])
    }

    /// `record-type-descriptor` and `record-constructor-descriptor`.
    pub(in crate::expand) fn record_descriptor(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<Expr<'a>> {
        let [name] = self.cx.exactly(keyword, form, "the name of a record type")?;
        let facts = self.record_facts(keyword, name)?;
        let value = match keyword {
            Special::RecordTypeDescriptor => facts.descriptor,
            _ => self.constructor_descriptor(facts),
        };
        Ok(self.expression(value))
    }

    pub(in crate::expand) fn constant_record_type(
        &mut self,
        form: Syntax<'a>,
    ) -> Outcome<Expr<'a>> {
        let keyword = Special::ConstantRecordType;
        let [name, size] = self.cx.exactly(keyword, form, "a name and a size")?;
        let (Form::Symbol(name), Form::Integer(size)) = (name.form, size.form) else {
            return Err(self.cx.unexpected(keyword, form, "a name and a size"));
        };
        let (name, fields) = (self.cx.spelling(name).into(), size.try_into().unwrap_or(u32::MAX));
        Ok(self.program.constant(Constant::RecordType { name, fields }, Span::NONE))
    }

    /// The definitions that the form stands for.
    pub(in crate::expand) fn rewrite_r6rs_record(
        &mut self,
        form: Syntax<'a>,
    ) -> Outcome<&'a [Syntax<'a>]> {
        let record = self.record_clauses(form)?;
        let (parent, parent_constructor) = match record.parent {
            None => (Facts::without_protocol(FALSE, Some(0)), FALSE),
            Some(Parent::Named(name)) => {
                let facts = self.record_facts(Special::DefineRecordType, name)?;
                (facts, self.constructor_descriptor(facts))
            }
            Some(Parent::Computed { descriptor, constructor_descriptor }) => {
                (Facts::without_protocol(descriptor, None), constructor_descriptor)
            }
        };
        let has_builder = record.protocol.is_some()
            || parent.size.is_none()
            || !matches!(parent.builder.form, Form::Boolean(_));
        let own = Facts {
            descriptor: self.fresh_like(record.name),
            builder: if has_builder { self.fresh_like(record.constructor) } else { FALSE },
            size: parent.size.map(|inherited| inherited + record.fields.len()),
            arity: record.protocol.and_then(|protocol| self.plain_arity(protocol)),
        };
        let (layout, type_definition) = self.type_definition(&record, own, parent);
        let [size, arity] = [own.size, own.arity].map(|count| count.map_or(FALSE, integer));
        let mut forms = vec![
            self.bundled_use(
                "%define-record-name",
                &[record.name, record.constructor, own.descriptor, own.builder, size, arity],
            ),
            // An error in making the type is shown at its definition.
            Syntax { span: form.span, ..type_definition },
            self.bundled_use("%define-record-predicate", &[layout, record.predicate]),
        ];
        for (index, field) in record.fields.iter().enumerate() {
            let definer =
                if parent.size.is_some() { "%define-record-field" } else { "%define-offset-field" };
            let operands = [layout, integer(parent.size.unwrap_or(0) + index), field.accessor];
            forms.push(self.bundled_use(definer, &[&operands, field.mutator.as_slice()].concat()));
        }
        forms.push(if parent.size.is_some() {
            self.constructor_definition(&record, layout, own, parent)
        } else {
            let protocol = record.protocol.unwrap_or(FALSE);
            let operands =
                [record.constructor, own.descriptor, own.builder, parent_constructor, protocol];
            Syntax {
                span: form.span,
                ..self.bundled_use("%define-computed-constructor", &operands)
            }
        });
        Ok(self.cx.arena.alloc_slice_copy(&forms))
    }

    /// The variable through which the procedures reach the type, and the type's definition.
    fn type_definition(
        &mut self,
        record: &Clauses<'a>,
        own: Facts<'a>,
        parent: Facts<'a>,
    ) -> (Syntax<'a>, Syntax<'a>) {
        let specifiers = Vec::from_iter(record.fields.iter().map(|field| {
            self.bundled_use(
                if field.mutator.is_some() { "mutable" } else { "immutable" },
                &[field.name],
            )
        }));
        let specifiers = hidden(Form::Vector(self.cx.arena.alloc_slice_copy(&specifiers)));
        let (sealed, opaque) = (truth(record.is_sealed), truth(record.is_opaque));
        let common = [own.descriptor, record.name, parent.descriptor, sealed, opaque, specifiers];
        // A type with a uid may have been made elsewhere, and a generative one is new each time.
        let is_constant =
            record.nongenerative.map_or(!self.cx.env.in_procedure, |uid| uid.is_none());
        if let (true, Some(size)) = (is_constant, own.size) {
            let layout = self.fresh_like(record.name);
            let more = [truth(record.nongenerative.is_some()), integer(size)];
            return (
                layout,
                self.bundled_use(
                    "%define-constant-type",
                    &[&[layout], &common[..], &more].concat(),
                ),
            );
        }
        let uid = match record.nongenerative {
            None => FALSE,
            Some(Some(uid)) => self.bundled_use("quote", &[uid]),
            Some(None) => {
                let unique = self.bundled_use("%constant-record-type", &[record.name, integer(0)]);
                self.bundled_use("%record-type-symbol", &[unique])
            }
        };
        (own.descriptor, self.bundled_use("%define-computed-type", &[&common[..], &[uid]].concat()))
    }

    fn constructor_definition(
        &mut self,
        record: &Clauses<'a>,
        layout: Syntax<'a>,
        own: Facts<'a>,
        parent: Facts<'a>,
    ) -> Syntax<'a> {
        let own_fields = record.fields.iter().map(|field| self.fresh_like(field.name));
        let own_fields = Vec::from_iter(own_fields);
        let [operands, parent_operands] = [own.arity, parent.arity].map(|arity| {
            let names = arity.map(|arity| self.fresh_names("operand", arity));
            names.map_or(FALSE, |names| self.hidden_list(&names))
        });
        let inherited = self.fresh_names("inherited", parent.size.unwrap_or(0));
        let parent =
            self.hidden_list(&[&[parent.builder, parent_operands], &inherited[..]].concat());
        let operands = [
            record.constructor,
            layout,
            own.descriptor,
            own.builder,
            operands,
            self.hidden_list(&own_fields),
            if record.parent.is_some() { parent } else { FALSE },
            record.protocol.unwrap_or(FALSE),
        ];
        self.bundled_use("%define-record-constructor", &operands)
    }

    /// The number of parameters in a protocol `(lambda (new) (lambda (parameter ...) body ...))`.
    /// Calling such a protocol has no effect, so it may be called anew for each record.
    fn plain_arity(&self, protocol: Syntax<'a>) -> Option<usize> {
        let parts = |form: Syntax<'a>| match list(form)? {
            [head, formals, body @ ..] if self.cx.env.is_keyword(*head, Special::Lambda) => {
                Some((list(*formals)?, body))
            }
            _ => None,
        };
        let (&[new], &[constructor]) = parts(protocol)? else { return None };
        let masks_lambda = self.cx.env.is_keyword(new, Special::Lambda);
        parts(constructor).filter(|_| !masks_lambda).map(|(parameters, _)| parameters.len())
    }
}
