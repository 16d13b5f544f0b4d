//! What a point-location query finds, and the crossing test that defines it.

use super::{Point, orient};

/// No face, edge or point.
pub const NONE: u32 = u32::MAX;

/// Where a point lies against a closed shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Location {
    /// Neither inside nor on the boundary.
    #[default]
    Outside = 0,
    /// Filled, and on no edge.
    Inside = 1,
    /// On an edge or at a vertex.
    Boundary = 2,
}

/// The answer of every location method, from which each public query is read. Faces are the dense
/// ids of a `Shape`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Probe {
    /// The lowest face with an edge through the point. May be `NONE` if that face is above `owner`.
    pub touched: u32,
    /// The lowest face that is filled at (x + ε, y + ε²).
    pub owner: u32,
}

impl Probe {
    pub const NOTHING: Self = Self { touched: NONE, owner: NONE };

    /// Strictly inside `face`, or nothing if that is `NONE`.
    #[inline]
    pub fn inside(face: u32) -> Self {
        Self { touched: NONE, owner: face }
    }

    /// The answer over two sets of faces together.
    #[inline]
    pub fn merge(self, other: Self) -> Self {
        Self { touched: self.touched.min(other.touched), owner: self.owner.min(other.owner) }
    }

    /// The lowest face that contains the point.
    #[inline]
    pub fn face(self) -> u32 {
        self.touched.min(self.owner)
    }

    /// The location against a shape of one face.
    #[inline]
    pub fn location(self) -> Location {
        match (self.touched, self.owner) {
            (NONE, NONE) => Location::Outside,
            (NONE, _) => Location::Inside,
            _ => Location::Boundary,
        }
    }

    /// Takes in one more face. Faces must come lowest first; true means that the rest cannot matter.
    #[inline]
    pub fn include(&mut self, face: u32, winding: Winding, rule: crate::base::FillRule) -> bool {
        if winding.on_edge {
            self.touched = self.touched.min(face);
        }
        if rule.fills(winding.number) {
            self.owner = face;
        }
        self.owner != NONE
    }
}

/// A [`Probe`] of a polygon, in the form that its queries return. Clear of the edges both fields
/// are the same bit, so a kernel's answer needs no decoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Membership {
    pub location: Location,
    /// Whether the polygon is filled at (x + ε, y + ε²).
    pub is_owned: bool,
}

impl Membership {
    /// Of a point that is on no edge.
    #[inline(always)]
    pub fn clear(is_inside: bool) -> Self {
        let location = if is_inside { Location::Inside } else { Location::Outside };
        Self { location, is_owned: is_inside }
    }
}

impl From<Probe> for Membership {
    #[inline(always)]
    fn from(probe: Probe) -> Self {
        Self { location: probe.location(), is_owned: probe.owner != NONE }
    }
}

impl From<Membership> for Probe {
    #[inline(always)]
    fn from(Membership { location, is_owned }: Membership) -> Self {
        let face_if = |holds: bool| if holds { 0 } else { NONE };
        Self { touched: face_if(location == Location::Boundary), owner: face_if(is_owned) }
    }
}

/// The crossing test: sums the edges that a ray to the right from (x + ε, y + ε²) meets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Winding {
    /// Positive inside an anticlockwise ring.
    pub number: i32,
    /// Whether the point itself is on one of the edges.
    pub on_edge: bool,
}

impl Winding {
    /// The test over a ring, which closes by itself.
    #[inline]
    pub fn add_ring(
        &mut self,
        corners: impl DoubleEndedIterator<Item = Point> + Clone,
        query: Point,
    ) {
        let Some(mut from) = corners.clone().next_back() else { return };
        for to in corners {
            self.add_edge(from, to, query);
            from = to;
        }
    }

    #[inline]
    pub fn add_edge(&mut self, from: Point, to: Point, query: Point) {
        let above = (from.y > query.y, to.y > query.y);
        // Case 1: the edge is wholly above, below or left of the point.
        let is_clear = (above.0 & above.1) | ((from.y < query.y) & (to.y < query.y));
        if is_clear || ((from.x < query.x) & (to.x < query.x)) {
            return;
        }
        // Case 2: it is wholly to the right, so the ray meets it if its ends are on opposite sides.
        let rise = i32::from(above.1) - i32::from(above.0);
        if (from.x > query.x) & (to.x > query.x) {
            self.number += rise;
            return;
        }
        // Case 3: the point is in its box. A rising edge counts from its left, and a falling one
        // from its right.
        let side = orient(from, to, query);
        self.on_edge |= side == 0;
        self.number += if side == rise { rise } else { 0 };
    }
}
