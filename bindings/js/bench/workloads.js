// The rows of the benchmark. This runs in the browser, since Canvas is one of the peers.
import { Mesh, Polygon, Sites, init } from "../src/index.js";
import { canvas, delaunayFind, flatbushOfEdges, flatbushOfRings, triangulate } from "./peers.js";
import { race } from "./timing.js";
/** @import { Rings } from "./peers.js" */
/** @import { Contestant } from "./timing.js" */

const QUERIES = 1 << 17;
const ICON = "M50 92C18 68 2 52 2 32a24 24 0 0 1 48-6 24 24 0 0 1 48 6c0 20-16 36-48 60z";

let seed = 1;
const random = () => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;

/** Points that are uniform in the box round some vertices. @param {Float64Array | number[]} vertices */
function uniform(vertices, count = QUERIES) {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  vertices.forEach((value, i) => {
    low[i & 1] = Math.min(low[i & 1], value);
    high[i & 1] = Math.max(high[i & 1], value);
  });
  return Float64Array.from(
    { length: 2 * count },
    (_, i) => low[i & 1] + random() * (high[i & 1] - low[i & 1]),
  );
}

/** Small steps along a curve in the unit square, as a pointer makes. */
const pointerPath = () =>
  Float64Array.from(
    { length: 2 * QUERIES },
    (_, i) => 0.5 + 0.49 * Math.sin((i >> 1) * (i & 1 ? 0.002 : 0.00314)),
  );

/** Reads the rings that scripts/bench keeps, or those of one name. @param {string} base64 @param {string} [only] @returns {Rings} */
function readAtlas(base64, only) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const view = new DataView(bytes.buffer);
  const [values, ringSizes, ringFaces] = /** @type {number[][]} */ ([[], [], []]);
  for (let at = 0, size; at < bytes.length; at += 72 + 16 * size) {
    size = view.getUint32(at + 64, true);
    if (size === 0 || (only && !text.startsWith(`${only}\0`, at))) continue;
    for (let i = 0; i < 2 * size; i++) values.push(view.getFloat64(at + 72 + 8 * i, true));
    ringSizes.push(size);
    ringFaces.push(view.getUint32(at + 56, true));
  }
  return { vertices: Float64Array.from(values), ringSizes, ringFaces };
}

/**
 * polyloc's two contestants. Each call site has a loop of its own, as in a user's program.
 * @template {{ free(): void }} H @param {() => H} create
 * @param {(handle: H, queries: Float64Array, out: Uint32Array) => unknown} loop
 * @param {(handle: H, queries: Float64Array, out: Uint32Array) => unknown} batch
 * @returns {Contestant[]}
 */
function ours(create, loop, batch) {
  return [loop, batch].map((ask) => {
    /** @type {H | undefined} */
    let kept;
    return {
      name: "polyloc",
      build() {
        // Only the first build is asked. The others are timed, and must not pile up.
        const handle = create();
        if (kept) handle.free();
        kept ??= handle;
        return (queries, out) => ask(handle, queries, out);
      },
    };
  });
}

/** @param {() => Polygon} create */
const polygon = (create) =>
  ours(
    create,
    (shape, queries, out) => {
      for (let i = 0; i < out.length; i++)
        out[i] = +shape.contains(queries[2 * i], queries[2 * i + 1]);
    },
    (shape, queries, out) => out.set(shape.containsBatch(queries)),
  );

/** @param {Rings} rings */
const mesh = ({ vertices, ...faces }) =>
  ours(
    () => new Mesh(vertices, faces),
    (map, queries, out) => {
      for (let i = 0; i < out.length; i++) out[i] = map.locate(queries[2 * i], queries[2 * i + 1]);
    },
    (map, queries, out) => map.locateBatch(queries, out),
  );

/** @param {Float64Array} points */
const sites = (points) =>
  ours(
    () => new Sites(points),
    (all, queries, out) => {
      for (let i = 0; i < out.length; i++) out[i] = all.nearest(queries[2 * i], queries[2 * i + 1]);
    },
    (all, queries, out) => all.nearestBatch(queries, out),
  );

/** @param {Rings} rings */
function toPath({ vertices, ringSizes }) {
  const path = new Path2D();
  let at = 0;
  for (const size of ringSizes) {
    path.moveTo(vertices[at], vertices[at + 1]);
    for (const end = at + 2 * size; (at += 2) < end;) path.lineTo(vertices[at], vertices[at + 1]);
  }
  return path;
}

/** Each row has polyloc's single calls, its batch, and then the peers. @param {Record<string, string>} atlases */
export async function runAll(atlases) {
  await init();
  const brazil = readAtlas(atlases.countries, "Brazil");
  const [few, many] = [1000, 100000].map((count) => uniform([0, 0, 1, 1], count));
  const located = (/** @type {Rings} */ rings, peers = [flatbushOfRings, flatbushOfEdges]) =>
    race([...mesh(rings), ...peers.map((peer) => peer(rings))], uniform(rings.vertices));
  const nearest = (/** @type {Float64Array} */ points, queries = uniform(points)) =>
    race([...sites(points), delaunayFind(points)], queries);
  const name = "Canvas `isPointInPath`";
  return {
    "An icon of four curves": race(
      [...polygon(() => Polygon.fromPath(ICON, 0.01)), canvas(name, () => new Path2D(ICON))],
      uniform([0, 0, 100, 100]),
    ),
    "Brazil as a path": race(
      [
        ...polygon(() => new Polygon(brazil.vertices, { ringSizes: brazil.ringSizes })),
        canvas(name, () => toPath(brazil)),
      ],
      uniform(brazil.vertices),
    ),
    "Brazil as a map": located(brazil),
    Countries: located(readAtlas(atlases.countries)),
    "US counties": located(readAtlas(atlases.counties)),
    "Delaunay, 100k triangles": located(triangulate(many.subarray(0, 100000)), [flatbushOfRings]),
    "Nearest of 1k sites": nearest(few),
    "Nearest of 100k sites": nearest(many),
    "Nearest of 1k sites, along a curve": nearest(few, pointerPath()),
    "Nearest of 100k sites, along a curve": nearest(many, pointerPath()),
  };
}
