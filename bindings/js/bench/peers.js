// The peers, each set up as its author would. Their scripts are loaded as globals.
import { NONE } from "../src/index.js";
/** @import { Contestant } from "./timing.js" */

/** @typedef {{ vertices: Float64Array, ringSizes: number[], ringFaces: number[] }} Rings */

/** @type {{ Flatbush: typeof import("flatbush").default, d3: typeof import("d3-delaunay") }} */
const { Flatbush, d3 } = /** @type {any} */ (globalThis);

/** @param {string} name @param {() => Path2D} makePath @returns {Contestant} */
export const canvas = (name, makePath) => ({
  name,
  build() {
    const context = /** @type {CanvasRenderingContext2D} */ (
      document.createElement("canvas").getContext("2d")
    );
    const path = makePath();
    return (queries, out) => {
      for (let i = 0; i < out.length; i++) {
        out[i] = +context.isPointInPath(path, queries[2 * i], queries[2 * i + 1], "evenodd");
      }
    };
  },
});

/** Whether the edge between the vertices at these offsets passes over a point. @param {Float64Array} xy @param {number} a @param {number} b @param {number} x @param {number} y */
function passesOver(xy, a, b, x, y) {
  if (xy[a] > x === xy[b] > x) return false;
  return y < xy[a + 1] + ((x - xy[a]) * (xy[b + 1] - xy[a + 1])) / (xy[b] - xy[a]);
}

/** The lowest face that was crossed an odd number of times, or NONE. @param {number[]} crossed */
function oddFace(crossed) {
  if (crossed.length > 1) crossed.sort((a, b) => a - b);
  for (let i = 0; i < crossed.length; i += 2) if (crossed[i] !== crossed[i + 1]) return crossed[i];
  return NONE;
}

/** An index of the rings' boxes, and a crossing test of each ring found. @param {Rings} rings @returns {Contestant} */
export const flatbushOfRings = ({ vertices, ringSizes, ringFaces }) => ({
  name: "flatbush of rings",
  build() {
    const index = new Flatbush(ringSizes.length);
    const starts = new Uint32Array(ringSizes.length + 1);
    ringSizes.forEach((size, ring) => {
      starts[ring + 1] = starts[ring] + 2 * size;
      let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
      for (let at = starts[ring]; at < starts[ring + 1]; at += 2) {
        left = Math.min(left, vertices[at]);
        right = Math.max(right, vertices[at]);
        bottom = Math.min(bottom, vertices[at + 1]);
        top = Math.max(top, vertices[at + 1]);
      }
      index.add(left, bottom, right, top);
    });
    index.finish();
    return (queries, out) => {
      for (let i = 0; i < out.length; i++) {
        const x = queries[2 * i],
          y = queries[2 * i + 1];
        const crossed = [];
        for (const ring of index.search(x, y, x, y)) {
          let isInside = false;
          for (
            let b = starts[ring], a = starts[ring + 1] - 2;
            b < starts[ring + 1];
            a = b, b += 2
          ) {
            if (passesOver(vertices, a, b, x, y)) isInside = !isInside;
          }
          if (isInside) crossed.push(ringFaces[ring]);
        }
        out[i] = oddFace(crossed);
      }
    };
  },
});

/** An index of the edges' boxes, and a crossing test of those over the point. @param {Rings} rings @returns {Contestant} */
export const flatbushOfEdges = ({ vertices: xy, ringSizes, ringFaces }) => ({
  name: "flatbush of edges",
  build() {
    const index = new Flatbush(xy.length / 2);
    const [previous, faces] = [new Uint32Array(xy.length / 2), new Uint32Array(xy.length / 2)];
    let start = 0;
    ringSizes.forEach((size, ring) => {
      const end = start + 2 * size;
      for (let b = start, a = end - 2; b < end; a = b, b += 2) {
        index.add(
          Math.min(xy[a], xy[b]),
          Math.min(xy[a + 1], xy[b + 1]),
          Math.max(xy[a], xy[b]),
          Math.max(xy[a + 1], xy[b + 1]),
        );
        previous[b / 2] = a;
        faces[b / 2] = ringFaces[ring];
      }
      start = end;
    });
    index.finish();
    return (queries, out) => {
      for (let i = 0; i < out.length; i++) {
        const x = queries[2 * i],
          y = queries[2 * i + 1];
        const crossed = [];
        for (const edge of index.search(x, y, x, Infinity)) {
          if (passesOver(xy, previous[edge], 2 * edge, x, y)) crossed.push(faces[edge]);
        }
        out[i] = oddFace(crossed);
      }
    };
  },
});

/** Each walk starts from the last answer. @param {Float64Array} sites @returns {Contestant} */
export const delaunayFind = (sites) => ({
  name: "d3-delaunay `find`",
  build() {
    const delaunay = new d3.Delaunay(sites);
    return (queries, out) => {
      for (let i = 0, last = 0; i < out.length; i++) {
        out[i] = last = delaunay.find(queries[2 * i], queries[2 * i + 1], last);
      }
    };
  },
});

/** The Delaunay triangles of some points. @param {Float64Array} points @returns {Rings} */
export function triangulate(points) {
  const { triangles } = new d3.Delaunay(points);
  const ringFaces = Array.from({ length: triangles.length / 3 }, (_, face) => face);
  return {
    vertices: Float64Array.from(
      { length: 2 * triangles.length },
      (_, i) => points[2 * triangles[i >> 1] + (i & 1)],
    ),
    ringSizes: ringFaces.map(() => 3),
    ringFaces,
  };
}
