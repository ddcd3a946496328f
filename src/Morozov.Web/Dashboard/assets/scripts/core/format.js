export const NONE = '–';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** @param {number} value */
export const whole = (value) => Math.round(value).toLocaleString('en-GB');

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

/**
 * @param {number | null | undefined} value
 * @param {number} digits Significant digits.
 */
export function number(value, digits = 3) {
  if (value == null) return NONE;
  if (value === 0) return '0';
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 1e5) return minus(size >= 10 ** digits - 0.5 ? value.toFixed(0) : value.toPrecision(digits));
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
  return `${minus(mantissa)}×${power(Number(exponent))}`;
}

/** @type {(heading: string, unit: string | null | undefined) => string} */
export const inUnit = (heading, unit) => (unit ? `${heading} (${unit})` : heading);

/** @type {(text: string, unit: string | null | undefined) => string} */
export const withUnit = (text, unit) => (unit && text !== NONE ? `${text} ${unit}` : text);

/** @param {number} share */
export const percent = (share) => `${Math.round(100 * share)}%`;

/**
 * The significant digits that show a value to two digits of a resolution.
 * @param {number} value
 * @param {number} resolution
 */
export function digitsFor(value, resolution, fewest = 1, most = 9) {
  const [order, finest] = [value, resolution].map((size) => Math.floor(Math.log10(Math.abs(size) || Number.MIN_VALUE)));
  return Math.min(most, Math.max(fewest, 2 + order - finest));
}

/** @param {number} value A tick of an axis, with no trailing zeros. */
export function tick(value) {
  const size = Math.abs(value);
  if (value === 0 || (size >= 1e-4 && size < 1e7)) return minus(String(Number(value.toPrecision(8))));
  const [mantissa, exponent] = Number(value.toPrecision(4)).toExponential().split('e');
  return mantissa === '1' ? power(Number(exponent)) : `${minus(mantissa)}×${power(Number(exponent))}`;
}

/** @param {number} exponent */
export const power = (exponent) =>
  `10${exponent < 0 ? '⁻' : ''}${[...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]).join('')}`;

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 9.95) return `${Math.max(0, seconds).toFixed(1)} s`;
  const total = Math.round(seconds);
  if (total < 60) return `${total} s`;
  if (total < 3600) return `${Math.floor(total / 60)} min ${total % 60} s`;
  if (total < 48 * 3600) return `${Math.floor(total / 3600)} h ${Math.floor((total % 3600) / 60)} min`;
  return counted(Math.round(total / 86400), 'day');
}

/** @param {number} count */
export function bytes(count) {
  const step = Math.min(4, Math.floor(Math.log10(Math.max(count, 1)) / 3));
  return `${Number((count / 1000 ** step).toPrecision(3))} ${['B', 'kB', 'MB', 'GB', 'TB'][step]}`;
}

/** @param {string} time */
export const moment = (time) => new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** @param {string} text */
const minus = (text) => text.replace('-', '−');
