//! Counts how variables are used, and measures code.

use crate::core::{Expr, Kind, Lambda, Program, Variable};

/// The frame slots that the VM addresses at full speed, less a margin.
pub const MOST_FAST_SLOTS: u32 = 56;

/// No frame is grown past this by moving code into it.
pub const ROOMY_FRAME: u32 = 48;

/// The most nodes of a procedure that is copied for the sake of a known procedure that it is given.
pub const SPECIALISED: u32 = 160;

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub references: u32,
    /// The references that only look inside the value: the operands of `car`, `pair?` and the like.
    pub inspections: u32,
}

/// The usage of every variable in `expr`.
pub fn census(program: &Program<'_>, expr: Expr<'_>) -> Vec<Usage> {
    let mut usage = vec![Usage::default(); program.variables.len()];
    count(expr, 0, &mut usage);
    usage
}

/// Adds the references in `expr` to the variables numbered `first` and up. Returns its size.
pub fn count(expr: Expr<'_>, first: usize, usage: &mut [Usage]) -> u32 {
    let counted =
        |expr: Expr<'_>| variable_of(expr).map(Variable::index).filter(|&index| index >= first);
    if let Some(index) = counted(expr) {
        usage[index].references += 1;
    } else if let Kind::Operation(signature, &[operand, ..]) = expr.kind
        && let Some(index) = counted(operand)
        && matches!(signature.name, "car" | "cdr" | "cadr" | "null?" | "pair?" | "%values-ref")
    {
        usage[index].inspections += 1;
    }
    let mut size = 1;
    expr.for_each_child(|child| size += count(child, first, usage));
    size
}

pub fn variable_of(expr: Expr<'_>) -> Option<Variable> {
    if let Kind::Local(variable) = expr.kind { Some(variable) } else { None }
}

/// Whether evaluating it has no effect, and gives the same value at any time.
pub fn is_atom(program: &Program<'_>, expr: Expr<'_>) -> bool {
    match expr.kind {
        Kind::Constant(_) | Kind::Primitive(_) => true,
        Kind::Local(variable) => !program.is_assigned(variable),
        _ => false,
    }
}

/// Whether the value of each of its children waits on the stack while the later ones are evaluated.
pub fn stacks_children(expr: Expr<'_>) -> bool {
    matches!(expr.kind, Kind::Call(..) | Kind::Operation(..) | Kind::Goto(..) | Kind::Let(..))
}

/// For a form that binds or branches, the first of the children that may give its result.
pub fn first_result(expr: Expr<'_>) -> Option<usize> {
    match expr.kind {
        Kind::Labels(..) => Some(0),
        Kind::If(..) => Some(1),
        Kind::Sequence(effects, _) => Some(effects.len()),
        Kind::Let(bindings, _) => Some(bindings.len()),
        Kind::Fix(functions, _) => Some(functions.len()),
        _ => None,
    }
}

/// About how many slots a procedure's own frame needs.
pub fn frame_slots(lambda: &Lambda<'_>) -> u32 {
    fn needs(expr: Expr<'_>) -> usize {
        let mut waiting = match expr.kind {
            Kind::Lambda(_) => return 1,
            Kind::Fix(_, body) => return crate::deep(|| needs(body)),
            Kind::Labels(labels, _) => {
                labels.iter().map(|label| label.lambda.parameters.len()).max().unwrap_or(0)
            }
            _ => 0,
        };
        let mut most = 1;
        expr.for_each_child(|child| {
            most = most.max(waiting + needs(child));
            waiting += usize::from(stacks_children(expr));
        });
        most
    }
    (lambda.parameters.len() + needs(lambda.body)) as u32
}

#[derive(Clone, Copy, Default)]
pub struct Measure {
    pub nodes: u32,
    /// About how many frame slots it needs.
    pub slots: u32,
}

/// The size of a procedure, if it has at most `limit` nodes. The time taken is bounded likewise.
pub fn measure(lambda: &Lambda<'_>, limit: u32) -> Option<Measure> {
    fn visit(expr: Expr<'_>, mut depth: u32, limit: u32, total: &mut Measure) {
        total.nodes += 1;
        total.slots = total.slots.max(depth + 1);
        if total.nodes <= limit {
            expr.for_each_child(|child| {
                visit(child, depth, limit, total);
                depth += u32::from(stacks_children(expr));
            });
        }
    }
    let mut total = Measure::default();
    visit(lambda.body, lambda.parameters.len() as u32, limit, &mut total);
    (total.nodes <= limit).then_some(total)
}
