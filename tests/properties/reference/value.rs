//! The values of the reference evaluator, and how they are read and displayed.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use microlisp_datum::number::{Number, Real, parse};

use super::{Continuation, Scope};

/// Values are also syntax. A name that nothing binds evaluates to the primitive of that name.
#[derive(Clone)]
pub enum Value {
    Null,
    Boolean(bool),
    Number(Real),
    Symbol(Rc<str>),
    Character(char),
    String(Rc<RefCell<Vec<char>>>),
    Pair(Rc<RefCell<(Value, Value)>>),
    Vector(Rc<RefCell<Vec<Value>>>),
    /// The parameters and body of a `lambda`, and its scope.
    Closure(Rc<(Value, Scope)>),
    Continuation(Continuation),
}

pub fn cons(car: Value, cdr: Value) -> Value {
    Value::Pair(Rc::new(RefCell::new((car, cdr))))
}

pub fn list(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
    items.into_iter().rfold(Value::Null, |rest, item| cons(item, rest))
}

pub fn vector(items: Vec<Value>) -> Value {
    Value::Vector(Rc::new(RefCell::new(items)))
}

pub fn string(characters: impl IntoIterator<Item = char>) -> Value {
    Value::String(Rc::new(RefCell::new(characters.into_iter().collect())))
}

pub fn form(
    keyword: &str,
    rest: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>,
) -> Value {
    cons(Value::Symbol(keyword.into()), list(rest))
}

impl Value {
    pub fn parts(&self) -> Option<(Value, Value)> {
        if let Value::Pair(pair) = self { Some(pair.borrow().clone()) } else { None }
    }

    pub fn car(&self) -> Value {
        if let Value::Pair(pair) = self { pair.borrow().0.clone() } else { panic!("not a pair") }
    }

    pub fn cdr(&self) -> Value {
        if let Value::Pair(pair) = self { pair.borrow().1.clone() } else { panic!("not a pair") }
    }

    pub fn items(&self) -> Vec<Value> {
        std::iter::successors(self.parts(), |(_, rest)| rest.parts())
            .map(|(item, _)| item)
            .collect()
    }

    pub fn name(&self) -> &str {
        if let Value::Symbol(name) = self { name } else { "" }
    }

    pub fn number(&self) -> &Real {
        if let Value::Number(number) = self { number } else { panic!("{self} is not a number") }
    }

    pub fn character(&self) -> char {
        if let Value::Character(it) = self { *it } else { panic!("{self} is not a character") }
    }

    pub fn is_true(&self) -> bool {
        !matches!(self, Value::Boolean(false))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spaced =
            |items: &[Value]| items.iter().map(Value::to_string).collect::<Vec<_>>().join(" ");
        match self {
            Value::Boolean(truth) => out.write_str(if *truth { "#t" } else { "#f" }),
            Value::Number(number) => write!(out, "{number}"),
            Value::Symbol(name) => out.write_str(name),
            Value::Character(character) => write!(out, "{character}"),
            Value::String(text) => out.write_str(&String::from_iter(&*text.borrow())),
            Value::Null | Value::Pair(_) => write!(out, "({})", spaced(&self.items())),
            Value::Vector(items) => write!(out, "#({})", spaced(&items.borrow())),
            Value::Closure(_) | Value::Continuation(_) => out.write_str("#<procedure>"),
        }
    }
}

/// The first datum of a text whose strings hold only letters.
pub fn read(text: &str) -> Value {
    let code = text.lines().map(|line| line.split_once(';').map_or(line, |(code, _)| code));
    let code = code.collect::<Vec<_>>().join(" ");
    let spaced = code.replace('(', " ( ").replace(')', " ) ").replace('\'', " ' ");
    read_list(&mut spaced.split_whitespace()).car()
}

/// The data up to the next closing parenthesis, as a list.
fn read_list<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Value {
    match tokens.next() {
        None | Some(")") => Value::Null,
        Some("(") => cons(read_list(tokens), read_list(tokens)),
        Some(".") => read_list(tokens).car(),
        Some("'") => {
            let rest = read_list(tokens);
            cons(form("quote", [rest.car()]), rest.cdr())
        }
        Some("#") => {
            let rest = read_list(tokens);
            cons(vector(rest.car().items()), rest.cdr())
        }
        Some(token) => {
            let number = token.ends_with(|c: char| c.is_ascii_digit()).then(|| parse(token, 10));
            let atom = match (token, number.flatten()) {
                (_, Some(Number::Real(number))) => Value::Number(number),
                ("#t" | "#f", _) => Value::Boolean(token == "#t"),
                _ if token.starts_with("#\\") => Value::Character(token.chars().last().unwrap()),
                _ if token.starts_with('"') => string(token.trim_matches('"').chars()),
                _ => Value::Symbol(token.into()),
            };
            cons(atom, read_list(tokens))
        }
    }
}
