import { doubles, pointRows, putOptions } from "./arguments.js";
import { choice, refuse, refuseUnknown, uint32, uint64 } from "./checks.js";
import * as c from "./generated/calls.js";
import { ALL_LAYERS, SELECT_ENCLOSED, SELECT_TOUCHING } from "./generated/constants.js";
import * as struct from "./generated/structs.js";
import { Handle, address } from "./handle.js";
import { bytes, copyOut, pack, put, putArray, reserve, scoped, view } from "./memory.js";
import { Records, attempt, batch, found, produce, structBatch, structList } from "./results.js";
import { Segments } from "./segments.js";
/** @import { Options, Points } from "./arguments.js" */
/** @import { Polygon } from "./polygon.js" */

/**
 * From a shape to the scene: SVG's matrix(a, b, c, d, e, f) as six numbers, or a DOMMatrix.
 * @typedef {ArrayLike<number> | Record<"a" | "b" | "c" | "d" | "e" | "f", number>} Transform
 */
/**
 * How a shape is shown.
 * @typedef {object} Item
 * @property {Transform} [transform]
 * @property {number} [halfWidth] How far from its edges it is still hit, in the scene's units.
 * @property {bigint | number} [user] The caller's id, which comes back with each hit.
 * @property {number} [z] Greater is nearer the front. Of equals, the later inserted is in front.
 * @property {number} [layers] A query sees the item if its mask shares a bit with this.
 */
/**
 * @typedef {object} Filter
 * @property {number} [radius] How far from the point an item may be.
 * @property {number} [mask] The layers to search. All by default.
 */
/**
 * @typedef {object} Selection
 * @property {keyof typeof MODES} [mode] "touching" by default.
 * @property {number} [mask] The layers to search. All by default.
 */

const MODES = { touching: SELECT_TOUCHING, enclosed: SELECT_ENCLOSED };

/** JavaScript's bit operators give signed results, so those are taken too. @param {number} mask */
const bits = (mask) => (typeof mask === "number" && (mask | 0) === mask ? mask >>> 0 : mask);

/** @param {Transform} matrix @returns {struct.Transform} */
function toTransform(matrix) {
  if ("a" in matrix)
    return { xx: matrix.a, yx: matrix.b, xy: matrix.c, yy: matrix.d, x: matrix.e, y: matrix.f };
  if (matrix.length !== 6) refuse(matrix.length, "the length of a transform", "6");
  return { xx: matrix[0], yx: matrix[1], xy: matrix[2], yy: matrix[3], x: matrix[4], y: matrix[5] };
}

/** @param {Item} item @returns {struct.Item} */
function toItem(item) {
  const { transform = [1, 0, 0, 1, 0, 0], halfWidth = 0, z = 0, ...others } = item;
  const { user = 0n, layers = ALL_LAYERS, ...rest } = others;
  refuseUnknown(rest);
  return {
    transform: toTransform(transform),
    halfWidth,
    user: uint64(user, "user"),
    z,
    layers: bits(layers),
  };
}

/** @param {Filter | undefined} filter @param {number} defaultRadius @returns {[number, number]} */
function filterArguments(filter = {}, defaultRadius = 0) {
  const { radius = defaultRadius, ...rest } = filter;
  return [radius, maskArgument(rest)];
}

/** @param {Selection} [selection] @returns {[number, number]} */
function selectionArguments({ mode = "touching", ...rest } = {}) {
  return [choice(MODES, mode, "mode"), maskArgument(rest)];
}

/** @param {{ mask?: number }} [filter] */
function maskArgument({ mask = ALL_LAYERS, ...rest } = {}) {
  refuseUnknown(rest);
  return bits(mask);
}

/** Overlapping shapes, each under a transform, prepared for picking. It keeps its shapes alive. */
export class Scene extends Handle {
  static kind = "scene";

  /**
   * An empty scene.
   * @param {Options} [options]
   */
  constructor(options) {
    super((...results) => c.scene_create(putOptions(options), ...results));
  }

  /**
   * Adds a filled polygon, or segments as a stroke, and returns the item's id.
   * @param {Polygon | Segments} shape @param {Item} [item]
   */
  insert(shape, item = {}) {
    const insert = shape instanceof Segments ? c.scene_insert_stroke : c.scene_insert;
    return produce({ size: 8, read: (memory, at) => memory.getBigUint64(at, true) }, (...results) =>
      insert(this, shape, put(struct.Item, toItem(item)), ...results),
    );
  }

  /**
   * `insert` for each of some polygons, or of some strokes, as one edit: all of them or none.
   * @param {readonly Polygon[] | readonly Segments[]} shapes @param {readonly Item[]} [items]
   */
  insertBatch(shapes, items) {
    const all = [...shapes];
    const packed = pack(struct.Item, Array.from(items ?? all.map(() => ({})), toItem));
    const given = packed.byteLength / struct.Item.size;
    if (given !== all.length) refuse(given, "the number of items", `${all.length}`);
    const areStrokes = all[0] instanceof Segments;
    const insert = areStrokes ? c.scene_insert_stroke_batch : c.scene_insert_batch;
    return scoped(() => {
      const handles = Uint32Array.from(all, (shape) =>
        address(shape, areStrokes ? "segments" : "polygon"),
      );
      const ids = reserve(8 * given);
      attempt((error) => insert(this, putArray(handles), putArray(packed), given, ids, error));
      return new BigUint64Array(copyOut(ids, 8 * given));
    });
  }

  /**
   * Takes an item out.
   * @param {bigint} id
   */
  remove(id) {
    attempt((error) => c.scene_remove(this, id, error));
  }

  /**
   * Gives an item a new transform.
   * @param {bigint} id @param {Transform} transform
   */
  move(id, transform) {
    attempt((error) =>
      c.scene_move(this, id, put(struct.Transform, toTransform(transform)), error),
    );
  }

  /**
   * `move` for each item, as one edit: all of the moves or none.
   * @param {ArrayLike<bigint>} ids @param {ArrayLike<number>} transforms Six numbers for each.
   */
  moveBatch(ids, transforms) {
    const items = BigUint64Array.from(ids, (id) => uint64(id, "id"));
    const values = doubles(transforms, "transforms");
    const count = items.length;
    if (values.length !== 6 * count)
      refuse(values.length, "the length of transforms", `${6 * count}`);
    attempt((error) => c.scene_move_batch(this, putArray(items), putArray(values), count, error));
  }

  /**
   * Gives an item a new z.
   * @param {bigint} id @param {number} z
   */
  reorder(id, z) {
    attempt((error) => c.scene_reorder(this, id, z, error));
  }

  /**
   * Gives an item new layers; 0 hides it.
   * @param {bigint} id @param {number} layers
   */
  setLayers(id, layers) {
    attempt((error) => c.scene_set_layers(this, id, bits(layers), error));
  }

  /**
   * Gives an item a new half-width.
   * @param {bigint} id @param {number} halfWidth
   */
  setHalfWidth(id, halfWidth) {
    attempt((error) => c.scene_set_half_width(this, id, halfWidth, error));
  }

  /**
   * Makes an item show another shape.
   * @param {bigint} id @param {Polygon | Segments} shape
   */
  setShape(id, shape) {
    const set = shape instanceof Segments ? c.scene_set_stroke : c.scene_set_shape;
    attempt((error) => set(this, id, shape, error));
  }

  /**
   * The item is hit only inside the clip, which is in its own coordinates. Null removes the clip.
   * @param {bigint} id @param {Polygon | null} clip
   */
  setClip(id, clip) {
    attempt((error) => c.scene_set_clip(this, id, clip, error));
  }

  /**
   * An item as it now is, or null if the scene has none of this id.
   * @param {bigint} id
   */
  getItem(id) {
    const item = found(struct.Item, (out) => c.scene_get_item(this, id, out));
    if (!item) return null;
    const { xx, yx, xy, yy, x, y } = item.transform;
    return { ...item, transform: [xx, yx, xy, yy, x, y] };
  }

  /** The number of items. */
  get count() {
    return c.scene_count(this);
  }

  /**
   * The front item at the point, or null.
   * @param {number} x @param {number} y @param {Filter} [filter]
   */
  topmost(x, y, filter) {
    const limits = filterArguments(filter);
    return found(struct.Hit, (out) => c.scene_topmost(this, x, y, ...limits, out));
  }

  /**
   * `topmost` for each point. A miss has the item 0n.
   * @param {Points} points @param {Filter} [filter]
   */
  topmostBatch(points, filter) {
    const limits = filterArguments(filter);
    return structBatch(struct.Hit, [pointRows(points)], (q, to) =>
      c.scene_topmost_batch(this, q, ...limits, to),
    );
  }

  /**
   * All the items at the point, front to back.
   * @param {number} x @param {number} y @param {Filter} [filter]
   */
  hits(x, y, filter) {
    const limits = filterArguments(filter);
    return structList(struct.Hit, (...list) => c.scene_hits(this, x, y, ...limits, ...list));
  }

  /**
   * `hits` for each point. The list of point i starts at `i * capacity`, and would have `counts[i]`
   * items in full. Places that are left over have the item 0n.
   * @param {Points} points @param {number} capacity @param {Filter} [filter]
   */
  hitsBatch(points, capacity, filter) {
    const [rows, limits] = [pointRows(points), filterArguments(filter)];
    const hits = new Records(struct.Hit, rows.count * uint32(capacity, "capacity"));
    const counts = new Uint32Array(rows.count);
    batch([rows], [hits.data, counts], (q, to, lengths, count) => {
      bytes().fill(0, to, to + count * capacity * struct.Hit.size);
      return c.scene_hits_batch(this, q, ...limits, to, capacity, lengths);
    });
    return { hits, counts };
  }

  /**
   * The nearest item and its distance, or null. The radius is infinite by default.
   * @param {number} x @param {number} y @param {Filter} [filter]
   */
  nearest(x, y, filter) {
    const limits = filterArguments(filter, Infinity);
    return scoped(() => {
      const [hit, distance] = [reserve(struct.Hit.size), reserve(8)];
      if (!c.scene_nearest(this, x, y, ...limits, hit, distance)) return null;
      return { ...struct.Hit.read(view(), hit), distance: view().getFloat64(distance, true) };
    });
  }

  /**
   * `nearest` for each point. A miss has the item 0n.
   * @param {Points} points @param {Filter} [filter]
   */
  nearestBatch(points, filter) {
    const [rows, limits] = [pointRows(points), filterArguments(filter, Infinity)];
    const [hits, distances] = [new Records(struct.Hit, rows.count), new Float64Array(rows.count)];
    batch([rows], [hits.data, distances], (q, to, lengths) =>
      c.scene_nearest_batch(this, q, ...limits, to, lengths),
    );
    return { hits, distances };
  }

  /**
   * The first point of a segment that is on an item's edge, and that item, or null.
   * @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1
   * @param {{ mask?: number }} [filter]
   */
  cast(x0, y0, x1, y1, filter) {
    const mask = maskArgument(filter);
    return scoped(() => {
      const [hit, out] = [reserve(struct.Hit.size), reserve(struct.Cast.size)];
      if (!c.scene_cast(this, x0, y0, x1, y1, mask, hit, out)) return null;
      return { ...struct.Hit.read(view(), hit), ...struct.Cast.read(view(), out) };
    });
  }

  /**
   * `cast` from each start to its end. A miss has the item 0n.
   * @param {Points} starts @param {Points} ends @param {{ mask?: number }} [filter]
   */
  castBatch(starts, ends, filter) {
    const [rows, mask] = [[pointRows(starts), pointRows(ends)], maskArgument(filter)];
    const hits = new Records(struct.Hit, rows[0].count);
    const casts = new Records(struct.Cast, rows[0].count);
    batch(rows, [hits.data, casts.data], (a, b, items, to) =>
      c.scene_cast_batch(this, a, b, mask, items, to),
    );
    return { hits, casts };
  }

  /**
   * The items whose bounding boxes meet the rectangle, front to back.
   * @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1
   * @param {{ mask?: number }} [filter]
   */
  inRectangle(x0, y0, x1, y1, filter) {
    const mask = maskArgument(filter);
    return structList(struct.Hit, (...list) =>
      c.scene_in_rectangle(this, x0, y0, x1, y1, mask, ...list),
    );
  }

  /**
   * The items whose shapes touch, or lie in, the rectangle, front to back.
   * @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1
   * @param {Selection} [selection]
   */
  selectRectangle(x0, y0, x1, y1, selection) {
    const how = selectionArguments(selection);
    return structList(struct.Hit, (...list) =>
      c.scene_select_rectangle(this, x0, y0, x1, y1, ...how, ...list),
    );
  }

  /**
   * The items whose shapes touch, or lie in, a lasso, front to back.
   * @param {Polygon} lasso @param {Selection} [selection]
   */
  selectPolygon(lasso, selection) {
    const how = selectionArguments(selection);
    return structList(struct.Hit, (...list) =>
      c.scene_select_polygon(this, lasso, ...how, ...list),
    );
  }
}
