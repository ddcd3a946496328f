import { colour } from '../core/theme.js';
import { useLabelStyle } from './mesh-picture.js';
import { Raster, SIZE, rangeOf } from './raster.js';

/** @import { SensorPlace, Surface, Viewpoint } from '../types.js' */

const HEIGHT = 600;
const MARGIN = 16;
const TRIAD = { x: 66, y: HEIGHT - 66, length: 36 };
const DEGREES_PER_PIXEL = 0.5;

/** Faces that meet at more than 40° have an edge of the part between them. */
const CREASE_COSINE = 0.766;

/** In pixels: a greater step in depth is a silhouette, and a sensor that lies deeper is hidden. */
const DEPTH_STEP = 12;

/** @type {Record<string, [number, number]>} */
const KEY_TURNS = { ArrowLeft: [15, 0], ArrowRight: [-15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] };

/** @type {(a: number[], b: number[]) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: number[], b: number[]) => number[]} */
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** The direction from which some pictures are seen. Each has its own until one is turned, and then they all turn together. */
export class Turn {
  /** @type {Set<SolidPicture>} */
  #pictures = new Set();
  #isDue = false;

  /**
   * @param {Viewpoint | null} chosen
   * @param {(chosen: Viewpoint | null) => void} onTurn
   */
  constructor(chosen, onTurn) {
    this.chosen = chosen;
    this.onTurn = onTurn;
  }

  /** @param {SolidPicture} picture A page makes new ones for each frame, so those that have left it are let go. */
  add(picture) {
    for (const other of this.#pictures) if (other.isGone) this.#pictures.delete(other);
    this.#pictures.add(picture);
  }

  /** @param {Viewpoint | null} chosen */
  to(chosen) {
    this.chosen = chosen;
    this.onTurn(chosen);
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      for (const picture of this.#pictures) if (!picture.isGone) picture.follow();
    });
  }
}

/** The surface of a 3D part, without perspective. Dragging or the arrow keys turn it. */
export class SolidPicture {
  height = HEIGHT;
  /** @type {Map<HTMLCanvasElement, () => void>} */
  #redraws = new Map();
  #wasShown = false;

  /**
   * @param {Surface} surface
   * @param {SensorPlace[]} sensors
   * @param {Turn} turn Without one, it turns alone, and the surface's view follows.
   */
  constructor(surface, sensors, turn = new Turn(null, (chosen) => (surface.view = chosen))) {
    const coordinates = [surface.x, surface.y, surface.z ?? []];
    const centre = coordinates.map(rangeOf).map(([low, high]) => (low + high) / 2);
    this.surface = surface;
    this.turn = turn;
    turn.add(this);
    this.observed = new Set(surface.observed_triangles);
    this.nodes = surface.x.map((_, node) => coordinates.map((values, axis) => values[node] - centre[axis]));
    this.sensors = sensors.map(({ x, y, z }) => [x, y, z].map((value, axis) => value - centre[axis]));
    this.normals = Array.from({ length: surface.triangles.length / 3 }, (_, triangle) => {
      const [a, b, c] = surface.triangles.slice(3 * triangle, 3 * triangle + 3).map((node) => this.nodes[node]);
      const normal = cross(
        b.map((value, axis) => value - a[axis]),
        c.map((value, axis) => value - a[axis]),
      );
      return normal.map((value) => value / Math.hypot(...normal));
    });
    /** @param {number} pixel */
    this.placeOf = (pixel) => coordinates.map((values) => this.raster.at(values, pixel));
    this.seen = this.#project();
  }

  get view() {
    return this.turn.chosen ?? this.surface.view ?? { azimuth: 0, elevation: 0 };
  }

  get raster() {
    return this.seen.raster;
  }

  get marks() {
    return this.seen.marks;
  }

  /** @param {number} triangle 1 if it faces the eye, and 0 if it is seen edge on. */
  lightOn(triangle) {
    return dot(this.normals[triangle], this.seen.eye);
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} redraw
   */
  attach(canvas, redraw) {
    this.#redraws.set(canvas, redraw);
    canvas.tabIndex = 0;
    canvas.classList.add('turns');
    canvas.addEventListener('pointerdown', (event) => canvas.setPointerCapture(event.pointerId));
    canvas.addEventListener('pointermove', ({ pointerId, movementX, movementY }) => {
      if (canvas.hasPointerCapture(pointerId)) this.#turn(-DEGREES_PER_PIXEL * movementX, DEGREES_PER_PIXEL * movementY);
    });
    canvas.addEventListener('keydown', (event) => {
      if (!(event.key in KEY_TURNS)) return;
      event.preventDefault();
      this.#turn(...KEY_TURNS[event.key]);
    });
  }

  /** Whether it has been in the page and has left it. */
  get isGone() {
    const isShown = [...this.#redraws.keys()].some((canvas) => canvas.isConnected);
    this.#wasShown ||= isShown;
    return this.#wasShown && !isShown;
  }

  follow() {
    this.seen = this.#project();
    for (const redraw of this.#redraws.values()) redraw();
  }

  /** @param {CanvasRenderingContext2D} context */
  drawLines(context) {
    for (const [style, pixels] of /** @type {const} */ ([
      [colour('muted'), this.seen.edges],
      ['#e8590c', this.seen.rim],
    ])) {
      context.fillStyle = style;
      for (const pixel of pixels) context.fillRect(pixel % SIZE, Math.floor(pixel / SIZE), 2, 2);
    }

    useLabelStyle(context);
    context.lineWidth = 2;
    [...'xyz'].forEach((name, axis) => {
      const [across, up] = [this.seen.right[axis] * TRIAD.length, this.seen.up[axis] * TRIAD.length];
      context.stroke(new Path2D(`M${TRIAD.x} ${TRIAD.y}l${across} ${-up}`));
      context.fillText(name, TRIAD.x + 1.45 * across, TRIAD.y - 1.45 * up);
    });
  }

  /**
   * @param {number} round
   * @param {number} upwards
   */
  #turn(round, upwards) {
    const { azimuth, elevation } = this.view;
    this.turn.to({ azimuth: (azimuth + round) % 360, elevation: Math.max(-90, Math.min(90, elevation + upwards)) });
  }

  #project() {
    const [azimuth, elevation] = [this.view.azimuth, this.view.elevation].map((degrees) => (degrees * Math.PI) / 180);
    const eye = [Math.cos(elevation) * Math.cos(azimuth), Math.cos(elevation) * Math.sin(azimuth), Math.sin(elevation)];
    const right = [-Math.sin(azimuth), Math.cos(azimuth), 0];
    const up = cross(eye, right);
    const reach = (/** @type {number[]} */ direction) => rangeOf(this.nodes.map((node) => Math.abs(dot(node, direction))))[1];
    const scale = Math.min((SIZE / 2 - MARGIN) / reach(right), (HEIGHT / 2 - MARGIN) / reach(up));

    /** @param {number[][]} places */
    const inPixels = (places) => ({
      x: places.map((place) => SIZE / 2 + scale * dot(place, right)),
      y: places.map((place) => HEIGHT / 2 - scale * dot(place, up)),
      depth: places.map((place) => scale * dot(place, eye)),
    });
    const raster = new Raster(HEIGHT, inPixels(this.nodes), this.surface.triangles);
    const { x, y, depth } = inPixels(this.sensors);
    const marks = x.map((_, sensor) => ({
      sensor,
      x: x[sensor],
      y: y[sensor],
      in_sight: depth[sensor] > raster.depth[Math.round(y[sensor]) * SIZE + Math.round(x[sensor])] - DEPTH_STEP,
    }));
    return { raster, marks, right, up, eye, ...this.#findLines(raster) };
  }

  /**
   * The pixels where the surface breaks off or folds, and those where its observed part ends.
   * @param {Raster} raster
   */
  #findLines({ shown, depth }) {
    /** @type {[number[], number[]]} */
    const [edges, rim] = [[], []];
    for (let pixel = 0; pixel < shown.length - SIZE; pixel++) {
      for (let other = pixel + 1; other <= pixel + SIZE; other += SIZE - 1) {
        const [here, there] = [shown[pixel], shown[other]];
        if (here === there) continue;
        if (this.observed.has(here) !== this.observed.has(there)) rim.push(pixel);
        else if (
          Math.abs(depth[pixel] - depth[other]) > DEPTH_STEP ||
          dot(this.normals[here], this.normals[there]) < CREASE_COSINE
        ) {
          edges.push(pixel);
        }
      }
    }
    return { edges, rim };
  }
}
