//! Random well-formed programs, rich in what a compiler finds hard: closures, assignment, loops,
//! continuations that escape and re-enter, `dynamic-wind`, and values whose kind of number varies.
//!
//! Expressions are typed, so programs raise no errors but their own. Every jump to a continuation
//! uses up one of a few tickets, so they end. Nothing depends on what R7RS leaves open, except that
//! operands are evaluated from left to right.

use crate::Dice;

const PRELUDE: &str = "\
(define tickets 6)
(define (again?) (set! tickets (- tickets 1)) (>= tickets 0))
(define saved #f)
(define (note x) (display x) (display '/) x)
(define (first-or items other) (if (pair? items) (car items) other))
";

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
}

pub fn program(seed: u64) -> String {
    let mut generator = Generator {
        dice: Dice::new(seed),
        scope: Vec::new(),
        names: 0,
        numeric: seed.is_multiple_of(3),
    };
    let depth = 2 + generator.below(4);
    let globals = generator.definitions(depth);
    let results = generator.several(2, |this| {
        let of = this.printable_type();
        let result =
            if this.numeric { this.hot_loop(depth.min(3)) } else { this.expression(&of, depth) };
        format!("\n  (note {result})")
    });
    format!("{PRELUDE}{globals}\n(let (){results})\n")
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
            Type::List,
            Type::Vector,
        ])
    }

    fn procedure_type(&mut self, result: Type) -> Type {
        let parameters = (0..self.below(4)).map(|_| self.any_type(8)).collect();
        Type::Procedure(parameters, Box::new(result))
    }

    /// A procedure type once in `rarity` times.
    fn any_type(&mut self, rarity: usize) -> Type {
        if self.below(rarity) > 0 {
            return self.printable_type();
        }
        let result = self.any_type(8);
        self.procedure_type(result)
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
    /// wanted, `I` an integer, `N` a number, `L` a list, `V` a vector, `T` a test, `S` a statement,
    /// and `A` an integer that is found without any effect.
    fn fill(&mut self, template: &str, of: &Type, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        let pieces = template.chars().map(|hole| match hole {
            '_' => self.expression(of, inner),
            'I' => self.expression(&Type::Integer, inner),
            'N' => self.expression(&Type::Number, inner),
            'L' => self.expression(&Type::List, inner),
            'V' => self.expression(&Type::Vector, inner),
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
        let fits =
            |variable: &Variable| variable.of == *of || (widens && variable.of == Type::Integer);
        match (self.visible(fits).filter(|_| self.below(4) > 0), of) {
            (Some(variable), _) => variable.name,
            (None, Type::Integer) if self.below(12) == 0 => {
                self.pick(&["1152921504606846975", "-1152921504606846976", "2147483648"]).into()
            }
            (None, Type::Integer) => (self.below(12) as i64 - 3).to_string(),
            (None, Type::Number) => self.pick(&["0.5", "-1.25", "3.0", "0.0", "1e30", "2"]).into(),
            (None, Type::List) => self.pick(&["'()", "'(1 2 3)", "(list 4)"]).into(),
            (None, Type::Vector) => "(vector 1 2)".into(),
            (None, _) => self.lambda(of, 0),
        }
    }

    fn expression(&mut self, of: &Type, depth: usize) -> String {
        match if depth == 0 { 0 } else { self.below(20) } {
            0 | 1 => self.leaf(of),
            _ if self.numeric && self.below(2) == 0 => self.operation(of, depth),
            2..=6 => self.operation(of, depth),
            7..=9 => self.one_of(CONTROL, of, depth),
            10..=12 => self.binding(of, depth),
            13..=15 => self.call(of, depth),
            16 => self.repetition(of, depth),
            17 => {
                let k = self.fresh(Type::Continuation(Box::new(of.clone())));
                let keeps = *of == Type::Integer && self.below(2) == 0;
                let keep = if keeps { format!("(set! saved {}) ", k.name) } else { String::new() };
                let template = format!("(call/cc (lambda ({}) {keep}_))", k.name);
                self.within(&[k], |this| this.fill(&template, of, depth))
            }
            _ => self.jump(of, depth),
        }
    }

    fn operation(&mut self, of: &Type, depth: usize) -> String {
        let templates: &[&str] = match of {
            Type::Integer => &[
                "(+ I I)",
                "(- I I)",
                "(+ I 1)",
                "(* I A)",
                "(+ I I I)",
                "(- I)",
                "(note I)",
                "(quotient I 3)",
                "(modulo I 8)",
                "(remainder I -5)",
                "(length L)",
                "(apply + L)",
                "(fold-left (lambda (sum item) S (+ sum item I)) I L)",
                "(let-values (((a b) (if T (values I I) (values A 2)))) (- a (+ b I)))",
                "(first-or L I)",
                "(vector-ref V 0)",
                "(vector-ref V (modulo I 2))",
                "(call/cc (lambda (k) (set! saved k) I))",
                "(with-exception-handler (lambda (e) (+ e I)) (lambda () (+ I (raise-continuable I))))",
            ],
            Type::Number => &[
                "(+ N N)",
                "(- N N)",
                "(* N N)",
                "(* N 0.5)",
                "(/ N 4.0)",
                "(- N)",
                "(+ 1.5 N N)",
                "(note N)",
                "I",
                "(abs N)",
                "(inexact N)",
                "(square N)",
                "(- 1 N)",
                "(/ N 2)",
                "(real-part (sqrt N))",
                "(car (cons N N))",
            ],
            Type::List => &[
                "(cons I L)",
                "(list I I)",
                "((lambda items items) I I I)",
                "((lambda (a . b) b) I I)",
                "(cdr (cons I L))",
                "(let ((p (list I I))) (set-car! p I) p)",
            ],
            Type::Vector => &["(vector I I)"],
            _ => return self.lambda(of, depth - 1),
        };
        self.one_of(templates, of, depth)
    }

    fn test(&mut self, depth: usize) -> String {
        const SIMPLE: [&str; 11] = [
            "(< N N)",
            "(= I I)",
            "(>= N N)",
            "(> I 2)",
            "(<= 0.5 N)",
            "(zero? N)",
            "(negative? N)",
            "(= N N)",
            "(null? L)",
            "(pair? L)",
            "(eqv? I 1)",
        ];
        match depth > 0 && self.below(3) == 0 {
            true => self.one_of(
                &["(not T)", "(and T T)", "(or T T)", "(if T T T)", "(let ((t T)) S t)"],
                &Type::Integer,
                depth,
            ),
            false => self.one_of(&SIMPLE, &Type::Integer, depth),
        }
    }

    fn statement(&mut self, depth: usize) -> String {
        match self.visible(|variable| variable.assignable).filter(|_| self.below(3) > 0) {
            Some(Variable { name, of, .. }) => {
                format!("(set! {name} {})", self.expression(&of, depth))
            }
            None if depth == 0 => self.fill("(note A)", &Type::Integer, 0),
            None => self.one_of(
                &["(note N)", "(vector-set! V 1 I)", "(if T S)", "I", "(begin S S)"],
                &Type::Integer,
                depth,
            ),
        }
    }

    fn jump(&mut self, of: &Type, depth: usize) -> String {
        match self.visible(|variable| matches!(variable.of, Type::Continuation(_))) {
            Some(Variable { name, of: Type::Continuation(takes), .. }) => {
                let value = self.expression(&takes, depth - 1);
                format!("(if (again?) ({name} {value}) {})", self.expression(of, depth - 1))
            }
            _ => self.fill("(if (and saved (again?)) (let ((k saved)) (k I)) _)", of, depth),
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
            1 => format!("(call-with-values (lambda () (values {operands})) {operator})"),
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
            if self.below(40) == 0 { (70, 0) } else { (1 + self.below(3), depth - 1) };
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

/// Forms that can have any type.
const CONTROL: &[&str] = &[
    "(if T _ _)",
    "(if T _ _)",
    "(begin S _)",
    "(begin S S _)",
    "(or (and T _) _)",
    "(case I ((0 1) _) ((2) _) ((3 4 5 7) _) (else _))",
    "(dynamic-wind (lambda () (note A)) (lambda () _) (lambda () (note (- A))))",
    "(dynamic-wind (lambda () (note 'in)) (lambda () S _) (lambda () (note 'out)))",
    "(let ((r _)) S r)",
    "(call/cc (lambda (out) (with-exception-handler (lambda (e) (out _)) (lambda () (if T (raise I) _)))))",
];

fn names(variables: &[Variable]) -> String {
    variables.iter().map(|variable| &*variable.name).collect::<Vec<_>>().join(" ")
}
