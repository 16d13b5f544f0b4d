// Point location: the countries are the faces of one mesh.
import { Mesh, NONE } from "../src/index.js";
import { AMBER, BACKGROUND, Panel, toPath } from "./panel.js";
/** @import { Countries, Point } from "./countries.js" */

const LAND = ["#1c5560", "#21636b", "#287277", "#1d4a5c", "#2f807f"];

/** Kavrayskiy's seventh projection. @param {Point} place @returns {Point} */
function project([longitude, latitude]) {
  return [1.5 * longitude * Math.sqrt(1 / 3 - (latitude / 180) ** 2), latitude];
}

/** The least time that a call takes, in milliseconds, past the clock's coarse steps. @param {() => unknown} call */
function time(call) {
  const rounds = [0, 1, 2].map(() => {
    const start = performance.now();
    let calls = 0;
    do (call(), calls++);
    while (performance.now() - start < 8);
    return (performance.now() - start) / calls;
  });
  return Math.min(...rounds);
}

function graticule() {
  const lines = new Path2D();
  for (let longitude = -180; longitude <= 180; longitude += 30) {
    lines.moveTo(...project([longitude, -90]));
    for (let latitude = -88; latitude <= 90; latitude += 2)
      lines.lineTo(...project([longitude, latitude]));
  }
  for (let latitude = -90; latitude <= 90; latitude += 30) {
    lines.moveTo(...project([-180, latitude]));
    lines.lineTo(...project([180, latitude]));
  }
  return lines;
}

/** @param {Countries} countries */
export function showMap({ names, rings, faces }) {
  const projected = rings.map((ring) => ring.map(project));
  const vertices = projected.flat();
  const mesh = new Mesh(vertices, { ...faces, indexClosest: true });
  const shapes = names.map((_, face) =>
    toPath(projected.filter((_, ring) => faces.ringFaces[ring] === face)),
  );
  const lines = graticule();

  const samples = Float64Array.from(
    { length: 40000 },
    (_, i) => (Math.random() - 0.5) * (i % 2 ? 180 : 312),
  );
  const answers = new Uint32Array(samples.length / 2);
  let nanoseconds = Infinity;
  // The browser optimises the module in the background, so the first timings are too slow.
  for (const delay of [0, 400, 1200, 3000]) {
    setTimeout(() => {
      const milliseconds = time(() => mesh.locateBatch(samples, answers));
      nanoseconds = Math.min(nanoseconds, (1e6 * milliseconds) / answers.length);
      panel.redraw();
    }, delay);
  }

  let point = project([-52, -10]);
  const panel = new Panel("map", { x: 0, y: -3, width: 322, height: 188 }, draw, { yUp: true });
  panel.on(["pointerdown", "pointermove"], (place) => (point = place));

  function draw() {
    const face = mesh.locate(...point);
    panel.stroke(lines, "#1a2740", 1);
    shapes.forEach((shape, each) => {
      panel.fill(shape, each === face ? AMBER : LAND[each % LAND.length]);
      panel.stroke(shape, BACKGROUND, 0.6);
    });
    const coast = face === NONE ? mesh.closest(...point) : null;
    if (coast) {
      panel.stroke(shapes[coast.face], AMBER, 1);
      panel.stroke(toPath([[point, [coast.x, coast.y]]]), "#fff", 1);
    }
    panel.dot(point, "#fff");
    const speed = ` · ${nanoseconds.toFixed(0)} ns a point in a batch, on this device`;
    const note = `${vertices.length.toLocaleString("en")} vertices${nanoseconds < Infinity ? speed : ""}`;
    panel.say(coast ? `At sea, off ${names[coast.face]}` : names[face], note);
  }
}
