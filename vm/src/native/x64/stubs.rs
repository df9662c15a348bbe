//! The ways into and out of native code. They are part of the executable, and shared by all machines.
//!
//! Native code runs on a stack of its own, and Rust always on the host's. Only `enter` may be called
//! from Rust; the others take the registers of native code.
#![allow(unsafe_code)]

use std::arch::naked_asm;
use std::mem::offset_of;

use crate::native::crossing::{Crossing, Way};
use crate::native::services;

pub type Stub = unsafe extern "C" fn();

/// Each field of the crossing that is named becomes an operand of that name.
macro_rules! stub {
    ([$($line:expr),* $(,)?], [$($field:ident),*] $($operands:tt)*) => {
        naked_asm!($($line,)* $($field = const offset_of!(Crossing, $field),)* $($operands)*)
    };
}

/// Loads the registers of a call from the frame.
macro_rules! load_arguments {
    () => {
        "mov rdi, [rbp]; mov rsi, [rbp + 8]; mov rdx, [rbp + 16]; mov r8, [rbp + 24]
         mov r9, [rbp + 32]; mov r10, [rbp + 40]; mov r11, [rbp + 48]; mov r12, [rbp + 56]
         mov r13, [r15 + {closure}]; mov rbx, [r15 + {heap}]"
    };
}

/// Returns from `enter`, from any depth, with the `Way` in `eax`.
macro_rules! return_to_rust {
    () => {
        "mov [r15 + {heap}], rbx; mov [r15 + {frame}], rbp; mov [r15 + {returns}], rsp
         mov rsp, [r15 + {host_stack}]
         pop rcx; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx; ret"
    };
}

macro_rules! save_registers {
    () => {
        "lea rcx, [r15 + {words}]
         mov [rcx], rdi; mov [rcx + 8], rsi; mov [rcx + 16], rdx; mov [rcx + 24], r8
         mov [rcx + 32], r9; mov [rcx + 40], r10; mov [rcx + 48], r11; mov [rcx + 56], r12
         mov [rcx + 64], r13; mov [rcx + 72], r14
         lea rcx, [r15 + {floats}]
         movsd [rcx], xmm0; movsd [rcx + 8], xmm1; movsd [rcx + 16], xmm2; movsd [rcx + 24], xmm3
         movsd [rcx + 32], xmm4; movsd [rcx + 40], xmm5; movsd [rcx + 48], xmm6
         movsd [rcx + 56], xmm7; movsd [rcx + 64], xmm8; movsd [rcx + 72], xmm9
         movsd [rcx + 80], xmm10; movsd [rcx + 88], xmm11; movsd [rcx + 96], xmm12
         movsd [rcx + 104], xmm13"
    };
}

/// Runs the code at an address until it leaves.
///
/// # Safety
/// The crossing has been filled in, and the code may run in its frame.
#[unsafe(naked)]
pub unsafe extern "C" fn enter(crossing: *mut Crossing, address: usize) -> Way {
    stub!([
        "push rbx; push rbp; push r12; push r13; push r14; push r15; push rcx",
        "mov r15, rdi; mov rax, rsi; mov [r15 + {host_stack}], rsp",
        "mov rsp, [r15 + {returns}]; mov rbp, [r15 + {frame}]",
        load_arguments!(),
        "call rax",
        "mov [r15 + {result}], rdi; mov eax, {way}",
        return_to_rust!(),
    ], [host_stack, returns, frame, closure, heap, result] way = const Way::Returned as u32)
}

/// The return address on top of the stack names the exit.
#[unsafe(naked)]
pub unsafe extern "C" fn side_exit() {
    stub!(
        [save_registers!(), "mov eax, {way}", return_to_rust!()],
        [words, floats, heap, frame, returns, host_stack] way = const Way::SideExit as u32
    )
}

/// Stands for the typed entry of a procedure that has no code. `rax` is the address of the link.
#[unsafe(naked)]
pub unsafe extern "C" fn unlinked_call() {
    stub!(
        ["mov [r15 + {link}], rax", save_registers!(), "mov eax, {way}", return_to_rust!()],
        [link, words, floats, heap, frame, returns, host_stack] way = const Way::Unlinked as u32
    )
}

/// Stands for the general entry of whatever has none. It puts the arguments and the closure in the
/// frame, and goes on where `services::call` says.
#[unsafe(naked)]
pub unsafe extern "C" fn general_call() {
    stub!([
        "mov [rbp], rdi; mov [rbp + 8], rsi; mov [rbp + 16], rdx; mov [rbp + 24], r8",
        "mov [rbp + 32], r9; mov [rbp + 40], r10; mov [rbp + 48], r11; mov [rbp + 56], r12",
        "mov [rbp + 8 * rcx], r13",
        "mov [r15 + {heap}], rbx; mov [r15 + {frame}], rbp; mov [r15 + {returns}], rsp",
        "mov rsp, [r15 + {host_stack}]; mov rdi, r15; mov esi, ecx; call {call}",
        "mov rsp, [r15 + {returns}]; mov rbp, [r15 + {frame}]",
        load_arguments!(),
        "jmp rax",
    ], [heap, frame, returns, host_stack, closure] call = sym services::call)
}

/// For `services::call`: returns what is in the first slot.
#[unsafe(naked)]
pub unsafe extern "C" fn return_from_call() {
    naked_asm!("ret")
}

/// For `services::call`: leaves in the way that the crossing says.
#[unsafe(naked)]
pub unsafe extern "C" fn leave_from_call() {
    stub!(["mov eax, [r15 + {way}]", return_to_rust!()], [way, heap, frame, returns, host_stack])
}

/// Applies the body in `rsi` to the `rcx` operands at `rdx`. It gives the result in the first
/// register, and sets "equal" if the machine must help.
#[unsafe(naked)]
pub unsafe extern "C" fn primitive_call() {
    stub!([
        "mov rdi, [r15 + {runtime}]; mov r12, rsp; mov rsp, [r15 + {host_stack}]",
        "mov r8, rbx; mov r9, r15; call {apply}",
        "mov rsp, r12; mov rdi, rax; mov rbx, rdx; test rdx, rdx; jz 2f; ret",
        "2: mov rbx, [r15 + {heap}]; ret",
    ], [runtime, host_stack, heap] apply = sym services::apply_primitive)
}
