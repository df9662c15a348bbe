//! Making a version of a hotspot's code, and throwing it away.

use std::num::NonZero;
use std::time::Instant;

use super::Tier;
use crate::code::{Routine, SafePoint};
use crate::native::allocate::Descriptor;
use crate::native::build::{Request, Start};
use crate::native::catalogue::{Dependency, Signature};
use crate::native::compile::{Compiled, compile};
use crate::native::executable::{Executable, ReturnStack};
use crate::native::exits::Site;
use crate::runtime::Runtime;

/// This many versions leave out what has never run. The later ones have it all.
const PRUNED_VERSIONS: u8 = 6;
/// Nothing is compiled unless the heap has this much room, so that code is not what fills it.
const HEADROOM: usize = 1 << 20;

pub struct Code {
    executable: Executable,
    /// That of its typed entry, if it is a procedure's.
    signature: Option<Signature>,
    /// With the offsets that stand for them.
    descriptors: Vec<Descriptor>,
    offsets: Vec<usize>,
    dependencies: Vec<Dependency>,
    /// How many more side exits it may take.
    pub patience: u64,
}

impl Code {
    /// An estimate of the memory that it takes besides its machine code.
    pub fn bytes(&self) -> usize {
        let bytes = |it: &Descriptor| size_of_val(it) + size_of::<(usize, Site)>() + size_of_val(&it.slots[..]);
        self.descriptors.iter().map(bytes).sum()
    }
}

fn title(routine: &Routine, start: Start) -> String {
    let name = match &*routine.procedure().debug.name {
        "" => format!("procedure {}", routine.index),
        name => name.escape_debug().to_string(),
    };
    match start {
        Start::Call(_) => name,
        Start::Within(hotspot, _) => format!("{name}, from operation {hotspot}"),
    }
}

impl Tier {
    /// Gives the address at which to enter from the hotspot. Without one, that is left to cool.
    #[cold]
    pub(super) fn compile(
        &mut self,
        runtime: &mut Runtime,
        hotspot: &SafePoint,
    ) -> Option<NonZero<usize>> {
        let (routine, feedback, heap) = (hotspot.routine()?, &hotspot.feedback, &runtime.context.heap);
        if heap.available() < HEADROOM {
            feedback.heat.set(-super::HOT);
            return None;
        }
        let heat = feedback.heat.replace(i64::MIN);
        if self.returns.is_none() && !self.is_refused {
            self.returns = ReturnStack::new(runtime.stack.capacity());
        }
        self.returns.as_ref().filter(|_| !self.is_refused)?;

        let started = Instant::now();
        let start = match hotspot.op.index {
            0 => Start::Call(Signature::of(routine)),
            index => Start::Within(index as usize, runtime.running.slots),
        };
        let request = Request {
            routine,
            start,
            prunes: feedback.versions.get() < PRUNED_VERSIONS,
            is_chaotic: self.settings.chaos.is_some(),
            heap,
            watched: runtime.watched.as_ptr() as usize,
        };
        self.crossing.is_metered = self.catalogue.instrumentation.metered;
        let mut listing = self.settings.listing.as_ref().map(|_| format!(";;; {}\n", title(routine, start)));
        let compiled = compile(&request, &mut self.catalogue, listing.as_mut());
        if let (Some(writer), Some(listing)) = (&mut self.settings.listing, listing) {
            // A listing that cannot be written is no reason to stop the program.
            let _ = writer.write_all(listing.as_bytes());
        }
        let bytes = compiled.and_then(|compiled| self.install(hotspot, start, compiled));
        self.statistics.compile_time += started.elapsed();
        runtime.context.heap.add_old_external(bytes?);
        feedback.heat.set(heat);
        feedback.entry.get()
    }

    /// Gives the bytes that it takes.
    fn install(&mut self, hotspot: &SafePoint, start: Start, compiled: Compiled) -> Option<usize> {
        let Compiled { code, descriptors, mut dependencies, size } = compiled;
        let (routine, versions) = (hotspot.routine()?, &hotspot.feedback.versions);
        let Some(executable) = self.memory.add(&code.bytes) else {
            self.is_refused = true;
            self.discard_if(|_| true);
            return None;
        };
        let address = executable.address;
        if let Some(map) = &mut self.settings.perf_map {
            let line = format!("{address:x} {:x} {}\n", code.bytes.len(), title(routine, start));
            let _ = map.write_all(line.as_bytes());
        }
        let entry = NonZero::new(address + code.entries[0]);
        hotspot.feedback.entry.set(entry);
        let mut signature = None;
        if let Start::Call(typed) = start {
            signature = Some(typed);
            routine.profile()?.entry.set(entry);
            self.catalogue.link(routine, typed).address.set(address + code.entries[1]);
            if !routine.procedure().rest {
                routine.entry().set_native(address);
            }
        }
        for (descriptor, offset) in descriptors.iter().zip(&code.descriptors) {
            self.crossing.exits.sites.insert(address + offset, Site { descriptor, hotspot });
        }
        dependencies.push(Dependency::Unit(routine.unit()));
        self.constants.extend(dependencies.iter().filter_map(|dependency| match *dependency {
            Dependency::Constant(global) => Some(global),
            _ => None,
        }));
        // An exit costs about as much as compiling an instruction.
        let patience = if self.hot < super::HOT { 1 } else { 32 + size as u64 / 4 };
        let patience = patience << versions.get().min(40);
        versions.set(versions.get().saturating_add(1));
        self.statistics.compilations += 1;
        self.statistics.bytes += code.bytes.len() as u64;
        let offsets = code.descriptors;
        let installed = Code { executable, signature, descriptors, offsets, dependencies, patience };
        let bytes = code.bytes.len() + installed.bytes();
        self.codes.insert(hotspot, installed);
        Some(bytes)
    }

    pub(super) fn discard_if(&mut self, is_broken: impl Fn(Dependency) -> bool) {
        let broken = self.codes.iter().filter(|(_, code)| code.dependencies.iter().any(|&it| is_broken(it)));
        let hotspots: Vec<_> = broken.map(|(&hotspot, _)| hotspot).collect();
        hotspots.into_iter().for_each(|hotspot| self.discard(hotspot));
    }

    /// The interpreter then runs the hotspot for a little, to see what it does now.
    pub(super) fn discard(&mut self, hotspot: *const SafePoint) {
        let Some(code) = self.codes.remove(&hotspot) else { return };
        // SAFETY: code is discarded before its unit is freed.
        let hotspot = unsafe { &*hotspot };
        hotspot.feedback.entry.set(None);
        hotspot.feedback.heat.set(self.hot - self.hot / 8);
        if let (Some(signature), Some(routine)) = (code.signature, hotspot.routine()) {
            routine.profile().inspect(|profile| profile.entry.set(None));
            self.catalogue.link(routine, signature).unlink();
            self.open(routine.entry());
        }
        for offset in &code.offsets { self.crossing.exits.sites.remove(&(code.executable.address + offset)); }
        self.statistics.discarded += 1;
    }
}
