//! The structs and constants of a scene's calls.

use crate::ffi::layout::assert_layout;
use crate::handles::scene::{Hit, Item, ItemId, Transform};

/// A mask or an item's layers with every layer in it.
pub const POLYLOC_ALL_LAYERS: u32 = u32::MAX;

/// Selection mode: the items that have a point in the region.
pub const POLYLOC_SELECT_TOUCHING: u32 = 0;
/// Selection mode: the items that have all their points in the region.
pub const POLYLOC_SELECT_ENCLOSED: u32 = 1;

/// Takes a shape's point (u, v) to (xx u + xy v + x, yx u + yy v + y). The fields are in the order of
/// SVG's matrix(a, b, c, d, e, f). With s the sum of the first four's magnitudes, it counts as
/// singular unless s is from 1e-100 to 1e100 and the determinant is at least 1e-12 s^2 in magnitude.
/// A scene refuses a singular transform, unless it was made with POLYLOC_FLAG_HIDE_SINGULAR.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_transform {
    /// The x of the image of the shape's x axis.
    pub xx: f64,
    /// The y of that image.
    pub yx: f64,
    /// The x of the image of the shape's y axis.
    pub xy: f64,
    /// The y of that image.
    pub yy: f64,
    /// The x of the image of the shape's origin.
    pub x: f64,
    /// The y of that image.
    pub y: f64,
}

assert_layout!(polyloc_transform, size 48, align 8, xx 0, yx 8, xy 16, yy 24, x 32, y 40);
assert_layout!(Transform, size 48, align 8, xx 0, yx 8, xy 16, yy 24, x 32, y 40);

impl From<polyloc_transform> for Transform {
    fn from(polyloc_transform { xx, yx, xy, yy, x, y }: polyloc_transform) -> Self {
        Self { xx, yx, xy, yy, x, y }
    }
}

/// How a shape is shown in a scene. Start from POLYLOC_ITEM_INIT.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_item {
    /// From the shape to the scene.
    pub transform: polyloc_transform,
    /// How far from its edges it is still hit, in the scene's units.
    pub half_width: f64,
    /// The caller's id, which comes back with each hit.
    pub user: u64,
    /// Greater is nearer the front. Of equals, the later inserted is in front.
    pub z: i32,
    /// A query sees the item if its mask shares a bit with this.
    pub layers: u32,
}

assert_layout!(polyloc_item, size 72, align 8, transform 0, half_width 48, user 56, z 64, layers 68);
assert_layout!(Item, size 72, align 8, transform 0, half_width 48, user 56, z 64, layers 68);

/// An item that a query found, or zeros.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct polyloc_hit {
    /// Its id in the scene, which is never 0.
    pub item: u64,
    /// The caller's id for it.
    pub user: u64,
}

assert_layout!(polyloc_hit, size 16, align 8, item 0, user 8);
assert_layout!(Hit, size 16, align 8, item 0, user 8);

impl From<Option<Hit>> for polyloc_hit {
    fn from(found: Option<Hit>) -> Self {
        let Hit { item: ItemId(item), user } = found.unwrap_or_default();
        Self { item, user }
    }
}
