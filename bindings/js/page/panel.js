// What the four panels share: a canvas with a camera, the pointer, and a line of text.
/** @import { Point } from "./countries.js" */

export const TEAL = "#4fe0c4";
export const AMBER = "#ffc15e";
export const BACKGROUND = "#0d1522";

/** The rectangle that must be in view, by its centre and size. @typedef {{ x: number, y: number, width: number, height: number }} Camera */

/** @param {Point[][]} rings */
export function toPath(rings) {
  const path = new Path2D();
  // closePath takes time for all of the path so far, so a ring is closed by a line.
  for (const ring of rings) {
    path.moveTo(...ring[ring.length - 1]);
    for (const point of ring) path.lineTo(...point);
  }
  return path;
}

export class Panel {
  #isDue = false;

  /**
   * @param {string} id The section's.
   * @param {Camera} camera
   * @param {() => void} draw Draws in the camera's coordinates.
   */
  constructor(id, camera, draw, { yUp = false } = {}) {
    this.section = /** @type {HTMLElement} */ (document.getElementById(id));
    this.canvas = this.section.getElementsByTagName("canvas")[0];
    this.output = this.section.getElementsByTagName("output")[0];
    this.note = this.section.getElementsByClassName("note")[0];
    this.form = this.section.getElementsByTagName("form")[0];
    this.context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.camera = camera;
    this.draw = draw;
    this.ySign = yUp ? -1 : 1;
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
  }

  /** The length of a CSS pixel in the camera's coordinates. */
  get pixel() {
    const { clientWidth, clientHeight } = this.canvas;
    return Math.max(this.camera.width / clientWidth, this.camera.height / clientHeight);
  }

  /** From CSS pixels to the camera's coordinates. @param {{ offsetX: number, offsetY: number }} event @returns {Point} */
  pointAt({ offsetX, offsetY }) {
    const { camera, canvas, pixel } = this;
    return [
      camera.x + (offsetX - canvas.clientWidth / 2) * pixel,
      camera.y + (offsetY - canvas.clientHeight / 2) * pixel * this.ySign,
    ];
  }

  /** Calls back, and then redraws. @param {("pointerdown" | "pointermove" | "click")[]} types @param {(point: Point, event: PointerEvent) => void} listener */
  on(types, listener) {
    for (const type of types) {
      this.canvas.addEventListener(type, (event) => {
        listener(this.pointAt(event), event);
        this.redraw();
      });
    }
  }

  /** Clears the canvas, and fits the camera's rectangle into it. */
  applyCamera() {
    const { camera, canvas, context } = this;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    context.translate(canvas.width / 2, canvas.height / 2);
    context.scale(devicePixelRatio / this.pixel, (devicePixelRatio / this.pixel) * this.ySign);
    context.translate(-camera.x, -camera.y);
    context.lineJoin = context.lineCap = "round";
  }

  /** Draws before the next frame, once however often it is called. */
  redraw() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      this.applyCamera();
      this.draw();
    });
  }

  /** @param {Path2D} path @param {string | CanvasGradient} colour */
  fill(path, colour) {
    this.context.fillStyle = colour;
    this.context.fill(path, "evenodd");
  }

  /** @param {Path2D} path @param {string} colour @param {number} width In CSS pixels. */
  stroke(path, colour, width) {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width * this.pixel;
    this.context.stroke(path);
  }

  /** @param {Point} point @param {string} colour @param {number} radius In CSS pixels. */
  dot(point, colour, radius = 4) {
    const disc = new Path2D();
    disc.arc(...point, radius * this.pixel, 0, 2 * Math.PI);
    this.stroke(disc, BACKGROUND, 3);
    this.fill(disc, colour);
  }

  /** @param {string} answer @param {string} note */
  say(answer, note, { isError = false } = {}) {
    // A screen reader announces each change, so the same answer is not written again.
    if (this.output.textContent !== answer) this.output.textContent = answer;
    this.output.classList.toggle("error", isError);
    this.note.textContent = note;
  }
}
