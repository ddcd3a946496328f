import { div, el } from '../core/dom.js';
import { inUnit, number, withUnit } from '../core/format.js';
import { Notation } from '../core/rounding.js';
import { css, sample } from './colours.js';
import { SIZE } from './raster.js';

/** @import { Rgb } from './colours.js' */
/** @import { Raster } from './raster.js' */

/**
 * A quantity to draw. One that was measured shows on the observed set alone, or as a value for each sensor.
 * @typedef {object} Layer
 * @property {string} title
 * @property {string | null} unit
 * @property {(number | null)[]} values
 * @property {Rgb[]} colours
 * @property {[number, number]} range
 * @property {string | false} [note] Stands under the title.
 * @property {(number | null)[]} [atSensors]
 * @property {(number | null)[] | null} [deviations] For the reading under the pointer.
 */
/** @typedef {{ sensor: number, x: number, y: number, in_sight: boolean }} Mark In pixels. */

/**
 * A mesh as it lies on a canvas.
 * @typedef {object} Picture
 * @property {number} height
 * @property {Raster} raster
 * @property {Set<number>} observed Triangles.
 * @property {Mark[]} marks
 * @property {(pixel: number) => number[]} placeOf
 * @property {(context: CanvasRenderingContext2D, colourOf: ((nodes: number[]) => string) | null) => void} drawLines
 * @property {(canvas: HTMLCanvasElement, redraw: () => void) => void} [attach]
 */

const INK = '#19212d';
const CROWD = 40;
const REACH = 14;

/**
 * A picture of one quantity, with its colour bar and the value under the pointer.
 * @param {Picture} picture
 * @param {Layer} layer
 * @param {string[]} sensors Their names.
 * @param {(string | null)[]} units Those of the picture's coordinates.
 */
export function fieldFigure(picture, layer, sensors, units) {
  const { unit, values, colours, range, atSensors, deviations } = layer;
  const title = inUnit(layer.title, unit);
  const [low, high] = range;

  // Temperatures in kelvin differ in their later digits, so the span sets the last one.
  const notation = new Notation(Math.max(-low, high));
  const write = (/** @type {number} */ value, finer = 1) => notation.rounded(value, (high - low) / 10 / finer);
  const label = `${title}, from ${write(low)} to ${write(high)}`;
  const id = `picture-${encodeURIComponent(title)}`;
  const canvas = el('canvas', { id, width: SIZE, height: picture.height, role: 'img', 'aria-label': label });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));

  /** @param {number} value */
  const shareOf = (value) => (high > low ? (value - low) / (high - low) : 0.5 + 0 * value);
  /** @param {number | null} value */
  const colourOf = (value) => (value === null ? '#888' : css(sample(colours, shareOf(value))));
  /** @param {number} pixel */
  const valueAt = (pixel) =>
    !atSensors || picture.observed.has(picture.raster.shown[pixel]) ? picture.raster.at(values, pixel) : NaN;

  function draw() {
    context.putImageData(
      picture.raster.paint((pixel) => shareOf(valueAt(pixel)), colours),
      0,
      0,
    );
    context.lineCap = context.lineJoin = 'round';
    picture.drawLines(context, atSensors ? ([from, to]) => colourOf(((values[from] ?? 0) + (values[to] ?? 0)) / 2) : null);
    drawMarks(context, picture.marks, atSensors?.map(colourOf));
  }
  draw();
  picture.attach?.(canvas, draw);

  const reading = el('p', { class: 'caption reading' });
  canvas.addEventListener('pointermove', (event) => {
    const { pixel, mark } = pointedAt(picture, canvas, event);
    const value = mark && atSensors ? (atSensors[mark.sensor] ?? NaN) : valueAt(pixel);
    const place =
      mark && atSensors
        ? ''
        : `(${picture
            .placeOf(pixel)
            .map((coordinate, axis) => withUnit(number(coordinate), units[axis]))
            .join(', ')})`;
    const where = [place, mark && sensors[mark.sensor]].filter(Boolean).join(', by ');
    const sd = deviations ? picture.raster.at(deviations, pixel) : NaN;
    const amount = sd > 0 ? new Notation(Math.abs(value), { unit }).banded(value, sd) : withUnit(write(value, 10), unit);
    reading.textContent = Number.isFinite(value) ? `${amount} at ${where}` : '';
  });
  canvas.addEventListener('pointerleave', () => (reading.textContent = ''));

  const colourBar = div('colour-bar');
  colourBar.style.background = `linear-gradient(to right, ${colours.map(css).join(',')})`;
  const limits = div(
    'row apart caption',
    [low, (low + high) / 2, high].map((limit) => el('span', {}, write(limit))),
  );
  return el('figure', {}, el('figcaption', {}, el('h3', {}, title), layer.note), canvas, colourBar, limits, reading);
}

/**
 * @param {Picture} picture
 * @param {HTMLCanvasElement} canvas
 * @param {PointerEvent} event
 */
export function pointedAt(picture, canvas, event) {
  const [column, row] = [event.offsetX, event.offsetY].map((offset) => Math.floor((offset * SIZE) / canvas.clientWidth));
  return { pixel: row * SIZE + column, mark: picture.marks.find(({ x, y }) => Math.hypot(x - column, y - row) < REACH) };
}

/**
 * Sensors are dots. Those behind the surface or off the slice are rings, or smaller dots where their colour is the point.
 * @param {CanvasRenderingContext2D} context
 * @param {Mark[]} marks
 * @param {string[] | undefined} fills
 */
export function drawMarks(context, marks, fills) {
  const radius = (marks.length > CROWD ? 5 : 8) * (fills ? 1.8 : 1);
  for (const { sensor, x, y, in_sight: inSight } of [...marks].sort((a, b) => Number(a.in_sight) - Number(b.in_sight))) {
    context.beginPath();
    context.arc(x, y, fills && !inSight ? 0.6 * radius : radius, 0, 2 * Math.PI);
    context.fillStyle = fills?.[sensor] ?? (inSight ? INK : '#ffffff50');
    context.strokeStyle = !inSight ? `${INK}90` : fills ? INK : '#fff';
    context.lineWidth = inSight ? 2.5 : 1.5;
    context.fill();
    context.stroke();
  }
}
