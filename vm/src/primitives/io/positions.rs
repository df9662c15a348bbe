//! The positions of ports that have a file or memory behind them. A position counts bytes.

use std::io::{self, ErrorKind};

use super::failure::reason;
use super::input::Input;
use super::output::Output;
use super::ports::{Contents, Port, Side, check_port};
use super::system::STEPS_PER_CALL;
use crate::fault::{Category, Fault, Result};
use crate::memory::Value;
use crate::primitives::{Context, primitives};

/// The part of a side that does not depend on its direction.
pub trait Positioned {
    fn has_position(&mut self) -> bool;
    fn position(&mut self) -> io::Result<u64>;
    fn set_position(&mut self, position: u64) -> io::Result<()>;

    /// The bytes that a move there would copy, and the bytes that it would allocate.
    fn cost_of_move(&self, _position: usize) -> (usize, usize) {
        (0, 0)
    }
}

/// Of a port with two sides, the input side answers for both.
fn with_side<T>(
    vm: &mut Context,
    port: Value,
    action: impl FnOnce(&mut dyn Positioned) -> T,
) -> Result<T> {
    fn on<S: Side, T>(
        vm: &mut Context,
        port: Value,
        action: impl FnOnce(&mut dyn Positioned) -> T,
    ) -> Result<T> {
        Port::<S>::operate(vm, port, Contents::Either, |_, side| Ok(action(side)))
    }
    check_port(vm, port)?;
    if Port::<Input>::is_open(vm, port) || Port::<Output>::within(vm, port).is_none() {
        on::<Input, T>(vm, port, action)
    } else {
        on::<Output, T>(vm, port, action)
    }
}

fn no_position(port: Value) -> Fault {
    Fault::wrong_type("a port that has a position", port)
}

primitives! {
    /// `(%has-position? port)`: whether it is open, with a regular file or memory behind it.
    #[primitive("%has-position?", Writes)]
    fn has_position(vm: &mut Context, port: Value) -> Result<bool> {
        let is_open = Port::<Input>::is_open(vm, port) || Port::<Output>::is_open(vm, port);
        Ok(is_open && with_side(vm, port, |side| side.has_position())?)
    }

    /// `(%port-position port)`: the bytes before the next to be read or written.
    #[primitive("%port-position", Writes)]
    fn position(vm: &mut Context, port: Value) -> Result<Option<Value>> {
        let found = with_side(vm, port, |side| side.has_position().then(|| side.position()))?;
        let found = found.ok_or_else(|| no_position(port))?.map_err(|error| {
            Fault::of_category(Category::File, format!("cannot tell: {}", reason(&error)), &[])
        })?;
        Ok(i64::try_from(found).ok().and_then(Value::fixnum))
    }

    /// `(%set-port-position! port position)`: moves it.
    #[primitive("%set-port-position!", Writes)]
    fn set_position(vm: &mut Context, port: Value, position: usize) -> Result<()> {
        let (copied, allocated) = with_side(vm, port, |side| side.cost_of_move(position))?;
        vm.heap.reserve(allocated)?;
        vm.meter.charge(STEPS_PER_CALL + copied / 32)?;
        let moved = |side: &mut dyn Positioned| side.has_position().then(|| side.set_position(position as u64));
        with_side(vm, port, moved)?.ok_or_else(|| no_position(port))?.map_err(|error| {
            let cause = match error.kind() {
                ErrorKind::UnexpectedEof => "it is past the end".into(),
                _ => reason(&error).to_lowercase(),
            };
            let culprit = [Value::count(position)];
            let message = format!("cannot move to this position ({cause}):");
            Fault::of_category(Category::Position, message, &culprit).with_fields(&culprit)
        })
    }
}
