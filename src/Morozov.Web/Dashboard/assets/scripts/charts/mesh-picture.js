import { div, el } from '../core/dom.js';
import { number } from '../core/format.js';
import { colour } from '../core/theme.js';
import { css, sample } from './colours.js';

/** @import { Field } from '../types.js' */
/** @import { Rgb } from './colours.js' */

const SIZE = 720;
const MARGIN = 8;
const SHADES = 256;
const MOST_DRAWN_TRIANGLES = 6000;

/** Draws nodal values on a mesh. Chart libraries have no piecewise-linear fill, so this rasterises the triangles itself. */
export class MeshPicture {
  /** @param {Field} field */
  constructor(field) {
    const [[left, right], [bottom, top]] = [rangeOf(field.x), rangeOf(field.y)];
    const scale = (SIZE - 2 * MARGIN) / Math.max(right - left, top - bottom);
    const indent = (SIZE - (right - left) * scale) / 2;
    this.field = field;
    this.height = Math.ceil((top - bottom) * scale + 2 * MARGIN);
    this.x = field.x.map((x) => indent + (x - left) * scale);
    this.y = field.y.map((y) => MARGIN + (top - y) * scale);
    /** @type {(column: number, row: number) => number[]} */
    this.placeOf = (column, row) => [left + (column - indent) / scale, top - (row - MARGIN) / scale];
  }

  /**
   * @param {string} title
   * @param {(number | null)[]} values
   * @param {Rgb[]} colours
   * @param {[number, number]} range
   * @param {Iterable<number>} triangles Those to fill.
   */
  figure(title, values, colours, [low, high], triangles) {
    const pixels = new Float32Array(SIZE * this.height).fill(NaN);
    for (const triangle of triangles) this.#interpolate(triangle, values, pixels);

    const canvas = el('canvas', {
      width: SIZE,
      height: this.height,
      role: 'img',
      'aria-label': `${title}, from ${number(low)} to ${number(high)}`,
    });
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    context.putImageData(paint(pixels, colours, low, high), 0, 0);
    this.#drawLines(context);

    const reading = el('p', { class: 'caption reading' });
    canvas.addEventListener('pointermove', (event) => {
      const [column, row] = [event.offsetX, event.offsetY].map((offset) => Math.floor((offset * SIZE) / canvas.clientWidth));
      const value = pixels[row * SIZE + column];
      const place = this.placeOf(column, row).map((coordinate) => number(coordinate));
      reading.textContent = Number.isFinite(value) ? `${number(value, 4)} at (${place.join(', ')})` : '';
    });
    canvas.addEventListener('pointerleave', () => (reading.textContent = ''));

    const colourBar = div('colour-bar');
    colourBar.style.background = `linear-gradient(to right, ${colours.map(css).join(',')})`;
    const limits = div(
      'row apart caption',
      [low, (low + high) / 2, high].map((limit) => el('span', {}, number(limit))),
    );
    return el('figure', {}, el('figcaption', {}, el('h3', {}, title)), canvas, colourBar, limits, reading);
  }

  /**
   * @param {number} triangle
   * @param {(number | null)[]} values
   * @param {Float32Array} pixels
   */
  #interpolate(triangle, values, pixels) {
    const { x, y } = this;
    const [a, b, c] = this.field.triangles.slice(3 * triangle, 3 * triangle + 3);
    const [atA, atB, atC] = [values[a] ?? NaN, values[b] ?? NaN, values[c] ?? NaN];
    const area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
    const [lastColumn, lastRow] = [Math.max(x[a], x[b], x[c]), Math.max(y[a], y[b], y[c])];
    for (let row = Math.ceil(Math.min(y[a], y[b], y[c])); row <= lastRow; row++) {
      for (let column = Math.ceil(Math.min(x[a], x[b], x[c])); column <= lastColumn; column++) {
        const towardsB = ((column - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (row - y[a])) / area;
        const towardsC = ((x[b] - x[a]) * (row - y[a]) - (column - x[a]) * (y[b] - y[a])) / area;
        if (Math.min(towardsB, towardsC, 1 - towardsB - towardsC) > -1e-9) {
          pixels[row * SIZE + column] = atA + towardsB * (atB - atA) + towardsC * (atC - atA);
        }
      }
    }
  }

  /** @param {CanvasRenderingContext2D} context */
  #drawLines(context) {
    const { triangles, outline, observed_outline: observed } = this.field;
    context.lineCap = context.lineJoin = 'round';
    if (triangles.length <= 3 * MOST_DRAWN_TRIANGLES) {
      const edges = triangles.flatMap((node, index) => [node, triangles[index % 3 === 2 ? index - 2 : index + 1]]);
      this.#stroke(context, edges, '#80808030', 1);
    }
    this.#stroke(context, outline, colour('edge'), 2);

    // On white, so that it shows against any colour. An observed boundary must also stand out from the rest of the outline.
    const [ink, width] = this.field.observed_triangles.length > 0 ? ['#19212d', 3] : ['#e8590c', 11];
    this.#stroke(context, observed, '#fff', width + 4);
    this.#stroke(context, observed, ink, width);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number[]} edges Pairs of nodes.
   * @param {string} style
   * @param {number} width
   */
  #stroke(context, edges, style, width) {
    context.beginPath();
    for (let i = 0; i < edges.length; i += 2) {
      context.moveTo(this.x[edges[i]], this.y[edges[i]]);
      context.lineTo(this.x[edges[i + 1]], this.y[edges[i + 1]]);
    }
    context.strokeStyle = style;
    context.lineWidth = width;
    context.stroke();
  }
}

/**
 * @param {(number | null)[]} values Too many to spread into Math.min.
 * @returns {[number, number]}
 */
export function rangeOf(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    low = Math.min(low, value ?? low);
    high = Math.max(high, value ?? high);
  }
  return [low, high];
}

/**
 * @param {Float32Array} pixels
 * @param {Rgb[]} colours
 * @param {number} low
 * @param {number} high
 */
function paint(pixels, colours, low, high) {
  const shades = Array.from({ length: SHADES }, (_, shade) => [...sample(colours, shade / (SHADES - 1)), 255]);
  const words = new Uint32Array(new Uint8Array(shades.flat()).buffer);
  const image = new ImageData(SIZE, pixels.length / SIZE);
  const target = new Uint32Array(image.data.buffer);
  pixels.forEach((value, index) => {
    const share = high > low ? Math.min(1, Math.max(0, (value - low) / (high - low))) : 0.5;
    if (!Number.isNaN(value)) target[index] = words[Math.round(share * (SHADES - 1))];
  });
  return image;
}
