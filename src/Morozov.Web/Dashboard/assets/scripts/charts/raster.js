import { sample } from './colours.js';

/** @import { Rgb } from './colours.js' */

export const SIZE = 720;
const SHADES = 256;

/** Which triangle shows at each pixel, and where in it. Chart libraries have no piecewise-linear fill. */
export class Raster {
  /**
   * @param {number} height
   * @param {{ x: number[], y: number[], depth?: number[] }} nodes In pixels. Of two triangles, the one of greater depth shows.
   * @param {number[]} triangles
   */
  constructor(height, { x, y, depth }, triangles) {
    this.triangles = triangles;
    this.shown = new Int32Array(SIZE * height).fill(-1);
    this.weights = new Float32Array(2 * SIZE * height);
    this.depth = new Float32Array(SIZE * height).fill(-Infinity);
    for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
      const [a, b, c] = triangles.slice(3 * triangle, 3 * triangle + 3);
      const area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
      const [lastColumn, lastRow] = [Math.max(x[a], x[b], x[c]), Math.max(y[a], y[b], y[c])];

      // With y downwards, a triangle that faces the eye has a negative area.
      for (let row = Math.ceil(Math.min(y[a], y[b], y[c])); area < 0 && row <= lastRow; row++) {
        for (let column = Math.ceil(Math.min(x[a], x[b], x[c])); column <= lastColumn; column++) {
          const towardsB = ((column - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (row - y[a])) / area;
          const towardsC = ((x[b] - x[a]) * (row - y[a]) - (column - x[a]) * (y[b] - y[a])) / area;
          const near = depth ? depth[a] + towardsB * (depth[b] - depth[a]) + towardsC * (depth[c] - depth[a]) : 0;
          const pixel = row * SIZE + column;
          if (Math.min(towardsB, towardsC, 1 - towardsB - towardsC) < -1e-9 || near < this.depth[pixel]) continue;
          this.shown[pixel] = triangle;
          this.depth[pixel] = near;
          this.weights[2 * pixel] = towardsB;
          this.weights[2 * pixel + 1] = towardsC;
        }
      }
    }
  }

  /**
   * A nodal function at a pixel; NaN where it has no value.
   * @param {(number | null)[]} values
   * @param {number} pixel
   */
  at(values, pixel) {
    const first = 3 * this.shown[pixel];
    if (!(first >= 0)) return NaN;
    const atA = values[this.triangles[first]] ?? NaN;
    const towardsB = this.weights[2 * pixel] * ((values[this.triangles[first + 1]] ?? NaN) - atA);
    return atA + towardsB + this.weights[2 * pixel + 1] * ((values[this.triangles[first + 2]] ?? NaN) - atA);
  }

  /**
   * @param {(pixel: number) => number} shareAt A place on the scale, or NaN for a pixel that stays grey.
   * @param {Rgb[]} colours
   */
  paint(shareAt, colours) {
    const shades = Array.from({ length: SHADES }, (_, shade) => [...sample(colours, shade / (SHADES - 1)), 255]);
    const words = new Uint32Array(new Uint8Array([...shades.flat(), 128, 128, 128, 28]).buffer);
    const image = new ImageData(SIZE, this.shown.length / SIZE);
    const target = new Uint32Array(image.data.buffer);
    for (let pixel = 0; pixel < target.length; pixel++) {
      if (this.shown[pixel] < 0) continue;
      const share = Math.min(1, Math.max(0, shareAt(pixel)));
      target[pixel] = words[Number.isNaN(share) ? SHADES : Math.round(share * (SHADES - 1))];
    }
    return image;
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
