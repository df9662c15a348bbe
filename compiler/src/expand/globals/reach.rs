//! What a program can do with the compiler while it runs.

use super::Linker;
use crate::system::SystemId;

#[derive(Clone, Copy, Debug, Default)]
pub struct Reach {
    /// It can call `eval` or `load`.
    pub compiler: bool,
    /// It can evaluate at its own top level.
    pub interaction: bool,
    /// The uses of `load` whose files the expander has not seen.
    pub blind_loads: usize,
    /// The calls of `eval` and `load` that stand outside any procedure.
    pub direct_calls: usize,
    /// It has another use of them, so any call at all may lead to one.
    pub indirect_calls: bool,
}

/// The bundled procedures that only pass a call on to the compiler.
const GATEWAYS: [&str; 4] = ["eval", "load", "environment", "%continue-file"];

impl Linker<'_, '_, '_> {
    /// Notes what a use of a system variable, perhaps as a call with so many operands, can lead to.
    pub fn note_reach(&mut self, id: SystemId, operands: Option<usize>) {
        let (system, reach) = (&self.cx.env.world.system, &mut self.globals.reach);
        let user = self.globals.expanding.map_or("", |user| system.name(user));
        match system.name(id) {
            "%eval" | "%load" => {
                reach.compiler = true;
                reach.indirect_calls |= !GATEWAYS.contains(&user);
            }
            // `eval` names the interaction environment only as the default for its second argument.
            "%interaction-environment" => reach.interaction |= user != "eval",
            name @ ("eval" | "load") if !GATEWAYS.contains(&user) => {
                reach.interaction |= name == "load" || operands != Some(2);
                reach.blind_loads += usize::from(name == "load");
                if operands.is_some() && !self.cx.env.in_procedure && user.is_empty() {
                    reach.direct_calls += 1;
                } else {
                    reach.indirect_calls = true;
                }
            }
            _ => {}
        }
    }
}
