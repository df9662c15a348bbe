//! The clocks, and the local time zone.

use std::time::{Duration, Instant, SystemTime};

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::choice::Choice;
use super::system::STEPS_PER_CALL;
use super::world::{Permission, World};
use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::{Context, number, primitives};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Clock {
    Utc,
    Monotonic,
    Process,
    Thread,
}

impl Choice for Clock {
    const NAMES: &[(&str, Self)] = &[
        ("utc", Clock::Utc),
        ("monotonic", Clock::Monotonic),
        ("process", Clock::Process),
        ("thread", Clock::Thread),
    ];
    const WHAT: &str = "a clock";
}

/// Since the start of 1970.
fn nanoseconds(time: SystemTime) -> i128 {
    match time.duration_since(SystemTime::UNIX_EPOCH) {
        Ok(since) => since.as_nanos() as i128,
        Err(before) => -(before.duration().as_nanos() as i128),
    }
}

/// When the steady clock was first read, and how long ago that was.
fn steady(world: &mut World) -> (SystemTime, Duration) {
    let (first, date) =
        world.first_jiffy.get_or_insert_with(|| (Instant::now(), SystemTime::now()));
    (*date, first.elapsed())
}

#[cfg(unix)]
fn processor_time(clock: Clock) -> Option<i128> {
    use rustix::time::ClockId::{ProcessCPUTime, ThreadCPUTime};
    let id = if clock == Clock::Thread { ThreadCPUTime } else { ProcessCPUTime };
    Some(Duration::try_from(rustix::time::clock_gettime(id)).ok()?.as_nanos() as i128)
}

#[cfg(not(unix))]
fn processor_time(_: Clock) -> Option<i128> {
    None
}

/// The zone is part of the environment, so the sandbox has UTC.
fn local_zone(world: &World) -> Option<TimeZone> {
    match world.changed_variables.get("TZ") {
        _ if !world.allows(Permission::Environment) => None,
        Some(Some(name)) => {
            let name = name.trim_start_matches(':');
            TimeZone::get(name).or_else(|_| TimeZone::posix(name)).ok()
        }
        _ => Some(TimeZone::system()),
    }
}

primitives! {
    /// `(current-second)`: the seconds since the start of 1970, by the system's clock.
    #[primitive("current-second", Writes)]
    fn current_second(_: &mut Context) -> f64 {
        nanoseconds(SystemTime::now()) as f64 / 1e9
    }

    /// `(current-jiffy)`: the microseconds since it was first called, by a clock that never goes back.
    #[primitive("current-jiffy", Writes)]
    fn current_jiffy(vm: &mut Context) -> Option<Value> {
        Value::fixnum(steady(&mut vm.world).1.as_micros() as i64)
    }

    /// `(jiffies-per-second)`: one million.
    #[primitive("jiffies-per-second", Total)]
    fn jiffies_per_second(_: &mut Context) -> usize {
        1_000_000
    }

    /// `(%clock name)`: nanoseconds. `utc` counts from 1970; `monotonic` starts equal to it and never
    /// goes back; `process` and `thread` count processor time.
    #[primitive("%clock", Writes, shown = "current-time")]
    fn clock(vm: &mut Context, name: Value) -> Result<Value> {
        let count = match Clock::named(vm, name)? {
            Clock::Utc => nanoseconds(SystemTime::now()),
            Clock::Monotonic => {
                let (first, since) = steady(&mut vm.world);
                nanoseconds(first) + since.as_nanos() as i128
            }
            other => processor_time(other).ok_or_else(|| Fault::restriction("this system has no clock", &[name]))?,
        };
        Ok(number::from_wide_integer(&vm.heap, count))
    }

    /// `(%zone-offset second)`: how many seconds east of Greenwich the local zone is at that time.
    #[primitive("%zone-offset", Writes)]
    fn zone_offset(vm: &mut Context, second: Value) -> Result<Value> {
        vm.meter.charge(STEPS_PER_CALL)?;
        let (earliest, latest) = (Timestamp::MIN.as_second(), Timestamp::MAX.as_second());
        let second = (number::real(vm, second)?.to_f64() as i64).clamp(earliest, latest);
        let offset = local_zone(&vm.world).zip(Timestamp::from_second(second).ok());
        Ok(Value::small(offset.map_or(0, |(zone, time)| zone.to_offset(time).seconds())))
    }
}
