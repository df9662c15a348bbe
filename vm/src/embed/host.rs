//! Rust closures as Scheme procedures.

use std::sync::{Mutex, PoisonError};

use super::Vm;
use super::convert::{Border, FromScheme, IntoScheme};
use super::shield::Shield;
use crate::fault::{Fault, Result};
use crate::machine::Machine;
use crate::memory::Value;

/// A closure that [`Vm::register`] accepts: up to eight [`FromScheme`] parameters, and an
/// [`IntoScheme`] result.
pub trait HostFunction<Parameters>: sealed::Call<Parameters> {}

impl<F: sealed::Call<Parameters>, Parameters> HostFunction<Parameters> for F {}

mod sealed {
    use super::{Border, Result, Value};

    pub trait Call<Parameters>: Send + 'static {
        const ARITY: usize;

        fn call(&mut self, operands: &[Value], border: &mut Border<'_>) -> Result<Value>;
    }
}

macro_rules! arities {
    ($($arity:literal: $($Type:ident $index:tt),*;)*) => {$(
        impl<Function, Output, $($Type),*> sealed::Call<($($Type,)*)> for Function
        where
            Function: FnMut($($Type),*) -> Output + Send + 'static,
            Output: IntoScheme,
            $($Type: FromScheme,)*
        {
            const ARITY: usize = $arity;

            fn call(&mut self, _operands: &[Value], border: &mut Border<'_>) -> Result<Value> {
                self($($Type::export(_operands[$index], border)?),*).import(border)
            }
        }
    )*};
}

arities! {
    0: ;
    1: A 0;
    2: A 0, B 1;
    3: A 0, B 1, C 2;
    4: A 0, B 1, C 2, D 3;
    5: A 0, B 1, C 2, D 3, E 4;
    6: A 0, B 1, C 2, D 3, E 4, F 5;
    7: A 0, B 1, C 2, D 3, E 4, F 5, G 6;
    8: A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7;
}

pub fn procedure<F: HostFunction<P>, P>(vm: &mut Vm, name: &str, function: F) -> Value {
    let (handles, max_heap) = (vm.handles.clone(), vm.max_heap);
    let function = Mutex::new(Shield::new(function));
    let body = move |machine: &mut Machine, operands: &[Value]| {
        let mut border = Border::new(machine, &handles, max_heap);
        let mut function = function.lock().unwrap_or_else(PoisonError::into_inner);
        // The border calls the host's code only between its own operations, which are then whole.
        let outcome = function.with(|function| function.call(operands, &mut border));
        outcome.map_err(|message| Fault::error(message, &[]))?
    };
    vm.machine.host_procedure(name, F::ARITY as u32, Some(F::ARITY as u32), Box::new(body))
}
