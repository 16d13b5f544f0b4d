//! The oracle for strokes: SVG's definition, applied to one point at a time. It shares no method
//! with the library. A point is painted if it lies on a normal within a dash, in a cap, or in a join.

use polyloc::{Cap, Join, Point, Stroke};

use crate::at;

const SAMPLES: u32 = 200;

/// A point of the path, its unit tangent, and its distance along the path.
#[derive(Clone, Copy)]
struct Station {
    point: Point,
    tangent: Point,
    distance: f64,
}

impl Station {
    /// How far `query` is ahead of the station, and how far to its left.
    fn frame(&self, query: Point) -> (f64, f64) {
        let (x, y) = (query.x - self.point.x, query.y - self.point.y);
        (x * self.tangent.x + y * self.tangent.y, y * self.tangent.x - x * self.tangent.y)
    }

    fn reversed(self) -> Self {
        Self { tangent: at(-self.tangent.x, -self.tangent.y), ..self }
    }
}

pub type Curve = Box<dyn Fn(f64) -> Point>;

fn station(curve: &Curve, t: f64, distance: f64) -> Station {
    let (a, b) = (curve((t - 1e-5).max(0.0)), curve((t + 1e-5).min(1.0)));
    let length = (b.x - a.x).hypot(b.y - a.y);
    Station { point: curve(t), tangent: at((b.x - a.x) / length, (b.y - a.y) / length), distance }
}

pub struct Painter<'a> {
    stroke: Stroke<'a>,
    /// The stations along each smooth part of each dash.
    runs: Vec<Vec<Station>>,
    /// Facing out of the dash.
    caps: Vec<Station>,
    joins: Vec<[Station; 2]>,
}

impl<'a> Painter<'a> {
    /// For one subpath, whose curves all have some length.
    pub fn new(curves: &[Curve], is_closed: bool, stroke: Stroke<'a>) -> Self {
        // Measure each curve by short chords.
        let mut length = 0.0;
        let mut measure = |curve: &Curve| -> Vec<Station> {
            let mut last = curve(0.0);
            let fine = (0..=8 * SAMPLES).filter_map(|step| {
                let t = f64::from(step) / f64::from(8 * SAMPLES);
                let point = curve(t);
                length += (point.x - last.x).hypot(point.y - last.y);
                last = point;
                (step % 8 == 0).then(|| station(curve, t, length))
            });
            fine.collect()
        };
        let tables: Vec<_> = curves.iter().map(&mut measure).collect();
        let mut dashes: Vec<Vec<Vec<Station>>> = Vec::new();
        for [start, end] in dash_positions(&stroke, length) {
            let runs =
                curves.iter().zip(&tables).map(|(curve, table)| cut(curve, table, start, end));
            dashes.push(runs.flatten().collect());
        }
        let ends = |dash: &[Vec<Station>]| [dash[0][0], *dash.last().unwrap().last().unwrap()];
        let mut painter = Self { stroke, runs: dashes.concat(), caps: vec![], joins: vec![] };
        for dash in &dashes {
            painter.caps.extend([ends(dash)[0].reversed(), ends(dash)[1]]);
            painter.joins.extend(dash.windows(2).map(|pair| [ends(&pair[..1])[1], pair[1][0]]));
        }
        if let (true, &[first, .., last]) = (is_closed, &painter.caps[..])
            && (first.distance, last.distance) == (0.0, length)
            && painter.caps[1].distance > 0.0
        {
            painter.joins.push([last, first.reversed()]);
            painter.caps = painter.caps[1..painter.caps.len() - 1].to_vec();
        }
        painter
    }

    pub fn paints(&self, query: Point) -> bool {
        self.runs.iter().any(|run| self.sweeps(run, query))
            || self.caps.iter().any(|cap| self.is_in_cap(cap, query))
            || self.joins.iter().any(|join| self.is_in_join(join, query))
    }

    /// A normal passes through the query wherever it changes from ahead to behind, or back.
    fn sweeps(&self, run: &[Station], query: Point) -> bool {
        let mut before = run[0].frame(query);
        for station in run {
            let now = station.frame(query);
            if (before.0 < 0.0) != (now.0 < 0.0) {
                let (near, far) = (before.0.hypot(before.1), now.0.hypot(now.1));
                // Across a cusp the side changes too, and the normal swings through the query.
                let distance = if before.1 * now.1 < 0.0 && near.min(far) > 0.1 {
                    near.min(far)
                } else {
                    let share = before.0 / (before.0 - now.0);
                    near + (far - near) * share
                };
                if distance <= self.stroke.width / 2.0 {
                    return true;
                }
            }
            before = now;
        }
        false
    }

    fn is_in_cap(&self, cap: &Station, query: Point) -> bool {
        let ((ahead, left), half) = (cap.frame(query), self.stroke.width / 2.0);
        ahead >= 0.0
            && match self.stroke.cap {
                Cap::Round => ahead.hypot(left) <= half,
                Cap::Square => ahead.max(left.abs()) <= half,
                _ => false,
            }
    }

    fn is_in_join(&self, [a, b]: &[Station; 2], query: Point) -> bool {
        let (first, second, half) = (a.frame(query), b.frame(query), self.stroke.width / 2.0);
        if first.0 < 0.0 || second.0 > 0.0 {
            return false;
        }
        let cos_half_turn = (a.tangent.x + b.tangent.x).hypot(a.tangent.y + b.tangent.y) / 2.0;
        match self.stroke.join {
            Join::Round => first.0.hypot(first.1) <= half,
            Join::Miter if cos_half_turn * self.stroke.miter_limit >= 1.0 => {
                first.1.abs() <= half && second.1.abs() <= half
            }
            _ => {
                let outward = (a.tangent.x - b.tangent.x).hypot(a.tangent.y - b.tangent.y);
                first.0 - second.0 <= half * cos_half_turn * outward
            }
        }
    }
}

/// Steps through the pattern from well before the start.
fn dash_positions(stroke: &Stroke<'_>, length: f64) -> Vec<[f64; 2]> {
    let period = 2.0 * stroke.dashes.iter().sum::<f64>();
    if period == 0.0 {
        return vec![[0.0, length]];
    }
    let mut position = -stroke.dash_offset - period * (stroke.dash_offset.abs() / period).ceil();
    let mut dashes = Vec::new();
    for (index, dash) in stroke.dashes.iter().cycle().enumerate() {
        if position >= length {
            break;
        }
        if index % 2 == 0 && position + dash >= 0.0 {
            dashes.push([position.max(0.0), (position + dash).min(length)]);
        }
        position += dash;
    }
    dashes
}

/// The stations of one curve between two distances along the path.
fn cut(curve: &Curve, table: &[Station], start: f64, end: f64) -> Option<Vec<Station>> {
    let (start, end) = (start.max(table[0].distance), end.min(table[table.len() - 1].distance));
    let station_at = |distance: f64| {
        let next = table.partition_point(|station| station.distance < distance).max(1);
        let (before, after) = (table[next - 1].distance, table[next].distance);
        let steps = (next - 1) as f64 + (distance - before) / (after - before);
        station(curve, steps / f64::from(SAMPLES), distance)
    };
    let inner = table.iter().copied().filter(|s| start < s.distance && s.distance < end);
    (start <= end)
        .then(|| [station_at(start)].into_iter().chain(inner).chain([station_at(end)]).collect())
}
