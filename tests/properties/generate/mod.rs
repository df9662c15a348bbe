//! Random well-formed programs, rich in what a compiler finds hard: closures, assignment, loops,
//! continuations that escape and re-enter, winds and parameters, objects and literals that change
//! through other names, multiple values, code from `eval`, and values whose kind of number varies.
//!
//! Expressions are typed, so programs raise no errors but their own. Every jump to a continuation
//! uses up one of a few tickets, so they end. Where R7RS leaves something open they follow the
//! manual: operands are evaluated from left to right, a literal can be changed, and several values
//! travel as one.

mod holders;
mod templates;

use crate::Dice;
use holders::Holder;

const PRELUDE: &str = include_str!("prelude.scm");

/// What code from `eval` is given of the prelude and the default environment.
const PASSED_TO_EVAL: &str = "again? save! mark resumable? resume note first-or fold-left \
                              make-cell cell-item set-cell-item! sqrt real-part";

/// Enough turns of a loop for the VM to specialise it for floats, and then to think again.
const HOT_TURNS: usize = if cfg!(debug_assertions) { 12 } else { 300 };

#[derive(Clone, PartialEq)]
enum Type {
    Integer,
    /// An integer or a float.
    Number,
    /// Of integers.
    List,
    /// Of two integers.
    Vector,
    /// Of two characters.
    String,
    /// Two integers, as multiple values.
    TwoValues,
    /// Of an integer.
    Parameter,
    Holder(Holder, Box<Type>),
    Procedure(Vec<Type>, Box<Type>),
    Continuation(Box<Type>),
}

#[derive(Clone)]
struct Variable {
    name: String,
    of: Type,
    assignable: bool,
}

struct Generator {
    dice: Dice,
    scope: Vec<Variable>,
    names: usize,
    /// Whether to write mostly arithmetic on floats.
    numeric: bool,
    /// Whether to use `eval`. Few programs do, as it changes how all the rest is compiled.
    may_evaluate: bool,
}

pub fn program(seed: u64) -> String {
    let mut generator = Generator {
        dice: Dice::new(seed),
        scope: Vec::new(),
        names: 0,
        numeric: seed.is_multiple_of(16),
        may_evaluate: seed % 8 == 1,
    };
    // Each level makes a program about three times as large, and a third as common.
    let depth = match generator.below(40) {
        0 => 5,
        1..=3 => 4,
        4..=12 => 3,
        _ => 2,
    };
    let globals = generator.definitions(depth - 1);
    let results = generator.several(2, |this| {
        let of = this.printable_type();
        let result =
            if this.numeric { this.hot_loop(depth.min(3)) } else { this.expression(&of, depth) };
        format!("\n  (note {result})")
    });
    format!("{PRELUDE}{globals}\n(let (){results}\n  (if (resumable?) (resume 1)))\n")
}

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.dice.below(limit)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn several(&mut self, count: usize, mut make: impl FnMut(&mut Self) -> String) -> String {
        (0..count).map(|_| make(self)).collect::<Vec<_>>().join(" ")
    }

    fn printable_type(&mut self) -> Type {
        if self.numeric && self.below(4) > 0 {
            return Type::Number;
        }
        self.pick(&[
            Type::Integer,
            Type::Integer,
            Type::Number,
            Type::Number,
            Type::Integer,
            Type::List,
            Type::List,
            Type::Vector,
            Type::String,
        ])
    }

    fn procedure_type(&mut self, result: Type) -> Type {
        let parameters = (0..self.below(4)).map(|_| self.any_type(8)).collect();
        Type::Procedure(parameters, Box::new(result))
    }

    /// A procedure type once in `rarity` times.
    fn any_type(&mut self, rarity: usize) -> Type {
        if self.below(rarity) == 0 {
            let result = self.any_type(8);
            return self.procedure_type(result);
        }
        match self.below(12) {
            0 | 1 => {
                let item = self.any_type(8);
                self.holder_of(item)
            }
            2 => self.pick(&[Type::TwoValues, Type::Parameter]),
            _ => self.printable_type(),
        }
    }

    fn fresh(&mut self, of: Type) -> Variable {
        self.names += 1;
        let assignable = !matches!(of, Type::Continuation(_)) && self.below(2) == 0;
        Variable { name: format!("v{}", self.names), of, assignable }
    }

    fn counter(&mut self) -> Variable {
        Variable { assignable: false, ..self.fresh(Type::Integer) }
    }

    fn visible(&mut self, test: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let found: Vec<_> = self.scope.iter().filter(|variable| test(variable)).cloned().collect();
        (!found.is_empty()).then(|| self.pick(&found))
    }

    fn within<T>(&mut self, variables: &[Variable], make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        self.scope.extend_from_slice(variables);
        let made = make(self);
        self.scope.truncate(outer);
        made
    }

    /// Fills each hole of a template, from left to right, with a new expression: `_` of the type
    /// wanted, `I` an integer, `N` a number, `L` a list, `V` a vector, `W` a string, `C` a character,
    /// `M` two values, `P` a parameter, `T` a test, `S` a statement, and `A` an integer that is
    /// found without any effect.
    fn fill(&mut self, template: &str, of: &Type, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        let pieces = template.chars().map(|hole| match hole {
            '_' => self.expression(of, inner),
            'I' => self.expression(&Type::Integer, inner),
            'N' => self.expression(&Type::Number, inner),
            'L' => self.expression(&Type::List, inner),
            'V' => self.expression(&Type::Vector, inner),
            'W' => self.expression(&Type::String, inner),
            'C' => self.pick(&["#\\x", "#\\y", "#\\λ"]).into(),
            'M' => self.expression(&Type::TwoValues, inner),
            'P' => self.expression(&Type::Parameter, inner),
            'T' => self.test(inner),
            'S' => self.statement(inner),
            'A' => self.leaf(&Type::Integer),
            text => text.to_string(),
        });
        pieces.collect()
    }

    fn one_of(&mut self, templates: &[&str], of: &Type, depth: usize) -> String {
        let template = self.pick(templates);
        self.fill(template, of, depth)
    }

    fn leaf(&mut self, of: &Type) -> String {
        let widens = *of == Type::Number && (!self.numeric || self.below(8) == 0);
        let fits = |found: &Type| found == of || (widens && *found == Type::Integer);
        match (self.path(0, fits).filter(|_| self.below(4) > 0), of) {
            (Some((path, _)), _) => path,
            (None, Type::Integer) if self.below(12) == 0 => {
                self.pick(&["1152921504606846975", "-1152921504606846976", "2147483648"]).into()
            }
            (None, Type::Integer) => (self.below(12) as i64 - 3).to_string(),
            (None, Type::Number) => {
                self.pick(&["0.5", "-1.25", "3.0", "0.0", "-0.0", "1e30", "2", "1/3"]).into()
            }
            (None, Type::List) => self.pick(&["'()", "'(1 2 3)", "(list 4)"]).into(),
            (None, Type::Vector) => self.pick(&["(vector 1 2)", "'#(3 4)"]).into(),
            (None, Type::String) => self.pick(&["(string #\\a #\\b)", "\"ab\""]).into(),
            (None, Type::TwoValues) => "(values 1 2)".into(),
            (None, Type::Parameter) => "(make-parameter 7)".into(),
            (None, Type::Holder(Holder::List, item)) if **item == Type::Integer => {
                self.pick(&["(list 5)", "'(6)"]).into()
            }
            (None, Type::Holder(holder, item)) => self.one_of(holder.constructors(), item, 0),
            (None, _) => self.lambda(of, 0),
        }
    }

    fn expression(&mut self, of: &Type, depth: usize) -> String {
        match if depth == 0 { 0 } else { self.below(25) } {
            0 | 1 => self.leaf(of),
            _ if self.numeric && self.below(2) == 0 => self.operation(of, depth),
            2..=6 => self.operation(of, depth),
            7..=9 => self.one_of(templates::CONTROL, of, depth),
            10..=12 => self.binding(of, depth),
            13..=15 => self.call(of, depth),
            16 => self.repetition(of, depth),
            17 => {
                let k = self.fresh(Type::Continuation(Box::new(of.clone())));
                let keeps = *of == Type::Integer && self.below(2) == 0;
                let keep = if keeps { format!("(save! {}) ", k.name) } else { String::new() };
                let template = format!("(call/cc (lambda ({}) {keep}_))", k.name);
                self.within(&[k], |this| this.fill(&template, of, depth))
            }
            18 | 19 => self.jump(of, depth),
            20 => self.read_from_holder(of, depth),
            _ if self.may_evaluate => self.evaluated(of, depth),
            21 | 22 => self.aliases(of, depth),
            _ => self.counted(of, depth),
        }
    }

    fn operation(&mut self, of: &Type, depth: usize) -> String {
        let forms = match of {
            Type::Integer => templates::INTEGER,
            Type::Number => templates::NUMBER,
            Type::List => templates::LIST,
            Type::Vector => templates::VECTOR,
            Type::String => templates::STRING,
            Type::TwoValues => templates::TWO_VALUES,
            Type::Parameter => templates::PARAMETER,
            Type::Holder(holder, item) => return self.one_of(holder.constructors(), item, depth),
            _ => return self.lambda(of, depth - 1),
        };
        self.one_of(forms, of, depth)
    }

    fn test(&mut self, depth: usize) -> String {
        let is_compound = depth > 0 && self.below(3) == 0;
        let forms = if is_compound { templates::COMPOUND_TESTS } else { templates::SIMPLE_TESTS };
        self.one_of(forms, &Type::Integer, depth)
    }

    fn statement(&mut self, depth: usize) -> String {
        if self.below(4) == 0
            && let Some(change) = self.change_holder(0, depth)
        {
            return change;
        }
        match self.visible(|variable| variable.assignable).filter(|_| self.below(2) > 0) {
            Some(Variable { name, of, .. }) => {
                format!("(set! {name} {})", self.expression(&of, depth))
            }
            None if depth == 0 => self.one_of(templates::FLAT_STATEMENTS, &Type::Integer, 0),
            None => {
                let forms = self.pick(&[templates::FLAT_STATEMENTS, templates::NESTED_STATEMENTS]);
                self.one_of(forms, &Type::Integer, depth)
            }
        }
    }

    /// A variable that counts the passes through its scope, and so shows which location it has.
    fn counted(&mut self, of: &Type, depth: usize) -> String {
        let template = self.pick(&[
            "(let ((n A)) S (set! n (+ n 1)) (note n) _)",
            "(let ((n A) (m I)) (set! n (+ n 1)) (note (+ n m)) _)",
            "(let ((t (mark I))) (let* ((n 0) (m (+ t 1))) (set! n (+ n 1)) (note (+ n m m)) _))",
            "((lambda (n m) (set! n (+ n 1)) (note (+ n m)) _) A I)",
        ]);
        self.fill(template, of, depth)
    }

    /// An expression that is compiled while the program runs, and given the variables that never
    /// change.
    fn evaluated(&mut self, of: &Type, depth: usize) -> String {
        let passed: Vec<_> = self.scope.iter().filter(|it| !it.assignable).cloned().collect();
        let passed_names = format!("{PASSED_TO_EVAL} {}", names(&passed));
        let outside = std::mem::replace(&mut self.scope, passed);
        self.may_evaluate = false;
        let body = self.expression(of, depth);
        (self.scope, self.may_evaluate) = (outside, true);
        let environment = "(environment '(scheme base) '(scheme case-lambda))";
        format!("((eval '(lambda ({passed_names}) {body}) {environment}) {passed_names})")
    }

    fn jump(&mut self, of: &Type, depth: usize) -> String {
        match self.visible(|variable| matches!(variable.of, Type::Continuation(_))) {
            Some(Variable { name, of: Type::Continuation(takes), .. }) => {
                let value = self.expression(&takes, depth - 1);
                format!("(if (again?) ({name} {value}) {})", self.expression(of, depth - 1))
            }
            _ => self.fill("(if (resumable?) (resume I) _)", of, depth),
        }
    }

    fn lambda(&mut self, of: &Type, depth: usize) -> String {
        let Type::Procedure(parameters, result) = of else {
            unreachable!("only they have lambdas")
        };
        let parameters: Vec<_> = parameters.iter().map(|of| self.fresh(of.clone())).collect();
        let body = self.within(&parameters, |this| this.expression(result, depth));
        format!("(lambda ({}) {body})", names(&parameters))
    }

    fn call(&mut self, of: &Type, depth: usize) -> String {
        let known =
            self.visible(|it| matches!(&it.of, Type::Procedure(_, gives) if **gives == *of));
        let (operator, callee, constant) = match known {
            Some(variable) => (variable.name, variable.of, !variable.assignable),
            None => {
                let callee = self.procedure_type(of.clone());
                (self.expression(&callee, depth - 1), callee, false)
            }
        };
        let Type::Procedure(parameters, _) = callee else { unreachable!("it was chosen as one") };
        let operands: Vec<_> = parameters.iter().map(|of| self.expression(of, depth - 1)).collect();
        let operands = operands.join(" ");
        // An operator that can change is evaluated apart, as its turn is not specified.
        match self.below(6) {
            0 => format!("(apply {operator} (list {operands}))"),
            1 if parameters != [Type::TwoValues] => {
                format!("(call-with-values (lambda () (values {operands})) {operator})")
            }
            _ if constant => format!("({operator} {operands})"),
            _ => format!("(let ((f {operator})) (f {operands}))"),
        }
    }

    fn binding(&mut self, of: &Type, depth: usize) -> String {
        if self.below(4) == 0 {
            return self.within(&[], |this| {
                let definitions = this.definitions(depth - 1);
                format!("(let () {definitions} {})", this.fill("S _", of, depth))
            });
        }
        // Now and then, more variables than the VM keeps in its fastest slots.
        let (count, inner) =
            if self.below(80) == 0 { (70, 0) } else { (1 + self.below(3), depth - 1) };
        let mut variables = Vec::new();
        let bindings = self.several(count, |this| {
            let of = this.any_type(4);
            let value = this.expression(&of, inner);
            variables.push(this.fresh(of));
            format!("({} {value})", variables[variables.len() - 1].name)
        });
        let body = self.within(&variables, |this| this.one_of(&["_", "S _"], of, depth));
        format!("(let ({bindings}) {body})")
    }

    /// Adds to the scope. A definition sees only earlier ones, and its value has no effect.
    fn definitions(&mut self, depth: usize) -> String {
        let count = 1 + self.below(4);
        self.several(count, |this| {
            let of = this.any_type(2);
            let value = match of {
                Type::Procedure(..) => this.lambda(&of, depth),
                _ => this.leaf(&of),
            };
            let variable = this.fresh(of);
            let definition = format!("\n(define {} {value})", variable.name);
            this.scope.push(variable);
            definition
        })
    }

    /// A long loop over several numbers, some of which change their kind late in the run.
    fn hot_loop(&mut self, depth: usize) -> String {
        let counter = self.counter();
        let mut variables: Vec<_> =
            (0..2 + self.below(3)).map(|_| self.fresh(Type::Number)).collect();
        let (i, carried) = (counter.name.clone(), names(&variables));
        let count = variables.len();
        let starts = self.several(count, |this| this.leaf(&Type::Number));
        variables.push(counter);
        let steps = self.within(&variables, |this| {
            this.several(count, |this| {
                let late = format!("(if (= {i} {}) I N)", 1 + this.below(HOT_TURNS / 2));
                this.one_of(&["N", "N", "(* 0.25 (+ N N))", &late], &Type::Number, depth + 1)
            })
        });
        format!(
            "(let () (define (spin {i} {carried}) \
             (if (= {i} 0) (list {carried}) (spin (- {i} 1) {steps}))) (spin {HOT_TURNS} {starts}))"
        )
    }

    /// A few turns of a loop, a recursion or a mutual recursion, which carries a value along.
    fn repetition(&mut self, of: &Type, depth: usize) -> String {
        let (counter, carried) = (self.counter(), self.fresh(of.clone()));
        let start = self.expression(of, depth - 1);
        let (i, x) = (counter.name.clone(), carried.name.clone());
        let template = self.pick(&[
            format!("(let loop (({i} 3) ({x} @)) (if (= {i} 0) {x} (loop (- {i} 1) _)))"),
            format!("(let loop (({x} @) ({i} 0)) S (if (< {i} 2) (if T (loop _ (+ {i} 1)) (loop {x} (+ {i} 2))) _))"),
            format!("(let deeper (({i} 2) ({x} @)) (if (> {i} 0) (let (({x} (deeper (- {i} 1) _))) _) {x}))"),
            format!(
                "(let ((start @)) (define (ping {i} {x}) (if (< {i} 1) {x} (pong _ (- {i} 1)))) \
                 (define (pong {x} {i}) (ping (- {i} 1) _)) (ping 3 start))"
            ),
        ]);
        let filled = self.within(&[counter, carried], |this| this.fill(&template, of, depth));
        filled.replacen('@', &start, 1)
    }
}

fn names(variables: &[Variable]) -> String {
    variables.iter().map(|variable| &*variable.name).collect::<Vec<_>>().join(" ")
}
