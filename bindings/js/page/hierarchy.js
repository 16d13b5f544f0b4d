// Kirkpatrick's hierarchy over the world map, drawn from the structure that the library built.
import { Mesh, NONE } from "../src/index.js";
import { AMBER, Panel, toPath } from "./panel.js";
import { outline } from "./triangles.js";
/** @import { Countries, Point } from "./countries.js" */
/** @import { Camera } from "./panel.js" */

const WORLD = { x: 0, y: 0, width: 380, height: 190 };
const MILLISECONDS_A_LEVEL = 650;

/** A view of a triangle and what is round it. @param {Point[]} ring @param {Point} point @returns {Camera} */
function closeUp(ring, [x, y]) {
  const reach = Math.max(...ring.map(([u, v]) => Math.max(Math.abs(u - x) / 2, Math.abs(v - y))));
  const zoom = Math.min(1, Math.max(0.15, (3 * reach) / WORLD.height));
  return {
    x: x * (1 - zoom),
    y: y * (1 - zoom),
    width: WORLD.width * zoom,
    height: WORLD.height * zoom,
  };
}

/** @param {Countries} countries */
export function showHierarchy({ names, rings, faces }) {
  const mesh = new Mesh(rings.flat(), { ...faces, method: "hierarchy" });
  const top = mesh.stats().levels;
  const land = toPath(rings);
  /** The levels that have been drawn so far. @type {Point[][][]} */
  const levels = [];
  const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const panel = new Panel("hierarchy", { ...WORLD }, draw, { yUp: true });
  const [play, depth] = /** @type {HTMLInputElement[]} */ ([...panel.form.elements]);
  /** @type {Point} */
  let point = [18.5, 14.5];
  let timer = 0;

  function pause() {
    clearInterval(timer);
    timer = 0;
    play.textContent = "Play";
  }

  /** @param {number} from The levels already descended. */
  function descend(from) {
    pause();
    depth.valueAsNumber = from;
    play.textContent = "Pause";
    timer = window.setInterval(() => {
      if (++depth.valueAsNumber >= top) pause();
      panel.redraw();
    }, MILLISECONDS_A_LEVEL);
    panel.redraw();
  }

  depth.max = String(top);
  depth.addEventListener("input", () => (pause(), panel.redraw()));
  play.addEventListener("click", () => (timer ? pause() : descend(depth.valueAsNumber % top)));
  panel.on(["click"], (place) => ((point = place), descend(0)));
  if (!isCalm) descend(0);

  /** Moves the camera part of the way, and asks for another frame until it is there. @param {Camera} target */
  function approach(target) {
    const { camera } = panel;
    let distance = 0;
    for (const key of /** @type {const} */ (["x", "y", "width", "height"])) {
      camera[key] += (target[key] - camera[key]) * (isCalm ? 1 : 0.14);
      distance += Math.abs(target[key] - camera[key]);
    }
    if (distance > panel.pixel) panel.redraw();
    panel.applyCamera();
  }

  /** Whether a ring's box meets the canvas. @param {Point[]} ring @param {Point} topLeft */
  function isInView(ring, [left, upper]) {
    const [right, lower] = [2 * panel.camera.x - left, 2 * panel.camera.y - upper];
    return (
      ring.some(([x]) => x >= left) &&
      ring.some(([x]) => x <= right) &&
      ring.some(([, y]) => y >= lower) &&
      ring.some(([, y]) => y <= upper)
    );
  }

  function draw() {
    // A triangle may last for several levels. The query is in the last that it has reached.
    const level = top - depth.valueAsNumber;
    const trace = mesh.hierarchyTrace(...point).filter(({ lastLevel }) => lastLevel >= level);
    const passed = trace.map(outline);
    const current = passed[passed.length - 1];
    approach(closeUp(current, point));

    const triangles = (levels[level] ??= mesh.hierarchyLevel(level).map(outline));
    const topLeft = panel.pointAt({ offsetX: 0, offsetY: 0 });
    panel.fill(land, "#1a4654");
    panel.stroke(land, "#0d1522", 1);
    panel.stroke(toPath(triangles.filter((ring) => isInView(ring, topLeft))), "#4fe0c448", 0.7);
    panel.stroke(toPath(passed.slice(-4, -1)), "#ffc15e58", 1);
    panel.fill(toPath([current]), level === top ? "#ffc15e14" : "#ffc15e50");
    panel.stroke(toPath([current]), AMBER, 2);
    panel.dot(point, "#fff");

    const face = mesh.locate(...point);
    const answer = level > 0 ? ` of ${top}` : `: ${face === NONE ? "at sea" : names[face]}`;
    const size =
      level === top
        ? "one triangle covers the plane"
        : `${triangles.length.toLocaleString("en")} triangles`;
    panel.say(`Level ${level}${answer}`, `${size} · ${trace.length} visited so far`);
  }
}
