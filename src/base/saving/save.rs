//! What a handle says about its parts, and the saving and opening that it gets in return.
#![allow(unsafe_code, reason = "opening in place rests on promises from the caller")]

use std::marker::PhantomData;
use std::ops::Deref;

use xxhash_rust::xxh64::xxh64;

use super::header::{ALIGNMENT, CHECKED_FROM, FORMAT, MAGIC};
use super::{Header, Kind, Opener, Part, Recipe, Writer};
use crate::base::{Buf, Options, Result, budget, bytes_of};

/// The parts of an immutable handle.
pub(crate) trait Parts: Sized {
    const KIND: Kind;
    /// The index parts that `write_parts` writes.
    const INDEXES: &[Part];

    fn recipe(&self) -> Recipe;

    /// Writes the geometry, and then each index.
    fn write_parts(&self, out: &mut Writer<'_>);

    fn open_parts(file: &mut Opener<'_>) -> Result<Self>;

    /// The bytes that the handle owns, itself included.
    fn bytes_held(&self) -> usize {
        let mut sizes = Writer::default();
        self.write_parts(&mut sizes);
        size_of::<Self>() + sizes.heap_bytes
    }
}

/// Returns the size of the saved handle. It first asks `room` for that many zeroed bytes, and fills
/// them if it gets them.
#[inline]
pub(crate) fn save<'a, H: Parts>(
    handle: &H,
    mut room: impl FnMut(usize) -> Option<&'a mut [u8]>,
) -> usize {
    save_parts(H::KIND, handle.recipe(), &|out| handle.write_parts(out), &mut room)
}

fn save_parts<'a>(
    kind: Kind,
    recipe: Recipe,
    write: &dyn Fn(&mut Writer<'_>),
    room: &mut dyn FnMut(usize) -> Option<&'a mut [u8]>,
) -> usize {
    // The first pass only measures.
    let mut sizes = Writer::default();
    write(&mut sizes);
    let arrays_at = (size_of::<Header>() + sizes.fields_end).next_multiple_of(ALIGNMENT);
    let size = arrays_at + sizes.arrays_end.next_multiple_of(ALIGNMENT);
    let Some(out) = room(size) else { return size };

    let (front, arrays) = out.split_at_mut(arrays_at);
    write(&mut Writer::new(&mut front[size_of::<Header>()..], arrays));
    let mut header = Header {
        magic: MAGIC,
        format: FORMAT,
        kind: kind as u32,
        checksum: 0,
        size: size as u64,
        recipe,
        part_count: sizes.part_count,
        arrays_at: arrays_at as u64,
    };
    // The checksum covers the later fields of the header, so those are written first.
    out[..size_of::<Header>()].copy_from_slice(bytes_of(&[header]));
    header.checksum = xxh64(&out[CHECKED_FROM..], 0);
    out[..size_of::<Header>()].copy_from_slice(bytes_of(&[header]));
    size
}

/// # Safety
/// As for `Opener::new`.
#[inline]
pub(crate) unsafe fn open<H: Parts>(bytes: &[u8], options: &Options) -> Result<H> {
    budget::within(options.max_bytes, || {
        // SAFETY: the caller's promise.
        H::open_parts(&mut unsafe { Opener::new(bytes, H::KIND, options) }?)
    })
}

/// Saving and opening, which every immutable handle has.
///
/// The bytes are the same on every platform, and every later release opens them. Of the options
/// given when opening, only `portable` and `max_bytes` count; the rest were saved with the handle.
#[allow(private_bounds, reason = "only polyloc's handles can be saved")]
pub trait Save: Parts {
    /// How many bytes [`Self::save`] needs. It is a multiple of 64.
    fn saved_size(&self) -> usize {
        save(self, |_| None)
    }

    /// Writes the handle at the start of `out` if it fits, and returns its size either way.
    fn save(&self, out: &mut [u8]) -> usize {
        let mut out = Some(out);
        save(self, |size| {
            let room = out.take()?.get_mut(..size)?;
            room.fill(0);
            Some(room)
        })
    }

    /// Checks the bytes, and copies the handle out of them.
    fn open(bytes: &[u8], options: &Options) -> Result<Self> {
        // SAFETY: the bytes are neither borrowed nor trusted.
        unsafe { open(bytes, &Options { borrow: false, trusted: false, ..*options }) }
    }

    /// Checks the bytes, which must be aligned to 64, and reads the handle where it lies.
    fn open_borrowed<'a>(bytes: &'a [u8], options: &Options) -> Result<Borrowed<'a, Self>> {
        // SAFETY: the result holds the borrow of the bytes, and they are not trusted.
        let handle = unsafe { open(bytes, &Options { borrow: true, trusted: false, ..*options }) };
        Ok(Borrowed(handle?, PhantomData))
    }

    /// [`Self::open_borrowed`] without the checks that read all the bytes.
    ///
    /// # Safety
    /// If the header and the size are right, the rest must be exactly as a save wrote it.
    unsafe fn open_trusted<'a>(bytes: &'a [u8], options: &Options) -> Result<Borrowed<'a, Self>> {
        // SAFETY: the result holds the borrow of the bytes, and the caller vouches for them.
        let handle = unsafe { open(bytes, &Options { borrow: true, trusted: true, ..*options }) };
        Ok(Borrowed(handle?, PhantomData))
    }

    /// A copy that owns all its memory, or an error if memory runs out. It uses the fastest kernels
    /// that the processor has.
    fn try_clone(&self) -> Result<Self> {
        let mut bytes = Buf::filled(0, self.saved_size())?;
        self.save(&mut bytes);
        // SAFETY: the bytes are copied, and have just been saved.
        unsafe { open(&bytes, &Options { trusted: true, ..Options::default() }) }
    }
}

impl<H: Parts> Save for H {}

/// A handle that reads saved bytes in place, and so cannot outlive them.
#[derive(Debug)]
pub struct Borrowed<'a, H>(H, PhantomData<&'a [u8]>);

impl<H> Borrowed<'static, H> {
    /// The handle itself, since bytes that last for ever need no borrow.
    pub fn into_inner(self) -> H {
        self.0
    }
}

impl<H> Deref for Borrowed<'_, H> {
    type Target = H;

    #[inline]
    fn deref(&self) -> &H {
        &self.0
    }
}
