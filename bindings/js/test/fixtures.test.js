// What the native library saved opens here, and gives the answers that c_tests/fixtures.c recorded.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";
import * as polyloc from "polyloc";

const { NONE } = polyloc;
const folder = `${import.meta.dirname}/../../../c_tests/fixtures`;
await polyloc.init();

/** @type {Record<string, (handle: any, x: number, y: number, z: number) => unknown[]>} */
const QUESTIONS = {
  Polygon: (polygon, x, y) => [polygon.locate(x, y), polygon.hit(x, y, 1)],
  Mesh: (mesh, x, y) => [mesh.locate(x, y), mesh.edgeBelow(x, y)],
  Hull: (hull, x, y) => [hull.extreme(x, y), hull.corners().length],
  Polyhedron: (solid, x, y, z) => [solid.locate(x, y, z), solid.extreme(x, y, z)],
  Sites: (sites, x, y) => [sites.nearest(x, y), sites.kNearest(x, y, 2)[1]],
  Range(range, x, y) {
    const near = range.inDisc(x, y, 3);
    return [range.dominated(x, y), near.length === 1 ? near[0] : NONE];
  },
  Segments: (segments, x, y) => [segments.nearest(x, y), segments.hit(x, y, 1)],
  Surface(surface, x, y, z) {
    const floor = surface.locate(x, y, z, { below: 4, above: 4 });
    return floor ? [floor.face, floor.vertex[1]] : [NONE, NONE];
  },
  Diagram: (diagram, x, y) => [diagram.locate(x, y), 0],
};

for (const release of fs.readdirSync(folder)) {
  for (const [name, ask] of Object.entries(QUESTIONS)) {
    test(`${name} of ${release}`, () => {
      const stem = `${folder}/${release}/${name.toLowerCase()}`;
      const saved = new Uint8Array(fs.readFileSync(`${stem}.polyloc`));
      const handle = Reflect.get(polyloc, name).open(saved);
      for (const line of fs.readFileSync(`${stem}.txt`, "utf8").trim().split("\n")) {
        const [x, y, z, ...answers] = line.split(" ").map(Number);
        assert.deepEqual(ask(handle, x, y, z).map(Number), answers, line);
      }
      if (!polyloc.inspectSaved(saved).needsRebuild) assert.deepEqual(handle.save(), saved);
    });
  }
}
