//! R6RS's standard condition types. Each is a nongenerative record type, made when first needed.

use super::record_types::new_described_type;
use crate::fault::{Category, Fault, Result};
use crate::memory::{FieldDescription, Heap, RecordType, TypeDescription};
use crate::primitives::Context;

/// A standard type's uid is its name after this.
const UID_PREFIX: &str = "rnrs:";

/// The name, the parent and the fields of each.
const STANDARD: &[(&str, Option<&str>, &[&str])] = &[
    ("&condition", None, &[]),
    ("&message", Some("&condition"), &["message"]),
    ("&irritants", Some("&condition"), &["irritants"]),
    ("&who", Some("&condition"), &["who"]),
    ("&warning", Some("&condition"), &[]),
    ("&serious", Some("&condition"), &[]),
    ("&error", Some("&serious"), &[]),
    ("&violation", Some("&serious"), &[]),
    ("&assertion", Some("&violation"), &[]),
    ("&non-continuable", Some("&violation"), &[]),
    ("&implementation-restriction", Some("&violation"), &[]),
    ("&no-infinities", Some("&implementation-restriction"), &[]),
    ("&no-nans", Some("&implementation-restriction"), &[]),
    ("&lexical", Some("&violation"), &[]),
    ("&syntax", Some("&violation"), &["form", "subform"]),
    ("&undefined", Some("&violation"), &[]),
    ("&i/o", Some("&error"), &[]),
    ("&i/o-read", Some("&i/o"), &[]),
    ("&i/o-write", Some("&i/o"), &[]),
    ("&i/o-invalid-position", Some("&i/o"), &["position"]),
    ("&i/o-filename", Some("&i/o"), &["filename"]),
    ("&i/o-file-protection", Some("&i/o-filename"), &[]),
    ("&i/o-file-is-read-only", Some("&i/o-file-protection"), &[]),
    ("&i/o-file-already-exists", Some("&i/o-filename"), &[]),
    ("&i/o-file-does-not-exist", Some("&i/o-filename"), &[]),
    ("&i/o-port", Some("&i/o"), &["port"]),
    ("&i/o-decoding", Some("&i/o-port"), &[]),
    ("&i/o-encoding", Some("&i/o-port"), &["char"]),
];

/// The types of the conditions that a fault of each category is, besides its who, message and
/// irritants. An error object holds an index into this.
const CATEGORIES: &[(Category, &[&str])] = &[
    (Category::General, &["&assertion"]),
    (Category::Error, &["&error"]),
    (Category::Restriction, &["&implementation-restriction"]),
    (Category::NonContinuable, &["&non-continuable"]),
    (Category::Undefined, &["&undefined"]),
    (Category::Syntax, &["&syntax"]),
    (Category::Read, &["&lexical", "&i/o-read"]),
    (Category::File, &["&i/o"]),
    (Category::Input, &["&i/o-read"]),
    (Category::Output, &["&i/o-write"]),
    (Category::Position, &["&i/o-invalid-position"]),
    (Category::FileName, &["&i/o-filename"]),
    (Category::FileProtection, &["&i/o-file-protection"]),
    (Category::FileReadOnly, &["&i/o-file-is-read-only"]),
    (Category::FileExists, &["&i/o-file-already-exists"]),
    (Category::FileMissing, &["&i/o-file-does-not-exist"]),
    (Category::Port, &["&i/o-port"]),
    (Category::Decoding, &["&i/o-decoding"]),
    (Category::Encoding, &["&i/o-encoding"]),
];

pub fn index_of_category(category: Category) -> usize {
    CATEGORIES.iter().position(|&(listed, _)| listed == category).unwrap_or(0)
}

pub fn types_of_category(index: usize) -> &'static [&'static str] {
    CATEGORIES.get(index).map_or(&[], |&(_, types)| types)
}

pub fn standard_type(vm: &mut Context, name: &str) -> Result<RecordType> {
    let uid = vm.heap.intern(&[UID_PREFIX, name].concat());
    if let Some(made) = vm.heap.type_with_uid(uid) {
        return Ok(made);
    }
    let Some(&(_, parent, fields)) = STANDARD.iter().find(|standard| standard.0 == name) else {
        return Err(Fault::error(format!("`{name}` is not a standard condition type"), &[]));
    };
    let parent = parent.map(|parent| standard_type(vm, parent)).transpose()?;
    let field = |name: &&str| FieldDescription { name: vm.heap.intern(name), is_mutable: false };
    let fields = fields.iter().map(field).collect();
    let description =
        TypeDescription { parent, uid: Some(uid), is_sealed: false, is_opaque: false, fields };
    new_described_type(vm, name, description)
}

/// The name of the type, if it is a standard one.
pub fn standard_name(heap: &Heap, of: RecordType) -> Option<&str> {
    heap.name(heap.type_description(of)?.uid?).strip_prefix(UID_PREFIX)
}

/// Whether the type is the standard one of that name, or extends it.
pub fn extends(heap: &Heap, of: RecordType, name: &str) -> bool {
    heap.lineage(of).any(|of| standard_name(heap, of) == Some(name))
}
