//! Each stage from text to result: `cargo bench`, or `cargo bench -- native/fib` for one.

use std::fs;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use microlisp_bytecode::{Image, encode};
use microlisp_compiler::{Compiler, NoFiles, Options, Style};
use microlisp_vm::{Builder, NativeMode, Permission, Program, Vm};

const EVALUATOR: &str = include_str!("../examples/metacircular.scm");
const TIERS: [(&str, NativeMode); 2] =
    [("interpreted", NativeMode::Never), ("native", NativeMode::Auto)];
const ONE_LINE: &str = "(display \"ok\")";

/// Five thousand lines, in which each procedure uses the one before.
fn long_program() -> String {
    let procedure = |n: usize| {
        format!(
            "(define (step{n} items)
               (let loop ((rest items) (sum 0))
                 (cond ((null? rest) (step{} (list sum 'done{n} \"text\" 2.5)))
                       ((number? (car rest)) (loop (cdr rest) (+ sum (* {n} (car rest)))))
                       (else (map (lambda (item) (cons item sum)) rest)))))\n",
            n - 1
        )
    };
    let procedures = String::from_iter((1..=1000).map(procedure));
    format!("(define (step0 items) items)\n{procedures}(write (step1000 (read)))")
}

fn compiler() -> Compiler {
    Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), Options::default())
}

fn compile(path: impl AsRef<Path>, text: &str) -> Image {
    let compilation = compiler().compile(path.as_ref(), text.as_bytes());
    compilation.image.unwrap_or_else(|| panic!("{}", compilation.report.render(Style::Plain)))
}

/// Runs a program in a new VM that counts no steps, as `mlvm run` does, and gives its output.
fn output(builder: Builder, program: &Program) -> String {
    let mut file = tempfile::tempfile().unwrap();
    builder.interruptible(false).stdout(file.try_clone().unwrap()).build().run(program).unwrap();
    let mut text = String::new();
    file.rewind().and_then(|()| file.read_to_string(&mut text)).unwrap();
    text
}

fn stages(criterion: &mut Criterion) {
    let long = long_program();
    for (name, text) in [("one-line", ONE_LINE), ("evaluator", EVALUATOR), ("5000-lines", &long)] {
        let bytecode = encode(&compile(name, text));
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function("read", |bencher| {
            let compiler = compiler();
            bencher.iter(|| compiler.read(name.as_ref(), text.as_bytes()));
        });
        group.bench_function("compile", |bencher| bencher.iter(|| encode(&compile(name, text))));
        group.throughput(Throughput::Bytes(bytecode.len() as u64));
        group.bench_function("load", |bencher| {
            bencher.iter(|| {
                let program = Program::from_bytes(&bytecode).unwrap();
                Vm::builder().stdout(io::sink()).build().load(&program).unwrap()
            });
        });
    }
}

fn programs(criterion: &mut Criterion) {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs")).unwrap();
    let mut paths: Vec<PathBuf> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension != "lua"));
    paths.sort();
    for (tier, mode) in TIERS {
        let mut group = criterion.benchmark_group(tier);
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        for path in &paths {
            group.bench_function(path.file_stem().unwrap().to_str().unwrap(), |bencher| {
                let program =
                    Program::new(compile(path, &fs::read_to_string(path).unwrap())).unwrap();
                let builder = || Vm::builder().allow(Permission::Files).native(mode);
                bencher.iter(|| assert_eq!(output(builder(), &program), "ok\n"));
            });
        }
    }
}

fn metacircular(criterion: &mut Criterion) {
    let program = Program::new(compile("metacircular.scm", EVALUATOR)).unwrap();
    for (tier, mode) in TIERS {
        let mut group = criterion.benchmark_group(format!("metacircular-{tier}"));
        group.sample_size(20);
        for (level, name) in [("0", "direct"), ("1", "evaluated"), ("2", "evaluated-twice")] {
            let builder = || Vm::builder().native(mode).command_line(["metacircular", level, "10"]);
            let expected = format!("level {level}: (fib 10) = 55\n");
            group.bench_function(name, |bencher| {
                bencher.iter(|| assert_eq!(output(builder(), &program), expected));
            });
        }
    }
}

criterion_group!(benches, stages, programs, metacircular);
criterion_main!(benches);
