//! Letting the program run until it is due to stop.
//!
//! Frames are compared by height, which takes constant time and stays right when a continuation
//! replaces the stack.

use std::sync::atomic::Ordering;

use microlisp_bytecode::Position;
use microlisp_vm::inspect::{Call, Event, Progress};
use microlisp_vm::{ErrorKind, Handle};

use super::frames::is_own;
use super::{Answer, Debugger, Next, lines};
use crate::failure::Status;
use crate::tools::outline;
use crate::tools::show::LINE_WIDTH;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    /// To the first line of the program.
    Start,
    Continue,
    /// To another line, in any call.
    Step,
    /// To another line, but not in a call that the selected one makes.
    Next,
    /// To the next line after the selected call has returned.
    Finish,
    /// To whatever line runs first.
    Settle,
}

/// The place in a call that a step starts from.
#[derive(Clone, Copy)]
struct Origin {
    height: usize,
    instruction: u32,
    position: Position,
}

/// A motion under way.
struct Journey {
    motion: Motion,
    /// The height of the call that was selected.
    height: usize,
    /// `None` once that line has been left by a call or a return.
    origin: Option<Origin>,
    /// The height of the call whose result is to be shown, and that call as it was.
    awaited: Option<(usize, String)>,
    /// The breakpoints on the procedure that has been entered, which wait for its first line.
    entered: Vec<usize>,
}

/// What an event means for a journey.
#[derive(Default)]
struct Verdict {
    has_arrived: bool,
    breakpoints: Vec<usize>,
    /// What to say of a call that is returning.
    returned: Option<String>,
}

impl Journey {
    /// Whether a line that runs in this call is one to stop at.
    fn ends_at(&self, call: Call<'_>, at: Position) -> bool {
        let is_same_line = self.origin.is_some_and(|origin| {
            origin.height == call.height()
                && origin.instruction < call.instruction()
                && lines::is_same_line(origin.position, at)
        });
        match self.motion {
            Motion::Start | Motion::Settle => true,
            Motion::Continue => false,
            Motion::Step => !is_same_line,
            Motion::Next => !is_same_line && call.height() <= self.height,
            Motion::Finish => call.height() < self.height,
        }
    }

    /// Whether the call's start and end are the user's concern.
    fn follows(&self, call: Call<'_>) -> bool {
        self.motion == Motion::Step || (self.motion == Motion::Next && call.height() <= self.height)
    }
}

/// Whether a tail call is of a primitive or a public bundled procedure, whose result is as good as
/// the caller's own. The private ones are the means by which a dialect calls a procedure's body.
fn leaves_own_code(call: Call<'_>) -> bool {
    call.tail_callee().is_none_or(|it| it.debug.library && !it.debug.name.starts_with('%'))
}

impl Debugger<'_> {
    pub(super) fn go(&mut self, motion: Motion) -> Answer<Next> {
        let (mut journey, watcher) = (self.journey(motion), self.inspector.watcher());
        self.selected = 0;
        let mut events = Vec::new();
        loop {
            self.choose_events(&journey, &mut events);
            watcher.watch(&events);
            // Looked at afterwards, since the handler of Ctrl-C chooses events too.
            let is_interrupted = self.ctrl_c.is_pressed.load(Ordering::SeqCst);
            if is_interrupted && journey.motion != Motion::Settle {
                journey.motion = Motion::Settle;
                continue;
            }
            let event = match self.inspector.advance() {
                Progress::At(event) => event,
                Progress::Ended(outcome) => return self.ended(outcome),
            };
            let Verdict { has_arrived, breakpoints, returned } = self.judge(&mut journey, event);
            returned.map(|text| self.say(&text)).transpose()?;
            let reason = match self.first_that_holds(&breakpoints)? {
                Some(number) => format!("breakpoint {number}, "),
                None if !has_arrived => continue,
                None if is_interrupted => "interrupted, ".into(),
                None => String::new(),
            };
            self.show_frame(&reason)?;
            return Ok(Next::Prompt);
        }
    }

    fn journey(&self, motion: Motion) -> Journey {
        let number = if motion == Motion::Step { 0 } else { self.selected };
        let call = self.frames().nth(number).map(|frame| frame.call);
        let origin = call.and_then(|call| {
            let position = outline::position(call.procedure(), call.instruction())?;
            Some(Origin { height: call.height(), instruction: call.instruction(), position })
        });
        Journey {
            motion,
            height: call.map_or(0, |call| call.height()),
            origin,
            awaited: call
                .filter(|_| motion == Motion::Finish)
                .map(|call| (call.height(), self.style.call(call))),
            entered: Vec::new(),
        }
    }

    /// The fewer they are, the faster the program runs.
    fn choose_events(&self, journey: &Journey, events: &mut Vec<Event>) {
        let is_near = journey.motion != Motion::Continue || !journey.entered.is_empty();
        let wanted = [
            (Event::Enter, is_near || self.breakpoints.watch_entries()),
            (Event::Step, is_near || self.breakpoints.watch_steps()),
            (Event::Return, is_near),
            (Event::TailCall, is_near),
        ];
        events.clear();
        events
            .extend(wanted.into_iter().filter_map(|(event, is_wanted)| is_wanted.then_some(event)));
    }

    fn judge(&mut self, journey: &mut Journey, event: Event) -> Verdict {
        let mut verdict = Verdict::default();
        let Some(call) = self.inspector.calls().next() else { return verdict };
        let is_awaited = journey.awaited.as_ref().is_some_and(|it| it.0 == call.height());
        let returned = |from: &str| {
            let value = self.style.value(call.result()?, LINE_WIDTH);
            Some(format!("{from} returned {value}")).filter(|_| call.index() > 0)
        };
        match event {
            // A primitive in tail position would return without any event.
            Event::TailCall if is_awaited => drop(self.inspector.mark([0, 0])),
            Event::Return if is_awaited => {
                verdict.returned = journey.awaited.take().and_then(|(_, call)| returned(&call));
                journey.motion = Motion::Settle;
            }
            _ if !is_own(call) => {}
            Event::Enter => {
                let mut breakpoints = self.breakpoints.at_entry(call);
                breakpoints.retain(|_| self.style.owner(call).is_none());
                journey.entered.append(&mut breakpoints);
                journey.origin.take_if(|origin| call.height() <= origin.height);
                // Without lines, calls are all that there is to stop at.
                verdict.has_arrived = call.procedure().debug.places.is_empty()
                    && (journey.follows(call)
                        || matches!(journey.motion, Motion::Start | Motion::Settle));
            }
            Event::TailCall if journey.follows(call) && leaves_own_code(call) => {
                journey.awaited = Some((call.height(), self.style.call(call)));
                self.inspector.mark([0, 0]);
            }
            Event::Step => {
                if let Some(at) = lines::stop_at(call.procedure(), call.instruction()) {
                    verdict.has_arrived = journey.ends_at(call, at);
                    verdict.breakpoints = self.breakpoints.at_stop(call, at);
                    verdict.breakpoints.append(&mut journey.entered);
                }
            }
            Event::Return => {
                // A procedure, or a program, may have no line to stop at but its end.
                verdict.has_arrived = journey.motion == Motion::Start && call.index() == 0;
                verdict.breakpoints.append(&mut journey.entered);
                if journey.follows(call) {
                    (verdict.returned, journey.origin) = (returned(&self.style.call(call)), None);
                }
            }
            _ => {}
        }
        verdict
    }

    /// A condition that cannot be evaluated stops the program too, so that it can be mended.
    fn first_that_holds(&mut self, numbers: &[usize]) -> Answer<Option<usize>> {
        for &number in numbers {
            let Some(condition) = self.breakpoints.all[&number].condition.clone() else {
                return Ok(Some(number));
            };
            let value = self.evaluate(&condition);
            let value = self.survive(value)?;
            if value.and_then(|value| self.inspector.peek(&value)).is_none_or(|it| it.is_true()) {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    fn ended(&mut self, outcome: microlisp_vm::Result<Handle>) -> Answer<Next> {
        self.start_line()?;
        let can_be_inspected = outcome.as_ref().is_err_and(|error| {
            matches!(error.kind(), ErrorKind::Uncaught { .. } | ErrorKind::Limit(_))
        });
        match self.subject.conclude(outcome) {
            Ok(0) => self.say("the program has finished").map(|()| Next::Exit(0)),
            Ok(status) => {
                self.say(&format!("the program has exited with status {status}"))?;
                Ok(Next::Exit(status))
            }
            Err(failure) if can_be_inspected && self.frames().next().is_some() => {
                self.subject.reporter.console.failure(&failure);
                self.failed = Some(failure.status as u8);
                let is_limit = failure.status == Status::Limit;
                self.show_frame(if is_limit { "stopped, " } else { "stopped at the error, " })?;
                Ok(Next::Prompt)
            }
            Err(failure) => Err(failure.into()),
        }
    }
}
