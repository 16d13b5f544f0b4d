//! Saves each structure, overwrites words of it, and queries whatever still passes its check.

use fastrand::Rng;
use xxhash_rust::xxh64::xxh64;

use super::tests::{lattice_query, tangle, uncrossed};
use super::{Fallback, LANES};
use crate::base::{
    Buf, Error, FillRule, Kind, Method, Opener, Options, Part, Parts, Recipe, Result, Save, Stored,
    Writer, stored,
};
use crate::geom::{NONE, Point, Probe, RingSizes, Shape};
use crate::index::subdivision::{Levels, Planar};

enum Index {
    Planar(Planar),
    Fallback(Fallback),
}

stored!(enum Index { 0 => Planar(planar), 1 => Fallback(fallback) });

struct Subject(Shape, Index);

impl Parts for Subject {
    const KIND: Kind = Kind::Mesh;
    const INDEXES: &[Part] = &[Part::new(b"TEST", 1)];

    fn recipe(&self) -> Recipe {
        Recipe::of(&Options::default())
    }

    fn write_parts(&self, out: &mut Writer<'_>) {
        out.geometry(|out| self.0.write(out));
        out.index(Self::INDEXES[0], &self.1);
    }

    fn open_parts(file: &mut Opener<'_>) -> Result<Self> {
        let shape = file.geometry(Shape::is_valid)?;
        let is_valid = |index: &Index| match index {
            Index::Planar(planar) => planar.is_valid(&shape),
            Index::Fallback(fallback) => fallback.is_valid(&shape),
        };
        let index = file.index(Self::INDEXES[0], is_valid, |_| Err(Error::data("gone")))?;
        Ok(Self(shape, index))
    }
}

impl Subject {
    /// Asks every kind of query, and checks that the faces in the answers are the shape's.
    fn ask(&self, queries: &[Point; LANES]) -> [Probe; LANES] {
        let mut probes = [Probe::NOTHING; LANES];
        match &self.1 {
            Index::Planar(planar) => {
                planar.probe_batch(queries, &mut probes);
                assert_eq!(probes, queries.map(|query| planar.probe(query)));
                std::hint::black_box((
                    planar.extent(),
                    queries.map(|query| planar.ray(query, true)),
                ));
                let triangles = |all: Levels<'_>| {
                    all.trace(queries[0]).count() + all.level(0).count() + all.level(2).count()
                };
                std::hint::black_box(planar.levels().map(triangles));
            }
            Index::Fallback(fallback) => {
                fallback.probe_batch(&self.0, queries, &mut probes);
                assert_eq!(probes, queries.map(|query| fallback.probe(&self.0, query)));
                std::hint::black_box(fallback.extent());
            }
        }
        let mut faces = probes.iter().flat_map(|probe| [probe.touched, probe.owner]);
        assert!(faces.all(|face| face == NONE || face < self.0.face_count()));
        probes
    }

    fn survive_forgeries(&self, rng: &mut Rng, count: usize) {
        let mut saved = vec![0; self.saved_size()];
        self.save(&mut saved);
        let queries = [(); LANES].map(|()| lattice_query(rng, 4, 1.0));
        assert_eq!(
            Self::open(&saved, &Options::default()).unwrap().ask(&queries),
            self.ask(&queries)
        );
        let mut opened = 0;
        for _ in 0..count {
            let mut bytes = saved.clone();
            let words = &mut bytes.as_chunks_mut::<4>().0[12..];
            // Counts and roots are among the first words, and would seldom be hit by chance.
            let reach = if rng.u8(..4) == 0 { words.len().min(80) } else { words.len() };
            let at = rng.usize(..reach);
            let old = u32::from_le_bytes(words[at]);
            let other = u32::from_le_bytes(words[rng.usize(..words.len())]);
            let choices = [0, rng.u32(..40), old ^ 1 << rng.u32(..32), other, NONE, NONE / 2];
            words[at] = choices[rng.usize(..choices.len())].to_le_bytes();
            let checksum = xxh64(&bytes[24..], 0);
            bytes[16..24].copy_from_slice(&checksum.to_le_bytes());
            if let Ok(forged) = Self::open(&bytes, &Options::default()) {
                forged.ask(&queries);
                opened += 1;
            }
        }
        assert!(count / 10 < opened && opened < count, "{opened} of {count} opened");
    }
}

#[test]
fn forged_planar_structures_give_only_faces_of_the_shape() {
    let rng = &mut Rng::with_seed(1);
    for method in [Method::Hierarchy, Method::Slabs, Method::Chains, Method::Trapezoids] {
        let corners = (0..6).flat_map(|i| {
            let (x, y) = (f64::from(i % 3 * 2 - 3), f64::from(i / 3 * 3 - 3));
            [[x, y], [x + 2.0, y + 1.0], [x, y + 2.0]].map(Point::from)
        });
        let (points, sizes) = (Buf::collect(corners).unwrap(), RingSizes::new(None, 3));
        let shape = Shape::mesh(points, None, sizes, None, FillRule::EvenOdd).unwrap();
        let planar = Planar::new(&shape, &[0, 1, 2, 3, 4, 5], method).unwrap();
        Subject(shape, Index::Planar(planar)).survive_forgeries(rng, 600);
    }
}

#[test]
fn forged_fallbacks_give_only_faces_of_the_shape() {
    let rng = &mut Rng::with_seed(2);
    let mut segment_trees = 0;
    for case in 0..12 {
        let shape = tangle(rng, 6, 1.0, if case % 2 == 0 { [10, 5] } else { [1, 500] });
        let fallback = Fallback::new(
            &shape,
            &shape.solid_faces().collect::<Vec<_>>(),
            super::tests::kernels(1),
        )
        .unwrap();
        // Only a segment tree has nodes and no depth.
        segment_trees += u32::from(matches!(fallback.extent(), (0, 1..)));
        Subject(shape, Index::Fallback(fallback)).survive_forgeries(rng, 80);
    }
    assert!(segment_trees > 0);

    let bow_tie = [[-4.0, -4.0], [4.0, 3.0], [4.0, -3.0], [-3.0, 4.0]].map(Point::from);
    let shape =
        Shape::polygon(Buf::from_slice(&bow_tie).unwrap(), None, FillRule::NonZero).unwrap();
    let fallback = uncrossed(&shape).unwrap();
    Subject(shape, Index::Fallback(fallback)).survive_forgeries(rng, 400);
}
