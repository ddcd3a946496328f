import { notationOf } from '../../charts/series.js';
import { el } from '../../core/dom.js';
import { NONE, number, percent, tick, withUnit } from '../../core/format.js';
import { needsPowers, sizeOf } from '../../core/rounding.js';
import { table } from '../../ui/parts.js';

/** @import { Child } from '../../core/dom.js' */
/** @import { Probe, ProbeBudget } from '../../types.js' */

/** @typedef {{ time?: number | null, value: number | null, sd: number | null, exact: number | null }} Estimate */
/** @typedef {[Probe, Estimate[]][]} Rows */

/**
 * Probes with a column for each of their values: one, or one in each frame.
 * @param {string} label
 * @param {Child[]} titles
 * @param {Rows} rows
 * @param {ProbeBudget[]} budgets
 */
export function valueTable(label, titles, rows, budgets) {
  const hasExact = titles.length === 1 && rows.some(([, [{ exact }]]) => exact !== null);
  const cells = notations(rows).map(([notation, values]) => [
    ...values.map(({ value, sd }) => el('span', { class: 'value' }, notation.banded(value, sd))),
    ...(hasExact ? values.map(({ exact, sd }) => notation.rounded(exact, sd && 2 * sd)) : []),
  ]);
  return probeTable(label, [...titles, ...(hasExact ? ['Exact'] : [])], rows, cells, budgets);
}

/**
 * @param {Rows} rows
 * @param {ProbeBudget[]} budgets
 * @param {string | null} timeUnit
 */
export function extremesTable(rows, budgets, timeUnit) {
  const cells = notations(rows).map(([notation, series]) => {
    const known = series.filter((row) => row.value !== null);

    /** @param {Estimate | undefined} row */
    const cell = (row) =>
      row ? [notation.banded(row.value, row.sd), el('small', {}, `at t = ${withUnit(tick(Number(row.time)), timeUnit)}`)] : NONE;
    const [least, greatest] = [1, -1].map((sign) => known.toSorted((a, b) => sign * (Number(a.value) - Number(b.value)))[0]);
    const mean = (/** @type {'value' | 'sd'} */ key) => known.reduce((sum, row) => sum + Number(row[key]), 0) / known.length;
    return [
      cell(greatest),
      cell(least),
      cell(known.at(-1)),
      known.length > 0 ? notation.rounded(mean('value'), 2 * mean('sd')) : NONE,
    ];
  });
  return probeTable('Probes', ['Greatest', 'Least', 'At the end', 'Mean over time'], rows, cells, budgets);
}

/** @param {Rows} rows Each with its notation. They all have powers of ten, or none has. */
function notations(rows) {
  const told = rows.map(([probe, values]) => values.filter(({ sd }) => sd !== null || !probe.is_number));
  const hasPowers = needsPowers(told.map((values) => sizeOf(values.flatMap(({ value, sd }) => [value, 2 * Number(sd)]))));
  return rows.map(([probe, values], index) => /** @type {const} */ ([notationOf(probe, told[index], hasPowers), values]));
}

/** @type {(label: string, titles: Child[], rows: Rows, cells: (Child | Child[])[][], budgets: ProbeBudget[]) => HTMLElement} */
function probeTable(label, titles, rows, cells, budgets) {
  const own = rows.map(([{ name }]) => budgets.find(({ probe }) => probe === name));
  const causes = own.map((budget) => budget && `${budget.shares[0].cause} ${percent(budget.shares[0].share)}`);
  const closest = own
    .map((budget) => budget?.correlations[0])
    .map((pair) => pair && `${pair.probe} ${number(pair.correlation, 3)}`);
  const notes = [
    ...new Map([
      ['Chief cause', causes],
      ['Most correlated with', closest],
    ]),
  ].filter(([, texts]) => texts.some(Boolean));

  /** @type {(style: string) => (title: Child) => [Child, string]} */
  const column = (style) => (title) => [title, style];
  const columns = [column('plain')('Probe'), ...titles.map(column('number')), ...notes.map(([title]) => column('plain')(title))];
  const body = rows.map(([{ name }], index) => [
    el('strong', {}, name),
    ...cells[index],
    ...notes.map(([, texts]) => texts[index] ?? NONE),
  ]);
  return table(label, columns, body, 'probes');
}
