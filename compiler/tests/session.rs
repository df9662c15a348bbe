//! Sessions, seen from the side of a VM that only keeps track of which globals are defined.

use microlisp_bytecode::{
    Constant, Environment, Evaluator, Image, Input, Instruction, Refusal, Request,
};
use microlisp_compiler::{Compiler, NoFiles, Options, Session, Style};
use std::collections::HashSet;
use std::io;
use std::path::Path;
use std::sync::Arc;

struct Host {
    session: Session,
    defined: HashSet<String>,
    memory_limit: usize,
}

fn compiler() -> Compiler {
    let files = |path: &Path| match path.to_str() {
        Some("a.sld") => {
            Ok(b"(define-library (a) (import (scheme base)) (export x) (begin (define x 1)))"
                .into())
        }
        _ => Err(io::Error::from(io::ErrorKind::NotFound)),
    };
    Compiler::new(microlisp_vm::signatures(), Arc::new(files), Options::default())
}

/// The link names of the globals that `image` defines.
fn definitions(image: &Image) -> Vec<String> {
    let code = image.procedures.iter().flat_map(|procedure| &procedure.code);
    code.filter_map(|instruction| match *instruction {
        Instruction::DefineGlobal(global) => image.globals[global as usize].link.clone(),
        _ => None,
    })
    .collect()
}

impl Host {
    fn new(compiler: Compiler) -> Self {
        Host { session: Session::new(compiler), defined: HashSet::new(), memory_limit: usize::MAX }
    }

    fn compile(&mut self, input: Input<'_>) -> Result<Image, Refusal> {
        let (environment, memory_limit) = (Environment::Interaction, self.memory_limit);
        let request =
            Request { input, environment, may_read_files: true, memory_limit, pay: &|_| true };
        self.session.compile(request, &|link| self.defined.contains(link))
    }

    /// Compiles `text`, and takes it to have run. The result is what it defines.
    fn enter(&mut self, text: &str) -> Result<Vec<String>, Refusal> {
        let defined = definitions(&self.compile(Input::Text { name: "entry", text })?);
        self.defined.extend(defined.clone());
        Ok(defined)
    }

    fn knows(&self, name: &str) -> bool {
        self.session.bound_names().iter().any(|bound| bound == name)
    }
}

#[test]
fn a_failed_entry_changes_nothing() {
    let mut host = Host::new(compiler());
    host.enter("(define-syntax kept (syntax-rules () ((_) 'first)))").unwrap();
    let failure = host.enter("(define lost 1) (define kept 2) (import (a)) (if)");
    assert!(matches!(failure, Err(Refusal::Invalid { summary, .. }) if summary.contains("`if`")));
    assert!(host.session.take_report().has_errors());
    assert!(host.knows("kept") && !host.knows("lost") && !host.knows("x"));
    assert!(host.session.expand("(kept)").unwrap().contains("first"));
}

#[test]
fn looking_at_an_entry_defines_nothing() {
    let host = Host::new(compiler());
    host.session.expand("(define seen 1)").unwrap();
    assert_eq!(
        definitions(&host.session.preview("(define seen (map car '()))").unwrap()),
        ["seen"]
    );
    assert!(!host.knows("seen"));
}

#[test]
fn a_bundled_definition_is_linked_once() {
    let mut host = Host::new(compiler());
    assert!(
        host.enter("(fold + 0 '())")
            .unwrap()
            .iter()
            .any(|link| link.starts_with("(microlisp) fold "))
    );
    assert_eq!(host.enter("(fold * 1 '())"), Ok(vec![]));
}

#[test]
fn a_library_runs_again_only_if_it_did_not_finish() {
    let mut host = Host::new(compiler());
    host.compile(Input::Text { name: "never run", text: "(import (a))" }).unwrap();
    assert!(host.enter("(import (a))").unwrap().iter().any(|link| link.ends_with(" x")));
    assert_eq!(host.enter("(import (a))"), Ok(vec![]));
}

#[test]
fn redefining_an_inlined_primitive_gets_a_warning() {
    let mut host = Host::new(compiler());
    host.enter("(define (f x) (square (car x)))").unwrap();
    host.enter("(define square 1) (define car 2)").unwrap();
    let report = host.session.take_report().render(Style::Short);
    assert!(report.contains("the built-in `car`") && !report.contains("square"), "{report}");
}

#[test]
fn documentation_follows_the_meaning_of_a_name() {
    let mut host = Host::new(compiler());
    for name in ["car", "fold", "lambda", "guard"] {
        assert!(host.session.documentation(name).unwrap().starts_with(&format!("`({name} ")));
    }
    host.enter("(import (prefix (scheme base) b:)) (define fold 1)").unwrap();
    assert_eq!(host.session.documentation("b:car"), host.session.documentation("car"));
    assert_eq!(host.session.documentation("fold"), None);
}

#[test]
fn evaluation_leaves_nothing_behind() {
    // The limit counts what the session holds, so any growth would soon pass it.
    let mut host = Host { memory_limit: 200_000, ..Host::new(compiler()) };
    for round in 0..2000 {
        let fresh = format!("name-{round}-{}", "x".repeat(100));
        host.enter(&format!("(define y (guard (e (#t '{fresh})) 1))")).unwrap();
        host.enter(&format!("(define {fresh} (if))")).unwrap_err();
    }
    host.enter("1").unwrap();
}

#[test]
fn a_request_keeps_within_its_memory() {
    let mut host = Host { memory_limit: 1 << 20, ..Host::new(compiler()) };
    let runaway = "(define-syntax m (syntax-rules () ((_ x ...) (m x ... x ...)))) (m 1)";
    assert_eq!(host.enter(runaway), Err(Refusal::OutOfMemory));

    // Forty nodes, each of which holds the next one twice.
    let double = |next| Constant::List { items: vec![41, next, next], tail: None };
    let mut nodes: Vec<_> = (1..=40).map(double).collect();
    nodes.extend([Constant::Integer(1), Constant::Symbol("+".into())]);
    assert_eq!(host.compile(Input::Datum(&nodes)), Err(Refusal::OutOfMemory));
    host.enter("(+ 1 2)").unwrap();
}

#[test]
fn a_program_brings_its_libraries_and_macros_along() {
    let source = b"(import (scheme base) (scheme repl) (scheme eval) (a))
                   (define-syntax m (syntax-rules () ((_) x)))
                   (eval 'x (interaction-environment))";
    let image = compiler().compile(Path::new("program.scm"), source).image.unwrap();
    let without_files =
        || Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), Options::default());
    let mut host = Host::new(without_files());
    host.session.resume(&image.session).unwrap();
    let used = host.compile(Input::Text { name: "entry", text: "(import (a)) (m)" }).unwrap();
    assert_eq!(used.globals[0].link.as_deref(), Some("(a) x"));
    assert!(definitions(&used).is_empty());

    let resume = |bytes: &[u8]| Session::new(without_files()).resume(bytes);
    assert!(resume(&image.session[..image.session.len() - 1]).is_err());
    assert!(
        matches!(resume(&[99]), Err(Refusal::Invalid { summary, .. }) if summary.contains("newer"))
    );
}

#[test]
fn the_host_may_define_a_standard_name() {
    let mut host = Host::new(compiler());
    host.defined.extend(["receive".into(), "values".into()]);
    let image = host.compile(Input::Text { name: "entry", text: "(receive (values))" }).unwrap();
    let links: Vec<_> = image.globals.iter().filter_map(|global| global.link.as_deref()).collect();
    assert_eq!(links, ["receive", "values"]);
}

#[test]
fn the_macros_that_a_session_keeps_count_against_its_memory() {
    let mut host = Host { memory_limit: 1 << 20, ..Host::new(compiler()) };
    let rules = format!("(syntax-rules () ((_) '({})))", "1 ".repeat(300));
    let mut define = |name: usize| host.enter(&format!("(define-syntax m{name} {rules})"));
    assert!((0..200).all(|_| define(0).is_ok()));
    assert!((0..200).any(|name| define(name) == Err(Refusal::OutOfMemory)));
}
