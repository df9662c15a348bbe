//! Keeping the host's panics out of the VM.
//!
//! The interpreter and the collector call the host's code in the middle of their own work, which
//! an unwinding panic would leave half done. So all that the host plugs in is kept in a `Shield`.

use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use microlisp_bytecode::{Evaluator, Image, Refusal, Request};

/// Something of the host's, whose methods and destructor may panic.
pub struct Shield<T>(Option<T>);

/// What `action` gives, or else the message of its panic.
fn catch<R>(action: impl FnOnce() -> R) -> Result<R, String> {
    catch_unwind(AssertUnwindSafe(action)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let message = match text.or(payload.downcast_ref::<&str>().copied()) {
            Some(text) => format!("the host panicked: {text}"),
            None => "the host panicked".to_owned(),
        };
        // Even the payload's destructor may panic.
        let _ = catch_unwind(AssertUnwindSafe(|| drop(payload))).map_err(std::mem::forget);
        message
    })
}

impl<T> Shield<T> {
    pub fn new(inner: T) -> Shield<T> {
        Shield(Some(inner))
    }

    pub fn get(&self) -> Option<&T> {
        self.0.as_ref()
    }

    pub fn with<R>(&mut self, action: impl FnOnce(&mut T) -> R) -> Result<R, String> {
        catch(|| action(self.0.as_mut().expect("only the destructor empties it")))
    }
}

impl<T> Drop for Shield<T> {
    fn drop(&mut self) {
        // The panic hook has reported it, and there is no caller to tell.
        let _ = catch(|| drop(self.0.take()));
    }
}

impl<T: Read> Read for Shield<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.with(|reader| reader.read(buffer)).map_err(io::Error::other)?
    }
}

impl<T: Write> Write for Shield<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.with(|writer| writer.write_all(bytes)).map_err(io::Error::other)?
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(Write::flush).map_err(io::Error::other)?
    }
}

fn refusal(message: String) -> Refusal {
    Refusal::Invalid { summary: message.clone(), report: message }
}

impl<T: Evaluator> Evaluator for Shield<T> {
    fn resume(&mut self, session: &[u8]) -> Result<(), Refusal> {
        self.with(|evaluator| evaluator.resume(session)).map_err(refusal)?
    }

    fn compile(
        &mut self,
        request: Request<'_>,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Result<Image, Refusal> {
        self.with(|evaluator| evaluator.compile(request, is_defined)).map_err(refusal)?
    }
}
