//! Every primitive, given wrong types, wrong counts and extreme values, gives a result or an error.
//!
//! A bytecode file can name the private primitives too, so the calls are made from bytecode: both
//! through the primitive as a procedure, and through the instruction that the VM may inline.

use std::panic::{AssertUnwindSafe, catch_unwind};

use microlisp_bytecode::{Constant, Effect, Image, Import, Instruction, Procedure, Signature};
use microlisp_vm::{Handle, Program, Vm};

use crate::pipeline::{Mode, compile};
use crate::{Dice, effort};

const SAMPLES: &str = r##"
(define-record-type point (make-point x) point? (x point-x))
(define (closed port) (close-port port) port)
(define (ring . items) (set-cdr! (last-pair items) items) items)
(define (table-of same?) (alist->hash-table '((1 . 2) ("key" . 3)) same?))
(list 0 0 1 1 2 3 -1 16 255 256 #xd800 65536 (expt 2 32) (expt 2 40) (- (expt 2 60) 1) (- (expt 2 60))
      (expt 2 60) (- (expt 2 63)) (expt 10 400) -7/2 (expt 2/3 700)
      0.0 -0.0 2.0 -1.5 1e308 5e-324 +inf.0 +nan.0 +i 1/2-3i 1e308+inf.0i
      #t #f '() (if #f #f) (eof-object) #\a #\null #\x10ffff 'name (string->symbol "")
      (string) (string-copy "text") (string-copy "λß\x0;") (string-copy "#e1e99999") "literal"
      (list 1 2 3) (list #\a #\λ) (cons 1 2) (list (cons 'name 1) 2) (ring 1) (ring '(1) '(2))
      (list "a" "b") '(((1 . 2) 3) 4 5 6 7)
      (vector) (vector 1 2 3) (vector #\a #\b) (let ((knot (vector 0))) (vector-set! knot 0 knot) knot)
      (bytevector) (bytevector 255 206 97) (make-bytevector 32 0)
      car (lambda items items) (call/cc values) point (make-point 1) (table-of eq?) (table-of equal?)
      (table-of (lambda (a b) (equal? a b))) (guard (condition (#t condition)) (error "message" 1))
      (open-input-string "(a . #0=(1 #0#)) λ \"b") (open-output-string)
      (open-input-bytevector (bytevector 1 2)) (open-output-bytevector)
      (closed (open-input-string "")) (closed (open-output-string)))
"##;

fn procedure(required: u32, code: Vec<Instruction>) -> Procedure {
    Procedure { required, code, ..Procedure::default() }
}

/// A program whose value is the primitive itself.
fn as_procedure(name: &str) -> Image {
    let procedures = vec![procedure(0, vec![Instruction::Constant(0), Instruction::Return])];
    Image { constants: vec![Constant::Primitive(name.into())], procedures, ..Image::default() }
}

/// A program whose value is a procedure that applies the primitive to its parameters.
fn as_instruction(name: &str, operands: u32) -> Image {
    let pushes = (0..operands).map(Instruction::Local);
    let procedures = vec![
        procedure(0, vec![Instruction::Closure(1), Instruction::Return]),
        procedure(
            operands,
            pushes.chain([Instruction::Primitive(0), Instruction::Return]).collect(),
        ),
    ];
    Image { imports: vec![Import { name: name.into(), operands }], procedures, ..Image::default() }
}

/// Calls one primitive in a VM of its own.
struct Trial {
    vm: Vm,
    /// Each value, and how it prints.
    samples: Vec<(Handle, String)>,
    dice: Dice,
}

impl Trial {
    fn new(samples: &Program) -> Trial {
        let mut vm = Vm::builder().max_heap(4 << 20).fuel(20_000).build();
        let list = vm.run(samples).unwrap();
        let values = vm.convert::<Vec<Handle>>(&list).unwrap().into_iter();
        let samples = values.map(|value| (value.clone(), vm.write(&value, 60).unwrap())).collect();
        Trial { vm, samples, dice: Dice::new(0) }
    }

    /// Changes one operand at a time. It is the one that the last error showed, if there is one,
    /// so the calls get past the first checks.
    fn explore(&mut self, name: &str, callee: &Handle, count: usize, calls: u64) {
        let mut chosen: Vec<_> = (0..count).map(|_| self.dice.below(self.samples.len())).collect();
        for _ in 0..calls {
            let operands: Vec<_> = chosen.iter().map(|&at| self.samples[at].0.clone()).collect();
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                let result = self.vm.call::<Handle>(callee, operands)?;
                self.vm.write(&result, 60)
            }));
            let shown: Vec<_> = chosen.iter().map(|&at| &*self.samples[at].1).collect();
            let outcome = outcome.unwrap_or_else(|_| panic!("({name} {}) panics", shown.join(" ")));
            if count == 0 {
                return;
            }
            let message = outcome.err().map(|error| error.to_string()).unwrap_or_default();
            let blamed = shown.iter().position(|text| message.ends_with(&format!("got {text}")));
            let changed = blamed.filter(|_| self.dice.below(8) > 0);
            let changed = changed.unwrap_or_else(|| self.dice.below(count));
            chosen[changed] = self.dice.below(self.samples.len());
        }
    }

    fn run(&mut self, signature: &Signature) {
        let Signature { name, min_operands: least, max_operands: most, effect, .. } = *signature;
        for count in least.saturating_sub(1)..=most.map_or(least + 2, |most| most + 1) {
            let instruction = (effect != Effect::Control).then(|| as_instruction(name, count));
            for image in [as_procedure(name)].into_iter().chain(instruction) {
                let callee = self.vm.run(&Program::new(image).unwrap()).unwrap();
                if signature.accepts(count) {
                    let calls = 30 * u64::from(count.max(1)) * effort();
                    self.explore(name, &callee, count as usize, calls);
                    continue;
                }
                let operands = vec![self.samples[0].0.clone(); count as usize];
                let error = self.vm.call::<Handle>(&callee, operands).err();
                let message = error.map(|error| error.to_string()).unwrap_or_default();
                assert!(message.contains("argument"), "{name} with {count} operands: {message}");
            }
        }
    }
}

#[test]
fn no_operands_make_a_primitive_panic() {
    let samples = compile(SAMPLES, Mode::Optimised);
    let fails = |signature: &&Signature| {
        catch_unwind(AssertUnwindSafe(|| Trial::new(&samples).run(signature))).is_err()
    };
    let failed: Vec<_> = microlisp_vm::signatures().filter(fails).map(|it| it.name).collect();
    assert!(failed.is_empty(), "{failed:?}");
}
