//! Leaves out the names of record fields, in a program that never asks for them.
//!
//! ```text
//! (%describe-record-type point #f #f #f #f '#((mutable x)))   =>   point
//! ```

use crate::core::{Builtin, Expr, Kind, Program};

pub fn drop_unused<'a>(program: &mut Program<'a>, whole: Expr<'a>) -> Expr<'a> {
    if program.field_names.is_empty() || program.is_open || asks(whole) {
        whole
    } else {
        strip(program, whole)
    }
}

fn asks(expr: Expr<'_>) -> bool {
    let mut found = matches!(expr.kind, Kind::Primitive(it) | Kind::Operation(it, _)
        if matches!(it.builtin, Builtin::FieldNames | Builtin::IsFieldMutable));
    expr.for_each_child(|child| found = found || asks(child));
    found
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
