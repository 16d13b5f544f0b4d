/** @import { HierarchyTriangle } from "../src/index.js" */
/** @import { Point } from "./countries.js" */

/** Further than any corner of the view is from any vertex of the map. */
const FAR = 2000;

/**
 * A triangle of the hierarchy as a finite ring. A corner at infinity is a direction, and a side
 * that leads to it is a ray, which is cut off out of view.
 * @param {HierarchyTriangle} triangle @returns {Point[]}
 */
export function outline({ x, y, farCorners }) {
  if (farCorners === 7)
    return [
      [-FAR, -FAR],
      [FAR, -FAR],
      [FAR, FAR],
      [-FAR, FAR],
    ];
  const isFar = (/** @type {number} */ corner) => ((farCorners >> corner) & 1) === 1;
  /** @type {Point[]} */
  const ring = [];
  for (let from = 0; from < 3; from++) {
    const [to, other] = [(from + 1) % 3, (from + 2) % 3];
    if (!isFar(from)) ring.push([x[from], y[from]]);
    if (isFar(from) && isFar(to)) {
      // A side at infinity spans up to a half turn, so it goes by way of a quarter turn to the left.
      ring.push([x[other] - FAR * y[from], y[other] + FAR * x[from]]);
    } else if (isFar(from) || isFar(to)) {
      const [vertex, direction] = isFar(to) ? [from, to] : [to, from];
      ring.push([x[vertex] + FAR * x[direction], y[vertex] + FAR * y[direction]]);
    }
  }
  return ring;
}
