//! Waiting for a standard stream that another process has made non-blocking.

use std::io::{self, ErrorKind, Read, Write};
use std::time::Duration;

/// A stream that waits where the one inside would refuse.
pub struct Blocking<S>(pub S);

fn insist<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    const PAUSE: Duration = Duration::from_millis(2);
    loop {
        match attempt() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => std::thread::sleep(PAUSE),
            outcome => return outcome,
        }
    }
}

impl<S: Read> Read for Blocking<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        insist(|| self.0.read(buffer))
    }
}

impl<S: Write> Write for Blocking<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        insist(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        insist(|| self.0.flush())
    }
}
