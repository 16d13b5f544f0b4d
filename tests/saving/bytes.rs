//! Reads and edits saved bytes as docs/saving.md describes them.

use polyloc::Save;

/// Bytes that are aligned for borrowing.
pub struct Aligned {
    room: Vec<u8>,
    len: usize,
}

impl Aligned {
    pub fn new(bytes: &[u8]) -> Self {
        let mut aligned = Self { room: vec![0; bytes.len() + 64], len: bytes.len() };
        let start = aligned.room.as_ptr().align_offset(64);
        aligned.room[start..][..bytes.len()].copy_from_slice(bytes);
        aligned
    }

    pub fn bytes(&self) -> &[u8] {
        &self.room[self.room.as_ptr().align_offset(64)..][..self.len]
    }
}

pub fn saved(handle: &impl Save) -> Vec<u8> {
    let mut bytes = vec![0xee; handle.saved_size()];
    assert_eq!(handle.save(&mut bytes), bytes.len());
    bytes
}

pub fn word(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap())
}

pub fn set_word(bytes: &mut [u8], at: usize, value: u32) {
    bytes[at..at + 4].copy_from_slice(&value.to_le_bytes());
}

pub fn repair_checksum(bytes: &mut [u8]) {
    let checksum = xxhash_rust::xxh64::xxh64(&bytes[24..], 0);
    bytes[16..24].copy_from_slice(&checksum.to_le_bytes());
}

/// Where each part's label starts, and then where the last part ends.
pub fn part_starts(bytes: &[u8]) -> Vec<usize> {
    let mut starts = vec![48];
    for part in 0..word(bytes, 36) as usize {
        starts.push(starts[part] + 12 + word(bytes, starts[part] + 8) as usize);
    }
    starts
}

/// Changes the number at `at` in one of the ways that are most likely to do harm.
pub fn forge(bytes: &mut [u8], at: usize, way: u32, other: usize) {
    let (old, copied) = (word(bytes, at), word(bytes, other));
    let values = [0, 1, old.wrapping_add(1), old.wrapping_sub(1), u32::MAX, copied, 0x7ff0_0000];
    let flipped = old ^ 1 << (way / 10 % 32);
    set_word(bytes, at, values.get(way as usize % 10).copied().unwrap_or(flipped));
}
