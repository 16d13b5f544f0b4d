//! The options and stats structs, which carry their own size so that they can grow.

use super::layout::assert_layout;
use crate::base::{Error, FillRule, Method, Options, Result, Stats};

/// Fill rule: points of odd winding number are filled. The default.
pub const POLYLOC_EVEN_ODD: u32 = 0;
/// Fill rule: points of any winding number but 0 are filled.
pub const POLYLOC_NON_ZERO: u32 = 1;

/// Method: the fastest structure for the handle. Takes any finite input. The default.
pub const POLYLOC_AUTO: u32 = 0;
/// Method for polygons and meshes: Kirkpatrick's triangulation hierarchy.
pub const POLYLOC_HIERARCHY: u32 = 1;
/// Method for polygons and meshes: slabs over a persistent balanced tree.
pub const POLYLOC_SLABS: u32 = 2;
/// Method for polygons and meshes: separating chains with fractional cascading.
pub const POLYLOC_CHAINS: u32 = 3;
/// Method for polygons and meshes: Preparata's trapezoids.
pub const POLYLOC_TRAPEZOIDS: u32 = 4;
/// Method: no index, so every query is O(n). Takes any finite input.
pub const POLYLOC_SCAN: u32 = 5;
/// Method for convex polygons: binary search in the upper and the lower chain.
pub const POLYLOC_CONVEX: u32 = 6;
/// Method for star-shaped polygons: binary search in the wedges round a point of the kernel.
pub const POLYLOC_STAR: u32 = 7;

/// Flag: use no SIMD kernels. The answers are the same. WebAssembly with SIMD ignores it.
pub const POLYLOC_FLAG_PORTABLE: u32 = 1;
/// Flag: a hull's points are a simple polygon in order, which makes its build O(n). A wrong claim
/// costs time, never correctness.
pub const POLYLOC_FLAG_SIMPLE_POLYGON: u32 = 2;
/// Flag: build the index for closest points, distances and pick radii. Without it they scan.
pub const POLYLOC_FLAG_INDEX_CLOSEST: u32 = 4;
/// Flag: build the index for vertical rays.
pub const POLYLOC_FLAG_INDEX_RAYS: u32 = 8;
/// Flag: build the index for listing all the faces that contain a point.
pub const POLYLOC_FLAG_INDEX_ALL_FACES: u32 = 16;
/// Flag for an open call: read the bytes in place instead of copying them. They must be aligned to
/// 64, and stay alive and unchanged until the handle is freed and no scene shows it any more.
pub const POLYLOC_FLAG_BORROW: u32 = 32;
/// Flag for an open call: skip the checksum and the other checks that read all the bytes. Damaged
/// bytes may then crash the program.
pub const POLYLOC_FLAG_TRUSTED: u32 = 64;
/// Flag: build the index for casts. Without it they scan.
pub const POLYLOC_FLAG_INDEX_CASTS: u32 = 128;
/// Flag for a scene: an insert or a move to a singular transform succeeds, and the item is never hit
/// until it moves again. Without it the edit is refused.
pub const POLYLOC_FLAG_HIDE_SINGULAR: u32 = 256;
/// Flag: give even a small polygon the larger, faster index that big ones have.
pub const POLYLOC_FLAG_INDEX_SMALL: u32 = 512;

/// How to build a handle. Start from POLYLOC_OPTIONS_INIT; NULL, or 0 in a field, is the default.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct polyloc_options {
    /// The caller's sizeof(polyloc_options). Fields past it take their defaults, and bytes that
    /// this library does not know must be 0. A size of 0 means the 24 bytes up to and including
    /// max_bytes.
    pub size: u32,
    /// POLYLOC_AUTO or another method. One that the handle lacks is POLYLOC_INVALID_ARGUMENT.
    pub method: u32,
    /// POLYLOC_EVEN_ODD or POLYLOC_NON_ZERO.
    pub fill_rule: u32,
    /// POLYLOC_FLAG_ bits. A handle ignores those it has no use for; unknown bits are refused.
    pub flags: u32,
    /// The most memory that the build may hold at once; more is POLYLOC_LIMIT. 0: no cap.
    pub max_bytes: u64,
}

assert_layout!(polyloc_options, size 24, align 8, size 0, method 4, fill_rule 8, flags 12, max_bytes 16);

/// What a polygon or a mesh built. Start from POLYLOC_STATS_INIT.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct polyloc_stats {
    /// The caller's sizeof(polyloc_stats). Nothing past it is written.
    pub size: u32,
    /// The method asked for.
    pub method: u32,
    /// The most levels that a query descends; 0 for POLYLOC_SCAN.
    pub levels: u32,
    /// The cells, triangles or nodes of the search structure; 0 for POLYLOC_SCAN.
    pub nodes: u32,
    /// The same as the handle's memory call.
    pub bytes: u64,
}

assert_layout!(polyloc_stats, size 24, align 8, size 0, method 4, levels 8, nodes 12, bytes 16);

/// What a `size` of 0 stands for. It stays 24 when the struct grows.
const DEFAULT_OPTIONS_SIZE: usize = 24;
/// A larger `size` is taken for garbage, so that no unknown tail is read past this.
const MAX_OPTIONS_SIZE: usize = 4096;

pub(super) unsafe fn read_options(options: *const polyloc_options) -> Result<Options> {
    if options.is_null() {
        return Ok(Options::default());
    }
    // SAFETY: every layout starts with its size, and the caller's struct is that long.
    unsafe {
        match options.cast::<u32>().read_unaligned() as usize {
            size if size == size_of::<polyloc_options>() => options.read_unaligned(),
            0 => read_other_layout(options, DEFAULT_OPTIONS_SIZE)?,
            size => read_other_layout(options, size)?,
        }
    }
    .validate()
}

/// Reads the struct of an older or a newer header. `options` is readable for `size` bytes.
#[cold]
#[inline(never)]
unsafe fn read_other_layout(
    options: *const polyloc_options,
    size: usize,
) -> Result<polyloc_options> {
    if !size.is_multiple_of(4) || size == 20 || size > MAX_OPTIONS_SIZE {
        return Err(Error::argument(
            "options.size is {}, the size of no layout: use POLYLOC_OPTIONS_INIT",
        )
        .with([size]));
    }
    // SAFETY: the caller's struct is `size` bytes long.
    let bytes = unsafe { std::slice::from_raw_parts(options.cast::<u8>(), size) };
    let (known, unknown) = bytes.split_at(size.min(size_of::<polyloc_options>()));
    if let Some(offset) = unknown.iter().position(|&byte| byte != 0) {
        return Err(Error::argument("options sets byte {}, which this version does not know")
            .with([known.len() + offset]));
    }
    let mut fields = polyloc_options::default();
    // SAFETY: `known` is no longer than `fields`, which is plain integers.
    unsafe { known.as_ptr().copy_to_nonoverlapping((&raw mut fields).cast(), known.len()) };
    Ok(fields)
}

impl polyloc_options {
    fn validate(self) -> Result<Options> {
        let mut unknown_flags = self.flags;
        let mut take = |flag: u32| {
            unknown_flags &= !flag;
            self.flags & flag != 0
        };
        let options = Options {
            method: Method::numbered(self.method)
                .ok_or_else(|| Error::argument("unknown method {}").with([self.method]))?,
            fill_rule: read_fill_rule(self.fill_rule)?,
            portable: take(POLYLOC_FLAG_PORTABLE),
            simple_polygon: take(POLYLOC_FLAG_SIMPLE_POLYGON),
            index_closest: take(POLYLOC_FLAG_INDEX_CLOSEST),
            index_rays: take(POLYLOC_FLAG_INDEX_RAYS),
            index_all_faces: take(POLYLOC_FLAG_INDEX_ALL_FACES),
            index_casts: take(POLYLOC_FLAG_INDEX_CASTS),
            index_small: take(POLYLOC_FLAG_INDEX_SMALL),
            hide_singular: take(POLYLOC_FLAG_HIDE_SINGULAR),
            borrow: take(POLYLOC_FLAG_BORROW),
            trusted: take(POLYLOC_FLAG_TRUSTED),
            max_bytes: self.max_bytes,
        };
        match unknown_flags {
            0 => Ok(options),
            bits => Err(Error::argument("unknown flags {}").with([bits])),
        }
    }
}

pub(super) fn read_fill_rule(fill_rule: u32) -> Result<FillRule> {
    FillRule::numbered(fill_rule)
        .ok_or_else(|| Error::argument("unknown fill rule {}").with([fill_rule]))
}

/// Fills `out`, with `bytes` as the C handle counts them.
pub(super) unsafe fn write_stats(
    stats: Stats,
    bytes: usize,
    out: *mut polyloc_stats,
) -> Result<()> {
    // SAFETY: `out` is NULL or starts with its size.
    let size = unsafe { out.cast::<u32>().as_ref() }.copied().unwrap_or(0);
    if (size as usize) < size_of::<polyloc_stats>() {
        return Err(Error::argument("stats is NULL or its size is not set"));
    }
    let Stats { method, levels, nodes, .. } = stats;
    // SAFETY: the caller's struct is at least as long as this one.
    unsafe {
        out.write(polyloc_stats { size, method: method as u32, levels, nodes, bytes: bytes as u64 })
    };
    Ok(())
}
