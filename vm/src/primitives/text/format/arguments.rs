//! The values that directives consume, and the parameters of one directive.

use smallvec::SmallVec;

use super::template::{Directive, Parameter};
use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::data::Walk;
use crate::primitives::{Context, Operand};

pub struct Arguments {
    /// For messages.
    template: Value,
    values: SmallVec<[Value; 8]>,
    pub position: usize,
    /// Whether a directive has chosen among them, so that some may be left over.
    pub are_optional: bool,
    /// Whether they are the last list of a `~:{`.
    pub are_last: bool,
}

impl Arguments {
    pub fn new(vm: &Context, template: Value, list: Value) -> Result<Arguments> {
        vm.heap.reserve(Walk::new(vm, list).finish()? * 2 * size_of::<Value>())?;
        let values = Walk::new(vm, list).map(|pair| pair.car()).collect();
        Ok(Arguments { template, values, position: 0, are_optional: false, are_last: false })
    }

    pub fn remaining(&self) -> usize {
        self.values.len() - self.position
    }

    pub fn next(&mut self) -> Result<Value> {
        self.go_to(self.position.checked_add(1))?;
        Ok(self.values[self.position - 1])
    }

    /// The elements of the next value.
    pub fn next_list(&mut self, vm: &Context) -> Result<Arguments> {
        Arguments::new(vm, self.template, self.next()?)
    }

    /// `None` is a position before the first.
    pub fn go_to(&mut self, position: Option<usize>) -> Result<()> {
        let valid = position.filter(|&position| position <= self.values.len());
        self.position = valid
            .ok_or_else(|| Fault::error("too few values for the template", &[self.template]))?;
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        match self.remaining() > 0 && !self.are_optional {
            true => Err(Fault::error("too many values for the template", &[self.template])),
            false => Ok(()),
        }
    }

    /// The parameters of a directive that takes at most `N`.
    pub fn parameters<const N: usize>(
        &mut self,
        directive: &Directive<'_>,
    ) -> Result<[Setting; N]> {
        if directive.parameters.len() > N {
            let message = format!("`{}` has too many parameters in the template", directive.source);
            return Err(Fault::error(message, &[self.template]));
        }
        let mut settings = [Setting(None); N];
        for (setting, parameter) in settings.iter_mut().zip(&directive.parameters) {
            setting.0 = match *parameter {
                Parameter::Omitted => None,
                Parameter::Given(value) => Some(value),
                Parameter::Next => Some(self.next()?).filter(|value| value.is_true()),
                Parameter::Remaining => Some(Value::count(self.remaining())),
            };
        }
        Ok(settings)
    }
}

/// The value of a parameter, if it has one.
#[derive(Clone, Copy)]
pub struct Setting(Option<Value>);

impl Setting {
    pub fn get<T: Operand>(self) -> Result<Option<T>> {
        self.0.map(T::check).transpose()
    }

    pub fn or<T: Operand>(self, default: T) -> Result<T> {
        Ok(self.get()?.unwrap_or(default))
    }

    pub fn integer(self) -> Result<Option<i64>> {
        let check = |value: Value| {
            value.as_fixnum().ok_or_else(|| Fault::wrong_type("an exact integer", value))
        };
        self.0.map(check).transpose()
    }
}
