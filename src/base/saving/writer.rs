//! Writes a handle's parts, or only measures them.

use super::Stored;
use super::header::{ALIGNMENT, Part};
use crate::base::{Array, Plain, bytes_of};

/// Small values and the arrays' descriptors go in the fields, and the arrays' items after them all,
/// so that opening in place touches only the first page or two.
#[derive(Default)]
pub(crate) struct Writer<'a> {
    /// Both are empty while measuring, and otherwise zeroed and long enough.
    fields: &'a mut [u8],
    arrays: &'a mut [u8],
    pub(super) fields_end: usize,
    pub(super) arrays_end: usize,
    pub(super) part_count: u32,
    /// What the structures written so far own on the heap.
    pub(super) heap_bytes: usize,
}

/// Where an array's items may start. It is at least 8, since 32-bit x86 aligns doubles to only 4.
pub(super) const fn alignment_of<T>() -> usize {
    assert!(align_of::<T>() <= ALIGNMENT);
    if align_of::<T>() > 8 { align_of::<T>() } else { 8 }
}

impl<'a> Writer<'a> {
    pub(super) fn new(fields: &'a mut [u8], arrays: &'a mut [u8]) -> Self {
        Self { fields, arrays, ..Self::default() }
    }

    /// Writes the part whose layout never changes. It comes first.
    pub fn geometry(&mut self, write: impl Fn(&mut Self)) {
        self.part(Part::GEOMETRY, &write);
    }

    /// Writes an index. A handle writes each of its indexes always, if only as `None`.
    pub fn index(&mut self, part: Part, index: &impl Stored) {
        self.part(part, &|out| index.write(out));
    }

    fn part(&mut self, part: Part, write: &dyn Fn(&mut Self)) {
        self.part_count += 1;
        part.write(self);
        let length_at = self.fields_end;
        0_u32.write(self);
        write(self);
        let length = (self.fields_end - length_at - 4) as u32;
        put(self.fields, length_at, &length.to_le_bytes());
    }

    #[inline(never)]
    pub(super) fn field(&mut self, bytes: &[u8]) {
        self.fields_end = put(self.fields, self.fields_end, bytes);
    }

    #[inline]
    pub(super) fn array<T: Plain>(&mut self, array: &Array<T>) {
        self.heap_bytes += array.memory();
        self.items(array);
    }

    /// Writes a slice as an array is written, for items that the handle keeps inside something else.
    #[inline]
    pub fn items<T: Plain>(&mut self, items: &[T]) {
        self.item_bytes(bytes_of(items), items.len() as u32, const { alignment_of::<T>() });
    }

    /// An array's descriptor is its length and, unless that is 0, where its items start.
    #[inline(never)]
    fn item_bytes(&mut self, bytes: &[u8], len: u32, alignment: usize) {
        len.write(self);
        if len > 0 {
            let start = self.arrays_end.next_multiple_of(alignment);
            (start as u64).write(self);
            self.arrays_end = put(self.arrays, start, bytes);
        }
    }

    /// Counts memory that a structure owns outside its arrays.
    pub fn count_heap(&mut self, bytes: usize) {
        self.heap_bytes += bytes;
    }
}

/// Copies the bytes unless this is only a measurement, and returns where they end.
fn put(room: &mut [u8], start: usize, bytes: &[u8]) -> usize {
    if let Some(place) = room.get_mut(start..start + bytes.len()) {
        place.copy_from_slice(bytes);
    }
    start + bytes.len()
}
