import { el } from '../../core/dom.js';
import { bytes, moment } from '../../core/format.js';
import { amountText, helpOf, nameOf, quantityOf } from '../../core/vocabulary.js';
import { card, definitions } from '../../ui/parts.js';
import { badge } from '../../ui/progress.js';

/** @import { Child } from '../../core/dom.js' */
/** @import { Result, Scenario } from '../../types.js' */

/** @param {Result} result */
export function outcomeCard(result) {
  /** @type {[string, Child][]} */
  const figures = [['Status', badge(result.status, result.status === 'solved' ? 'good' : result.status)]];
  const relative = Object.keys(result).filter((name) => name.endsWith('_rel') && quantityOf(name)?.probe === null);
  const leading = ['epsilon', result.sigma === null ? 'delta' : 'sigma', 'discrepancy', 'discrepancy_floor', 'log_evidence'];
  for (const column of [...leading, ...relative, 'iterations']) {
    const value = result[column];
    if (typeof value === 'number') figures.push([nameOf(column), amountText(column, value)]);
  }
  return card('The solve', definitions('figures', figures));
}

/**
 * @param {Scenario} scenario
 * @param {Result | undefined} result
 */
export function provenanceCard(scenario, result) {
  const files = new Map(
    scenario.files.map((file) => [file.hash, `${file.name} (${bytes(file.bytes)}, hash ${file.hash.slice(0, 8)})`]),
  );

  /** @type {[Child, Child][]} */
  const facts = [...flatten(scenario.settings, '')].map(([key, value]) => [
    el('span', { title: helpOf(key) }, key),
    files.get(value) ?? value,
  ]);
  facts.push(['Scenario id', el('code', {}, scenario.id)], ['Numerics version', String(scenario.numerics_version)]);
  if (result) facts.push(['Morozov version', result.version], ['Silo', result.silo], ['Computed', moment(result.computed_at)]);
  return card('Settings and provenance', definitions('facts', facts));
}

/**
 * Settings under their dotted keys. A group of numbers alone, such as a disk or the curve's range, stays on one line.
 * @param {unknown} value
 * @param {string} key
 * @returns {Generator<[string, string]>}
 */
function* flatten(value, key) {
  if (value === null) return;
  if (typeof value !== 'object') return yield [key, textOf(value)];
  const entries = Object.entries(/** @type {object} */ (value));
  if (entries.every(([, inner]) => typeof inner === 'number')) {
    return yield [key, entries.map(([name, inner]) => `${name} ${textOf(inner)}`).join(', ')];
  }
  for (const [name, inner] of entries)
    yield* flatten(inner, key ? `${key}.${Array.isArray(value) ? Number(name) + 1 : name}` : name);
}

/** @param {unknown} value */
const textOf = (value) =>
  typeof value === 'number' && !Number.isInteger(value) ? String(Number(value.toPrecision(10))) : String(value);
