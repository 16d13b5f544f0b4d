//! Safe ways into the C API.

use std::fmt::Debug;
use std::ptr::null_mut;

use polyloc::Point;
use polyloc::ffi::error::{POLYLOC_OK, polyloc_error, polyloc_status};
use polyloc::ffi::options::polyloc_options;
use polyloc::ffi::views::{POLYLOC_F64, POLYLOC_INDEX_U32, polyloc_indices, polyloc_points};

/// Of `Point`s or `Point3`s.
pub fn view<P>(points: &[P]) -> polyloc_points {
    let axis = |index: usize| points.as_ptr().cast::<f64>().wrapping_add(index).cast();
    let (count, stride) = (points.len(), size_of::<P>());
    let z = if stride == 24 { axis(2) } else { std::ptr::null() };
    polyloc_points { x: axis(0), y: axis(1), z, count, stride, r#type: POLYLOC_F64 }
}

pub fn indices(values: &[u32]) -> polyloc_indices {
    polyloc_indices {
        data: values.as_ptr().cast(),
        count: values.len(),
        stride: 0,
        r#type: POLYLOC_INDEX_U32,
    }
}

pub fn options(method: u32, fill_rule: u32, flags: u32) -> polyloc_options {
    polyloc_options { size: 24, method, fill_rule, flags, max_bytes: 0 }
}

pub struct Handle<H> {
    pub raw: *mut H,
    free: unsafe extern "C" fn(*mut H),
}

impl<H> Handle<H> {
    pub fn new(
        free: unsafe extern "C" fn(*mut H),
        create: impl FnOnce(*mut *mut H, *mut polyloc_error) -> polyloc_status,
    ) -> Result<Self, polyloc_status> {
        let mut raw = null_mut();
        match create(&mut raw, null_mut()) {
            POLYLOC_OK => Ok(Self { raw, free }),
            status => Err(status),
        }
    }

    /// Checks a query of a point in its single and its batch form.
    #[track_caller]
    pub fn check<R: Copy + Default + PartialEq + Debug>(
        &self,
        queries: &[Point],
        right: &[R],
        single: unsafe extern "C" fn(*const H, f64, f64) -> R,
        batch: unsafe extern "C" fn(*const H, *const polyloc_points, *mut R) -> polyloc_status,
    ) {
        let mut batched = vec![R::default(); queries.len()];
        // SAFETY: the handle is live, and there is a result for each query.
        let singles: Vec<_> = unsafe {
            assert_eq!(batch(self.raw, &view(queries), batched.as_mut_ptr()), POLYLOC_OK);
            queries.iter().map(|query| single(self.raw, query.x, query.y)).collect()
        };
        for (index, query) in queries.iter().enumerate() {
            assert_eq!([singles[index], batched[index]], [right[index]; 2], "at {query:?}");
        }
    }
}

impl<H> Drop for Handle<H> {
    fn drop(&mut self) {
        // SAFETY: the handle came from a create call, and is not used again.
        unsafe { (self.free)(self.raw) }
    }
}
