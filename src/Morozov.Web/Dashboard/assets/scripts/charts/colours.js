/** @typedef {[red: number, green: number, blue: number]} Rgb */

/** @type {Rgb[]} Samples of viridis, which is even in lightness and legible to the colour-blind. */
export const SEQUENTIAL = [
  [68, 1, 84],
  [72, 40, 120],
  [62, 74, 137],
  [49, 104, 142],
  [38, 130, 142],
  [31, 158, 137],
  [53, 183, 121],
  [109, 205, 89],
  [180, 222, 44],
  [253, 231, 37],
];

/** @type {Rgb[]} Blue below zero and red above it. */
export const DIVERGING = [
  [33, 102, 172],
  [103, 169, 207],
  [209, 229, 240],
  [247, 247, 247],
  [253, 219, 199],
  [239, 138, 98],
  [178, 24, 43],
];

/**
 * @param {Rgb[]} scale
 * @param {number} share From 0 to 1.
 */
export function sample(scale, share) {
  const position = Math.min(1, Math.max(0, share)) * (scale.length - 1);
  const index = Math.min(scale.length - 2, Math.floor(position));
  const [low, high] = [scale[index], scale[index + 1]];
  return /** @type {Rgb} */ (low.map((channel, i) => Math.round(channel + (high[i] - channel) * (position - index))));
}

/** @param {Rgb} rgb */
export const css = (rgb) => `rgb(${rgb.join(',')})`;
