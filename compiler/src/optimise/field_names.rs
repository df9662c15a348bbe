//! Leaves out the names of record fields, in a program that never asks for them.
//!
//! ```text
//! (%describe-record-type point #f #f #f #f '#((mutable x)))   =>   point
//! ```

use crate::core::{Builtin, Expr, Kind, Program};

pub fn drop_unused<'a>(program: &mut Program<'a>, whole: Expr<'a>) -> Expr<'a> {
    let may_ask = program.is_open
        || program.may_use(Builtin::FieldNames)
        || program.may_use(Builtin::IsFieldMutable);
    if may_ask || program.field_names.is_empty() { whole } else { strip(program, whole) }
}

fn strip<'a>(program: &Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    if let Some((Builtin::DescribeRecordType, &[descriptor, .., fields])) = expr.as_operation()
        && let Kind::Constant(fields) = fields.kind
        && program.field_names.contains(&fields)
    {
        return descriptor;
    }
    expr.map_children(program.arena, |child| strip(program, child))
}
