//! The geometry part of saved polygons and meshes. Its fields, and their order, must never change.

use super::{Shape, Tables};
use crate::base::{Boxed, ReadError, Reader, Stored, Writer, stored};

stored!(Tables { vertices, ring_starts, grouped_rings, face_starts, face_numbers, edge_numbers });

impl Stored for Shape {
    fn write(&self, out: &mut Writer<'_>) {
        self.points.write(out);
        out.count_heap(if self.tables.is_some() { size_of::<Tables>() } else { 0 });
        self.tables().write(out);
        [self.ring_size, self.corner_count, self.ring_count].write(out);
        self.is_polygon.write(out);
        self.fill_rule.write(out);
    }

    #[inline]
    fn read(from: &mut Reader<'_>) -> Result<Self, ReadError> {
        let (points, tables) = (Stored::read(from)?, Tables::read(from)?);
        let [ring_size, corner_count, ring_count]: [u32; 3] = Stored::read(from)?;
        let (is_polygon, fill_rule): (bool, _) = Stored::read(from)?;
        let Tables {
            vertices,
            ring_starts,
            grouped_rings,
            face_starts,
            face_numbers,
            edge_numbers,
        } = &tables;
        let arrays =
            [vertices, ring_starts, grouped_rings, face_starts, face_numbers, edge_numbers];
        // This is the rule by which a build leaves the tables out.
        let has_tables = !is_polygon || arrays.iter().any(|array| !array.is_empty());
        let is_renumbered = !face_numbers.is_empty();
        let tables = has_tables.then(|| Boxed::new(tables)).transpose()?;
        Ok(Self {
            points,
            tables,
            ring_size,
            corner_count,
            ring_count,
            is_polygon,
            is_renumbered,
            fill_rule,
        })
    }
}
