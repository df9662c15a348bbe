//! `read`: builds a datum from the shared lexer's tokens, with a stack of what is open.

use std::collections::HashMap;

use microlisp_datum::lexer::{Bracket, Kind, Lexer};
use microlisp_datum::number::{Cost, ElementType, Number, Real};
use smallvec::SmallVec;

use super::input::{Input, pay_for};
use crate::fault::{Category, Fault, Result};
use crate::memory::{Fields, Heap, Pair, Value};
use crate::primitives::numeric_vector::{NumericVector, Tag};
use crate::primitives::text::decode;
use crate::primitives::{Context, Operand, number};

/// The bytes that the lexer is shown at a time, unless a token is longer.
const WINDOW: usize = 256;

/// A form that has begun and not ended.
enum Open {
    /// Its elements are `Builder::items` from `first` on; what follows its dot is at `dot`.
    List {
        first: usize,
        dot: Option<usize>,
        bracket: Bracket,
    },
    Vector {
        first: usize,
    },
    /// A bytevector, or else a numeric vector of this type.
    Bytevector {
        first: usize,
        element: Option<ElementType>,
    },
    Abbreviation(&'static str),
    Comment,
    Label(u64, Pair),
}

#[derive(Default)]
struct Builder {
    open: SmallVec<[Open; 16]>,
    items: SmallVec<[Value; 32]>,
    /// While a label's datum is open, it maps to a placeholder, whose cdr is later set to the datum.
    labels: Option<HashMap<u64, Value>>,
    /// The pairs and vectors that hold a placeholder.
    unfinished: Vec<Value>,
}

/// What a token leads to.
enum Step {
    More,
    Done(Value),
    Wrong(String),
}

pub fn read(vm: &mut Context, input: &mut Input) -> Result<Value> {
    let mut builder = Builder::default();
    let (mut offset, mut window, mut is_all, mut fold_case) = (0, WINDOW, false, input.fold_case);
    let (step, place, end) = 'datum: loop {
        let rest = &input.unread()[offset..];
        let bytes = &rest[..rest.len().min(window)];
        let sees_all = bytes.len() == rest.len();
        let (text, invalid) = match str::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => {
                let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                let cut_short = (is_all && sees_all).then_some(bytes.len() - valid.len());
                (valid, error.error_len().or(cut_short))
            }
        };

        // No token makes more than two pairs for each of its bytes.
        vm.heap.reserve(builder.footprint() + 32 * text.len().min(WINDOW) + 2 * text.len())?;
        let mut lexer = Lexer::new(text);
        lexer.fold_case = fold_case;
        lexer.partial = !(is_all && sees_all) || invalid.is_some();
        loop {
            let token = lexer.next_token();
            fold_case = lexer.fold_case;
            if matches!(token.kind, Kind::NeedMore) {
                break;
            }
            let spelling = text.get(token.start..token.end).unwrap_or_default();
            match builder.accept(vm, token.kind, spelling)? {
                Step::More if lexer.offset > WINDOW => break,
                Step::More => {}
                step => break 'datum (step, offset + token.start, offset + lexer.offset),
            }
        }
        if lexer.offset > 0 {
            pay_for(vm, offset..offset + lexer.offset)?;
            (offset, window) = (offset + lexer.offset, WINDOW);
        } else if let Some(length) = invalid {
            let place = offset + text.len();
            break (Step::Wrong("the text is not valid UTF-8".into()), place, place + length);
        } else if sees_all {
            // The lexer starts a token over each time, so a long one must not come in small pieces.
            is_all = !input.fill_toward(vm, if window > WINDOW { offset + window } else { 0 })?;
        } else {
            pay_for(vm, 0..window)?;
            // The lexer converts a number as soon as it sees its end, so that is paid for on the way.
            if text.starts_with(|first: char| first.is_ascii_digit() || "+-.#".contains(first))
                && !text.starts_with("#|")
            {
                number::afford(vm, Cost::parsing(text, 10))?;
            }
            window *= 2;
        }
    };
    pay_for(vm, offset..end)?;
    let outcome = match step {
        Step::Wrong(problem) => {
            let message = format!("{problem}, on line {}", input.line_at(place));
            Err(Fault::of_category(Category::Read, message, &[]))
        }
        Step::Done(datum) if datum != Value::EOF => Ok(builder.finish(&mut vm.heap, datum)),
        _ => {
            input.consume_end();
            Ok(Value::EOF)
        }
    };
    input.consume(end);
    input.fold_case = fold_case;
    outcome
}

fn as_placeholder(value: Value) -> Option<Pair> {
    value.as_pair().filter(|pair| pair.car() == Value::UNASSIGNED)
}

impl Builder {
    fn footprint(&self) -> usize {
        let labels = self.labels.as_ref().map_or(0, |labels| 32 * labels.capacity());
        // Each item is yet to get its pair.
        labels
            + size_of_val(&self.open[..])
            + 3 * size_of_val(&self.items[..])
            + size_of_val(&self.unfinished[..])
    }

    fn accept(&mut self, vm: &mut Context, token: Kind<'_>, spelling: &str) -> Result<Step> {
        let (first, is_mark) = (self.items.len(), spelling.starts_with('#'));
        let open = match token {
            Kind::Boolean(truth) => return Ok(self.add(&mut vm.heap, Value::boolean(truth))),
            Kind::Character(character) => return Ok(self.add(&mut vm.heap, Value::char(character))),
            Kind::Number(number) => {
                // An exact number with an exponent is far longer than its text.
                if !matches!(number, Number::Real(Real::Small(_) | Real::Float(_))) {
                    number::afford(vm, Cost::product(number.view(), number.view()))?;
                }
                let number = number::from_number(&vm.heap, number);
                return Ok(self.add(&mut vm.heap, number));
            }
            Kind::String(text) => {
                let string = decode(vm, text.as_bytes())?;
                return Ok(self.add(&mut vm.heap, string));
            }
            Kind::Symbol(name) if is_mark && name == "#!eof" => {
                return Ok(self.add(&mut vm.heap, Value::EOF));
            }
            Kind::Symbol(name) if is_mark && name == "#!unspecific" => {
                return Ok(self.add(&mut vm.heap, Value::UNSPECIFIED));
            }
            Kind::Symbol(name) => {
                let symbol = vm.heap.intern(&name);
                return Ok(self.add(&mut vm.heap, symbol.into()));
            }
            Kind::Reference(label) => {
                return Ok(match self.labels.as_ref().and_then(|labels| labels.get(&label)) {
                    Some(&datum) => self.add(&mut vm.heap, datum),
                    None => Step::Wrong(format!("`#{label}#` has no `#{label}=` before it")),
                });
            }
            Kind::Close(bracket) => return self.close(vm, bracket),
            Kind::Dot => return Ok(self.dot()),
            Kind::Error(error) => return Ok(Step::Wrong(error.to_string())),
            Kind::End | Kind::NeedMore if self.open.is_empty() => {
                return Ok(Step::Done(Value::EOF));
            }
            Kind::End | Kind::NeedMore => {
                return Ok(Step::Wrong("the input ends inside a datum".into()));
            }
            Kind::Open(bracket) => Open::List { first, dot: None, bracket },
            Kind::OpenVector => Open::Vector { first },
            Kind::OpenBytevector => {
                Open::Bytevector { first, element: ElementType::of_opener(spelling) }
            }
            Kind::Abbreviation(name) => Open::Abbreviation(name),
            Kind::DatumComment => Open::Comment,
            Kind::Label(label) => {
                let placeholder = vm.heap.cons(Value::UNASSIGNED, Value::FALSE);
                self.labels.get_or_insert_default().insert(label, placeholder);
                Open::Label(label, Pair::check(placeholder)?)
            }
        };
        self.open.push(open);
        Ok(Step::More)
    }

    fn dot(&mut self) -> Step {
        match self.open.last_mut() {
            Some(Open::List { first, dot: dot @ None, .. }) if self.items.len() > *first => {
                *dot = Some(self.items.len());
                Step::More
            }
            _ => Step::Wrong("a dot belongs before the last datum of a list".into()),
        }
    }

    fn close(&mut self, vm: &mut Context, closing: Bracket) -> Result<Step> {
        let (Some(&Open::Bytevector { first, element: Some(element) }), Bracket::Round) =
            (self.open.last(), closing)
        else {
            return Ok(self.close_standard(&mut vm.heap, closing));
        };
        let (tag, items) = (Tag::from(element), &self.items[first..]);
        if !items.iter().all(|&item| tag.can_store(&vm.heap, item)) {
            let (name, expected) = (element.name(), element.expected());
            return Ok(Step::Wrong(format!("an element of `#{name}(...)` must be {expected}")));
        }
        let vector = NumericVector::of(vm, tag, items)?;
        self.open.pop();
        self.items.truncate(first);
        Ok(self.add(&mut vm.heap, vector.into()))
    }

    /// Closes what needs no check against the limits, as its parts were paid for.
    fn close_standard(&mut self, heap: &mut Heap, closing: Bracket) -> Step {
        let (datum, first) = match (self.open.pop(), closing) {
            (Some(Open::List { first, dot, bracket }), _) if bracket == closing => {
                let end = dot.unwrap_or(self.items.len());
                let tail = match self.items[end..] {
                    [] if dot.is_none() => Value::NULL,
                    [tail] => tail,
                    _ => return Step::Wrong("exactly one datum must follow a dot".into()),
                };
                let list = heap.list_with_tail(self.items[first..end].iter().copied(), tail);
                self.note_list(list, end - first);
                (list, first)
            }
            (Some(Open::Vector { first }), Bracket::Round) => {
                let vector = heap.vector(&self.items[first..]);
                self.unfinished.extend(self.labels.is_some().then_some(vector));
                (vector, first)
            }
            (Some(Open::Bytevector { first, .. }), Bracket::Round) => {
                let bytes = self.items[first..].iter().map(|&item| u8::from_value(item));
                let Some(bytes) = bytes.collect::<Option<Vec<u8>>>() else {
                    return Step::Wrong(
                        "a bytevector holds only exact integers from 0 to 255".into(),
                    );
                };
                (heap.bytes(&bytes), first)
            }
            (Some(Open::List { .. } | Open::Vector { .. } | Open::Bytevector { .. }), _) => {
                return Step::Wrong(
                    "the closing bracket is not of the same kind as the opening one".into(),
                );
            }
            (Some(_), _) => {
                return Step::Wrong("a datum is missing before the closing bracket".into());
            }
            (None, _) => return Step::Wrong("a closing bracket has nothing to close".into()),
        };
        self.items.truncate(first);
        self.add(heap, datum)
    }

    /// Notes those of the first `length` pairs of a list that hold a placeholder.
    fn note_list(&mut self, list: Value, length: usize) {
        if self.labels.is_some() {
            let pairs =
                std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair()).take(length);
            let waits =
                |pair: &Pair| as_placeholder(pair.car()).or(as_placeholder(pair.cdr())).is_some();
            self.unfinished.extend(pairs.filter(waits).map(Value::from));
        }
    }

    /// Hands a complete datum to the innermost open form.
    #[inline]
    fn add(&mut self, heap: &mut Heap, mut datum: Value) -> Step {
        loop {
            match self.open.last() {
                None => return Step::Done(datum),
                Some(Open::List { .. } | Open::Vector { .. } | Open::Bytevector { .. }) => {
                    self.items.push(datum);
                    return Step::More;
                }
                Some(Open::Comment) => {
                    self.open.pop();
                    return Step::More;
                }
                Some(Open::Abbreviation(name)) => {
                    let keyword = heap.intern(name);
                    datum = heap.list(&[keyword.into(), datum]);
                    self.note_list(datum, 2);
                }
                Some(&Open::Label(label, placeholder)) if datum == placeholder.into() => {
                    return Step::Wrong(format!("`#{label}=` labels nothing but itself"));
                }
                Some(&Open::Label(label, placeholder)) => {
                    placeholder.set_cdr(heap, datum);
                    self.labels.get_or_insert_default().insert(label, datum);
                }
            }
            self.open.pop();
        }
    }

    /// Puts each labelled datum in the place of its placeholder.
    fn finish(&self, heap: &mut Heap, datum: Value) -> Value {
        let resolve = |mut value| {
            while let Some(placeholder) = as_placeholder(value) {
                value = placeholder.cdr();
            }
            value
        };
        for &holder in &self.unfinished {
            if let Some(pair) = holder.as_pair() {
                pair.set_car(heap, resolve(pair.car()));
                pair.set_cdr(heap, resolve(pair.cdr()));
            } else if let Some(vector) = holder.as_vector() {
                for index in 0..vector.len() {
                    let item = resolve(vector.items(heap)[index]);
                    vector.set(heap, index, item);
                }
            }
        }
        datum
    }
}
