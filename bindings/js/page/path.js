// Paths: even the picture is the library's, with one hit test for each pixel.
import { PolylocError, Polygon, Segments, parsePath } from "../src/index.js";
import { Panel } from "./panel.js";
/** @import { Point } from "./countries.js" */
/** @import { Camera } from "./panel.js" */

/** The colours of the fill and of the stroke: at rest, and under the pointer. */
const COLOURS = [
  ["#173f4b", "#27777a"],
  ["#4fe0c4", "#ffc15e"],
];

/** The path's box and a margin. Its sides are the closest points from far away. @param {ReturnType<typeof parsePath>} path @returns {Camera} */
function frame(path) {
  const size = path.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  const outline = Segments.fromPath(path, size * 1e-6);
  const far = size * 1e7;
  const sides = outline.closestBatch([-far, 0, far, 0, 0, -far, 0, far]);
  outline.free();
  const [{ x: left }, { x: right }, { y: top }, { y: bottom }] = sides;
  const margin = 0.16 * Math.max(right - left, bottom - top) || size;
  const [x, y] = [(left + right) / 2 || 0, (top + bottom) / 2 || 0];
  return { x, y, width: (right - left || 0) + margin, height: (bottom - top || 0) + margin };
}

/** A picture that is opaque at the pixels that the polygon contains. @param {Polygon} polygon @param {Panel} panel */
function paint(polygon, panel) {
  const [x, y] = panel.pointAt({ offsetX: 0.25, offsetY: 0.25 });
  const [width, height] = [2 * panel.canvas.clientWidth, 2 * panel.canvas.clientHeight];
  const step = panel.pixel / 2;
  const image = new ImageData(width, height);
  const locations = polygon.locateRaster({ x, y, stepX: step, stepY: step, width, height });
  for (let i = 0; i < locations.length; i++) image.data[4 * i + 3] = locations[i] && 255;
  const canvas = new OffscreenCanvas(width, height);
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.putImageData(image, 0, 0);
  // From now on a fill only recolours the picture.
  context.globalCompositeOperation = "source-in";
  return context;
}

export function showPath() {
  const panel = new Panel("path", { x: 0, y: 0, width: 1, height: 1 }, draw);
  /** The fill, and then the stroke. @type {{ polygon: Polygon, picture: OffscreenCanvasRenderingContext2D }[]} */
  let layers = [];
  /** @type {Point} */
  let point = [24, 30];
  let builtFor = "";
  panel.on(["pointerdown", "pointermove"], (place) => (point = place));
  panel.form.addEventListener("input", () => panel.redraw());

  /** @param {Record<string, any>} fields */
  function build({ d, fillRule, cap, join, dashed, width }) {
    for (const { polygon } of layers) polygon.free();
    layers = [];
    const add = (/** @type {Polygon} */ polygon) =>
      layers.push({ polygon, picture: paint(polygon, panel) });
    const path = parsePath(d);
    panel.camera = frame(path);
    const [thickness, tolerance] = [width * panel.pixel, 0.05 * panel.pixel];
    const dashes = dashed ? [3 * thickness, 2 * thickness] : [];
    add(Polygon.fromPath(path, tolerance, { fillRule }));
    add(Polygon.fromStroke(path, tolerance, { width: thickness, cap, join, dashes }));
  }

  function draw() {
    const { canvas, context } = panel;
    const fields = Object.fromEntries(new FormData(panel.form));
    const state = JSON.stringify([fields, canvas.width, canvas.height]);
    if (state !== builtFor) {
      builtFor = state;
      try {
        build(fields);
      } catch (error) {
        if (!(error instanceof PolylocError)) throw error;
        const at = error.elementKind === "offset" ? error.elements[0] : Infinity;
        const rest = String(fields.d).slice(at, at + 20);
        panel.say(error.message, rest && `at “${rest}”`, { isError: true });
      }
      panel.applyCamera();
    }
    if (layers.length < 2) return;

    const hits = layers.map(({ polygon }) => polygon.contains(...point));
    context.save();
    context.resetTransform();
    layers.forEach(({ picture }, layer) => {
      picture.fillStyle = COLOURS[layer][Number(hits[layer])];
      picture.fillRect(0, 0, picture.canvas.width, picture.canvas.height);
      context.drawImage(picture.canvas, 0, 0, canvas.width, canvas.height);
    });
    context.restore();
    panel.dot(point, "#fff");
    const answers = ["Outside", "In the fill", "On the stroke", "On the stroke and in the fill"];
    panel.say(answers[Number(hits[0]) + 2 * Number(hits[1])], "each pixel here is a hit test");
  }
}
