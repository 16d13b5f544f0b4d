//! Points in the plane and in space.

use std::cmp::Ordering;

use crate::base::{ElementKind, Error, Plain, Result, bytes_of, check_count, plain};

/// A point or a direction in the plane. Its `<` is lexicographic: by x, then by y.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
#[repr(C)]
pub struct Point {
    /// Grows to the right.
    pub x: f64,
    /// Grows upwards.
    pub y: f64,
}

/// A point or a direction in space. Its `<` is lexicographic.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
#[repr(C)]
pub struct Point3 {
    /// The first coordinate.
    pub x: f64,
    /// The second coordinate.
    pub y: f64,
    /// The third coordinate.
    pub z: f64,
}

plain!(Point { x, y });
plain!(Point3 { x, y, z });

impl Point {
    /// The point (x, y).
    #[inline]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The lexicographic order of finite points, in which -0 equals 0.
    #[inline]
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        self.partial_cmp(other).unwrap_or(Ordering::Equal)
    }
}

impl Point3 {
    /// The point (x, y, z).
    #[inline]
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y }
    }
}

impl From<(f64, f64, f64)> for Point3 {
    fn from((x, y, z): (f64, f64, f64)) -> Self {
        Self { x, y, z }
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

impl From<[f64; 3]> for Point3 {
    fn from([x, y, z]: [f64; 3]) -> Self {
        Self { x, y, z }
    }
}

impl From<Point3> for [f64; 3] {
    fn from(point: Point3) -> Self {
        [point.x, point.y, point.z]
    }
}

/// A point of either dimension, laid out as `AXES` doubles.
pub(crate) trait Coordinates: Plain + Default {
    const AXES: usize;

    fn from_axes(axis: impl Fn(usize) -> f64) -> Self;

    fn is_finite(&self) -> bool;
}

impl Coordinates for Point {
    const AXES: usize = 2;

    #[inline]
    fn from_axes(axis: impl Fn(usize) -> f64) -> Self {
        Self::new(axis(0), axis(1))
    }

    #[inline]
    fn is_finite(&self) -> bool {
        // Not `f64::is_finite`, whose AVX form Valgrind 3.19 gets wrong for NaN.
        self.x * 0.0 + self.y * 0.0 == 0.0
    }
}

impl Coordinates for Point3 {
    const AXES: usize = 3;

    #[inline]
    fn from_axes(axis: impl Fn(usize) -> f64) -> Self {
        Self::new(axis(0), axis(1), axis(2))
    }

    #[inline]
    fn is_finite(&self) -> bool {
        self.x * 0.0 + self.y * 0.0 + self.z * 0.0 == 0.0
    }
}

/// Refuses too many points, or one that is NaN or infinite.
pub(crate) fn check_points<P: Coordinates>(points: &[P]) -> Result<()> {
    check_count(points.len())?;
    if are_finite(points) {
        return Ok(());
    }
    Err(non_finite_vertex(points.iter().take_while(|point| point.is_finite()).count()))
}

/// Whether no coordinate is NaN or infinite. It reads only the exponents' bits, in a loop that the
/// compiler vectorises, and so raises no floating-point exception.
#[inline]
pub(crate) fn are_finite<P: Coordinates>(points: &[P]) -> bool {
    const EXPONENT: u64 = 0x7ff << 52;
    // An exponent of all ones carries into the top bit when one is added to it.
    let carry = |bytes: &[u8; 8]| (u64::from_ne_bytes(*bytes) & EXPONENT) + (1 << 52);
    bytes_of(points).as_chunks().0.iter().fold(0, |any, bytes| any | carry(bytes)) >> 63 == 0
}

/// The two vertices of each segment: pairs of `indices`, or without those, the vertices in order.
pub(crate) fn check_ends<'a>(
    vertices: &[Point],
    indices: Option<&'a [u32]>,
) -> Result<impl ExactSizeIterator<Item = [u32; 2]> + Clone + use<'a>> {
    check_points(vertices)?;
    let ends = indices.map_or(vertices.len(), <[u32]>::len);
    check_count(ends / 2)?;
    if !ends.is_multiple_of(2) {
        return Err(Error::argument("{} ends do not pair up into segments").with([ends]));
    }
    let mut listed = (0..).zip(indices.unwrap_or_default());
    if let Some((end, &vertex)) = listed.find(|&(_, &vertex)| vertex as usize >= vertices.len()) {
        return Err(Error::argument("indices[{}] is {}, but there are {} vertices")
            .naming(ElementKind::Edge, [end / 2])
            .with([end as usize, vertex as usize, vertices.len()]));
    }
    let vertex = move |end: u32| indices.map_or(end, |list| list[end as usize]);
    Ok((0..ends as u32 / 2).map(move |segment| [vertex(2 * segment), vertex(2 * segment + 1)]))
}

pub(crate) fn non_finite_vertex(index: usize) -> Error {
    Error::geometry("vertex {} is NaN or infinite").naming(ElementKind::Vertex, [index as u32])
}
