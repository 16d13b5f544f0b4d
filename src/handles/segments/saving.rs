//! The parts of saved segments.
//!
//! The geometry is one array of 288-byte records, each of eight segments: the eight starts' x, then
//! their y, the ends' x and the ends' y, all as doubles, and then eight 32-bit numbers. An entry
//! numbered `NONE` is padding. The order of the entries has no meaning.

use super::Segments;
use crate::base::{Array, Buf, Kind, Opener, Part, Parts, Recipe, Result, Stored, Writer};
use crate::index::edges::{Block, Segment, SegmentSet, SetIndex, sorted_by_key};

const INDEX: Part = Part::new(b"SEGS", 1);

impl Parts for Segments {
    const KIND: Kind = Kind::Segments;
    const INDEXES: &[Part] = &[INDEX];

    fn recipe(&self) -> Recipe {
        self.recipe
    }

    fn write_parts(&self, out: &mut Writer<'_>) {
        out.geometry(|out| self.set.blocks.write(out));
        out.index(INDEX, &self.set.index);
    }

    fn open_parts(file: &mut Opener<'_>) -> Result<Self> {
        let mut blocks =
            file.geometry(|blocks: &Array<Block>| blocks.iter().all(Block::is_finite))?;
        let block_count = blocks.len();
        let index = file.index(
            INDEX,
            |index: &SetIndex| index.is_valid(block_count),
            |options| {
                // A new index has an order of its own, so it brings new blocks.
                let set = Self::from_segments(in_order_of_number(&blocks)?, options)?.set;
                blocks = set.blocks;
                Ok(set.index)
            },
        )?;
        Ok(Self::of(SegmentSet { blocks, index }, file.recipe()))
    }
}

#[inline(never)]
fn in_order_of_number(blocks: &[Block]) -> Result<Buf<Segment>> {
    let mut segments = Buf::new();
    for block in blocks {
        block.segments().try_for_each(|segment| segments.push(segment))?;
    }
    Ok(sorted_by_key(&segments, &|segment| segment.id.into())?)
}
