import { NONE, power, withUnit } from './format.js';

/** In place of a number to find whose band is infinite, since its value is only where the search stopped. */
export const UNTOLD = 'cannot tell';

/** A band of 0 says nothing of the digits, and one that is only rounding would ask for them all. */
const [DIGITS_WITHOUT_BAND, MOST_DIGITS] = [5, 8];

/** @typedef {number | null | undefined} Maybe */

/** @param {number} size */
const orderOf = (size) => (size > 0 ? Math.floor(Math.log10(size)) : 0);

/** @param {Maybe[]} values */
export const sizeOf = (values) => values.reduce((/** @type {number} */ most, value) => Math.max(most, Math.abs(value ?? 0)), 0);

/** @param {number[]} sizes Those of a table's rows, which all take a power of ten if one needs it. */
export const needsPowers = (sizes) => sizes.map(orderOf).some((order) => order < -4 || order > 6);

/** Writes the figures of one quantity, each ending at the second digit of its band. */
export class Notation {
  /**
   * @param {number} size The greatest of the quantity's magnitudes in view.
   * @param {{ unit?: string | null, isNumber?: boolean, hasPowers?: boolean }} traits A number is one that was to be found.
   */
  constructor(size, { unit, isNumber = false, hasPowers = needsPowers([size]) } = {}) {
    this.size = size;
    this.unit = unit;
    this.isNumber = isNumber;
    this.hasPowers = hasPowers;
  }

  /** @type {(value: Maybe, band: Maybe) => string} The value alone. */
  rounded(value, band) {
    return value == null ? NONE : withUnit(this.digits([value], band), this.unit);
  }

  /** @type {(value: Maybe, sd: Maybe) => string} A value with no band says so, lest it pass for exact. */
  banded(value, sd) {
    if (value == null) return NONE;
    if (sd == null) return this.isNumber ? UNTOLD : `${this.rounded(value, null)}, no band`;
    return withUnit(this.digits([value, 2 * sd], 2 * sd), this.unit);
  }

  /** @type {(values: number[], band: Maybe) => string} One value, or a value ± another. */
  digits(values, band) {
    const order = orderOf(sizeOf([this.size, band, ...values]));
    const second = orderOf(Number(band) / 0.995) - 1;

    // A quantity that its band swamps keeps its first digit, so as not to read as 0.
    const first = this.size > 0 && orderOf(this.size) >= second - 2 ? orderOf(this.size) : second;
    const place = band ? Math.max(Math.min(second, first), order + 1 - MOST_DIGITS) : order + 1 - DIGITS_WITHOUT_BAND;
    const exponent = this.hasPowers ? order : 0;
    const text = values
      .map((value) => {
        const steps = Math.round(Math.abs(value) / 10 ** place);
        return (
          (value < 0 && steps > 0 ? '−' : '') +
          (steps * 10 ** (place - exponent)).toFixed(Math.min(100, Math.max(0, exponent - place)))
        );
      })
      .join(' ± ');
    return this.hasPowers ? `${values.length > 1 ? `(${text})` : text}×${power(exponent)}` : text;
  }
}
