//! How large a procedure is: in nodes, and in the slots of its frame.

use crate::core::{Expr, Kind, Lambda};

/// The frame slots that the VM addresses at full speed, less a margin.
pub const MOST_FAST_SLOTS: u32 = 56;

/// No frame is grown past this by moving code into it.
pub const ROOMY_FRAME: u32 = 48;

/// The most nodes of a procedure that is copied for the sake of a known procedure that it is given.
pub const SPECIALISED: u32 = 160;

/// The number of nodes in a procedure, if that is at most `limit`, which also bounds the time taken.
pub fn node_count(lambda: &Lambda<'_>, limit: u32) -> Option<u32> {
    fn visit(expr: Expr<'_>, limit: u32, nodes: &mut u32) {
        *nodes += 1;
        if *nodes <= limit {
            expr.for_each_child(|child| visit(child, limit, nodes));
        }
    }
    let mut nodes = 0;
    visit(lambda.body, limit, &mut nodes);
    (nodes <= limit).then_some(nodes)
}

/// About how many slots a procedure's own frame needs.
pub fn frame_size(lambda: &Lambda<'_>) -> u32 {
    fn slots(expr: Expr<'_>) -> u32 {
        let mut most = 1;
        expr.for_each_numbered_child(|index, child| {
            if let Some(held) = slots_held(expr, index) {
                most = most.max(held + slots(child));
            }
        });
        most
    }
    lambda.parameters.len() as u32 + slots(lambda.body)
}

/// The slots that `expr` holds while its child of this index runs; `None` if that has its own frame.
pub fn slots_held(expr: Expr<'_>, child: usize) -> Option<u32> {
    let slots = match expr.kind {
        Kind::Lambda(_) | Kind::CaseLambda(_) => return None,
        Kind::Fix(functions, _) if child < functions.len() => return None,
        Kind::Labels(labels, _) => labels.get(child).map_or(0, |it| it.lambda.parameters.len()),
        Kind::Call(..) | Kind::Operation(..) | Kind::Goto(..) | Kind::Let(..) => child,
        _ => 0,
    };
    Some(slots as u32)
}
