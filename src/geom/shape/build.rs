//! Checks a caller's vertices, rings and faces, and makes a shape of them.

use super::{Shape, Tables};
use crate::base::{
    Array, Boxed, Buf, ElementKind, Error, FillRule, MAX_CORNERS, NoRoom, Result, Sort, all_below,
    check_count, check_limit,
};
use crate::geom::{NONE, Point, check_points};

/// How the ring list divides into rings.
pub(crate) enum RingSizes {
    /// Every ring has this many corners, which is not 0.
    Each(u32),
    Listed(Buf<u32>),
}

impl RingSizes {
    /// As a mesh's caller gives them: the list if there is one, else one size, where 0 means 3.
    pub fn new(listed: Option<Buf<u32>>, each: u32) -> Self {
        listed.map_or(Self::Each(if each == 0 { 3 } else { each }), Self::Listed)
    }
}

impl Shape {
    /// A polygon of one ring, whose points have passed `check_points`.
    #[inline]
    pub fn ring(points: Array<Point>, fill_rule: FillRule) -> Self {
        let corner_count = points.len() as u32;
        Self {
            points,
            tables: None,
            ring_size: corner_count.max(1),
            corner_count,
            ring_count: corner_count.min(1),
            is_polygon: true,
            is_renumbered: false,
            fill_rule,
        }
    }

    /// One face made of all the rings. Without sizes there is one ring.
    #[inline(never)]
    pub fn polygon(
        points: Buf<Point>,
        ring_sizes: Option<Buf<u32>>,
        fill_rule: FillRule,
    ) -> Result<Self> {
        check_points(&points)?;
        let mut shape = Self::ring(points.freeze()?, fill_rule);
        if let Some(sizes) = ring_sizes {
            let ring_starts = shape.divide_into_rings(RingSizes::Listed(sizes))?;
            if !ring_starts.is_empty() {
                shape.tables = Some(Boxed::new(Tables { ring_starts, ..Tables::default() })?);
            }
        }
        Ok(shape)
    }

    /// Without indices the corners are the points in order; without `ring_faces` ring i is face i.
    #[inline(never)]
    pub fn mesh(
        points: Buf<Point>,
        indices: Option<Buf<u32>>,
        ring_sizes: RingSizes,
        ring_faces: Option<&[u32]>,
        fill_rule: FillRule,
    ) -> Result<Self> {
        check_points(&points)?;
        let corner_count = indices.as_ref().map_or(points.len(), |indices| indices.len());
        check_limit(corner_count, MAX_CORNERS)?;
        let vertices = indices.unwrap_or_default();
        // The check is vectorised, so only a list that fails it is searched for the culprit.
        if !all_below(&vertices, points.len()) {
            let corner =
                vertices.iter().take_while(|&&vertex| (vertex as usize) < points.len()).count();
            return Err(Error::argument("indices[{}] is {}, but there are {} vertices")
                .naming(ElementKind::Edge, [corner as u32])
                .with([corner, vertices[corner] as usize, points.len()]));
        }
        let mut shape = Self {
            points: points.freeze()?,
            tables: None,
            ring_size: 0,
            corner_count: corner_count as u32,
            ring_count: 0,
            is_polygon: false,
            is_renumbered: false,
            fill_rule,
        };
        let ring_starts = shape.divide_into_rings(ring_sizes)?;
        let mut tables = Tables { vertices: vertices.freeze()?, ring_starts, ..Tables::default() };
        if let Some(ring_faces) = ring_faces {
            shape.group_into_faces(ring_faces, &mut tables)?;
        }
        shape.is_renumbered = !tables.face_numbers.is_empty();
        shape.tables = Some(Boxed::new(tables)?);
        Ok(shape)
    }

    /// Sets the ring count and size, and gives the rings' starts if they need listing.
    fn divide_into_rings(&mut self, sizes: RingSizes) -> Result<Array<u32>> {
        match sizes {
            RingSizes::Each(size) => {
                (self.ring_size, self.ring_count) = (size, self.corner_count / size);
                check_count(self.ring_count as usize)?;
                if !self.corner_count.is_multiple_of(size) {
                    return Err(Error::argument(
                        "ring {} is cut short: {} corners do not make rings of {}",
                    )
                    .naming(ElementKind::Ring, [self.ring_count])
                    .with([self.ring_count, self.corner_count, size]));
                }
            }
            RingSizes::Listed(sizes) => {
                check_count(sizes.len())?;
                check_ring_sizes(sizes.iter().copied(), self.corner_count as usize)?;
                self.ring_count = sizes.len() as u32;
                // Empty rings are always listed, so that no count of rings comes without its bytes.
                if sizes.iter().all(|&size| size == sizes[0] && size > 0) {
                    self.ring_size = sizes.first().copied().unwrap_or(0);
                } else {
                    let mut starts = Buf::filled(0, sizes.len() + 1)?;
                    for (ring, size) in sizes.iter().enumerate() {
                        starts[ring + 1] = starts[ring] + size;
                    }
                    self.ring_size = 0;
                    return Ok(starts.freeze()?);
                }
            }
        }
        Ok(Array::new())
    }

    fn group_into_faces(&self, ring_faces: &[u32], tables: &mut Tables) -> Result<()> {
        if ring_faces.len() != self.ring_count as usize {
            return Err(Error::argument("ring_faces has {} entries, but there are {} rings")
                .with([ring_faces.len(), self.ring_count as usize]));
        }
        if let Some(ring) = ring_faces.iter().position(|&number| number == NONE) {
            return Err(Error::argument("ring {} has $NONE as its face number")
                .naming(ElementKind::Ring, [ring as u32]));
        }
        // Rings of one face keep their order.
        let mut rings = Buf::collect(0..self.ring_count)?;
        if !ring_faces.is_sorted() {
            rings.quicksort_by_key(|&ring| (ring_faces[ring as usize], ring));
        }
        // Each change of number starts a face.
        let (mut starts, mut numbers) = (Buf::new(), Buf::new());
        for (position, number) in (0..).zip(rings.iter().map(|&ring| ring_faces[ring as usize])) {
            if numbers.last() != Some(&number) {
                numbers.push(number)?;
                starts.push(position)?;
            }
        }
        starts.push(self.ring_count)?;
        tables.grouped_rings = unless_identity(rings)?;
        tables.face_starts = unless_identity(starts)?;
        tables.face_numbers = unless_identity(numbers)?;
        Ok(())
    }

    /// The shape must be a mesh.
    pub fn with_edge_numbers(mut self, edge_numbers: Array<u32>) -> Self {
        self.tables.as_mut().expect("a mesh has tables").edge_numbers = edge_numbers;
        self
    }
}

#[inline(never)]
fn unless_identity(mut values: Buf<u32>) -> Result<Array<u32>, NoRoom> {
    if (0..).zip(&values).all(|(index, &value)| index == value) {
        values.clear();
    }
    values.shrink()?;
    values.freeze()
}

/// Refuses ring sizes that do not add up to the number of corners.
pub(crate) fn check_ring_sizes(
    sizes: impl Iterator<Item = u32>,
    corner_count: usize,
) -> Result<()> {
    let mut total = 0_u64;
    for (ring, size) in (0..).zip(sizes) {
        total += u64::from(size);
        if total > corner_count as u64 {
            return Err(Error::argument("ring {} ends after {} corners, but there are only {}")
                .naming(ElementKind::Ring, [ring])
                .with([u64::from(ring), total, corner_count as u64]));
        }
    }
    if total < corner_count as u64 {
        return Err(Error::argument("the ring sizes add up to {}, but there are {} corners")
            .with([total, corner_count as u64]));
    }
    Ok(())
}
