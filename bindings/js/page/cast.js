// Casts: one that the user drags, and a batch of them all round its start, drawn as light.
import { NONE, Polygon } from "../src/index.js";
import { AMBER, Panel, TEAL, toPath } from "./panel.js";
/** @import { Point } from "./countries.js" */

const RAYS = 2000;
const LIGHT_RADIUS = 420;

/** A ring round a centre. @param {Point} centre @param {number} count @param {(angle: number, index: number) => number} radius @returns {Point[]} */
function ring([x, y], count, radius, turn = 0) {
  return Array.from({ length: count }, (_, index) => {
    const angle = (2 * Math.PI * index) / count + turn;
    return [x + radius(angle, index) * Math.cos(angle), y + radius(angle, index) * Math.sin(angle)];
  });
}

export function showCast() {
  const obstacles = [
    ring([365, 130], 48, (_, index) => (index % 4 < 2 ? 66 : 53)),
    ring([365, 130], 40, () => 22),
    ring([85, 85], 10, (_, index) => (index % 2 ? 20 : 46), 0.3),
    ring([335, 290], 120, (angle) => 38 + 8 * Math.sin(3 * angle) + 4 * Math.cos(5 * angle)),
    ring([70, 290], 4, () => 34, 0.5),
    ring([215, 60], 3, () => 28, 0.2),
    ring([190, 325], 6, () => 17),
    ring([450, 250], 5, () => 19),
  ];
  const polygon = new Polygon(obstacles.flat(), {
    ringSizes: obstacles.map((obstacle) => obstacle.length),
    indexCasts: true,
  });
  const shape = toPath(obstacles);
  /** @type {[Point, Point]} */
  const ends = [
    [165, 200],
    [455, 40],
  ];
  let dragged = 0;

  /** How far the light gets in each direction. @param {Point} source @returns {Point[]} */
  function shine(source) {
    const rim = ring(source, RAYS, () => LIGHT_RADIUS);
    const casts = polygon.castBatch(
      rim.map(() => source),
      rim,
    );
    return Array.from(casts, ({ x, y, edge }, ray) => (edge === NONE ? rim[ray] : [x, y]));
  }
  const note = `the light is ${RAYS.toLocaleString("en")} more casts`;

  const panel = new Panel("cast", { x: 250, y: 185, width: 500, height: 360 }, draw);
  panel.on(["pointerdown"], (point, event) => {
    const [start, end] = ends.map(([x, y]) => Math.hypot(x - point[0], y - point[1]));
    dragged = Number(end < start);
    panel.canvas.setPointerCapture(event.pointerId);
  });
  panel.on(["pointerdown", "pointermove"], (point, event) => {
    if (event.buttons) ends[dragged] = point;
  });

  function draw() {
    const [start, end] = ends;
    const light = panel.context.createRadialGradient(...start, 0, ...start, LIGHT_RADIUS);
    light.addColorStop(0, "#4fe0c470");
    light.addColorStop(0.35, "#3aa8c02c");
    light.addColorStop(1, "#3a7fc000");
    panel.fill(toPath([shine(start)]), light);
    panel.fill(shape, "#1c2b42");
    panel.stroke(shape, "#5b7699", 1.2);

    const hit = polygon.cast(...start, ...end);
    /** @type {Point} */
    const stop = hit ? [hit.x, hit.y] : end;
    panel.stroke(toPath([[stop, end]]), "#ffffff40", 1);
    panel.stroke(toPath([[start, stop]]), AMBER, 2);
    if (hit) {
      panel.stroke(toPath([[stop, [hit.x + 30 * hit.normalX, hit.y + 30 * hit.normalY]]]), TEAL, 2);
      panel.dot(stop, AMBER);
    }
    for (const point of ends) panel.dot(point, "#fff", 7);
    panel.say(hit ? `Edge ${hit.edge}, at t = ${hit.t.toFixed(3)}` : "Nothing in the way", note);
  }
}
