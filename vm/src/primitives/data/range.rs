//! The parts of strings, vectors and bytevectors that operands select.

use std::ops::Range;

use crate::fault::{Fault, Result};
use crate::memory::Value;

/// The most items that a copy from one object to another holds on the way.
pub const PIECE: usize = 512;

/// What an optional `start` and `end` select of `length` items.
#[inline]
pub fn range(start: Option<usize>, end: Option<usize>, length: usize) -> Result<Range<usize>> {
    let (start, end) = (start.unwrap_or(0), end.unwrap_or(length));
    if start > length {
        Err(outside("the start", 0..length, start))
    } else if end < start || end > length {
        Err(outside("the end", start..length, end))
    } else {
        Ok(start..end)
    }
}

#[cold]
fn outside(what: &str, bounds: Range<usize>, found: usize) -> Fault {
    let message = format!("{what} must be from {} to {}, but is", bounds.start, bounds.end);
    Fault::error(message, &[Value::count(found)])
}

/// Splits a copy of `source` to index `at` of `length` items into pieces, each a source and a
/// destination. They come in an order that is right even if both are in the same object.
pub fn pieces(
    source: Range<usize>,
    at: usize,
    length: usize,
) -> Result<impl Iterator<Item = (Range<usize>, Range<usize>)>> {
    if at > length {
        return Err(outside("the destination index", 0..length, at));
    }
    if source.len() > length - at {
        let message = format!("there is room for {} from index {at}, but not for", length - at);
        return Err(Fault::error(message, &[Value::count(source.len())]));
    }
    let count = source.len().div_ceil(PIECE);
    Ok((0..count).map(move |turn| {
        let start = PIECE * if at > source.start { count - 1 - turn } else { turn };
        let end = source.len().min(start + PIECE);
        (source.start + start..source.start + end, at + start..at + end)
    }))
}
