//! Membership without a handle: the crossing test straight over the caller's vertices.

use crate::base::{FillRule, Result, check_count};
use crate::geom::{
    Coordinates, Location, Point, Probe, Winding, check_ring_sizes, non_finite_vertex,
};

/// [`Polygon::locate`](crate::Polygon::locate) for a shape that is asked about only once. It takes
/// O(n) and allocates nothing.
pub fn locate_in_rings(
    vertices: &[Point],
    ring_sizes: Option<&[u32]>,
    fill_rule: FillRule,
    query: Point,
) -> Result<Location> {
    check_count(vertices.len())?;
    scan_rings(
        vertices.len(),
        |index| vertices[index],
        ring_sizes.map(|sizes| sizes.iter().copied()),
        fill_rule,
        query,
    )
}

pub(crate) fn scan_rings(
    count: usize,
    vertex: impl Fn(usize) -> Point,
    ring_sizes: Option<impl Iterator<Item = u32> + Clone>,
    fill_rule: FillRule,
    query: Point,
) -> Result<Location> {
    if let Some(sizes) = ring_sizes.clone() {
        check_ring_sizes(sizes, count)?;
    }
    if let Some(index) = (0..count).find(|&index| !vertex(index).is_finite()) {
        return Err(non_finite_vertex(index));
    }
    if !query.is_finite() {
        return Ok(Location::Outside);
    }
    let only_ring = ring_sizes.is_none().then_some(count as u32);
    let (mut winding, mut start) = (Winding::default(), 0);
    for size in ring_sizes.into_iter().flatten().chain(only_ring) {
        winding.add_ring((start..start + size as usize).map(&vertex), query);
        start += size as usize;
    }
    let mut probe = Probe::NOTHING;
    probe.include(0, winding, fill_rule);
    Ok(probe.location())
}
