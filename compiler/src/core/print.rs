//! Core programs as Scheme-like text.

use super::{Binding, ConstantId, Expr, Function, Global, Kind, Lambda, Program, Variable};
use crate::deep;
use microlisp_bytecode::{Constant, show_constant};
use std::collections::HashMap;

const PAGE_WIDTH: usize = 100;
/// Deeper forms are not indented further, so that the text stays in proportion to the program.
const DEEPEST_INDENT: usize = 60;
/// The most nodes of one constant that are shown.
const NODES_SHOWN: usize = 200;

/// The program's own forms, for `--emit expanded`. Variables that share a name are numbered.
pub fn print(program: &Program<'_>) -> String {
    let numbers = vec![0; program.variables.len()];
    let mut text = String::new();
    let mut naming = Numbered { program, counts: HashMap::new(), numbers };
    for form in &program.body {
        naming.counts.clear();
        text += &print_with(program, form, &mut naming);
    }
    text
}

/// One expression, ending in a newline, with its variables shown as `naming` chooses.
pub fn print_with<'a>(
    program: &Program<'a>,
    expr: Expr<'a>,
    naming: &mut dyn Naming<'a>,
) -> String {
    let mut text = String::new();
    Printer { program, naming }.expression(expr).write(&mut text, 0);
    text + "\n"
}

/// The procedures of a `Fix`, each as a definition.
pub fn print_definitions<'a>(
    program: &Program<'a>,
    functions: &[Function<'a>],
    naming: &mut dyn Naming<'a>,
) -> String {
    let (mut printer, mut text) = (Printer { program, naming }, String::new());
    for &Function { variable, lambda } in functions {
        let parts =
            [printer.local(variable), printer.procedure(Some("lambda"), lambda, Some(variable))];
        Piece::form("define", 1, parts).write(&mut text, 0);
        text.push('\n');
    }
    text
}

/// How a listing shows variables.
pub trait Naming<'a> {
    fn local(&mut self, variable: Variable) -> String;

    fn global(&mut self, global: Global) -> String;

    /// Called before a procedure is printed; the result is shown after its parameters.
    fn enter(&mut self, _lambda: &'a Lambda<'a>, _own: Option<Variable>) -> Option<String> {
        None
    }

    fn leave(&mut self) {}
}

struct Numbered<'p, 'a> {
    program: &'p Program<'a>,
    counts: HashMap<&'a str, u32>,
    /// Each variable's rank among those of its name; 0 until it is met.
    numbers: Vec<u32>,
}

impl<'a> Naming<'a> for Numbered<'_, 'a> {
    fn local(&mut self, variable: Variable) -> String {
        let name = self.program.name_of(variable);
        let number = &mut self.numbers[variable.index()];
        if *number == 0 {
            *number = *self.counts.entry(name).and_modify(|count| *count += 1).or_insert(1);
        }
        match (name, *number) {
            ("", number) => format!("%{number}"),
            (name, 1) => name.into(),
            (name, number) => format!("{name}.{number}"),
        }
    }

    fn global(&mut self, global: Global) -> String {
        self.program.globals[global.index()].name.into()
    }
}

/// Text that knows where it may be broken.
enum Piece {
    Word(String),
    /// When it is broken, the first `kept` items stay on the opening line.
    List {
        items: Vec<Piece>,
        kept: usize,
        width: usize,
    },
}

impl Piece {
    fn list(kept: usize, items: impl IntoIterator<Item = Piece>) -> Piece {
        let items: Vec<_> = items.into_iter().collect();
        let width = items.iter().map(|item| item.width() + 1).sum::<usize>() + 1;
        Piece::List { items, kept, width }
    }

    fn form(keyword: &str, kept: usize, items: impl IntoIterator<Item = Piece>) -> Piece {
        Piece::list(kept + 1, [Piece::Word(keyword.into())].into_iter().chain(items))
    }

    fn width(&self) -> usize {
        match self {
            Piece::Word(word) => word.len(),
            Piece::List { width, .. } => *width,
        }
    }

    /// Consumes the piece, so that no deep tree is left to drop.
    fn write(self, text: &mut String, mut column: usize) {
        let (items, kept, width) = match self {
            Piece::Word(word) => return text.push_str(&word),
            Piece::List { items, kept, width } => (items, kept, width),
        };
        let kept = if column + width <= PAGE_WIDTH { items.len() } else { kept };
        let step = if matches!(items.first(), Some(Piece::Word(_))) { 2 } else { 1 };
        let indent = (column + step).min(DEEPEST_INDENT);
        text.push('(');
        column += 1;
        for (index, item) in items.into_iter().enumerate() {
            if index >= kept {
                text.push('\n');
                text.extend(std::iter::repeat_n(' ', indent));
                column = indent;
            } else if index > 0 {
                text.push(' ');
            }
            let next = column + item.width() + 1;
            deep(|| item.write(text, column));
            column = next;
        }
        text.push(')');
    }
}

struct Printer<'p, 'a> {
    program: &'p Program<'a>,
    naming: &'p mut dyn Naming<'a>,
}

impl<'a> Printer<'_, 'a> {
    fn expression(&mut self, expr: Expr<'a>) -> Piece {
        let (keyword, kept, mut items) = match expr.kind {
            Kind::Constant(id) => return self.constant(id),
            Kind::Local(variable) => return self.local(variable),
            Kind::Global(global) => return self.global(global),
            Kind::Primitive(primitive) => return Piece::Word(primitive.signature.name.into()),
            Kind::Lambda(lambda) => return self.procedure(Some("lambda"), lambda, None),
            Kind::CaseLambda(clauses) => {
                return Piece::form(
                    "case-lambda",
                    0,
                    clauses.iter().map(|c| self.procedure(None, c, None)),
                );
            }
            Kind::Let(bindings, body) => return self.bindings("let*", bindings, body),
            Kind::Letrec(bindings, body) => return self.bindings("letrec*", bindings, body),
            Kind::Fix(functions, body) => return self.functions("letrec", functions, body),
            Kind::Labels(labels, body) => return self.functions("labels", labels, body),
            Kind::SetLocal(variable, _) => (Some("set!"), 2, vec![self.local(variable)]),
            Kind::SetGlobal(global, _) => (Some("set!"), 2, vec![self.global(global)]),
            Kind::DefineGlobal(global, _) => (Some("define"), 2, vec![self.global(global)]),
            Kind::Goto(label, _) => (Some("goto"), 2, vec![self.local(label)]),
            Kind::If(..) => (Some("if"), 2, Vec::new()),
            Kind::Sequence(..) => {
                let forms = expr.forms().into_iter().map(|form| deep(|| self.expression(form)));
                return Piece::form("begin", 0, forms);
            }
            Kind::Operation(primitive, _) => (Some(primitive.signature.name), 1, Vec::new()),
            Kind::Call(..) => (None, 1, Vec::new()),
        };
        expr.for_each_child(|child| items.push(self.expression(child)));
        Piece::list(kept, keyword.map(|word| Piece::Word(word.into())).into_iter().chain(items))
    }

    fn local(&mut self, variable: Variable) -> Piece {
        Piece::Word(self.naming.local(variable))
    }

    fn global(&mut self, global: Global) -> Piece {
        Piece::Word(self.naming.global(global))
    }

    fn parameters(&mut self, lambda: &Lambda<'a>) -> Piece {
        let mut words: Vec<_> = lambda.parameters.iter().map(|&v| self.naming.local(v)).collect();
        if lambda.rest {
            words.insert(lambda.required(), ".".into());
        }
        Piece::Word(if lambda.rest && lambda.required() == 0 {
            words.remove(1)
        } else {
            format!("({})", words.join(" "))
        })
    }

    fn procedure(
        &mut self,
        keyword: Option<&str>,
        lambda: &'a Lambda<'a>,
        own: Option<Variable>,
    ) -> Piece {
        let note = self.naming.enter(lambda, own);
        let mut items: Vec<_> = keyword.map(|word| Piece::Word(word.into())).into_iter().collect();
        items.push(self.parameters(lambda));
        let kept = items.len();
        items.extend(note.map(Piece::Word));
        items.push(deep(|| self.expression(lambda.body)));
        self.naming.leave();
        Piece::list(kept, items)
    }

    fn bindings(&mut self, keyword: &str, bindings: &[Binding<'a>], body: Expr<'a>) -> Piece {
        deep(|| {
            let pairs = bindings
                .iter()
                .map(|b| Piece::list(1, [self.local(b.variable), self.expression(b.value)]));
            Piece::form(keyword, 1, [Piece::list(1, pairs), self.expression(body)])
        })
    }

    fn functions(&mut self, keyword: &str, functions: &[Function<'a>], body: Expr<'a>) -> Piece {
        deep(|| {
            let entries = functions.iter().map(|&Function { variable, lambda }| {
                let name = self.local(variable);
                if keyword == "labels" {
                    Piece::list(2, [name, self.parameters(lambda), self.expression(lambda.body)])
                } else {
                    Piece::list(1, [name, self.procedure(Some("lambda"), lambda, Some(variable))])
                }
            });
            Piece::form(keyword, 1, [Piece::list(1, entries), self.expression(body)])
        })
    }

    fn constant(&self, id: ConstantId) -> Piece {
        let constants = &self.program.constants;
        let is_quoted =
            matches!(constants[id], Constant::Symbol(_) | Constant::List { .. } | Constant::Null);
        let datum = show_constant(constants.nodes(), id.0, NODES_SHOWN);
        Piece::Word(if is_quoted { format!("'{datum}") } else { datum })
    }
}
