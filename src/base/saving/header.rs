//! The first 48 bytes of a saved handle, and the table of parts that follows them.

use crate::base::{Error, FillRule, Method, Options, Result, plain, read_plain};

/// The ASCII letters of "POLYLOC" and a byte with its top bit set, read as a little-endian number.
/// A big-endian machine reads another number, and so refuses the bytes rather than misread them.
pub(super) const MAGIC: u64 = 0x8943_4f4c_594c_4f50;
/// The version of the header, the table of parts and the geometry.
pub(super) const FORMAT: u32 = 1;
/// The arrays start at a multiple of this, and so does whatever follows a saved handle.
pub(super) const ALIGNMENT: usize = 64;
/// The checksum covers every byte from here on.
pub(super) const CHECKED_FROM: usize = 24;

/// Which handle some saved bytes hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after its handle")]
pub enum Kind {
    Polygon = 1,
    Mesh = 2,
    Hull = 3,
    Polyhedron = 4,
    Sites = 5,
    Range = 6,
    Segments = 7,
    Surface = 8,
    Diagram = 9,
}

impl Kind {
    /// Each kind, and what to say to a caller who opens it as another.
    const ALL: [(Self, &str); 9] = [
        (Self::Polygon, "the bytes are of the wrong kind: they hold a polygon"),
        (Self::Mesh, "the bytes are of the wrong kind: they hold a mesh"),
        (Self::Hull, "the bytes are of the wrong kind: they hold a hull"),
        (Self::Polyhedron, "the bytes are of the wrong kind: they hold a polyhedron"),
        (Self::Sites, "the bytes are of the wrong kind: they hold sites"),
        (Self::Range, "the bytes are of the wrong kind: they hold a range"),
        (Self::Segments, "the bytes are of the wrong kind: they hold segments"),
        (Self::Surface, "the bytes are of the wrong kind: they hold a surface"),
        (Self::Diagram, "the bytes are of the wrong kind: they hold a diagram"),
    ];
}

/// The options that shaped a handle, which it keeps so that its indexes can be built again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct Recipe {
    method: u8,
    fill_rule: u8,
    /// The C API's flags that ask for an index.
    index_flags: u16,
}

plain!(Recipe { method, fill_rule, index_flags });

impl Recipe {
    #[inline]
    pub fn of(options: &Options) -> Self {
        Self {
            method: options.method as u8,
            fill_rule: options.fill_rule as u8,
            index_flags: options.index_flags() as u16,
        }
    }

    pub fn method(self) -> Method {
        Method::numbered(self.method.into()).unwrap_or_default()
    }

    /// These options, with `portable` and `max_bytes` from the caller who opens the handle.
    pub(super) fn options(self, opening: &Options) -> Option<Options> {
        let mut options = Options {
            method: Method::numbered(self.method.into())?,
            fill_rule: FillRule::numbered(self.fill_rule.into())?,
            portable: opening.portable,
            max_bytes: opening.max_bytes,
            ..Options::default()
        };
        options.set_index_flags(self.index_flags.into());
        (Self::of(&options) == self).then_some(options)
    }
}

/// The name and the version of a part. Raise an index's version whenever its fields, or what they
/// mean, change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct Part {
    name: [u8; 4],
    version: u32,
}

plain!(Part { name, version });

impl Part {
    pub(super) const GEOMETRY: Self = Self::new(b"GEOM", 1);

    pub const fn new(name: &[u8; 4], version: u32) -> Self {
        Self { name: *name, version }
    }
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Header {
    pub(super) magic: u64,
    pub(super) format: u32,
    pub(super) kind: u32,
    /// XXH64, with seed 0, of the bytes from `CHECKED_FROM` to `size`.
    pub(super) checksum: u64,
    pub(super) size: u64,
    pub(super) recipe: Recipe,
    pub(super) part_count: u32,
    /// Where the arrays start.
    pub(super) arrays_at: u64,
}

plain!(Header { magic, format, kind, checksum, size, recipe, part_count, arrays_at });

impl Header {
    /// Checks the header of the saved handle that `bytes` start with, and that it is all there.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        if bytes.is_empty() {
            return Err(Error::data("the bytes are empty"));
        }
        if !bytes.iter().zip(MAGIC.to_ne_bytes()).all(|(&byte, expected)| byte == expected) {
            return Err(Error::data("the bytes are not a saved handle: they do not start as one"));
        }
        let truncated = |needed: u64| {
            Error::data("the bytes are truncated: there are {} of {}")
                .with([bytes.len() as u64, needed])
        };
        let header: Self = read_plain(bytes).ok_or_else(|| truncated(size_of::<Self>() as u64))?;
        if header.format > FORMAT {
            return Err(Error::data(
                "the bytes are from a newer release: their format is {}, and this one reads {}",
            )
            .with([header.format, FORMAT]));
        }
        if header.size > bytes.len() as u64 {
            return Err(truncated(header.size));
        }
        if header.format == 0
            || !(size_of::<Self>() as u64..=header.size).contains(&header.arrays_at)
            || !(header.size | header.arrays_at).is_multiple_of(ALIGNMENT as u64)
        {
            return Err(Error::data("the bytes are damaged: their header makes no sense"));
        }
        Ok(header)
    }

    pub fn size(&self) -> usize {
        self.size as usize
    }

    pub fn kind(&self) -> Result<Kind> {
        self.known_kind().map(|(kind, _)| kind)
    }

    pub(super) fn require_kind(&self, wanted: Kind) -> Result<()> {
        let (kind, message) = self.known_kind()?;
        if kind == wanted { Ok(()) } else { Err(Error::data(message)) }
    }

    fn known_kind(&self) -> Result<(Kind, &'static str)> {
        Kind::ALL.get((self.kind as usize).wrapping_sub(1)).copied().ok_or_else(|| {
            Error::data("the bytes are of kind {}, which this release does not know")
                .with([self.kind])
        })
    }

    /// The fields of a part, if the handle has it in that version. `bytes` start with this header.
    pub fn find<'a>(&self, bytes: &'a [u8], wanted: Part) -> Result<Option<&'a [u8]>> {
        let damaged = || Error::data("the bytes are damaged: their table of parts makes no sense");
        let mut rest = &bytes[size_of::<Self>()..self.arrays_at as usize];
        for _ in 0..self.part_count {
            // Each part is its name and version, the length of its fields, and then those fields.
            let (label, after) = rest.split_first_chunk::<12>().ok_or_else(damaged)?;
            let length = u32::from_le_bytes([label[8], label[9], label[10], label[11]]);
            let (fields, after) = after.split_at_checked(length as usize).ok_or_else(damaged)?;
            if read_plain(label) == Some(wanted) {
                return Ok(Some(fields));
            }
            rest = after;
        }
        Ok(None)
    }
}
