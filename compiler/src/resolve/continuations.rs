//! Finds the calls during which a continuation may be captured, so that they may return twice.
//!
//! None can be in a program that has no `call/cc` and meets no code but its own. Otherwise any call
//! may, except that of a known procedure which makes no such call itself. Where there may be a
//! custom port, an operation on a port counts as a call.

use crate::core::{Expr, Family, Function, Kind, Lambda, Program, Variable};
use crate::deep;
use microlisp_bytecode::Effect;

pub struct CapturingCalls {
    are_possible: bool,
    has_custom_ports: bool,
    /// By variable: whether it names a procedure in which no continuation is ever captured.
    is_harmless: Vec<bool>,
}

impl CapturingCalls {
    pub fn find<'a>(program: &Program<'a>, main: Expr<'a>) -> Self {
        let mut graph = CallGraph {
            procedures: vec![None; program.variables.len()],
            calls: Vec::new(),
            capturing: Vec::new(),
            port_users: Vec::new(),
            has_call_cc: false,
            has_custom_ports: program.is_open,
        };
        graph.scan(main, None);
        if graph.has_custom_ports {
            graph.capturing.append(&mut graph.port_users);
        }
        let mut is_harmless: Vec<_> = graph.procedures.iter().map(Option::is_some).collect();
        graph.calls.sort_unstable();
        while let Some(callee) = graph.capturing.pop() {
            if std::mem::take(&mut is_harmless[callee.index()]) {
                let first = graph.calls.partition_point(|call| call.0 < callee);
                let calls = graph.calls[first..].iter().take_while(|call| call.0 == callee);
                graph.capturing.extend(calls.map(|&(_, caller)| caller));
            }
        }
        // The host can call a procedure in the program's value with one from another image.
        let are_possible = program.is_open || graph.has_call_cc || graph.may_give_procedure(main);
        CapturingCalls { are_possible, has_custom_ports: graph.has_custom_ports, is_harmless }
    }

    pub fn includes(&self, expr: Expr<'_>) -> bool {
        self.are_possible
            && match expr.kind {
                Kind::Call(operator, _) => {
                    !operator.as_local().is_some_and(|it| self.is_harmless[it.index()])
                }
                Kind::Operation(primitive, _) => self.has_custom_ports && primitive.may_use_port(),
                _ => false,
            }
    }
}

struct CallGraph<'a> {
    /// By variable: the procedure of a `Fix` that it names.
    procedures: Vec<Option<&'a Lambda<'a>>>,
    /// The callee and the caller of each call among those.
    calls: Vec<(Variable, Variable)>,
    /// Those that call anything else.
    capturing: Vec<Variable>,
    /// Those that may operate on a port.
    port_users: Vec<Variable>,
    has_call_cc: bool,
    has_custom_ports: bool,
}

impl<'a> CallGraph<'a> {
    /// `caller` names the procedure that `expr` is in, unless that is anonymous.
    fn scan(&mut self, expr: Expr<'a>, caller: Option<Variable>) {
        match expr.kind {
            Kind::Primitive(primitive) => self.has_call_cc |= primitive.may_capture_continuation(),
            Kind::Operation(primitive, _) => {
                self.has_custom_ports |= primitive.makes_custom_port();
                self.port_users.extend(caller.filter(|_| primitive.may_use_port()));
            }
            Kind::Lambda(lambda) => return deep(|| self.scan(lambda.body, None)),
            Kind::Fix(functions, body) => {
                for &Function { variable, lambda } in functions {
                    self.procedures[variable.index()] = Some(lambda);
                }
                return deep(|| {
                    functions.iter().for_each(|it| self.scan(it.lambda.body, Some(it.variable)));
                    self.scan(body, caller);
                });
            }
            Kind::Call(operator, _) if let Some(caller) = caller => {
                match operator.as_local().filter(|it| self.procedures[it.index()].is_some()) {
                    Some(callee) => self.calls.push((callee, caller)),
                    None => self.capturing.push(caller),
                }
            }
            _ => {}
        }
        expr.for_each_child(|child| self.scan(child, caller));
    }

    /// Whether the value of `main` may be, or hold, a procedure.
    fn may_give_procedure(&self, main: Expr<'a>) -> bool {
        let mut is_visited = vec![false; self.procedures.len()];
        let mut results = vec![main];
        while let Some(result) = results.pop() {
            match result.kind {
                Kind::Constant(_) | Kind::Goto(..) => {}
                Kind::SetLocal(..) | Kind::SetGlobal(..) | Kind::DefineGlobal(..) => {}
                Kind::Operation(primitive, _)
                    if primitive.effect() == Effect::Raises
                        || !matches!(
                            primitive.builtin.family(),
                            Family::Accessor | Family::Other
                        ) => {}
                Kind::Call(operator, _)
                    if let Some(callee) = operator.as_local().map(Variable::index)
                        && let Some(lambda) = self.procedures[callee] =>
                {
                    if !std::mem::replace(&mut is_visited[callee], true) {
                        results.push(lambda.body);
                    }
                }
                _ if result.first_result().is_none() => return true,
                _ => result.for_each_numbered_child(|index, child| {
                    results.extend(result.is_result(index).then_some(child));
                }),
            }
        }
        false
    }
}
