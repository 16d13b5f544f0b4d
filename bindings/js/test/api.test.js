// Every call, on shapes whose answers are plain, and every batch against its single query.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";
import * as polyloc from "polyloc";
import { BOUNDARY, Diagram, Hull, INSIDE, Mesh, NONE, OUTSIDE, Polygon, Polyhedron } from "polyloc";
import { Range, Scene, Segments, Sites, Surface } from "polyloc";
import { SQUARE, assertFields, random, spyOnModule } from "./support.js";

const called = new Set();
const spy = spyOnModule(called);
await polyloc.init();

const CUBE = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [4 * (i & 1), 2 * (i & 2), i & 4]);
const HALVES = { indices: [0, 1, 2, 0, 2, 3] };
const SIDES = { indices: [0, 1, 1, 2, 2, 3, 3, 0] };
const FLOORS = [0, 10].flatMap((z) => [0, 0, z, 4, 0, z, 4, 4, z, 0, 4, z]);
/** Enough for every batch to go in several pieces. Many lie on edges. */
const QUERIES = random(36000).map((value) => Math.round(value * 48) / 8 - 1);

/**
 * Compares a batch over QUERIES with single queries. Null stands for a record that found nothing.
 * @param {Iterable<any>} batch @param {(...point: number[]) => any} single
 */
function agree(batch, single, dimensions = 2) {
  const answers = [...batch];
  assert.equal(answers.length, QUERIES.length / dimensions);
  for (let i = answers.length - 1; i >= 0; i -= 7) {
    const expected = single(...QUERIES.subarray(i * dimensions, (i + 1) * dimensions));
    if (expected === null) assert.ok(answers[i].item === 0n || answers[i].face === NONE);
    else assert.deepEqual(answers[i], typeof expected === "boolean" ? +expected : expected);
  }
}

/** The same for the methods of these names. @param {any} handle @param {string} names @param {unknown[]} extra */
function twinsAgree(handle, names, extra = [], dimensions = 2) {
  for (const name of names.split(" ")) {
    const single = (/** @type {number[]} */ ...point) => handle[name](...point, ...extra);
    agree(handle[`${name}Batch`](QUERIES, ...extra), single, dimensions);
  }
}

/** @param {Polygon | Mesh | Segments} shape Has the edges of SQUARE. */
function checkCasts(shape) {
  assertFields(shape.cast(-4, 1, 4, 1), { x: 0, y: 1, t: 0.5, normalX: -1, normalY: 0 });
  assert.equal(shape.cast(5, 5, 6, 6), null);
  const ends = QUERIES.map((value) => value + 1);
  agree(shape.castBatch(QUERIES, ends), (x, y) => shape.cast(x, y, x + 1, y + 1));
  assertFields(shape.closest(7, 1), { x: 4, y: 1, distance: 3, edge: 1 });
  assert.equal(shape.closest(7, 1, { maxDistance: 2 }), null);
  twinsAgree(shape, "closest", [{ maxDistance: 0.5 }]);
}

test("the version is the package's", () => {
  const manifest = fs.readFileSync(new URL("../package.json", import.meta.url), "utf8");
  assert.equal(polyloc.version(), JSON.parse(manifest).version);
});

test("polygon", () => {
  const square = new Polygon(SQUARE, { indexClosest: true });
  assert.deepEqual(
    [1, 4, 5].map((x) => square.locate(x, 1)),
    [INSIDE, BOUNDARY, OUTSIDE],
  );
  assert.deepEqual(
    [square.contains(4, 1), square.owns(4, 1), square.owns(0, 1)],
    [true, false, true],
  );
  assert.deepEqual(
    [square.hit(6, 1, 2), square.hit(6, 1, 1.5), square.signedDistance(1, 2)],
    [true, false, -1],
  );
  assert.deepEqual(
    [square.locateRectangle(1, 1, 2, 2), square.locateDisc(1, 1, 1)],
    [INSIDE, BOUNDARY],
  );
  assert.deepEqual(
    [...square.locateRaster({ width: 3, height: 2, x: 3, y: 1, stepY: 3 })],
    [1, 2, 0, 2, 2, 0],
  );
  twinsAgree(square, "contains locate owns signedDistance");
  twinsAgree(square, "hit locateDisc", [0.5]);
  checkCasts(square);
  assert.equal(square.stats().bytes, square.memory);
  assert.equal(new Polygon(SQUARE, { method: "slabs" }).stats().method, "slabs");
  const rounded = new Polygon([0, 0, 7, 0, 0, 3]).closest(5, 5, { float32: true });
  assert.ok(
    rounded &&
      new Polygon([0, 0, 7, 0, 0, 3]).contains(Math.fround(rounded.x), Math.fround(rounded.y)),
  );
});

test("rings and fill rules", () => {
  const [nested, ringSizes] = [
    [...SQUARE, 1, 1, 3, 1, 3, 3, 1, 3],
    [4, 4],
  ];
  for (const [fillRule, location] of /** @type {const} */ ([
    ["evenodd", OUTSIDE],
    ["nonzero", INSIDE],
  ])) {
    assert.equal(new Polygon(nested, { ringSizes, fillRule }).locate(2, 2), location);
    assert.equal(polyloc.locateInRings(nested, 2, 2, { ringSizes, fillRule }), location);
  }
});

test("paths and strokes", () => {
  const { MOVE, LINE, CLOSE } = polyloc.Verb;
  const path = polyloc.parsePath("m1 1h3v3z");
  assert.deepEqual(
    [[...path.verbs], [...path.values]],
    [
      [MOVE, LINE, LINE, CLOSE],
      [1, 1, 4, 1, 4, 4],
    ],
  );
  assert.ok(Polygon.fromPath(path, 0.1).contains(3, 2));
  assert.equal(Segments.fromPath(path, 0.1).nearest(5, 2), 2);
  const nested = "M0 0H4V4H0zM1 1H3V3H1z";
  assert.ok(Polygon.fromPath(nested, 0.1).contains(2, 2));
  assert.ok(!Polygon.fromPath(nested, 0.1, { fillRule: "evenodd" }).contains(2, 2));
  const dashed = Polygon.fromStroke("M0 0H20", 0.01, {
    width: 2,
    cap: "square",
    dashes: [2, 6],
    dashOffset: 1,
  });
  assert.deepEqual(
    [-0.5, 2.5, 6.5].map((x) => dashed.contains(x, 0.9)),
    [true, false, true],
  );
  const corner = (/** @type {polyloc.Stroke} */ stroke) =>
    Polygon.fromStroke("M0 0H4V4", 0.01, stroke).contains(4.45, -0.45);
  assert.deepEqual(
    [corner({}), corner({ join: "bevel" }), corner({ miterLimit: 1.1 })],
    [true, false, false],
  );
});

test("mesh", () => {
  const mesh = new Mesh(SQUARE, HALVES);
  assert.deepEqual(
    [mesh.locate(1, 3), mesh.locate(2, 2), mesh.locate(9, 9), mesh.owner(4, 1)],
    [1, 0, NONE, NONE],
  );
  assert.deepEqual([...mesh.locateAll(2, 2)], [0, 1]);
  assert.deepEqual([...mesh.locateRaster({ width: 3, height: 1, y: 1, stepX: 2 })], [1, 0, NONE]);
  assertFields(mesh.feature(4, 4), { kind: polyloc.FeatureKind.VERTEX, face: 0, vertex: 2 });
  assert.deepEqual(mesh.barycentric(3, 1), {
    weight: [0.25, 0.5, 0.25],
    vertex: [0, 1, 2],
    face: 0,
  });
  assert.deepEqual(
    mesh.faceWeights(0, 3, 1).map(({ weight }) => weight),
    [0.25, 0.5, 0.25],
  );
  assert.deepEqual([mesh.edgeBelow(3, 1), mesh.edgeAbove(1, 3), mesh.faceCount], [0, 4, 2]);
  assert.deepEqual(
    mesh.faceCorners(1).map(({ vertex }) => vertex),
    [0, 2, 3],
  );
  assert.equal(mesh.stats().bytes, mesh.memory);
  twinsAgree(mesh, "locate owner feature barycentric edgeBelow edgeAbove");
  checkCasts(mesh);
  const swept = polyloc.sweepLocate(SQUARE, QUERIES, HALVES);
  agree(
    Array.from(swept, ({ face }) => face),
    (x, y) => mesh.locate(x, y),
  );
  assert.equal(
    new Mesh(SQUARE, { ringSize: 4, ringFaces: [2 ** 31 + 5] }).locate(1, 1),
    2 ** 31 + 5,
  );
});

test("meshes from edges, segments and lines", () => {
  assert.equal(Mesh.fromEdges(SQUARE, { ...SIDES, leftFaces: [7, 7, 7, 7] }).locate(1, 1), 7);
  assert.equal(Mesh.fromSegments(SQUARE, SIDES).locate(1, 1), 0);
  const crossed = Mesh.fromLines(SQUARE, { indices: [...SIDES.indices, 0, 2, 1, 3] });
  assert.deepEqual([crossed.faceCount, ...crossed.vertices()], [4, ...SQUARE, 2, 2]);
  const open = [0, 0, 4, 0, 4, 0, 4, 4, 4, 4, 0.1, 0.1];
  assert.deepEqual(
    [0, 0.2].map((gap) => Mesh.fromLines(open, { gap }).faceCount),
    [0, 1],
  );
});

test("hierarchy", () => {
  const mesh = new Mesh(SQUARE, { ...HALVES, method: "hierarchy" });
  const trace = mesh.hierarchyTrace(1, 3);
  assert.deepEqual(mesh.hierarchyLevel(mesh.stats().levels), [trace[0]]);
  assertFields(trace[trace.length - 1], { face: 1, farCorners: 0, firstLevel: 0 });
});

test("segments", () => {
  const sides = new Segments(SQUARE, SIDES);
  assert.deepEqual([sides.nearest(2, 3), sides.hit(2, 3, 1), sides.hit(2, 2, 1)], [2, true, false]);
  assert.deepEqual([...sides.inDisc(3, 3, 1)], [1, 2]);
  twinsAgree(sides, "nearest");
  twinsAgree(sides, "hit", [0.25]);
  checkCasts(sides);
  const union = Polygon.fromPath("M0 0H4V4H0zM2 0H6V4H2z", 1);
  assertFields(Segments.fromOutline(union).closest(3.5, 1), { distance: 1 });
});

const halfPlanes = () =>
  new Diagram([0, 0, 0, 1], {
    leftFaces: [3],
    rightFaces: [5],
    openEnds: [polyloc.CELL_OPEN_START | polyloc.CELL_OPEN_END],
  });

test("diagram", () => {
  const diagram = halfPlanes();
  assert.deepEqual(
    [-1, 0, 1].map((x) => diagram.locate(x, 1e300)),
    [3, 3, 5],
  );
  twinsAgree(diagram, "locate");
});

test("hull and polyhedron", () => {
  const hull = new Hull([2, 2, ...SQUARE]);
  assert.deepEqual([hull.extreme(1, 2), ...hull.corners()], [3, 1, 2, 3, 4]);
  twinsAgree(hull, "extreme");
  const cube = new Polyhedron(CUBE);
  assert.deepEqual(
    [cube.locate(1, 1, 1), cube.locate(1, 1, 4), cube.extreme(1, -1, 1)],
    [INSIDE, BOUNDARY, 5],
  );
  assert.deepEqual([cube.faceCount, cube.corners().length, cube.face(0).length], [6, 8, 4]);
  twinsAgree(cube, "locate extreme", [], 3);
});

test("sites", () => {
  const sites = new Sites(SQUARE);
  assert.deepEqual([sites.nearest(3, 3), ...sites.kNearest(3.5, 3, 9)], [2, 2, 1, 3, 0]);
  assert.deepEqual([...sites.inDisc(4, 2, 2).sort()], [1, 2]);
  assert.deepEqual(
    sites.cell(0).map(({ neighbour }) => neighbour),
    [1, 3],
  );
  twinsAgree(sites, "nearest");
  const pairs = sites.kNearestBatch(QUERIES, 2);
  agree(
    pairs.filter((_, i) => i % 2),
    (x, y) => sites.kNearest(x, y, 2)[1],
  );
});

test("range", () => {
  const range = new Range(SQUARE);
  assert.deepEqual([range.count(-1, -1, 5, 1), range.dominated(1, 5)], [2, 2]);
  assert.deepEqual([...range.inRectangle(3, 3, 5, 5), ...range.inDisc(0, 5, 1)], [2, 3]);
  assert.deepEqual([...range.inPolygon(new Polygon([3, -1, 5, -1, 4, 1]))], [1]);
  twinsAgree(range, "dominated");
  // A list that outgrows its first room is still whole.
  const all = new Range(random(200000)).inRectangle(0, 0, 1, 1).sort();
  assert.ok(all.length === 100000 && all.every((index, i) => index === i));
});

test("surface", () => {
  const surface = new Surface(FLOORS, { ringSize: 4 });
  assertFields(surface.locate(1, 2, 3, { below: 1 }), { z: 10, face: 1, distance: 7 });
  assertFields(surface.closest(7, 2, 4), { x: 4, y: 2, z: 0, distance: 5 });
  twinsAgree(surface, "locate", [{ below: 2, above: 0.5 }], 3);
  twinsAgree(surface, "closest", [{ maxDistance: 2 }], 3);
  const start = surface.locate(1, 2, 9);
  assert.ok(start);
  assertFields(surface.walk(start, 9, 2), { x: 4, z: 10, edge: 5, arrived: 0 });
  assertFields(surface.walk(start, 3, 2), { x: 3, arrived: 1 });
  assert.equal(surface.walk({ ...start, face: 9 }, 3, 2), null);
  assertFields(surface.nearestWall(start), { x: 0, y: 2, distance: 1, edge: 7 });
  const places = surface.locateBatch([1, 2, 9, 3.5, 2, 0]);
  for (const from of [places, [...places]]) {
    assert.deepEqual(
      Array.from(surface.walkBatch(from, [9, 2, 2, 2]), ({ x }) => x),
      [4, 2],
    );
    assert.deepEqual(
      Array.from(surface.nearestWallBatch(from, { maxDistance: 0.75 }), ({ edge }) => edge),
      [NONE, 1],
    );
  }
});

test("scene edits", () => {
  const [scene, square, sides] = [new Scene(), new Polygon(SQUARE), new Segments(SQUARE, SIDES)];
  const at = (/** @type {number} */ x, y = 2, filter = {}) => scene.topmost(x, y, filter)?.item;
  const back = scene.insert(square, { user: 2n ** 64n - 1n });
  const front = scene.insert(square, { user: 7, z: 1, layers: 1 << 31 });
  assert.deepEqual(scene.hits(2, 2), [
    { item: front, user: 7n },
    { item: back, user: 2n ** 64n - 1n },
  ]);
  assert.equal(at(2, 2, { mask: 1 }), back);
  scene.reorder(front, -1);
  assert.equal(at(2), back);
  scene.setLayers(back, 0);
  assert.equal(at(2), front);
  scene.move(front, { a: 1, b: 0, c: 0, d: 2, e: 10, f: 0 });
  scene.setHalfWidth(front, 1);
  assert.deepEqual(scene.getItem(front), {
    transform: [1, 0, 0, 2, 10, 0],
    halfWidth: 1,
    user: 7n,
    z: -1,
    layers: 2 ** 31,
  });
  scene.moveBatch([front], [1, 0, 0, 1, 20, 0]);
  scene.setShape(front, sides);
  assert.deepEqual([at(22), at(24.5)], [undefined, front]);
  scene.setShape(front, square);
  scene.setClip(front, new Polygon([0, 0, 1, 0, 0, 1]));
  assert.equal(at(22), undefined);
  scene.setClip(front, null);
  assert.equal(at(22), front);
  scene.remove(front);
  assert.deepEqual([scene.count, scene.getItem(front), scene.memory > 0], [1, null, true]);
  scene.free();
});

test("scene queries", () => {
  const [scene, square, sides] = [new Scene(), new Polygon(SQUARE), new Segments(SQUARE, SIDES)];
  const [left, right] = scene.insertBatch(
    [square, square],
    [{}, { transform: [1, 0, 0, 1, 3, 0] }],
  );
  const far = scene.insert(sides, { transform: [1, 0, 0, 1, 0, 50], halfWidth: 1 });
  assert.deepEqual(scene.nearest(2, 45), { item: far, user: 0n, distance: 4 });
  assert.equal(scene.nearest(2, 45, { radius: 1 }), null);
  assert.equal(scene.cast(9, 1, 0, 1)?.item, right);
  assertFields(scene.cast(9, 1, 1, 1), { x: 7, t: 0.25 });
  const items = (/** @type {polyloc.Hit[]} */ hits) => hits.map(({ item }) => item);
  assert.deepEqual(items(scene.inRectangle(1, 51, 2, 52)), [far]);
  assert.deepEqual(items(scene.selectRectangle(-1, -1, 5, 5)), [right, left]);
  assert.deepEqual(items(scene.selectPolygon(square, { mode: "enclosed" })), [left]);
  twinsAgree(scene, "topmost", [{ radius: 0.25 }]);
  agree(scene.nearestBatch(QUERIES).distances, (x, y) => scene.nearest(x, y)?.distance);
  const { hits, counts } = scene.hitsBatch(QUERIES, 2);
  agree(counts, (x, y) => scene.hits(x, y).length);
  agree(
    [...hits].filter((_, i) => i % 2),
    (x, y) => scene.hits(x, y)[1] ?? null,
  );
  const cast = scene.castBatch([9, 1, 9, 9], [1, 1, 8, 8]);
  assert.deepEqual(
    [cast.hits.get(0).item, cast.casts.get(0).x, cast.hits.get(1).item],
    [right, 7, 0n],
  );
  assert.equal(scene.insertBatch([sides, sides]).length, 2);
});

test("every immutable handle saves, opens and is freed", () => {
  const handles = [
    new Polygon(SQUARE),
    new Mesh(SQUARE, HALVES),
    new Segments(SQUARE),
    halfPlanes(),
    new Hull(SQUARE),
    new Polyhedron(CUBE),
    new Sites(random(40000)),
    new Range(SQUARE),
    new Surface(FLOORS, { ringSize: 4 }),
  ];
  for (const handle of handles) {
    const [Class, saved] = [/** @type {any} */ (handle.constructor), handle.save()];
    assert.deepEqual(polyloc.inspectSaved(saved), {
      kind: Class.kind,
      bytes: saved.length,
      needsRebuild: false,
    });
    const opened = Class.open(saved.buffer);
    assert.ok(opened instanceof Class && opened.memory > 0);
    assert.deepEqual(opened.save(), saved);
    saved[saved.length - 70] ^= 1;
    assert.throws(() => Class.open(saved), { status: "INVALID_DATA" });
    opened.free();
  }
  assert.equal(Mesh.open(handles[1].save()).locate(1, 3), 1);
});

test("the tests above reached every function of the module", () => {
  // The module has one allocator, and JavaScript cannot put a callback in its table.
  const missed = Object.keys(spy.exports).filter(
    (name) => /^polyloc_/.test(name) && !called.has(name),
  );
  assert.deepEqual(missed, ["polyloc_set_allocator"]);
});
