//! Procedures that the host has written.

use std::sync::Arc;

use super::Machine;
use crate::fault::Result;
use crate::memory::{Native, Value};

pub type HostBody = dyn Fn(&mut Machine, &[Value]) -> Result<Value> + Send + Sync;

#[derive(Clone)]
pub struct HostProcedure {
    pub name: Arc<str>,
    pub min: u32,
    pub max: Option<u32>,
    pub body: Arc<HostBody>,
}

impl Native for HostProcedure {
    const NAME: &'static str = "host procedure";

    fn footprint(&self) -> usize {
        self.name.len() + size_of_val(&*self.body)
    }
}

impl Machine {
    /// A procedure that runs `body`, which is bound by the same rules as a primitive.
    pub fn host_procedure(
        &self,
        name: &str,
        min: u32,
        max: Option<u32>,
        body: Box<HostBody>,
    ) -> Value {
        let procedure = HostProcedure { name: name.into(), min, max, body: body.into() };
        self.host_entry.closure(self.heap(), &[self.heap().native(procedure)])
    }
}
