//! The two faces over and under a point, in O(log n) on any hull.
//!
//! Seen along z, the faces that look up tile the hull's shadow, and so do those that look down. Each
//! of these two *caps* is a mesh. A point is in the hull if it is under the one face and over the
//! other at its place.

use super::outline::{Outline, view};
use super::skeleton::Skeleton;
use super::solid::STAGE;
use crate::base::{Array, Buf, FillRule, Options, Result, all_below, stored};
use crate::geom::{Location, NONE, Point, Point3, RingSizes, Shape, orient};
use crate::handles::mesh::Mesh;

#[derive(Debug)]
struct Cap {
    mesh: Mesh,
    /// The hull's number for each face of the mesh.
    faces: Array<u32>,
}

#[derive(Debug)]
pub(super) struct Caps {
    top: Cap,
    bottom: Cap,
    /// Its boundary is where the hull has upright faces, or its two caps meet.
    shadow: Outline,
}

stored!(Cap { mesh, faces });
stored!(Caps { top, bottom, shadow });

impl Cap {
    /// `facing` is 1 for the faces that look up, and -1 for those that look down.
    fn new(points: &[Point3], skeleton: &Skeleton, facing: i32, options: &Options) -> Result<Self> {
        // The mesh has the faces that turn the right way when seen from above, and no upright one.
        let (mut faces, mut sizes, mut corners) = (Buf::new(), Buf::new(), Buf::new());
        for face in 0..skeleton.faces.key_count() as u32 {
            let [a, b, c] = skeleton.triangle(points, face);
            if orient(a.without(2), b.without(2), c.without(2)) == facing {
                faces.push(face)?;
                sizes.push(skeleton.faces.span(face).len() as u32)?;
                corners.extend_from_slice(skeleton.faces.of(face))?;
            }
        }
        // No face has fewer than three corners, so the total shows whether all are triangles.
        let is_triangles = corners.len() == 3 * sizes.len();
        let sizes = if is_triangles { RingSizes::Each(3) } else { RingSizes::Listed(sizes) };
        let (faces, vertices) = (faces.freeze()?, view(points, 2)?);
        let shape = Shape::mesh(vertices, Some(corners), sizes, None, FillRule::EvenOdd)?;
        // Of the caller's options, only the choice of kernels applies to the mesh.
        let options = Options { portable: options.portable, ..Options::default() };
        Ok(Self { mesh: Mesh::from_shape(shape, &options)?, faces })
    }

    #[inline(never)]
    fn locate_strictly(&self, places: &[Point], found: &mut [u32]) {
        self.mesh.locate_strictly(places, found);
    }

    /// The hull's number for what the mesh has found.
    fn face(&self, found: u32) -> Option<u32> {
        self.faces.get(found as usize).copied()
    }
}

/// What the caps hold at one place.
#[derive(Clone, Copy)]
pub(super) struct Column {
    /// The faces over and under it, in either order.
    pub faces: [u32; 2],
    /// Whether it is on the shadow's outline, where no point is strictly inside.
    pub is_on_rim: bool,
}

impl Caps {
    #[inline(never)]
    pub fn new(points: &[Point3], skeleton: &Skeleton, options: &Options) -> Result<Self> {
        Ok(Self {
            top: Cap::new(points, skeleton, 1, options)?,
            bottom: Cap::new(points, skeleton, -1, options)?,
            shadow: Outline::new(points, 2)?.0,
        })
    }

    /// Nothing outside the shadow.
    #[inline(never)]
    pub fn column(&self, place: Point) -> Option<Column> {
        let [first, second] = self.in_order();
        let probe = first.mesh.probe(place);
        let face = first.face(probe.face())?;
        let other = if second.faces.len() == 1 { 0 } else { second.mesh.locate_face(place) };
        // The rim is made of edges of either cap, so a place that touches none needs no search.
        let is_on_rim = probe.touched != NONE && self.shadow.locate(place) == Location::Boundary;
        Some(Column { faces: [face, second.face(other)?], is_on_rim })
    }

    /// A cap of one face, like the base of a cone, comes second. The first then tells whether a
    /// place is in the shadow, and the second need not be searched at all.
    #[inline(always)]
    fn in_order(&self) -> [&Cap; 2] {
        if self.top.faces.len() == 1 {
            [&self.bottom, &self.top]
        } else {
            [&self.top, &self.bottom]
        }
    }

    /// The [`Self::column`] of each of up to [`STAGE`] places.
    #[inline(never)]
    pub fn columns(&self, places: &[Point], out: &mut [Option<Column>]) {
        let ([first, second], mut found, mut others) = (self.in_order(), [0; STAGE], [0; STAGE]);
        first.locate_strictly(places, &mut found[..places.len()]);
        if second.faces.len() != 1 {
            second.locate_strictly(places, &mut others[..places.len()]);
        }
        for ((&place, column), (&face, &other)) in
            places.iter().zip(out).zip(found.iter().zip(&others))
        {
            // A place that is on no edge of either mesh is not on the rim.
            *column = if face == Mesh::ON_EDGE || other == Mesh::ON_EDGE {
                self.column(place)
            } else {
                let faces = first.face(face).zip(second.face(other));
                faces.map(|faces| Column { faces: faces.into(), is_on_rim: false })
            };
        }
    }

    /// Any one face of each cap. On a thin hull, nearly every point is in front of one of them.
    #[inline(always)]
    pub fn any_faces(&self) -> Option<[u32; 2]> {
        Some([self.top.face(0)?, self.bottom.face(0)?])
    }

    pub fn is_valid(&self, face_count: usize) -> bool {
        let is_valid = |cap: &Cap| cap.mesh.is_valid() && all_below(&cap.faces, face_count);
        is_valid(&self.top) && is_valid(&self.bottom) && self.shadow.is_valid()
    }
}
