//! The reader's state machine: one step for each token.

use std::collections::HashMap;

use bumpalo::Bump;
use microlisp_datum::lexer::{Bracket, Error, Kind, Lexer, Token};
use microlisp_datum::number::{self, ElementType, Number, Real};

use super::{MAX_DEPTH, Notation};
use crate::diagnostic::Diagnostic;
use crate::name::Names;
use crate::source::{File, Span};
use crate::syntax::{Form, Syntax};

/// Something that has begun and waits for its end.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub shape: Shape,
    pub opener: Span,
    /// Where its parts begin in `Parser::items`.
    pub first: usize,
    tail: Tail,
}

/// What follows the dot of a list. Each span is the dot's, and each index is in `Parser::items`.
#[derive(Clone, Copy)]
enum Tail {
    Absent,
    /// One datum, which goes at this index.
    Expected(Span, usize),
    /// A proper list, whose items end at this index.
    Joined(Span, usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    List(Bracket),
    Vector,
    Bytevector,
    NumericVector(ElementType),
    Abbreviation(&'static str),
    Label(u32),
    Comment,
}

impl Shape {
    /// The bracket that ends it; `None` if one datum does.
    pub fn bracket(self) -> Option<Bracket> {
        match self {
            Shape::List(bracket) => Some(bracket),
            Shape::Vector | Shape::Bytevector | Shape::NumericVector(_) => Some(Bracket::Round),
            Shape::Abbreviation(_) | Shape::Label(_) | Shape::Comment => None,
        }
    }
}

pub(super) struct Parser<'a, 't> {
    pub text: &'t str,
    pub file: Option<&'t File>,
    pub notation: Notation,
    pub arena: &'a Bump,
    pub names: &'t mut Names,
    pub lexer: Lexer<'t>,
    /// The finished top-level forms, then the parts of each open frame in turn.
    pub items: Vec<Syntax<'a>>,
    pub frames: Vec<Frame>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the text ended inside a form.
    pub ended_early: bool,
    /// The first string of the current top-level form that runs over a line end.
    pub long_string: Option<Span>,
    pub has_colour_codes: bool,
    /// The top-level forms before this index are past blame for a stray closing bracket.
    pub settled: usize,
    /// The datum labels of the current top-level form, and their unique numbers.
    labels: HashMap<u64, u32>,
    /// The same, in the order of the text.
    label_order: Vec<(u64, u32)>,
}

impl<'a, 't> Parser<'a, 't> {
    pub fn new(
        text: &'t str,
        file: Option<&'t File>,
        notation: Notation,
        arena: &'a Bump,
        names: &'t mut Names,
    ) -> Self {
        let mut lexer = Lexer::new(text);
        lexer.fold_case = notation.fold_case;
        Parser {
            text,
            file,
            notation,
            arena,
            names,
            lexer,
            items: Vec::new(),
            frames: Vec::new(),
            diagnostics: Vec::new(),
            ended_early: false,
            long_string: None,
            has_colour_codes: false,
            settled: 0,
            labels: HashMap::new(),
            label_order: Vec::new(),
        }
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        self.file.map_or(Span::NONE, |file| file.span(start..end))
    }

    /// Takes one token, and tells whether there may be more.
    pub fn step(&mut self) -> bool {
        if self.notation.semicolon_lists {
            let innermost = self.frames.last().map(|frame| frame.shape);
            self.lexer.semicolon_is_space = innermost == Some(Shape::List(Bracket::Square));
        }
        let Token { kind, start, end } = self.lexer.next_token();
        let span = self.span(start, end);
        let form = match kind {
            Kind::Open(bracket) => return self.open(Shape::List(bracket), span),
            Kind::OpenVector => return self.open(Shape::Vector, span),
            Kind::OpenBytevector => {
                let element = ElementType::of_opener(&self.text[start..end]);
                return self.open(element.map_or(Shape::Bytevector, Shape::NumericVector), span);
            }
            Kind::Abbreviation(name) => return self.open(Shape::Abbreviation(name), span),
            Kind::DatumComment => return self.open(Shape::Comment, span),
            Kind::Label(label) => {
                // No two labels stand in one place, so the place makes a unique number.
                let unique = if span == Span::NONE { start as u32 } else { span.start };
                self.labels.insert(label, unique);
                self.label_order.push((label, unique));
                return self.open(Shape::Label(unique), span);
            }
            Kind::Close(bracket) => {
                self.close(bracket, span);
                return true;
            }
            Kind::Dot => {
                self.dot(span);
                return true;
            }
            Kind::End | Kind::NeedMore => {
                self.end_of_text();
                return false;
            }
            Kind::Error(error) if error.is_unclosed() => {
                self.unclosed_token(&error, start);
                return false;
            }
            Kind::Error(Error::ColourCode) => {
                self.colour_code(span);
                return true;
            }
            Kind::Error(error) => self.bad_token(&error, span),
            Kind::Reference(label) => self.reference(label, span),
            Kind::Boolean(value) => Form::Boolean(value),
            Kind::Character(value) => Form::Character(value),
            Kind::Number(Number::Real(Real::Small(value))) => Form::Integer(value),
            Kind::Number(Number::Real(Real::Float(value))) => Form::Float(value),
            Kind::Number(other) => Form::Number(self.arena.alloc_str(&other.to_string())),
            Kind::String(text) => {
                if self.long_string.is_none() && self.text[start..end].contains('\n') {
                    self.long_string = Some(self.span(start, start + 1));
                }
                Form::String(self.arena.alloc_str(&text))
            }
            Kind::Symbol(name) if name.is_ascii() => Form::Symbol(self.names.intern(&name)),
            Kind::Symbol(name) => match self.typographic_quote(start, end) {
                None => Form::Symbol(self.names.intern(&name)),
                Some('"') => Form::Invalid,
                Some(_) => return self.open(Shape::Abbreviation("quote"), span),
            },
        };
        self.deliver(Syntax { form, span });
        true
    }

    fn open(&mut self, shape: Shape, opener: Span) -> bool {
        if self.frames.len() == MAX_DEPTH {
            let message = format!("this is nested more than {MAX_DEPTH} deep, which is the limit");
            self.diagnostics.push(Diagnostic::error("RD07", opener, message));
            self.abandon(opener);
            return false;
        }
        self.frames.push(Frame { shape, opener, first: self.items.len(), tail: Tail::Absent });
        true
    }

    /// Hands a finished datum to whatever waits for it.
    fn deliver(&mut self, mut datum: Syntax<'a>) {
        while let Some(Frame { shape, opener, .. }) =
            self.frames.pop_if(|frame| frame.shape.bracket().is_none())
        {
            let form = match (shape, datum.form) {
                (Shape::Abbreviation(name), _) => {
                    let head = Syntax { form: Form::Symbol(self.names.intern(name)), span: opener };
                    Form::List(self.arena.alloc([head, datum]))
                }
                (Shape::Label(label), Form::Reference(target)) if label == target => {
                    self.invalid("RD06", datum.span, "a label cannot stand for itself alone")
                }
                (Shape::Label(label), _) => Form::Labelled(label, self.arena.alloc(datum)),
                _ => {
                    // A label that is commented out does not exist.
                    self.forget_labels_from(opener);
                    return;
                }
            };
            datum = Syntax { form, span: opener.to(datum.span) };
        }
        self.items.push(datum);
        if self.frames.is_empty() {
            self.long_string = None;
            self.forget_labels_from(Span::NONE);
        }
    }

    fn forget_labels_from(&mut self, place: Span) {
        while let Some((label, _)) = self.label_order.pop_if(|entry| entry.1 >= place.start) {
            self.labels.remove(&label);
        }
    }

    fn reference(&mut self, label: u64, span: Span) -> Form<'a> {
        match self.labels.get(&label) {
            Some(&unique) => Form::Reference(unique),
            None => {
                let message = format!("`#{label}#` has no `#{label}=` before it in this form");
                self.invalid("RD06", span, &message)
            }
        }
    }

    fn invalid(&mut self, code: &'static str, span: Span, message: &str) -> Form<'a> {
        self.diagnostics.push(Diagnostic::error(code, span, message));
        Form::Invalid
    }

    fn dot(&mut self, span: Span) {
        let next = self.items.len();
        match self.frames.last_mut() {
            Some(Frame { shape: Shape::List(_), first, tail: tail @ Tail::Absent, .. })
                if *first < next =>
            {
                *tail = Tail::Expected(span, next);
            }
            _ => {
                let message =
                    "a dot can only stand before the last item of a list, as in `(a . b)`";
                let form = self.invalid("RD05", span, message);
                self.deliver(Syntax { form, span });
            }
        }
    }

    /// Reports the quotes, labels and `#;` that wait for a datum which will not come.
    pub fn drop_prefixes(&mut self) {
        while let Some(frame) = self.frames.last().filter(|frame| frame.shape.bracket().is_none()) {
            let span = frame.opener;
            let form = self.invalid("RD05", span, "nothing follows this mark, which needs a datum");
            self.deliver(Syntax { form, span });
        }
    }

    fn close(&mut self, bracket: Bracket, closer: Span) {
        self.drop_prefixes();
        let Some(frame) = self.frames.pop() else { return self.stray_closer(bracket, closer) };
        if frame.shape.bracket() != Some(bracket) {
            self.wrong_closer(frame.opener, bracket, closer);
        }
        let form = match frame.shape {
            Shape::Vector => Form::Vector(self.arena.alloc_slice_copy(&self.items[frame.first..])),
            Shape::Bytevector => self.bytevector(frame.first),
            Shape::NumericVector(element) => self.numeric_vector(element, &frame),
            _ if self.continues_list(&frame) => return,
            _ => self.list(&frame),
        };
        self.items.truncate(frame.first);
        self.deliver(Syntax { form, span: frame.opener.to(closer) });
    }

    /// The items of a list that follows a dot stay where they are, as items of the outer list.
    /// Copying them out at each level of `(a . (b . (c ...)))` would take quadratic time.
    fn continues_list(&mut self, inner: &Frame) -> bool {
        let Some(outer) = self.frames.last_mut() else { return false };
        let Tail::Expected(dot, index) = outer.tail else { return false };
        let end = self.items.len();
        outer.tail = match inner.tail {
            _ if index != inner.first => return false,
            Tail::Absent => Tail::Joined(dot, end),
            Tail::Expected(_, index) if index + 1 == end => inner.tail,
            Tail::Joined(_, index) if index == end => inner.tail,
            _ => return false,
        };
        true
    }

    fn list(&mut self, frame: &Frame) -> Form<'a> {
        let (items, end) = (&self.items[frame.first..], self.items.len());
        match frame.tail {
            Tail::Absent => Form::List(self.arena.alloc_slice_copy(items)),
            Tail::Joined(_, index) if index == end => {
                Form::List(self.arena.alloc_slice_copy(items))
            }
            Tail::Expected(_, index) if index + 1 == end => {
                let (front, tail) = (&self.items[frame.first..index], self.items[index]);
                match tail.form {
                    Form::List(rest) => {
                        Form::List(self.arena.alloc_slice_copy(&[front, rest].concat()))
                    }
                    _ => Form::Dotted(self.arena.alloc_slice_copy(front), self.arena.alloc(tail)),
                }
            }
            Tail::Expected(dot, _) | Tail::Joined(dot, _) => {
                self.invalid("RD05", dot, "exactly one item must follow this dot")
            }
        }
    }

    /// An ordinary vector that starts with the type's mark.
    fn numeric_vector(&mut self, element: ElementType, frame: &Frame) -> Form<'a> {
        let can_store = |z: Number| element.can_store(z.view());
        let is_valid = |item: &&Syntax<'a>| match item.form {
            Form::Integer(value) => can_store(Number::Real(Real::Small(value))),
            Form::Float(value) => can_store(Number::Real(Real::Float(value))),
            Form::Number(text) => number::parse(text, 10).is_some_and(can_store),
            form => matches!(form, Form::Invalid),
        };
        if let Some(wrong) = self.items[frame.first..].iter().find(|item| !is_valid(item)) {
            let message = format!("an element of this vector must be {}", element.expected());
            return self.invalid("RD04", wrong.span, &message);
        }
        let form = Form::Symbol(self.names.intern(&element.mark()));
        let mark = [Syntax { form, span: frame.opener }];
        Form::Vector(self.arena.alloc_slice_copy(&[&mark, &self.items[frame.first..]].concat()))
    }

    fn bytevector(&mut self, first: usize) -> Form<'a> {
        let byte = |item: &Syntax<'a>| match item.form {
            Form::Integer(value) => u8::try_from(value).map_err(|_| item.span),
            Form::Invalid => Ok(0),
            _ => Err(item.span),
        };
        match self.items[first..].iter().map(byte).collect::<Result<Vec<u8>, Span>>() {
            Ok(bytes) => Form::Bytevector(self.arena.alloc_slice_copy(&bytes)),
            Err(span) => {
                self.invalid("RD04", span, "a bytevector holds whole numbers from 0 to 255")
            }
        }
    }
}
