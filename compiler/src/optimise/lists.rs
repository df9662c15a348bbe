//! Builds short lists with `cons`, which the VM does in a step each, without calling a primitive.
//!
//! ```text
//! (list a b)   =>   (cons a (cons b '()))
//! ```

use crate::core::{Builtin, Expr, Kind, Program};

const LONGEST: usize = 4;

pub fn build_with_cons<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    let expr = expr.map_children(program.arena, |child| build_with_cons(program, child));
    match expr.kind {
        Kind::Operation(primitive, items)
            if primitive.builtin == Builtin::List && items.len() <= LONGEST =>
        {
            let end = program.null(expr.site);
            items.iter().rfold(end, |rest, item| {
                program.call_builtin(Builtin::Cons, &[item, rest], expr.site)
            })
        }
        _ => expr,
    }
}
