//! What is known of a record type besides its name and size: its parent, and what inspection shows.
//!
//! A type is an immediate value, so this lives beside the symbol that names it, and dies with that.
//! A program that describes no type leaves these tables empty.

use rustc_hash::FxHashMap;

use super::Heap;
use crate::memory::value::{RecordType, Symbol};

/// What a description costs beyond its fields: its entries in the three tables.
const OVERHEAD: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FieldDescription {
    pub name: Symbol,
    pub is_mutable: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub struct TypeDescription {
    pub parent: Option<RecordType>,
    /// The name under which a nongenerative type is found again.
    pub uid: Option<Symbol>,
    pub is_sealed: bool,
    pub is_opaque: bool,
    /// Those that follow the parent's.
    pub fields: Box<[FieldDescription]>,
}

impl TypeDescription {
    fn bytes(&self) -> usize {
        size_of_val(&*self.fields) + OVERHEAD
    }
}

#[derive(Default)]
pub struct RecordTypes {
    descriptions: FxHashMap<Symbol, TypeDescription>,
    by_uid: FxHashMap<Symbol, RecordType>,
    /// The parents again, by the index of a type's name, for the fast paths.
    parents: Vec<Option<RecordType>>,
    /// How many types have ever been given a parent.
    subtypes: usize,
}

impl RecordTypes {
    /// Marks the symbols that live types need, forgets the other types, and gives the bytes kept.
    pub fn sweep(&mut self, marked: &mut [bool]) -> usize {
        let mut pending: Vec<_> =
            self.descriptions.keys().copied().filter(|name| marked[name.0 as usize]).collect();
        let mut bytes = 0;
        while let Some(name) = pending.pop() {
            let Some(description) = self.descriptions.get(&name) else { continue };
            bytes += description.bytes();
            let fields = description.fields.iter().map(|field| field.name);
            for symbol in fields.chain(description.uid).chain(description.parent.map(|of| of.name))
            {
                if !std::mem::replace(&mut marked[symbol.0 as usize], true) {
                    pending.push(symbol);
                }
            }
        }
        self.descriptions.retain(|name, _| marked[name.0 as usize]);
        self.by_uid.retain(|_, of| marked[of.name.0 as usize]);
        for (parent, _) in self.parents.iter_mut().zip(marked).filter(|(_, live)| !**live) {
            *parent = None;
        }
        bytes
    }
}

impl Heap {
    /// Describes a type, once. Panics unless the parent is described already, so that there is no
    /// cycle, and the sizes add up, so that a record has every field of its ancestors.
    pub fn describe_type(&mut self, of: RecordType, description: TypeDescription) {
        let inherited = description.parent.map_or(0, |parent| usize::from(parent.fields));
        assert!(inherited + description.fields.len() == usize::from(of.fields));
        assert!(description.parent.is_none_or(|parent| self.type_description(parent).is_some()));
        assert!(self.type_description(of).is_none());
        self.add_old_external(description.bytes());
        let RecordTypes { descriptions, by_uid, parents, subtypes } = &mut self.record_types;
        if description.parent.is_some() {
            let index = of.name.0 as usize;
            parents.resize(parents.len().max(index + 1), None);
            parents[index] = description.parent;
            *subtypes += 1;
        }
        by_uid.extend(description.uid.map(|uid| (uid, of)));
        descriptions.insert(of.name, description);
    }

    pub fn type_description(&self, of: RecordType) -> Option<&TypeDescription> {
        self.record_types.descriptions.get(&of.name)
    }

    pub fn type_with_uid(&self, uid: Symbol) -> Option<RecordType> {
        self.record_types.by_uid.get(&uid).copied()
    }

    #[inline(always)]
    pub fn parent_type(&self, of: RecordType) -> Option<RecordType> {
        *self.record_types.parents.get(of.name.0 as usize)?
    }

    /// It changes whenever a type gains a subtype.
    #[inline(always)]
    pub fn subtype_count(&self) -> usize {
        self.record_types.subtypes
    }

    /// Whether this type has any; or without one, whether any type has.
    pub fn has_subtypes(&self, of: Option<RecordType>) -> bool {
        self.record_types.parents.iter().flatten().any(|&parent| of.is_none_or(|of| of == parent))
    }

    /// The type, its parent, and so on.
    pub fn lineage(&self, of: RecordType) -> impl Iterator<Item = RecordType> {
        std::iter::successors(Some(of), |&of| self.parent_type(of))
    }

    /// Whether `ancestor` is above `of`. If so, a record of type `of` starts with all its fields.
    #[inline(always)]
    pub fn inherits(&self, mut of: RecordType, ancestor: RecordType) -> bool {
        while let Some(parent) = self.parent_type(of) {
            if parent.name == ancestor.name {
                return true;
            }
            of = parent;
        }
        false
    }

    #[inline]
    pub fn is_subtype(&self, of: RecordType, ancestor: RecordType) -> bool {
        of == ancestor || self.inherits(of, ancestor)
    }
}
