// What a user can get wrong: arguments, lifetimes and the order of calls.
import assert from "node:assert/strict";
import test from "node:test";
import { setTimeout } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";
import {
  Diagram,
  Mesh,
  Polygon,
  PolylocError,
  Range,
  Scene,
  Sites,
  init,
  parsePath,
} from "polyloc";
import { SQUARE, random, spyOnModule } from "./support.js";

/** Hides a mistake from the type checker. @param {unknown} value @returns {any} */
const wrong = (value) => value;
const called = new Set();
const spy = spyOnModule(called);

test("init is needed, and may be tried again", async () => {
  assert.throws(() => new Polygon(SQUARE), /await init\(\)/);
  await assert.rejects(init(new Uint8Array(9)), WebAssembly.CompileError);
  await assert.rejects(init(new Response("", { status: 404 })), /404/);
  await init();
  const square = new Polygon(SQUARE);
  await init();
  assert.ok(square.contains(1, 1));
});

test("points may come in any of their forms", () => {
  const buffer = new Float32Array([0, 9, 0, 4, 9, 0, 4, 9, 4, 0, 9, 4]);
  const forms = [
    SQUARE,
    new Float64Array([9, ...SQUARE, 9]).subarray(1, -1),
    new Float32Array(SQUARE),
    new Int32Array(SQUARE),
    vm.runInNewContext(`new Float64Array([${SQUARE}])`),
    [
      [0, 0],
      [4, 0],
      [4, 4],
      [0, 4],
    ],
    { x: [0, 4, 4, 0], y: new Int16Array([0, 0, 4, 4]) },
    { x: buffer, y: buffer.subarray(2), stride: 3 },
  ];
  for (const points of forms) {
    assert.deepEqual([...new Mesh(points, { ringSize: 4 }).vertices()], SQUARE);
    assert.deepEqual([...new Sites(SQUARE).nearestBatch(points)], [0, 1, 2, 3]);
  }
  for (const indices of [
    Uint16Array.of(0, 2, 3),
    Int32Array.of(0, 2, 3),
    BigUint64Array.of(0n, 2n, 3n),
  ]) {
    assert.equal(new Mesh(SQUARE, { indices }).locate(1, 3), 0);
  }
  assert.equal(new Polygon([]).containsBatch([]).length, 0);
});

test("a batch fills the caller's array", () => {
  const out = new Uint8Array([7, 7, 7, 7]);
  new Polygon(SQUARE).containsBatch([1, 1, 9, 9], out.subarray(1, 3));
  assert.deepEqual([...out], [7, 1, 0, 7]);
});

test("wrong arguments are refused, and never misread", () => {
  const [square, scene] = [new Polygon(SQUARE), new Scene()];
  const id = scene.insert(square);
  /** @type {[RegExp, () => unknown][]} */
  const cases = [
    [/points must be/, () => new Polygon(wrong(new Uint8Array(8)))],
    [/points must be/, () => new Polygon(wrong(new ArrayBuffer(64)))],
    [/points must be/, () => new Polygon(wrong(null))],
    [/3 numbers/, () => new Polygon([1, 2, 3])],
    [/coordinate must be a number/, () => new Polygon(wrong([1, "2"]))],
    [/coordinate must be a number/, () => new Polygon([[1, 2], [3]])],
    [/as many points/, () => new Polygon({ x: [1, 2], y: [1] })],
    [/ringSizes must be/, () => new Polygon(SQUARE, { ringSizes: wrong(new Float64Array([4])) })],
    [/each of indices/, () => new Mesh(SQUARE, { indices: [0, 1, 2 ** 32 + 2] })],
    [/each of indices/, () => new Mesh(SQUARE, { indices: [0, 1, 1.5] })],
    [/no option "fill_rule"/, () => new Polygon(SQUARE, wrong({ fill_rule: 1 }))],
    [/method must be one of/, () => new Polygon(SQUARE, { method: wrong("toString") })],
    [/y must be a number/, () => square.contains(1, wrong(undefined))],
    [/out must be a Uint8Array/, () => square.containsBatch(SQUARE, wrong(new Uint32Array(1)))],
    [/length of out must be 4/, () => square.containsBatch(SQUARE, new Uint8Array(3))],
    [/4 and 1 rows/, () => square.castBatch(SQUARE, [1, 1])],
    [/index must be less than 4/, () => square.closestBatch(SQUARE).get(4)],
    [/width must be/, () => square.locateRaster({ width: -1, height: 1 })],
    [/no room/, () => square.locateRaster({ width: 2 ** 16, height: 2 ** 16 })],
    [/verbs must be/, () => Polygon.fromPath({ verbs: [256], values: [0, 0] }, 1)],
    [/openEnds must be 1/, () => new Diagram([0, 0, 0, 1], { leftFaces: [0], openEnds: [] })],
    [/must be a polygon/, () => new Range(SQUARE).inPolygon(wrong(scene))],
    [/must be a polygon/, () => square.contains.call(new Sites(SQUARE), 1, 1)],
    [/must be a polygon/, () => scene.insert(Object.create(square))],
    [/must be a polygon/, () => scene.insert(wrong({ ...square }))],
    [/number of items/, () => scene.insertBatch([square], [])],
    [/length of transforms/, () => scene.moveBatch([id, id], [1, 0, 0, 1, 0, 0])],
    [/id must be/, () => scene.remove(id + 2n ** 64n)],
    [/saved bytes must be/, () => Polygon.open(wrong("text"))],
  ];
  for (const [message, call] of cases) assert.throws(call, message);
  assert.equal(scene.topmost(1, 1)?.item, id);
});

test("an error carries the status, the elements and the place", () => {
  assert.throws(() => new Polygon([0, 0, 4, 4, 4, 0, 0, 4], { method: "slabs" }), {
    name: "PolylocError",
    message: /cross/,
    status: "INVALID_GEOMETRY",
    elementKind: "edge",
    elements: [0, 2],
    place: { x: 2, y: 2 },
  });
  assert.throws(() => parsePath("M0 0 é"), {
    status: "INVALID_DATA",
    elementKind: "offset",
    elements: [5],
    place: null,
  });
  assert.throws(() => new Sites(random(2000), { maxBytes: 100 }), { status: "LIMIT" });
  assert.throws(() => new Scene().remove(5n), PolylocError);
});

test("a freed handle is never used", () => {
  const [square, scene] = [new Polygon(SQUARE), new Scene()];
  const id = scene.insert(square);
  square[Symbol.dispose]();
  square.free();
  for (const call of [
    () => square.contains(1, 1),
    () => square.containsBatch([]),
    () => square.save(),
    () => square.memory,
    () => scene.insert(square),
    () => scene.insertBatch([square]),
  ]) {
    assert.throws(call, /has been freed/);
  }
  assert.equal(scene.topmost(1, 1)?.item, id);
  // Not even when the arguments free it.
  const item = {
    get z() {
      scene.free();
      return 0;
    },
  };
  assert.throws(() => scene.insert(new Polygon(SQUARE), item), /has been freed/);
});

test("neither failures nor batches grow the memory", () => {
  const [points, queries] = [random(60000), random(2000000)];
  const round = () => {
    assert.throws(() => new Sites(points, { maxBytes: 100 }), PolylocError);
    assert.throws(() => parsePath(`${" ".repeat(400000)}?`), PolylocError);
    const square = new Polygon(SQUARE);
    square.containsBatch(queries.subarray(0, 4000));
    square.free();
  };
  round();
  const size = spy.exports.memory.buffer.byteLength;
  for (let i = 0; i < 20; i++) round();
  new Polygon(SQUARE).containsBatch(queries);
  assert.ok(spy.exports.memory.buffer.byteLength <= size + 65536);
});

test("a handle that is forgotten is freed by the collector", async () => {
  v8.setFlagsFromString("--expose-gc");
  called.clear();
  (() => new Range(SQUARE))();
  for (let i = 0; i < 100 && !called.has("polyloc_range_free"); i++) {
    vm.runInNewContext("gc")();
    await setTimeout(10);
  }
  assert.ok(called.has("polyloc_range_free"));
});

test("addresses past 2 GiB work", () => {
  // Pages that are never touched cost nothing. The allocator's next ones come after them,
  // once the room below is used up.
  spy.exports.memory.grow(2 ** 15);
  for (const size of [4096, 8]) while (spy.exports.allocate(size) > 0);
  const points = random(40000);
  const sites = new Sites(points);
  assert.equal(Sites.open(sites.save()).nearest(points[10], points[11]), 5);
});
