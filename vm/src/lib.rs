//! The MicroLisp virtual machine.
