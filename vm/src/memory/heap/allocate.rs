//! Making objects. Those that copy existing data cannot fail; those that take a size from the
//! program check it against the heap limit first.

use std::ptr;

use super::space::LARGE_WORDS;
use super::{Block, Heap, WORD};
use crate::memory::HeapFull;
use crate::memory::value::{
    Bytes, Chars, Element, Header, Kind, Native, NativeClass, Numbers, PAIR_TAG, RecordType, Str,
    Value, Vector,
};

impl Heap {
    /// Uninitialised room for a small object.
    #[inline(always)]
    fn room(&self, words: usize) -> *mut Value {
        let object = self.top.get();
        let top = object.wrapping_add(words);
        if top > self.end {
            return self.room_in_old_space(words);
        }
        self.top.set(top);
        object
    }

    #[cold]
    fn room_in_old_space(&self, words: usize) -> *mut Value {
        self.ask_for_collection();
        let mut old = self.old.borrow_mut();
        old.direct_bytes += words * WORD;
        old.bump(words)
    }

    /// As `large_object`, where there is no way to fail.
    #[cold]
    fn unchecked_large_object(&self, header: Header) -> *mut Value {
        let (mut old, words) = (self.old.borrow_mut(), header.words());
        old.make_way(words * WORD);
        let block = old.insist(words * WORD, || Block::try_new(words));
        drop(old);
        self.adopt(header, block)
    }

    #[cold]
    fn large_object(&self, header: Header) -> Result<*mut Value, HeapFull> {
        let words = header.words();
        if words * WORD > self.available() {
            return Err(HeapFull);
        }
        self.old.borrow_mut().make_way(words * WORD);
        let block = self.old.borrow_mut().request(|| Block::try_new(words)).ok_or(HeapFull)?;
        Ok(self.adopt(header, block))
    }

    fn adopt(&self, header: Header, block: Block) -> *mut Value {
        let object = self.old.borrow_mut().adopt(block);
        self.note_growth();
        // SAFETY: the block is the object's own.
        unsafe { object.cast::<Header>().write(header.as_large()) };
        object
    }

    /// An object with its header written, and the address of the word after that.
    ///
    /// # Safety
    /// The caller initialises the rest, as its kind requires, before anything can read it.
    #[inline(always)]
    pub unsafe fn object(&self, header: Header) -> (Value, *mut Value) {
        let words = header.words();
        // SAFETY: the room is fresh and holds `words` words.
        unsafe {
            let object = if words < LARGE_WORDS {
                let object = self.room(words);
                object.cast::<Header>().write(header);
                object
            } else {
                self.unchecked_large_object(header)
            };
            (Value::from_bits(object as u64 + header.kind().tag()), object.add(1))
        }
    }

    /// As `object`, for a length that the program chose.
    #[inline]
    unsafe fn checked_object(
        &self,
        kind: Kind,
        length: usize,
    ) -> Result<(Value, *mut Value), HeapFull> {
        if length > Header::MAX_LENGTH {
            return Err(HeapFull);
        }
        let header = Header::new(kind, length);
        // SAFETY: the caller initialises the object.
        unsafe {
            if header.words() < LARGE_WORDS {
                return Ok(self.object(header));
            }
            let object = self.large_object(header)?;
            Ok((Value::from_bits(object as u64 + kind.tag()), object.add(1)))
        }
    }

    #[inline(always)]
    pub fn cons(&self, car: Value, cdr: Value) -> Value {
        let pair = self.room(2);
        // SAFETY: the room is fresh, and is filled at once.
        unsafe {
            pair.cast::<[Value; 2]>().write([car, cdr]);
            Value::from_bits(pair as u64 + PAIR_TAG)
        }
    }

    pub fn list(&self, items: &[Value]) -> Value {
        self.list_with_tail(items.iter().copied(), Value::NULL)
    }

    /// The items in order, and then `tail`.
    #[inline]
    pub fn list_with_tail(&self, items: impl IntoIterator<Item = Value>, tail: Value) -> Value {
        let mut head = tail;
        let mut link = &raw mut head;
        for item in items {
            let pair = self.cons(item, tail);
            // SAFETY: `link` is `head` or the cdr of a pair made since the last collection, which
            // needs no barrier and which nothing else has seen.
            unsafe {
                *link = pair;
                link = pair.untagged(PAIR_TAG).add(1);
            }
        }
        head
    }

    #[inline(always)]
    pub(super) fn row(&self, header: Header, items: &[Value]) -> Value {
        assert_eq!(header.words(), 1 + items.len());
        // SAFETY: every word after the header is written.
        unsafe {
            let (object, first) = self.object(header);
            ptr::copy_nonoverlapping(items.as_ptr(), first, items.len());
            object
        }
    }

    pub fn vector(&self, items: &[Value]) -> Value {
        self.row(Header::new(Kind::Vector, items.len()), items)
    }

    /// What `(values item ...)` returns.
    pub fn values(&self, items: &[Value]) -> Value {
        match items {
            [one] => *one,
            _ => self.row(Header::new(Kind::Tuple, items.len()), items),
        }
    }

    pub fn table(&self, fields: &[Value]) -> Value {
        self.row(Header::new(Kind::Table, fields.len()), fields)
    }

    pub fn boxed(&self, contents: Value) -> Value {
        self.row(Header::new(Kind::Box, 1), &[contents])
    }

    pub fn condition(&self, fields: [Value; 6]) -> Value {
        self.row(Header::new(Kind::Condition, fields.len()), &fields)
    }

    pub fn record(&self, of: RecordType, fields: &[Value]) -> Value {
        self.row(Header::of_record(of), fields)
    }

    /// # Safety
    /// `entry` is the first instruction of a loaded procedure with that many captures.
    pub unsafe fn closure(&self, entry: usize, captures: &[Value]) -> Value {
        // SAFETY: every word after the header is written. The address looks like a fixnum.
        unsafe {
            let (closure, first) = self.object(Header::new(Kind::Closure, 1 + captures.len()));
            *first = Value::from_bits(entry as u64);
            ptr::copy_nonoverlapping(captures.as_ptr(), first.add(1), captures.len());
            closure
        }
    }

    pub fn make_vector(&self, length: usize, fill: Value) -> Result<Vector, HeapFull> {
        // SAFETY: every word after the header is written.
        unsafe {
            let (vector, first) = self.checked_object(Kind::Vector, length)?;
            (0..length).for_each(|index| first.add(index).write(fill));
            // Whatever is stored in it later passes the write barrier.
            if length >= LARGE_WORDS && !self.is_young(fill) {
                self.old.borrow_mut().unscanned.pop();
            }
            Ok(vector.as_vector().unwrap_unchecked())
        }
    }

    #[inline(always)]
    pub fn float(&self, float: f64) -> Value {
        // SAFETY: the one word after the header is written.
        Value::immediate_float(float).unwrap_or_else(|| unsafe {
            let (boxed, first) = self.object(Header::new(Kind::Float, WORD));
            first.cast::<f64>().write(float);
            boxed
        })
    }

    pub fn bytes(&self, bytes: &[u8]) -> Value {
        // SAFETY: every byte is written.
        unsafe {
            let (object, first) = self.object(Header::new(Kind::Bytes, bytes.len()));
            ptr::copy_nonoverlapping(bytes.as_ptr(), first.cast(), bytes.len());
            object
        }
    }

    pub fn make_bytes(&self, length: usize, fill: u8) -> Result<Bytes, HeapFull> {
        // SAFETY: every byte is written.
        unsafe {
            let (object, first) = self.checked_object(Kind::Bytes, length)?;
            first.cast::<u8>().write_bytes(fill, length);
            Ok(object.as_bytes().unwrap_unchecked())
        }
    }

    /// A numeric vector of `length` zeros.
    pub fn make_numbers(&self, element: Element, length: usize) -> Result<Numbers, HeapFull> {
        let bytes = length.saturating_mul(element.size());
        // SAFETY: the element's word and every byte after it are written.
        unsafe {
            let (object, first) = self.checked_object(Kind::Numbers, bytes.saturating_add(WORD))?;
            first.cast::<Element>().write(element);
            first.add(1).cast::<u8>().write_bytes(0, bytes);
            Ok(object.as_numbers().unwrap_unchecked())
        }
    }

    pub fn string(&self, text: &str) -> Value {
        if text.is_ascii() {
            return self.concatenate(&[Chars::Narrow(text.as_bytes())]);
        }
        self.concatenate(&[Chars::Wide(&text.chars().collect::<Vec<_>>())])
    }

    /// A new string of the parts in order, narrow if it can be.
    pub fn concatenate(&self, parts: &[Chars<'_>]) -> Value {
        let length = parts.iter().map(|part| part.len()).sum();
        let needs_width = |part: &Chars<'_>| match part {
            Chars::Narrow(_) => false,
            Chars::Wide(chars) => chars.iter().any(|&character| character > '\u{ff}'),
        };
        if parts.iter().any(needs_width) {
            return self.wide_string(length, parts.iter().flat_map(|part| part.iter())).into();
        }
        // SAFETY: the parts' lengths add up to the string's, so exactly its bytes are written.
        unsafe {
            let (string, first) = self.object(Header::new(Kind::NarrowString, length));
            let mut next = first.cast::<u8>();
            for part in parts {
                match *part {
                    Chars::Narrow(bytes) => {
                        next.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len())
                    }
                    Chars::Wide(chars) => chars
                        .iter()
                        .enumerate()
                        .for_each(|(at, &one)| next.add(at).write(one as u8)),
                }
                next = next.add(part.len());
            }
            string
        }
    }

    pub fn wide_string(&self, length: usize, mut chars: impl Iterator<Item = char>) -> Str {
        // SAFETY: every character is written.
        unsafe {
            let (string, first) = self.object(Header::new(Kind::WideString, length));
            for index in 0..length {
                first.cast::<char>().add(index).write(chars.next().unwrap_or_default());
            }
            string.as_string().unwrap_unchecked()
        }
    }

    pub fn make_string(&self, length: usize, fill: char) -> Result<Str, HeapFull> {
        let Ok(byte) = u8::try_from(fill) else {
            self.reserve(length.saturating_mul(4))?;
            // SAFETY: every character is written.
            return unsafe {
                let (string, first) = self.checked_object(Kind::WideString, length)?;
                (0..length).for_each(|index| first.cast::<char>().add(index).write(fill));
                Ok(string.as_string().unwrap_unchecked())
            };
        };
        // SAFETY: every byte is written.
        unsafe {
            let (string, first) = self.checked_object(Kind::NarrowString, length)?;
            first.cast::<u8>().write_bytes(byte, length);
            Ok(string.as_string().unwrap_unchecked())
        }
    }

    pub fn native<T: Native>(&self, native: T) -> Value {
        self.add_external(native.footprint());
        // SAFETY: the class and the Rust value are written; `NativeClass::of` checks the alignment.
        let object = unsafe {
            let (object, first) = self.object(Header::new(Kind::Native, WORD + size_of::<T>()));
            first.cast::<&NativeClass>().write(NativeClass::of::<T>());
            first.add(1).cast::<T>().write(native);
            object
        };
        if std::mem::needs_drop::<T>() {
            self.drop_when_dead(object);
        }
        object
    }
}
