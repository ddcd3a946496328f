import { NONE } from './format.js';

/** @import { AxisValue, Key } from '../types.js' */

/** The numeric columns of the results, as readers know them. */
export const QUANTITIES = new Map([
  ['error_h1_rel', 'Relative H¹ error'],
  ['error_h1', 'H¹ error'],
  ['error_obs_rel', 'Relative L²(ω) error'],
  ['error_obs', 'L²(ω) error'],
  ['epsilon', 'Chosen ε'],
  ['delta', 'Noise δ'],
  ['discrepancy', 'Discrepancy ‖Au − g‖'],
  ['discrepancy_floor', 'Floor E(0⁺)'],
  ['data_norm', 'Data norm ‖g‖'],
  ['perp_norm', 'Orthogonal part ‖g⊥‖'],
  ['solution_norm', 'Solution norm ‖u‖'],
  ['integral_data', 'Integral of the data'],
  ['integral_solution', 'Integral of the solution'],
  ['constraint_norm', 'Constraint norm'],
  ['duality_gap', 'Duality gap'],
  ['iterations', 'Iterations'],
]);

export const STATUSES = ['solved', 'noise-dominates', 'constraints-suffice', 'below-floor', 'no-optimum', 'failed'];

const AXES = new Map([
  ['fraction', 'Observed fraction α'],
  ['h', 'Mesh size h'],
  ['tau', 'Factor τ'],
  ['fixed_epsilon', 'Fixed ε'],
]);

/** @param {string} name */
export const titleOf = (name) =>
  QUANTITIES.get(name) ??
  AXES.get(name) ??
  name.charAt(0).toUpperCase() + name.slice(1).replace(/\d+_/, ' $&').replaceAll('_', ' ');

/** @param {string} name The title, to stand inside a sentence. */
export const phraseOf = (name) => titleOf(name).replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());

/** @param {Key} key */
export const labelOf = (key) => key.map((value) => value?.label ?? NONE).join(' · ');

/**
 * A value as a legend shows it: "α = 1/5", or just "five-disks".
 * @param {string} axis
 * @param {AxisValue | null} value
 */
export function legendOf(axis, value) {
  const symbol = AXES.get(axis)?.split(' ').at(-1) ?? phraseOf(axis);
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
