//! The heap checker. In stress mode it proves the marking invariant after every slice.
//!
//! It finds the marked objects from the bitmaps, and not by following pointers, so it shares no
//! mistake with the marker. Every slot of each that is not grey must hold something marked, or be
//! remembered. A store that missed the barrier is then caught at the next slice.

use rustc_hash::FxHashSet;

use super::chunk::{Run, words_in};
use super::collector::Task;
use super::mark::{is_marked, strong_slots, symbol_of};
use super::segments::words_in_use;
use super::{Collector, Heap, Roots};
use crate::memory::value::{Header, Kind, Symbol, Value};

/// What the invariant does not speak of yet.
#[derive(Default)]
pub(super) struct Pending {
    /// Slots that are remembered, or are in an ephemeron that waits.
    words: FxHashSet<*mut Value>,
    /// Segments that are still to be marked.
    segments: FxHashSet<Value>,
    /// Whether the marking is complete, so that no symbol is either.
    is_final: bool,
}

impl Heap {
    /// Panics if the invariant is broken, or if the marking is complete and a root is white.
    pub(super) fn check_marking(&mut self, roots: &mut impl Roots, is_complete: bool) {
        let marking = &mut self.marking;
        let ephemerons = marking.ephemerons.waiting().chain(marking.ephemerons.met.iter().copied());
        let weak =
            ephemerons.flat_map(|fields| [0, 1].map(|at| fields.cast::<Value>().wrapping_add(at)));
        marking.pending = Pending {
            words: self.remembered.iter().copied().chain(weak).collect(),
            segments: marking.frames.iter().map(|&(segment, _)| segment).collect(),
            is_final: is_complete,
        };
        let grey: FxHashSet<_> = marking.grey.iter().map(|object| object.address()).collect();
        let rows = marking.rows.clone();

        let old = self.old.get_mut();
        let mut runs: Vec<Run> = old.chunks.iter().flat_map(|chunk| chunk.marked_runs()).collect();
        let large = old.large.iter().map(|large| large.block.start());
        // SAFETY: a block starts with its object's header.
        let large = large.filter(|object| unsafe { object.cast::<Header>().read() }.is_marked());
        runs.extend(large.map(|object| object..object.wrapping_add(1)));

        if is_complete {
            self.trace_roots(Task::Check, roots);
        }
        let mut collector = self.collector(Task::Check);
        roots.retrace_code(&mut collector);
        for run in runs {
            let mut object = run.start;
            while object < run.end {
                // SAFETY: marked words are whole objects, but for the unused end of a segment.
                object =
                    unsafe { collector.check_object(object, grey.contains(&object), &rows, roots) };
            }
        }
    }
}

impl Collector<'_> {
    /// Gives the word after the object.
    unsafe fn check_object(
        &mut self,
        object: *mut Value,
        is_grey: bool,
        rows: &[Run],
        roots: &mut impl Roots,
    ) -> *mut Value {
        // SAFETY: the caller passes an object, whose header says what it holds.
        unsafe {
            let (mut slots, words) = match Header::recognise((*object).bits()) {
                None => (object..object.add(2), 2),
                Some(header) if header.is(Kind::Segment) => {
                    roots.trace_segment(self, object);
                    return object.add(words_in_use(object));
                }
                Some(header) if header.is(Kind::Ephemeron) => (object.add(1)..object.add(3), 3),
                Some(header) => {
                    if header.is(Kind::Record) && !is_grey {
                        assert!(
                            self.is_symbol_marked(header.record_type().name),
                            "a type is white"
                        );
                    }
                    (strong_slots(object, header), header.words())
                }
            };
            if let Some(unscanned) = rows.iter().find(|row| slots.contains(&row.start)) {
                slots.end = unscanned.start;
            }
            if !is_grey {
                (0..words_in(&slots))
                    .for_each(|index| self.check_slot(&mut *slots.start.add(index)));
            }
            object.add(words)
        }
    }

    pub(super) fn check_slot(&mut self, slot: &mut Value) {
        let value = *slot;
        let is_reached = match symbol_of(value) {
            // One that code has stored as a constant is marked with the roots.
            Some(symbol) => self.is_symbol_marked(symbol) || !self.marking.pending.is_final,
            // SAFETY: nothing is swept during a marking.
            None => !value.is_pointer() || !self.is_young(value) && unsafe { is_marked(value) },
        };
        let Pending { words, segments, .. } = &self.marking.pending;
        assert!(
            is_reached || words.contains(&std::ptr::from_mut(slot)) || segments.contains(&value),
            "the black slot at {slot:p} holds the white value {:#x}",
            value.bits()
        );
    }

    fn is_symbol_marked(&self, symbol: Symbol) -> bool {
        self.marking.symbols.get(symbol.0 as usize) == Some(&true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::memory::{Closure, Pair};

    /// Only the heap's own handles.
    struct NoRoots;

    impl Roots for NoRoots {
        fn trace(&mut self, _: &mut Collector<'_>) {}
        unsafe fn trace_segment(&mut self, _: &mut Collector<'_>, _: *mut Value) {}
        unsafe fn mark_frames(&mut self, _: &mut Collector<'_>, _: Value, _: usize) {}
        fn mark_closure(&mut self, _: &mut Collector<'_>, _: Closure) {}
        fn retrace_code(&mut self, _: &mut Collector<'_>) {}
        fn bytes(&self) -> usize {
            0
        }
        unsafe fn sweep(&mut self) -> usize {
            0
        }
    }

    fn check_after(store: fn(Pair, &mut Heap, Value)) {
        let mut heap = Heap::new(1 << 20, true);
        let pairs = [(); 2].map(|()| heap.root(heap.cons(Value::NULL, Value::NULL)));
        heap.collect_nursery(&mut NoRoots);
        let [black, white] = pairs.map(|root| heap.rooted(root));
        heap.start_marking();
        let mut collector = heap.collector(Task::Mark);
        collector.shade(black);
        assert!(collector.mark_until(usize::MAX, &mut NoRoots));
        store(black.as_pair().unwrap(), &mut heap, white);
        heap.check_marking(&mut NoRoots, false);
    }

    #[test]
    fn a_store_through_the_barrier_keeps_the_invariant() {
        check_after(Pair::set_car);
    }

    #[test]
    #[should_panic = "holds the white value"]
    fn a_store_that_misses_the_barrier_is_caught() {
        // SAFETY: the pair is old, as is the value, and nothing is swept afterwards.
        check_after(|pair, _, value| unsafe { pair.car_field().address().write(value) });
    }
}
