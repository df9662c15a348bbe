//! Ephemerons. Any allocation may break one, so reading one counts as a write: the compiler must
//! neither move it nor reuse its result.

use crate::memory::{Ephemeron, Value};
use crate::primitives::{Context, primitives};

primitives! {
    /// `(make-ephemeron key datum)`: an object that holds `key` and `datum` until nothing leads to
    /// `key` but ephemerons' keys, and data that are held on those terms. Then it is broken.
    #[primitive("make-ephemeron", Total)]
    fn make_ephemeron(vm: &mut Context, key: Value, datum: Value) -> Value {
        vm.heap.ephemeron(key, datum)
    }

    /// `(ephemeron? obj)`: whether it is an ephemeron.
    #[primitive("ephemeron?", Total)]
    fn is_ephemeron(_: &mut Context, value: Value) -> bool {
        value.as_ephemeron().is_some()
    }

    /// `(ephemeron-broken? ephemeron)`: whether it has let go of its key and datum.
    #[primitive("ephemeron-broken?", Writes)]
    fn is_broken(_: &mut Context, ephemeron: Ephemeron) -> bool {
        ephemeron.key_and_datum().is_none()
    }

    /// `(ephemeron-key ephemeron)`: its key, or `#f` if it is broken.
    #[primitive("ephemeron-key", Writes)]
    fn key(_: &mut Context, ephemeron: Ephemeron) -> Option<Value> {
        ephemeron.key_and_datum().map(|(key, _)| key)
    }

    /// `(ephemeron-datum ephemeron)`: its datum, or `#f` if it is broken.
    #[primitive("ephemeron-datum", Writes)]
    fn datum(_: &mut Context, ephemeron: Ephemeron) -> Option<Value> {
        ephemeron.key_and_datum().map(|(_, datum)| datum)
    }

    /// `(reference-barrier key)`: does nothing, but keeps `key` alive until it is called.
    #[primitive("reference-barrier", Writes)]
    fn reference_barrier(_: &mut Context, _key: Value) {}
}
