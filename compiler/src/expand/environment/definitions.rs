//! The source of top-level definitions, kept so that a transformer can use what they define.
//!
//! Compiling a program never runs it. So the macro VM evaluates only the definitions that a
//! transformer turns out to need, and it has them expanded again for that.

use super::TopLevel;
use crate::deep;
use crate::name::{ModuleId, Name};
use crate::source::Span;
use crate::syntax::{Form, OwnedForms, Syntax};
use crate::system::Special;
use bumpalo::Bump;
use smallvec::SmallVec;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A larger form is data, and too costly to keep on the chance that a transformer wants it.
const MOST_NODES: usize = 200_000;

/// A top-level form that has been seen in this request.
pub struct Seen<'a> {
    pub module: ModuleId,
    pub form: Syntax<'a>,
    /// The keyword of a definition, and what it defines. An expression has neither.
    pub keyword: Option<Special>,
    pub variables: SmallVec<[TopLevel; 1]>,
}

/// The same, in a form that outlives the request.
pub struct Kept {
    /// Counts the forms in the order in which they would run.
    pub order: u64,
    pub module: ModuleId,
    pub keyword: Option<Special>,
    pub variables: SmallVec<[TopLevel; 1]>,
    /// The newest name that it holds.
    pub last_name: Option<Name>,
    /// An arena cannot be shared between threads, even to be read.
    form: Mutex<OwnedForms>,
    request: u64,
}

impl Kept {
    pub fn new(seen: Seen<'_>, order: u64, request: u64) -> Option<Kept> {
        let mut last_name = None;
        let form = OwnedForms::try_new(Bump::new(), |arena| {
            let mut copier = Copier { arena, keeps_spans: true, nodes: 0, last_name: None };
            let forms = copier.all(&[seen.form]).ok_or(());
            last_name = copier.last_name;
            forms
        });
        let Seen { module, keyword, variables, .. } = seen;
        Some(Kept {
            order,
            module,
            keyword,
            variables,
            last_name,
            form: Mutex::new(form.ok()?),
            request,
        })
    }

    /// Spans mean something only within their own request.
    pub fn form<'a>(&self, arena: &'a Bump, request: u64) -> Syntax<'a> {
        let keeps_spans = request == self.request;
        let copy = Copier { arena, keeps_spans, nodes: 0, last_name: None }
            .all(self.forms().borrow_dependent());
        copy.expect("it was small enough to be copied before")[0]
    }

    fn forms(&self) -> MutexGuard<'_, OwnedForms> {
        self.form.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Roughly the memory that it holds, in bytes.
    pub fn memory(&self) -> usize {
        size_of::<Self>() + self.forms().borrow_owner().allocated_bytes()
    }
}

struct Copier<'a> {
    arena: &'a Bump,
    keeps_spans: bool,
    nodes: usize,
    last_name: Option<Name>,
}

impl<'a> Copier<'a> {
    fn all(&mut self, forms: &[Syntax<'_>]) -> Option<&'a [Syntax<'a>]> {
        self.nodes += forms.len();
        (self.nodes <= MOST_NODES).then_some(())?;
        let blank = Syntax { form: Form::Invalid, span: Span::NONE };
        let copies = self.arena.alloc_slice_fill_copy(forms.len(), blank);
        for (copy, original) in copies.iter_mut().zip(forms) {
            copy.form = deep(|| self.one(original.form))?;
            copy.span = if self.keeps_spans { original.span } else { Span::NONE };
        }
        Some(copies)
    }

    fn one(&mut self, form: Form<'_>) -> Option<Form<'a>> {
        let arena = self.arena;
        Some(match form {
            Form::Symbol(name) => {
                self.last_name = self.last_name.max(Some(name));
                Form::Symbol(name)
            }
            Form::List(items) => Form::List(self.all(items)?),
            Form::Vector(items) => Form::Vector(self.all(items)?),
            Form::Dotted(items, &tail) => Form::Dotted(self.all(items)?, &self.all(&[tail])?[0]),
            Form::Labelled(label, &inner) => Form::Labelled(label, &self.all(&[inner])?[0]),
            Form::Number(text) => Form::Number(arena.alloc_str(text)),
            Form::String(text) => Form::String(arena.alloc_str(text)),
            Form::Bytevector(bytes) => Form::Bytevector(arena.alloc_slice_copy(bytes)),
            // A value of the program's VM is of no use in the macro VM.
            Form::Foreign(_) => return None,
            plain => plain.unborrowed(),
        })
    }
}
