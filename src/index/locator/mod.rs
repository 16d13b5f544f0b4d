//! The one dispatcher of location methods, which polygon and mesh share.

mod compact;
mod convex;
mod kernel;
mod ring;
mod star;

use crate::base::cpu::Kernels;
use crate::base::{
    Array, Boxed, Method, Options, Output, Part, Result, answer_each, search_levels, stored,
};
use crate::geom::{
    Bounds, Coordinates, Location, Membership, NONE, Point, Probe, Raster, RowSink, Shape,
};
use crate::index::grid::{BatchSink, Fans, Grid, Reading};
use crate::index::subdivision::Planar;
use compact::{Compact, Sizes};
use convex::Convex;
use star::Star;

/// How many queries of a batch go to a planar structure, or to two grids, at once.
const BLOCK: usize = 64;

#[derive(Debug)]
pub(crate) enum Locator {
    /// AUTO on a small polygon.
    Compact(Compact),
    /// AUTO on anything else.
    Grid(Boxed<Grid>),
    /// AUTO on a mesh of small faces and a few large or irregular ones, which have a grid of their
    /// own so that they do not cost the others their faster leaves.
    TwoGrids(Boxed<(Grid, Grid)>),
    /// HIERARCHY, SLABS, CHAINS and TRAPEZOIDS.
    Planar(Boxed<Planar>),
    Convex(Convex),
    Star(Star),
    Scan,
}

stored!(enum Locator {
    0 => Scan,
    1 => Compact(compact),
    2 => Grid(grid),
    3 => TwoGrids(grids),
    4 => Planar(planar),
    5 => Convex(convex),
    6 => Star(star),
});

impl Locator {
    pub const PART: Part = Part::new(b"LOCA", 1);

    /// The most corners in a polygon that AUTO gives the compact index: 256, and a few to spare for
    /// rings that are given closed.
    pub const SMALL: u32 = 264;
    /// The same where the time and memory of the build matter more than the last nanoseconds of
    /// a query.
    pub const MEDIUM: u32 = Compact::MOST_CORNERS;

    /// The index of a mesh.
    pub fn of_mesh(shape: &Shape, options: &Options) -> Result<Self> {
        use Method::{Auto, Chains, Hierarchy, Scan, Slabs, Trapezoids};
        options.require_method(&[Auto, Hierarchy, Slabs, Chains, Trapezoids, Scan])?;
        if options.method != Auto {
            return Self::classic(shape, options.method);
        }
        // Small faces go in leaves of triangles, and the rest in leaves of outlines.
        let Some((fans, others)) = Fans::new(shape)? else {
            return Self::outlines(shape, &shape.list_solid_faces()?, options);
        };
        let triangles = Grid::of_triangles(shape, fans, options)?;
        if others.is_empty() {
            return Ok(Self::Grid(Boxed::new(triangles)?));
        }
        Ok(Self::TwoGrids(Boxed::new((triangles, Grid::of_outlines(shape, &others, options)?))?))
    }

    /// The index of a polygon. Up to `most_compact` corners, AUTO gives the compact one.
    #[inline(never)]
    pub fn of_polygon(
        shape: &Shape,
        bounds: &Bounds,
        most_compact: u32,
        options: &Options,
    ) -> Result<Self> {
        let corners = shape.corner_count() as usize;
        if Self::wants_compact(corners, most_compact, options)
            && let Some(compact) = Compact::new(shape, bounds, options)?
        {
            return Ok(Self::Compact(compact));
        }
        // An empty polygon has no face to index, and no ring to be convex or star-shaped.
        match options.method {
            Method::Auto => Self::outlines(shape, if corners == 0 { &[] } else { &[0] }, options),
            Method::Convex | Method::Star if corners == 0 => Ok(Self::Scan),
            Method::Convex => Ok(Self::Convex(Convex::new(ring::only_ring(shape)?)?)),
            Method::Star => Ok(Self::Star(Star::new(ring::only_ring(shape)?)?)),
            method => Self::classic(shape, method),
        }
    }

    #[inline]
    fn wants_compact(corners: usize, most_compact: u32, options: &Options) -> bool {
        // With so few corners, the compact index is the faster one too.
        let most = if options.index_small { 32 } else { most_compact as usize };
        options.method == Method::Auto && (1..=most).contains(&corners)
    }

    /// The length of the compact index's array, if that is what a ring of so many corners gets.
    #[inline]
    pub fn compact_len(corners: usize, options: &Options) -> Option<usize> {
        Self::wants_compact(corners, Self::SMALL, options).then(|| Sizes::of_ring(corners).values())
    }

    /// The compact index of a ring, in zeroed `room` of [`Self::compact_len`]. `keep` turns that into
    /// the index's array. Nothing if the bounds are too large or too small for it.
    #[inline(always)]
    pub fn compact_in(
        room: &mut [i16],
        keep: impl FnOnce(&[i16]) -> Array<i16>,
        (shape, bounds): (&Shape, &Bounds),
        options: &Options,
    ) -> Option<Self> {
        let compact =
            Compact::without_values(Sizes::of_ring(shape.points().len()), bounds, options)?;
        compact.fill(shape, room);
        Some(Self::Compact(compact.with_values(keep(room))))
    }

    #[inline(never)]
    fn outlines(shape: &Shape, faces: &[u32], options: &Options) -> Result<Self> {
        Ok(Self::Grid(Boxed::new(Grid::of_outlines(shape, faces, options)?)?))
    }

    /// SCAN, or a method that has a planar structure.
    #[inline(never)]
    fn classic(shape: &Shape, method: Method) -> Result<Self> {
        if method == Method::Scan {
            return Ok(Self::Scan);
        }
        let faces = shape.list_solid_faces()?;
        Ok(Self::Planar(Boxed::new(Planar::new(shape, &faces, method)?)?))
    }

    /// Whether every query is safe, if this came from saved bytes. A query may then still name a face
    /// that does not exist, which `Shape::existing_face` mends.
    pub fn is_valid(&self, shape: &Shape) -> bool {
        match self {
            // Its queries check every index themselves.
            Self::Compact(_) => shape.is_polygon(),
            Self::Grid(grid) => grid.is_valid(shape),
            Self::TwoGrids(grids) => grids.0.is_valid(shape) && grids.1.is_valid(shape),
            Self::Planar(planar) => planar.is_valid(shape),
            Self::Convex(convex) => shape.is_polygon() && convex.is_valid(shape.points()),
            Self::Star(star) => shape.is_polygon() && star.is_valid(shape.points()),
            Self::Scan => true,
        }
    }

    /// [`Self::probe`] on a polygon, with the ways to AUTO's two indexes inlined.
    #[inline(always)]
    pub fn ask_polygon(&self, shape: &Shape, query: Point) -> Membership {
        // As one `match`, this would decode the variant's number before it compared anything.
        if let Some(compact) = self.compact() {
            compact.ask(shape, query)
        } else if let Self::Grid(grid) = self {
            grid.ask_polygon(shape, query)
        } else {
            self.probe(shape, query).into()
        }
    }

    /// [`Self::probe`] on a mesh, with the way to its grid inlined.
    #[inline(always)]
    pub fn probe_mesh(&self, shape: &Shape, query: Point) -> Probe {
        match self {
            Self::Grid(grid) => grid.probe(shape, query),
            _ => self.probe(shape, query),
        }
    }

    /// Puts `read` of [`Self::ask_polygon`] for each of a few queries in `out`. There are fewer than
    /// a grid's stages take. False, and nothing is done, if [`Self::ask_batch`] should answer them.
    #[inline(always)]
    pub fn ask_few<R: Copy>(
        &self,
        shape: &Shape,
        queries: &[Point],
        mut out: Output<'_, R>,
        read: impl Fn(Membership) -> R + Copy,
    ) -> bool {
        let mut put = move |answer| _ = out.push(read(answer));
        // A grid's root cells answer most queries, so its loop needs no kernel.
        if let Self::Grid(grid) = self {
            queries.iter().for_each(|&query| put(grid.ask_polygon(shape, query)));
            return true;
        }
        let Some(compact) = self.compact() else { return false };
        match queries.len() {
            // From here on, a loop inside the kernel repays what it costs to enter.
            5.. if compact.is_one_block() => compact.ask_few(shape, queries, put),
            len @ 5.. if len >= compact.least_batch() => return false,
            _ => queries.iter().for_each(|&query| put(compact.ask(shape, query))),
        }
        true
    }

    /// The same for [`Self::probe_mesh`].
    #[inline(always)]
    pub fn probe_few(
        &self,
        shape: &Shape,
        queries: &[Point],
        mut out: Output<'_, u32>,
        read: impl Fn(Probe) -> u32 + Copy,
    ) -> bool {
        match (self, queries) {
            (_, &[query]) => _ = out.push(read(self.probe_mesh(shape, query))),
            (Self::Grid(grid), _) if queries.len() < grid.least_batch() => {
                grid.probe_few(shape, queries, move |probe| _ = out.push(read(probe)));
            }
            _ => return false,
        }
        true
    }

    /// Takes any query.
    #[inline(never)]
    pub fn probe(&self, shape: &Shape, query: Point) -> Probe {
        match self {
            Self::Compact(compact) => compact.ask(shape, query).into(),
            Self::Grid(grid) => grid.probe(shape, query),
            Self::TwoGrids(grids) => grids.0.probe(shape, query).merge(grids.1.probe(shape, query)),
            // The indexes above reject such a query for nothing, as one outside their bounds.
            _ if !query.is_finite() => Probe::NOTHING,
            Self::Planar(planar) => planar.probe(query),
            Self::Convex(convex) => convex.probe(shape.points(), query),
            Self::Star(star) => star.probe(shape.points(), query),
            Self::Scan => shape.scan(query),
        }
    }

    /// Sets each result to `convert(read(probe))`, which is also what `single` must give. Only
    /// `convert` is compiled for each kind of result, so all kinds share one copy of the kernels.
    /// Panics if the slices differ in length.
    #[inline(always)]
    pub fn ask_batch<R>(
        &self,
        shape: &Shape,
        queries: &[Point],
        out: &mut [R],
        single: impl Fn(Point) -> R,
        read: Reading,
        convert: impl Fn(u32) -> R,
    ) {
        // Slices of different lengths go this way too, since `answer_each` refuses them.
        if queries.len() < self.least_batch() || queries.len() != out.len() {
            return answer_each(queries, out, single);
        }
        self.locate_batch(shape, queries, read, &mut |start, faces| {
            out[start..].iter_mut().zip(faces).for_each(|(result, &face)| *result = convert(face));
        });
    }

    /// Fewer queries than this are quicker one by one.
    #[inline(always)]
    fn least_batch(&self) -> usize {
        match self {
            Self::Compact(compact) => compact.least_batch(),
            Self::Grid(grid) => grid.least_batch(),
            _ => 2,
        }
    }

    #[inline(never)]
    fn locate_batch(&self, shape: &Shape, queries: &[Point], read: Reading, sink: BatchSink) {
        match self {
            Self::Compact(compact) => compact.locate_batch(shape, queries, read, sink),
            Self::Grid(grid) => grid.locate_batch(shape, queries, read, sink),
            Self::TwoGrids(grids) => locate_in_both(grids, shape, queries, read, sink),
            _ => self.locate_by_probes(shape, queries, read, sink),
        }
    }

    #[inline(never)]
    fn locate_by_probes(&self, shape: &Shape, queries: &[Point], read: Reading, sink: BatchSink) {
        let (mut probes, mut faces) = ([Probe::NOTHING; BLOCK], [NONE; BLOCK]);
        for (start, queries) in (0..).step_by(BLOCK).zip(queries.chunks(BLOCK)) {
            let (probes, faces) = (&mut probes[..queries.len()], &mut faces[..queries.len()]);
            // A planar structure takes only finite queries, so one that is not spoils its block.
            match self.planar() {
                Some(planar) if queries.iter().all(Point::is_finite) => {
                    planar.probe_batch(queries, probes)
                }
                _ => answer_each(queries, probes, |query| self.probe(shape, query)),
            }
            answer_each(probes, faces, read);
            sink(start, faces);
        }
    }

    /// Locates each pixel against a polygon. False if a batch would do as well, and nothing was done.
    pub fn locate_rows(&self, shape: &Shape, raster: &Raster, sink: RowSink<'_, Location>) -> bool {
        self.grid().map(|grid| grid.locate_rows(shape, raster, sink)).is_some()
    }

    /// The same for the numbers of a mesh's faces.
    pub fn number_rows(&self, shape: &Shape, raster: &Raster, sink: RowSink<'_, u32>) -> bool {
        self.grid().map(|grid| grid.number_rows(shape, raster, sink)).is_some()
    }

    #[inline]
    fn compact(&self) -> Option<&Compact> {
        if let Self::Compact(compact) = self { Some(compact) } else { None }
    }

    #[inline]
    fn grid(&self) -> Option<&Grid> {
        if let Self::Grid(grid) = self { Some(grid) } else { None }
    }

    /// The kernels of AUTO's quickest indexes. The others are too slow for a caller to need any.
    #[inline(never)]
    pub fn kernels(&self) -> Kernels {
        match self {
            Self::Compact(compact) => compact.kernels(),
            Self::Grid(grid) => grid.kernels(),
            _ => Kernels::Portable,
        }
    }

    /// The planar structure, under the methods that have one.
    #[inline]
    pub fn planar(&self) -> Option<&Planar> {
        if let Self::Planar(planar) = self { Some(planar) } else { None }
    }

    /// The addresses of what every query reads first, outside the locator itself.
    pub fn hot_bytes(&self) -> std::ops::Range<usize> {
        fn addresses<T: ?Sized>(value: &T) -> std::ops::Range<usize> {
            let start = std::ptr::from_ref(value).cast::<u8>().addr();
            start..start + size_of_val(value)
        }
        match self {
            Self::Compact(compact) => addresses(compact.values()),
            Self::Grid(grid) => addresses::<Grid>(grid),
            _ => 0..0,
        }
    }

    /// Starts loading what a query reads after the hot bytes.
    #[inline]
    pub fn prefetch(&self, query: Point) {
        self.grid().inspect(|grid| grid.prefetch(query));
    }

    /// The levels and the nodes of [`crate::Stats`].
    pub fn extent(&self, shape: &Shape) -> (u32, u32) {
        match self {
            Self::Compact(compact) => compact.extent(),
            Self::Grid(grid) => grid.extent(),
            Self::TwoGrids(grids) => {
                let (first, second) = (grids.0.extent(), grids.1.extent());
                (first.0.saturating_add(second.0), first.1.saturating_add(second.1))
            }
            Self::Planar(planar) => planar.extent(),
            Self::Convex(_) | Self::Star(_) => {
                (search_levels(shape.points().len()), shape.corner_count())
            }
            Self::Scan => (0, 0),
        }
    }
}

/// The lower of the faces that two grids find.
#[inline(never)]
fn locate_in_both(
    grids: &(Grid, Grid),
    shape: &Shape,
    queries: &[Point],
    read: Reading,
    sink: BatchSink,
) {
    for (start, queries) in (0..).step_by(2 * BLOCK).zip(queries.chunks(2 * BLOCK)) {
        // No face is in both grids, and `NONE` is above every face.
        let mut lowest = [NONE; 2 * BLOCK];
        for grid in [&grids.0, &grids.1] {
            grid.locate_batch(shape, queries, read, &mut |first, faces| {
                lowest[first..]
                    .iter_mut()
                    .zip(faces)
                    .for_each(|(low, &face)| *low = face.min(*low));
            });
        }
        sink(start, &lowest[..queries.len()]);
    }
}
