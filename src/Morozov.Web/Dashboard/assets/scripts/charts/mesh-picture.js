import { tick } from '../core/format.js';
import { colour } from '../core/theme.js';
import { Raster, SIZE, rangeOf } from './raster.js';

/** @import { SectionShape } from '../types.js' */

const MARGIN = 14;
const AXIS_ROOM = { left: 116, right: 30, bottom: 76 };
const STRETCHED_HEIGHT = 440;
const TICK_SPACING = 130;
const MOST_DRAWN_TRIANGLES = 6000;

/** A flat mesh on a canvas: a 2D part, a slice, or a line over time. */
export class MeshPicture {
  /**
   * @param {SectionShape} section It gets those axes that have titles.
   * @param {boolean} isStretched Whether the axes stand for different things, and so need no equal scales.
   */
  constructor(section, isStretched = false) {
    const [[left, right], [bottom, top]] = [rangeOf(section.x), rangeOf(section.y)];
    const room = section.across
      ? { ...AXIS_ROOM, left: section.up ? AXIS_ROOM.left : AXIS_ROOM.right }
      : { left: MARGIN, right: MARGIN, bottom: MARGIN };
    const width = SIZE - room.left - room.right;
    const across = width / (isStretched ? right - left : Math.max(right - left, top - bottom));
    const up = isStretched ? STRETCHED_HEIGHT / (top - bottom) : across;
    const indent = room.left + (width - (right - left) * across) / 2;
    this.section = section;
    this.isStretched = isStretched;
    this.extent = { left, right, bottom, top };
    this.height = Math.ceil((top - bottom) * up + MARGIN + room.bottom);
    this.columnOf = (/** @type {number} */ x) => indent + (x - left) * across;
    this.rowOf = (/** @type {number} */ y) => MARGIN + (top - y) * up;
    this.x = section.x.map(this.columnOf);
    this.y = section.y.map(this.rowOf);
    this.raster = new Raster(this.height, this, section.triangles);
    this.observed = new Set(section.observed_triangles);
    this.marks = section.marks.map((mark) => ({ ...mark, x: this.columnOf(mark.x), y: this.rowOf(mark.y) }));
    /** @param {number} pixel */
    this.placeOf = (pixel) =>
      [left + ((pixel % SIZE) - indent) / across, top - (Math.floor(pixel / SIZE) - MARGIN) / up].slice(0, section.up ? 2 : 1);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {((nodes: number[]) => string) | null} colourOf Colours the edges of an observed boundary by their data.
   */
  drawLines(context, colourOf) {
    const { triangles, outline, observed_outline: observed, across, up, axis } = this.section;
    if (!axis && up && !this.isStretched && triangles.length <= 3 * MOST_DRAWN_TRIANGLES) {
      const edges = triangles.flatMap((node, index) => [node, triangles[index % 3 === 2 ? index - 2 : index + 1]]);
      this.stroke(context, edges, '#80808030', 1);
    }
    this.stroke(context, outline, colour('edge'), 2);
    if (across) this.#drawAxes(context);

    // On white, so that it shows against any colour. An observed boundary must also stand out from the rest of the outline.
    const [ink, width] = this.observed.size > 0 ? ['#19212d', 3] : [colourOf ? '#19212d' : '#e8590c', colourOf ? 19 : 11];
    this.stroke(context, observed, '#fff', width + 4);
    this.stroke(context, observed, ink, width);
    for (let i = 0; colourOf && this.observed.size === 0 && i < observed.length; i += 2) {
      this.stroke(context, observed.slice(i, i + 2), colourOf(observed.slice(i, i + 2)), width - 3);
    }
  }

  /** @param {CanvasRenderingContext2D} context */
  #drawAxes(context) {
    const { left, right, bottom, top } = this.extent;
    const [first, last, foot] = [this.columnOf(left), this.columnOf(right), this.rowOf(bottom)];
    context.save();
    useLabelStyle(context);
    for (const x of roundValues(left, right, (last - first) / TICK_SPACING)) {
      context.fillRect(this.columnOf(x) - 1, foot, 2, 8);
      context.fillText(tick(x), this.columnOf(x), foot + 26);
    }
    context.fillText(this.section.across, (first + last) / 2, foot + 58);
    context.textAlign = 'right';
    for (const y of this.section.up ? roundValues(bottom, top, (1.5 * (foot - MARGIN)) / TICK_SPACING) : []) {
      context.fillRect(first - 8, this.rowOf(y) - 1, 8, 2);
      context.fillText(tick(y), first - 14, this.rowOf(y));
    }
    context.textAlign = 'center';
    context.rotate(-Math.PI / 2);
    context.fillText(this.section.up, -(foot + MARGIN) / 2, first - AXIS_ROOM.left + 16);
    context.restore();
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number[]} edges Pairs of nodes.
   * @param {string} style
   * @param {number} width
   */
  stroke(context, edges, style, width) {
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

/** @param {CanvasRenderingContext2D} context A canvas is shown at about half its size. */
export function useLabelStyle(context) {
  context.font = `25px ${getComputedStyle(document.body).fontFamily}`;
  context.fillStyle = context.strokeStyle = colour('muted');
  context.textAlign = 'center';
  context.textBaseline = 'middle';
}

/**
 * The multiples of 1, 2 or 5 times a power of ten that cut a range into at most so many parts.
 * @param {number} low
 * @param {number} high
 * @param {number} parts
 */
function roundValues(low, high, parts) {
  const least = (high - low) / Math.max(1, parts);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}
