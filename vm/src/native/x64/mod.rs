//! All that knows x86-64.
//!
//! | Register | Use |
//! |---|---|
//! | `rbp` | The frame, on the VM's stack |
//! | `rsp` | A stack of nothing but return addresses, so that `call` and `ret` are predicted |
//! | `rbx` | The nursery's next free word |
//! | `r15` | The `Crossing` |
//! | `rax`, `rcx`, `xmm14`, `xmm15` | Scratch within one instruction. `ecx` counts the arguments of a call |
//! | The others | Given out by the allocator, in the order of `WORDS` |

mod arithmetic;
mod conditions;
mod encoder;
mod generate;
mod memory;
pub mod stubs;

use encoder::Register;
pub use generate::{MachineCode, generate};

use super::allocate::Registers;
use super::ir::Class;

const RAX: Register = Register(0);
const RCX: Register = Register(1);
const RDX: Register = Register(2);
const RSP: Register = Register(4);
const RSI: Register = Register(6);
const RDI: Register = Register(7);

const HEAP: Register = Register(3);
const FRAME: Register = Register(5);
const CROSSING: Register = Register(15);
const FLOAT_SCRATCH: Register = Register(15);

/// `rdi`, `rsi`, `rdx`, `r8` to `r14`, and as the allocator's spare `rcx`.
const WORDS: [u8; 11] = [7, 6, 2, 8, 9, 10, 11, 12, 13, 14, 1];
/// Rust's functions keep the registers of `WORDS` from this one on.
const FIRST_PRESERVED: usize = 7;

pub const REGISTERS: Registers = Registers { words: 10, floats: 14 };

pub fn register_name(class: Class, index: u8) -> String {
    match class {
        Class::Float => format!("xmm{index}"),
        Class::Word => match usize::from(WORDS[usize::from(index)]) {
            low @ ..8 => ["rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi"][low].into(),
            high => format!("r{high}"),
        },
    }
}
