//! Builds short lists with `cons`, which the VM does in a step each, without calling a primitive.

use crate::core::{ConstantId, Expr, Kind, Program};

const LONGEST: usize = 4;

pub fn build_with_cons<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    let expr = expr.map_children(program.arena, |child| build_with_cons(program, child));
    match expr.kind {
        Kind::Operation(signature, items) if signature.name == "list" && items.len() <= LONGEST => {
            let end = program.node(Kind::Constant(ConstantId::NULL), expr.site);
            items
                .iter()
                .rfold(end, |rest, item| program.call_primitive("cons", &[item, rest], expr.site))
        }
        _ => expr,
    }
}
