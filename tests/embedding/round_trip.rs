//! Properties of the printer, `read` and `equal?`, on random graphs of data.

use std::cell::RefCell;

use microlisp_suite::embedding::builder;
use microlisp_vm::{Bytevector, Handle, Symbol, Vm};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

const PROCEDURES: &str = "
    (define (through write datum)
      (let ((port (open-output-string)))
        (write datum port)
        (get-output-string port)))
    (define (again write datum) (read (open-input-string (through write datum))))
    (define (survives? datum)
      (and (equal? datum (again write datum))
           (equal? datum (again write-shared datum))
           (string=? (through write-shared datum) (through write-shared (again write-shared datum)))))
    (define (fill! node parts)
      (if (pair? node)
          (begin (set-car! node (car parts)) (set-cdr! node (cadr parts)))
          (vector-copy! node 0 (list->vector parts))))";

/// Parts are indices of nodes, so a graph may share and cycle. Node 0 is its root.
#[derive(Clone, Debug)]
enum Node {
    /// An expression that gives an atom.
    Value(String),
    Float(f64),
    Character(char),
    String(String),
    Symbol(String),
    Bytes(Vec<u8>),
    Pair([usize; 2]),
    Vector(Vec<usize>),
}

fn atom() -> impl Strategy<Value = Node> {
    let text = || {
        let anything = vec(any::<char>(), 0..6).prop_map(String::from_iter);
        prop_oneof![anything, r##"[-+.0-9/eia#|;"'\\ @]{0,5}"##, r"[-+](inf|nan|INF)\.0i?"]
    };
    prop_oneof![
        r"#t|#f|'\(\)|-?[0-9]{1,30}(/[1-9][0-9]{0,25})?([-+][1-9](\.5)?i)?".prop_map(Node::Value),
        any::<u64>().prop_map(f64::from_bits).prop_map(|float| Node::Float(if float.is_nan() {
            0.0
        } else {
            float
        })),
        any::<char>().prop_map(Node::Character),
        text().prop_map(Node::String),
        text().prop_map(Node::Symbol),
        vec(any::<u8>(), 0..4).prop_map(Node::Bytes),
    ]
}

fn graph(
    atom: impl Strategy<Value = Node> + 'static,
    most: usize,
) -> impl Strategy<Value = Vec<Node>> {
    let node = prop_oneof![
        3 => atom,
        3 => any::<[usize; 2]>().prop_map(Node::Pair),
        1 => vec(any::<usize>(), 0..4).prop_map(Node::Vector),
    ];
    vec(node, 1..most)
}

fn parts(node: &Node) -> Option<&[usize]> {
    match node {
        Node::Pair(parts) => Some(parts),
        Node::Vector(parts) => Some(parts),
        _ => None,
    }
}

/// The values of all the nodes.
fn build(vm: &mut Vm, graph: &[Node]) -> microlisp_vm::Result<Vec<Handle>> {
    let values = graph.iter().map(|node| match node.clone() {
        Node::Value(text) => vm.eval(&text),
        Node::Float(float) => vm.hold(float),
        Node::Character(character) => vm.hold(character),
        Node::String(text) => vm.hold(text),
        Node::Symbol(name) => vm.hold(Symbol(name)),
        Node::Bytes(bytes) => vm.hold(Bytevector(bytes)),
        Node::Pair(_) => vm.hold((0, 0)),
        Node::Vector(parts) => vm.eval(&format!("(make-vector {})", parts.len())),
    });
    let values: Vec<Handle> = values.collect::<Result<_, _>>()?;
    let fill = vm.get("fill!")?;
    for (node, value) in graph.iter().zip(&values) {
        if let Some(parts) = parts(node) {
            let parts: Vec<_> = parts.iter().map(|part| &values[part % values.len()]).collect();
            vm.call::<()>(&fill, (value, parts))?;
        }
    }
    Ok(values)
}

/// Whether no path from the two nodes leads to a difference.
fn unfold_alike(graph: &[Node], a: usize, b: usize) -> bool {
    let mut reached = vec![(a, b)];
    for next in 0.. {
        let Some(&(a, b)) = reached.get(next) else { break };
        let (these, those) = match (&graph[a], &graph[b]) {
            (Node::Pair(these), Node::Pair(those)) => (&these[..], &those[..]),
            (Node::Vector(these), Node::Vector(those)) if these.len() == those.len() => {
                (&these[..], &those[..])
            }
            (Node::String(this), Node::String(that)) if this == that => continue,
            _ => return false,
        };
        for (a, b) in these.iter().zip(those) {
            let both = (a % graph.len(), b % graph.len());
            if !reached.contains(&both) {
                reached.push(both);
            }
        }
    }
    true
}

fn check(
    graphs: impl Strategy<Value = Vec<Node>>,
    property: impl Fn(&mut Vm, &[Node], &[Handle]) -> Result<(), TestCaseError>,
) {
    let vm = RefCell::new(builder().fuel(10_000_000).build());
    vm.borrow_mut().eval::<()>(PROCEDURES).unwrap();
    let config = Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&graphs, |graph| {
        let values = build(&mut vm.borrow_mut(), &graph)?;
        property(&mut vm.borrow_mut(), &graph, &values)
    });
    outcome.unwrap();
}

#[test]
fn what_is_written_reads_back_the_same() {
    check(graph(atom(), 12), |vm, _, values| {
        let survives = vm.get("survives?")?;
        for value in values {
            prop_assert!(vm.call::<bool>(&survives, (value,))?, "{}", vm.write(value, 500)?);
        }
        Ok(())
    });
}

#[test]
fn equal_agrees_with_the_unfolding_of_graphs() {
    check(graph("a|b".prop_map(Node::String), 7), |vm, graph, values| {
        let equal = vm.eval("equal?")?;
        for (a, b) in (0..graph.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            prop_assert_eq!(
                vm.call::<bool>(&equal, (&values[a], &values[b]))?,
                unfold_alike(graph, a, b)
            );
        }
        Ok(())
    });
}
