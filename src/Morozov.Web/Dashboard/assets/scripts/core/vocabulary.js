import { get } from './api.js';
import { NONE, number, whole } from './format.js';

/** @import { AxisValue, Key, Quantity, Vocabulary } from '../types.js' */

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

/** @param {AbortSignal} signal */
export async function loadVocabulary(signal) {
  vocabulary ??= await get('/api/vocabulary', signal);
}

/** @param {Quantity[]} quantities */
export function useQuantities(quantities) {
  own = quantities;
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
export const titleOf = (name) =>
  quantityOf(name)?.probe ? phraseOf(name) : phraseOf(name).replace(/^[a-z]/, (letter) => letter.toUpperCase());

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

/** @param {string} name The title, with the unit if there is one. */
export const titleWithUnit = (name) => [titleOf(name), quantityOf(name)?.unit].filter(Boolean).join(', in ');

/**
 * @param {{ name: string }[]} axes
 * @param {Key} key
 */
export const placeOf = (axes, key) =>
  axes.flatMap(({ name }, index) => (key[index] ? `${titleOf(name)}: ${labelOf([key[index]])}` : [])).join(' · ');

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
  return value.number === null ? value.label : `${symbol} = ${value.label}`;
}

/** @param {Key} key Equal for 5% and 0.05. */
export const identityOf = (key) => JSON.stringify(key.map((value) => value && (value.number ?? value.label)));

/**
 * @param {string} axis
 * @param {AxisValue | null} value
 */
export const filterFor = (axis, value) => `${axis}=${value ? (value.number ?? value.label) : 'null'}`;
