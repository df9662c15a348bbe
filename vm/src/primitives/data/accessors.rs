//! `car`, `cdr` and their compositions.

use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::{Context, primitives};

/// Takes the steps that are spelled between the `c` and the `r` of `name`, from right to left.
#[inline(always)]
fn follow(name: &str, whole: Value) -> Result<Value> {
    let path = &name[1..name.len() - 1];
    path.bytes().enumerate().rev().try_fold(whole, |part, (at, step)| match part.as_pair() {
        Some(pair) => Ok(if step == b'a' { pair.car() } else { pair.cdr() }),
        None => Err(no_pair(&path[at + 1..], whole)),
    })
}

#[cold]
fn no_pair(taken: &str, whole: Value) -> Fault {
    match taken {
        "" => Fault::wrong_type("a pair", whole),
        _ => Fault::wrong_type(&format!("a pair whose c{taken}r is a pair"), whole),
    }
}

macro_rules! accessors {
    ($($name:ident $(= $intrinsic:ident)?: $meaning:literal;)*) => {
        primitives! {$(
            #[doc = concat!(" `(", stringify!($name), " pair)`: ", $meaning, ".")]
            #[primitive(stringify!($name), Reads $(, intrinsic = $intrinsic)?)]
            fn $name(_: &mut Context, pair: Value) -> Result<Value> {
                follow(stringify!($name), pair)
            }
        )*}
    };
}

accessors! {
    car = Car: "its first part; of a list, the first element";
    cdr = Cdr: "its second part; of a list, all but the first element";
    caar = Caar: "the car of its car";
    cadr = Cadr: "the car of its cdr; of a list, the second element";
    cdar = Cdar: "the cdr of its car";
    cddr = Cddr: "the cdr of its cdr";
    caaar: "the car of its caar";
    caadr = Caadr: "the car of its cadr";
    cadar = Cadar: "the car of its cdar";
    caddr = Caddr: "the car of its cddr; of a list, the third element";
    cdaar: "the cdr of its caar";
    cdadr = Cdadr: "the cdr of its cadr";
    cddar: "the cdr of its cdar";
    cdddr = Cdddr: "the cdr of its cddr";
    caaaar: "the car of its caaar";
    caaadr: "the car of its caadr";
    caadar: "the car of its cadar";
    caaddr: "the car of its caddr";
    cadaar: "the car of its cdaar";
    cadadr: "the car of its cdadr";
    caddar: "the car of its cddar";
    cadddr = Cadddr: "the car of its cdddr; of a list, the fourth element";
    cdaaar: "the cdr of its caaar";
    cdaadr: "the cdr of its caadr";
    cdadar: "the cdr of its cadar";
    cdaddr: "the cdr of its caddr";
    cddaar: "the cdr of its cdaar";
    cddadr: "the cdr of its cdadr";
    cdddar: "the cdr of its cddar";
    cddddr: "the cdr of its cdddr";
}
