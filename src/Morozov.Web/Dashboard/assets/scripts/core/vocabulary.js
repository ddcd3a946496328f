import { get } from './api.js';
import { inUnit, NONE, number, whole, withUnit } from './format.js';

/** @import { Axis, AxisValue, Key, Quantity, Vocabulary } from '../types.js' */

export const STATUSES = [
  'solved',
  'noise-dominates',
  'constraints-suffice',
  'below-floor',
  'no-optimum',
  'not-converged',
  'failed',
];

/** @type {Vocabulary | null} */
let vocabulary = null;

/** @type {Quantity[]} Those of the study in view, which include its probes. */
let own = [];

/** @type {Axis[]} */
let ownAxes = [];

/** @param {AbortSignal} signal */
export async function loadVocabulary(signal) {
  vocabulary ??= await get('/api/vocabulary', signal);
}

/** @type {(quantities: Quantity[], axes: Axis[]) => void} */
export function useQuantities(quantities, axes) {
  [own, ownAxes] = [quantities, axes];
}

/** @param {string} name */
export const quantityOf = (name) => [...own, ...(vocabulary?.quantities ?? [])].find((quantity) => quantity.name === name);

/** @param {string} name */
const settingOf = (name) => vocabulary?.settings.find((setting) => setting.name === name);

/** @param {string} name */
export const isColumn = (name) => vocabulary?.setting_columns.includes(name);

/** @param {string} name A quantity or an axis, to stand inside a sentence. */
export const phraseOf = (name) =>
  quantityOf(name)?.label ?? settingOf(name)?.label ?? name.replace(/\d+_/, ' $&').replaceAll('_', ' ');

/** @param {string} name A probe keeps the case that the user gave it. */
export const nameOf = (name) =>
  quantityOf(name)?.probe ? phraseOf(name) : phraseOf(name).replace(/^[a-z]/, (letter) => letter.toUpperCase());

/** @param {string} name */
export const unitOf = (name) => (quantityOf(name) ?? ownAxes.find((axis) => axis.name === name))?.unit;

/** @param {string} name A heading, with its unit. */
export const titleOf = (name) => inUnit(nameOf(name), unitOf(name));

/**
 * A reading gets more digits, since its offset may dwarf its differences.
 * @param {string} name
 * @param {number | null | undefined} value
 */
export function valueText(name, value, digits = 4) {
  const format = quantityOf(name)?.format;
  if (format === 'whole' && value != null && Number.isInteger(value)) return whole(value);
  return number(value, format === 'reading' ? digits + 2 : digits);
}

/** @type {(name: string, value: number | null | undefined, digits?: number) => string} Where no heading gives the unit. */
export const amountText = (name, value, digits) => withUnit(valueText(name, value, digits), unitOf(name));

/**
 * @param {Axis[]} axes
 * @param {Key} key
 */
export const placeOf = (axes, key) =>
  axes
    .flatMap(({ name, unit }, index) => {
      const value = key[index];
      return value ? `${nameOf(name)}: ${withUnit(value.label, value.number === null ? null : unit)}` : [];
    })
    .join(' · ');

/**
 * The quantities to choose from: the study's, and the chosen one.
 * @param {string} chosen
 */
export const quantityChoices = (chosen) => new Map([...own.map(({ name }) => name), chosen].map((name) => [name, titleOf(name)]));

/** @param {string} key What a key of the study file means, or else the section that it is in. */
export function helpOf(key) {
  const parts = key.replace(/\[(\d+)]/g, '.$1').split('.');
  const matches = Object.entries(vocabulary?.help ?? {})
    .map(([pattern, help]) => ({ steps: pattern.split('.'), help }))
    .filter(({ steps }) => steps.length <= parts.length && steps.every((step, index) => step === '*' || step === parts[index]));
  return matches.toSorted((a, b) => b.steps.length - a.steps.length)[0]?.help;
}

/** @param {Key} key */
export const labelOf = (key) => key.map((value) => value?.label ?? NONE).join(' · ');

/**
 * A value as a legend shows it: "α = 1/5", or just "five-disks".
 * @param {string} axis
 * @param {AxisValue | null} value
 */
export function legendOf(axis, value) {
  const symbol = settingOf(axis)?.symbol ?? phraseOf(axis);
  if (value === null) return `no ${symbol}`;
  return value.number === null ? value.label : `${symbol} = ${withUnit(value.label, unitOf(axis))}`;
}

/** @param {Key} key Equal for 5% and 0.05. */
export const identityOf = (key) => JSON.stringify(key.map((value) => value && (value.number ?? value.label)));

/**
 * @param {string} axis
 * @param {AxisValue | null} value
 */
export const filterFor = (axis, value) => `${axis}=${value ? (value.number ?? value.label) : 'null'}`;
