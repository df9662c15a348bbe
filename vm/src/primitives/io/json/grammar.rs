//! The order in which the parts of a JSON text may come, for reading and for writing.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Array,
    Object,
}

/// A part of a text, less the commas and colons.
#[derive(Clone, Copy, PartialEq)]
pub enum Event<T> {
    Start(Container),
    End(Container),
    /// A key, or a value that has no parts.
    Atom(T),
}

/// What came last.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Last {
    #[default]
    Start,
    Key,
    Value,
}

#[derive(Default)]
pub struct Grammar {
    open: Vec<Container>,
    last: Last,
}

impl Container {
    pub fn brackets(self) -> [u8; 2] {
        if self == Container::Array { *b"[]" } else { *b"{}" }
    }
}

impl Grammar {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn is_complete(&self) -> bool {
        self.open.is_empty() && self.last == Last::Value
    }

    /// The container that may end here.
    #[inline]
    pub fn closable(&self) -> Option<Container> {
        self.open.last().copied().filter(|_| self.last != Last::Key)
    }

    #[inline]
    pub fn wants_key(&self) -> bool {
        self.closable() == Some(Container::Object)
    }

    /// What must stand before the next key or value.
    #[inline]
    pub fn separator(&self) -> Option<u8> {
        match self.last {
            Last::Start => None,
            Last::Key => Some(b':'),
            Last::Value => Some(b','),
        }
    }

    /// Goes past an event that is allowed here.
    #[inline]
    pub fn advance<T>(&mut self, event: &Event<T>) {
        self.last = match *event {
            Event::Start(container) => {
                self.open.push(container);
                Last::Start
            }
            Event::End(_) => {
                self.open.pop();
                Last::Value
            }
            Event::Atom(_) if self.wants_key() => Last::Key,
            Event::Atom(_) => Last::Value,
        };
    }
}
