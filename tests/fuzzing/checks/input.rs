//! Reads bytes as geometry that is rich in ties: a small lattice, placed anywhere, with some
//! coordinates an ulp off it or arbitrary.

use polyloc::Point;

const SCALES: [f64; 8] = [1.0, 1.0, 1.0, 0.1, 1e-9, 2e-323, 1e-160, 1e305];

pub struct Input<'a> {
    bytes: &'a [u8],
    pub scale: f64,
    offset: f64,
    reach: u8,
}

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut input = Self { bytes, scale: 1.0, offset: 0.0, reach: 0 };
        input.scale = SCALES[input.below(8)];
        input.offset = [0.0, 0.0, 0.0, 1e9][input.below(4)];
        input.reach = [3, 5, 9, 250][input.below(4)];
        input
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// 0 once the bytes run out.
    fn byte(&mut self) -> u8 {
        self.bytes.split_off_first().copied().unwrap_or(0)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        usize::from(self.byte()) % limit
    }

    pub fn coordinate(&mut self) -> f64 {
        let first = self.byte();
        if first == 255 {
            let any = f64::from_le_bytes([(); 8].map(|()| self.byte()));
            return if any.is_finite() { any } else { f64::MAX };
        }
        let step = if first < 251 { first } else { self.byte() } % self.reach;
        let value = (f64::from(step) - f64::from(self.reach / 2)) * self.scale + self.offset;
        match first {
            251 | 252 => value.next_up(),
            253 | 254 => value.next_down(),
            _ => value,
        }
    }

    pub fn point(&mut self) -> Point {
        Point::new(self.coordinate(), self.coordinate())
    }

    /// Up to so many, or as many as there are bytes for.
    pub fn points(&mut self, most: usize) -> Vec<Point> {
        (0..most).map_while(|_| (!self.is_empty()).then(|| self.point())).collect()
    }
}

/// Some of the points, the middles between them, and places beside those.
pub fn queries_among(points: &[Point], most: usize) -> Vec<Point> {
    let around = |index: usize| {
        let [a, b, c] = [index, index + 1, 3 * index + 2].map(|at| points[at % points.len()]);
        let middle = |p: Point, q: Point| Point::new(p.x.midpoint(q.x), p.y.midpoint(q.y));
        let on_edge = middle(a, b);
        let beside = Point::new(on_edge.x.next_up().min(f64::MAX), on_edge.y);
        [a, on_edge, beside, middle(on_edge, c), Point::new(a.x, c.y)]
    };
    (0..points.len()).step_by(1 + 5 * points.len() / most).flat_map(around).collect()
}
