//! Where to break lines. What fits stays on one line; a list that does not takes one of these shapes:
//!
//! ```text
//! (do (bindings)      (call first       (a-long-name       (1  2  3  4
//!     (test)                second)      first              5  10 11)
//!   body)                                second)
//! ```

use super::document::{Document, Kind};
use crate::fault::Result;
use crate::primitives::text::buffer::Buffer;

/// After a name no longer than this, operands are aligned even if the first must be broken.
const SHORT_NAME: usize = 5;

/// How the elements of a broken list are placed.
struct Shape {
    /// The first line has this many.
    on_first_line: usize,
    /// Each of the others before this position starts a line, at the column `aligned`.
    body_position: usize,
    aligned: usize,
    /// Where the remaining lines start. Each is a row of cells.
    indent: usize,
    cells_per_row: usize,
    cell_width: usize,
}

/// A list whose elements are being placed.
struct Open {
    shape: Shape,
    next: usize,
    end: usize,
    position: usize,
    /// The brackets that follow its last element.
    closers: usize,
}

/// For a form with a body: how many operands come before that.
fn operands_before_body(name: &str, first: Kind, operands: usize) -> Option<usize> {
    Some(match name {
        "begin" | "case-lambda" | "delay" | "dynamic-wind" => 0,
        "let" if first == Kind::Symbol => 2,
        "do" | "receive" | "syntax-case" | "define-record-type" => 2,
        "define" | "lambda" | "named-lambda" | "let" | "let*" | "letrec" | "letrec*"
        | "fluid-let" | "let-values" | "let*-values" | "let-syntax" | "letrec-syntax"
        | "parameterize" | "when" | "unless" | "case" | "guard" | "match" | "syntax-rules"
        | "library" => 1,
        _ if name.starts_with("define-") => 1,
        _ if name.starts_with("call-with-") || name.starts_with("with-") => {
            usize::from(operands > 1)
        }
        _ => return None,
    })
}

/// `closers` is the number of brackets that follow the list.
fn shape(
    document: &Document<'_>,
    list: usize,
    column: usize,
    closers: usize,
    width: usize,
) -> Shape {
    let (nodes, elements) = (&document.nodes, document.elements(list));
    let head = &nodes[list + 1];
    let opener = nodes[list].columns.start;
    // The column at which a node would start or end, were the list on one line.
    let flat = |offset: usize| column + offset - opener;
    let inner = flat(head.columns.start);
    let stacked = Shape {
        on_first_line: 1,
        body_position: 0,
        aligned: inner,
        indent: inner,
        cells_per_row: 1,
        cell_width: 0,
    };

    let first_atom = nodes[list..nodes[list].end].iter().find(|node| node.kind != Kind::List);
    if nodes[list].kind == Kind::Vector || first_atom.is_none_or(|atom| atom.kind != Kind::Symbol) {
        let cell_width = elements.map(|index| nodes[index].columns.len() + 1).max().unwrap_or(1);
        let cells_per_row = ((width + 1).saturating_sub(inner) / cell_width).max(1);
        return Shape { on_first_line: 0, cells_per_row, cell_width, ..stacked };
    }
    let Some(first) = elements.clone().nth(1).filter(|_| head.kind == Kind::Symbol) else {
        return stacked;
    };
    let (name, aligned) = (document.text(head.bytes.clone()), flat(nodes[first].columns.start));
    let fits_up_to = |index: usize| {
        let brackets = if nodes[index].end == nodes[list].end { closers + 1 } else { 0 };
        flat(nodes[index].columns.end) + brackets <= width
    };
    match operands_before_body(name, nodes[first].kind, elements.clone().count() - 1) {
        Some(count) => {
            let is_together = name == "let" || elements.clone().take(count + 1).all(fits_up_to);
            let on_first_line = 1 + if is_together { count } else { count.min(1) };
            Shape { on_first_line, body_position: count + 1, aligned, indent: inner + 1, ..stacked }
        }
        None if head.columns.len() <= SHORT_NAME || fits_up_to(first) => {
            Shape { on_first_line: 2, indent: aligned, ..stacked }
        }
        None => stacked,
    }
}

/// Appends the document, which starts at `column`.
pub fn lay_out(
    document: &Document<'_>,
    out: &mut Buffer<'_>,
    mut column: usize,
    width: usize,
) -> Result<()> {
    let (mut open, mut index, mut closers) = (Vec::<Open>::new(), 0, 0);
    loop {
        let node = &document.nodes[index];
        // Past the margin, breaking would not help, and the indentation could grow without bound.
        let stays_whole = column + node.columns.len() + closers <= width || column >= width;
        if stays_whole || node.end == index + 1 {
            out.push(document.text(node.bytes.clone()))?;
            column += node.columns.len();
        } else {
            let (shape, head) =
                (shape(document, index, column, closers, width), &document.nodes[index + 1]);
            out.push(document.text(node.bytes.start..head.bytes.start))?;
            column += head.columns.start - node.columns.start;
            open.push(Open {
                shape,
                next: index + 1,
                end: node.end,
                position: 0,
                closers: closers + 1,
            });
        }
        while open.pop_if(|list| list.next == list.end).is_some() {
            out.push(")")?;
            column += 1;
        }
        let Some(list) = open.last_mut() else { return Ok(()) };
        column = separate(out, &list.shape, list.position, column)?;
        index = list.next;
        (list.next, list.position) = (document.nodes[index].end, list.position + 1);
        closers = if list.next == list.end { list.closers } else { 0 };
    }
}

/// Moves from `column` to where the element at `position` starts, and gives that column.
fn separate(out: &mut Buffer<'_>, shape: &Shape, position: usize, column: usize) -> Result<usize> {
    let (from, to) = match position % shape.cells_per_row {
        _ if position == 0 => (column, column),
        _ if position < shape.on_first_line => (column, column + 1),
        0 => {
            out.push("\n")?;
            (0, if position < shape.body_position { shape.aligned } else { shape.indent })
        }
        cell => (column, (shape.indent + cell * shape.cell_width).max(column + 1)),
    };
    out.repeat(' ', to - from).map(|()| to)
}
