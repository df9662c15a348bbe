//! Waiting for a pipe or a terminal to be ready.

use std::fs::File;
use std::io::{self, Write};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub enum Readiness {
    /// The operation will return at once, if only to report the end or an error.
    Ready,
    NotYet,
    /// The system cannot watch this stream, so the only way to know is to try.
    Unknown,
}

#[cfg(unix)]
fn poll(
    stream: &impl std::os::fd::AsFd,
    events: rustix::event::PollFlags,
    wait: Option<Duration>,
) -> Readiness {
    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::io::Errno;

    let mut watched = [PollFd::new(stream, events)];
    let outcome = poll(&mut watched, wait.and_then(|wait| wait.try_into().ok()).as_ref());
    let returned = watched[0].revents();
    match outcome {
        Ok(_) if returned.intersects(events | PollFlags::HUP | PollFlags::ERR) => Readiness::Ready,
        Ok(0) | Err(Errno::INTR | Errno::AGAIN) => Readiness::NotYet,
        _ => Readiness::Unknown,
    }
}

/// Whether a read would return at once, as far as is known after waiting so long.
#[cfg(unix)]
pub fn for_input(file: &File, wait: Duration) -> Readiness {
    poll(file, rustix::event::PollFlags::IN, Some(wait))
}

#[cfg(not(unix))]
pub fn for_input(_: &File, _: Duration) -> Readiness {
    Readiness::Ready
}

/// A standard stream that waits when it is full, even if another process has made it non-blocking.
pub struct Blocking<W>(pub W);

#[cfg(unix)]
impl<W: std::os::fd::AsFd> Blocking<W> {
    fn insist<T>(&mut self, attempt: impl Fn(&mut W) -> io::Result<T>) -> io::Result<T> {
        loop {
            match attempt(&mut self.0) {
                Err(error)
                    if error.kind() == io::ErrorKind::WouldBlock
                        && poll(&self.0, rustix::event::PollFlags::OUT, None)
                            != Readiness::Unknown => {}
                outcome => return outcome,
            }
        }
    }
}

#[cfg(unix)]
impl<W: Write + std::os::fd::AsFd> Write for Blocking<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.insist(|stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.insist(W::flush)
    }
}

#[cfg(not(unix))]
impl<W: Write> Write for Blocking<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::io::Read;
    use std::os::fd::OwnedFd;

    use rustix::fs::{Mode, OFlags};

    use super::*;

    #[test]
    fn a_pipe_is_ready_when_it_has_bytes_or_has_ended() {
        let (reader, mut writer) = io::pipe().unwrap();
        let reader = File::from(OwnedFd::from(reader));
        let now = || for_input(&reader, Duration::ZERO);
        assert_eq!(now(), Readiness::NotYet);
        writer.write_all(b"a").unwrap();
        assert_eq!(now(), Readiness::Ready);
        (&reader).read_exact(&mut [0]).unwrap();
        assert_eq!(now(), Readiness::NotYet);
        drop(writer);
        assert_eq!(now(), Readiness::Ready);
    }

    #[test]
    fn a_stream_that_poll_refuses_is_not_taken_for_ready() {
        let unwatchable = rustix::fs::open(".", OFlags::PATH, Mode::empty()).unwrap();
        assert_eq!(for_input(&unwatchable.into(), Duration::ZERO), Readiness::Unknown);
    }
}
