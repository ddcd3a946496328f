import { el } from '../../core/dom.js';
import { counted, NONE, whole } from '../../core/format.js';
import { needsPowers, Notation, UNTOLD } from '../../core/rounding.js';
import { phraseOf, quantityOf } from '../../core/vocabulary.js';
import { caption } from '../../ui/parts.js';
import { emptyState } from '../../ui/states.js';

/** @import { Aggregation, Group, Statistic } from '../../types.js' */
/** @import { Selection } from './selection.js' */

/** @param {Group} group */
export const unsolvedIn = (group) =>
  Object.entries(group.counts).reduce((sum, [status, count]) => (status === 'solved' ? sum : sum + count), 0);

/**
 * Writes a table's means in one notation, each with half the width of its interval, or a single value with its band.
 * Frames have no interval, and their mean is only rounded to their bands.
 * @param {string} quantity
 * @param {Group[]} groups
 */
export function meanWriter(quantity, groups) {
  const format = quantityOf(quantity)?.format;
  const told = groups.map(({ statistics: [statistic] }) => statistic).filter((statistic) => !statistic.is_untold);
  const hasPowers = needsPowers(told.map(({ mean }) => Math.abs(mean ?? 0)));

  return (/** @type {Statistic | undefined} */ statistic) => {
    if (statistic?.mean == null) return [NONE];
    const { mean, high, band, count } = statistic;
    if (statistic.is_untold) return [UNTOLD];
    if (format === 'whole' && high === null && Number.isInteger(mean)) return [whole(mean)];

    // A reading gets more digits, since its offset may dwarf its differences. Any other mean keeps at least three.
    const resolution = Math.abs(mean) / (format === 'reading' ? 1e4 : 1e2);
    const reach = high === null ? (count === 1 ? band : null) : high - mean;
    const finest = reach && format !== 'reading' ? Math.min(reach, 10 * resolution || reach) : reach || band || resolution;
    const text = new Notation(Math.abs(mean), { hasPowers }).digits(reach === null ? [mean] : [mean, reach], finest);
    const [value, rest] = hasPowers ? [text] : text.split(' ± ');
    return [value, rest && el('span', { class: 'muted' }, ` ± ${rest}`)];
  };
}

/** @param {Selection} selection What {@link meanWriter} shows. */
export function meanPhrase({ study, outline, quantity }) {
  if (outline.has_frames) return `Mean ${phraseOf(quantity)} over frames`;
  const hasBand = study.replicates === 1 && outline.probes.some(({ columns }) => columns.value === quantity);
  return `Mean ${phraseOf(quantity)} ± half its 95% interval${hasBand ? ', or a single value ± 2 sd' : ''}`;
}

/**
 * What was left out, or is doubtful, leads to its reason.
 * @param {Group} group
 * @param {(filter: string) => string} linkTo
 */
export function groupCounts(group, linkTo) {
  /** @type {(text: string, filter: string) => HTMLElement} */
  const flagged = (text, filter) => el('small', { class: 'unsolved' }, el('a', { href: linkTo(filter) }, text));
  return [
    el('small', {}, group.statistics[0].count > 0 || unsolvedIn(group) > 0 ? `n = ${whole(group.statistics[0].count)}` : NONE),
    ...Object.entries(group.counts)
      .filter(([status]) => status !== 'solved')
      .map(([status, count]) => flagged(`${whole(count)} ${status}`, `status=${status}`)),
    group.warnings > 0 && flagged(counted(group.warnings, 'warning'), 'warning!=null'),
  ];
}

/**
 * Says why there is nothing to show; null if there is something.
 * @param {Selection} selection
 * @param {Aggregation} aggregation
 */
export function whyEmpty(selection, { rows }) {
  if (rows.some((group) => group.statistics[0].count > 0)) return null;
  if (rows.some((group) => group.counts.solved)) {
    return emptyState(`No ${phraseOf(selection.quantity)}`, 'These realisations have no such value. Choose another quantity.');
  }
  if (rows.some(unsolvedIn))
    return emptyState('Nothing was solved', 'The table counts the statuses, and each scenario gives the reason.');
  return selection.where.length > 0
    ? emptyState('Nothing matches', 'No stored realisation meets the filters.')
    : emptyState('No results yet', 'They appear here as they are stored.');
}

/**
 * Says why there is nothing to draw. A scale would magnify mere rounding into a finding.
 * @param {Selection} selection
 * @param {Aggregation} aggregation
 */
export function whyBlank(selection, aggregation) {
  if (!aggregation.is_level[0]) return whyEmpty(selection, aggregation);
  const text = `The means of ${phraseOf(selection.quantity)} differ only by rounding. Choose another quantity, or other axes.`;
  return emptyState('The same everywhere', text);
}

/** @param {string | false | undefined} text */
export const warning = (text) => text && el('p', { class: 'notice warn' }, text);

/** @param {number} warnings */
export const doubtful = (warnings) =>
  warnings > 0 && `In the means, but doubtful: ${counted(warnings, 'realisation')} with a warning.`;

/**
 * What a reader must know to trust the figures: what was pooled, cut off or left out.
 * @param {string} lead
 * @param {string[]} pooled
 * @param {...Aggregation} aggregations
 */
export function footnote(lead, pooled, ...aggregations) {
  const groups = aggregations.flatMap(({ rows }) => rows);
  const unsolved = groups.reduce((sum, group) => sum + unsolvedIn(group), 0);
  const cut = aggregations.find(({ rows, total_rows: total }) => total > rows.length);
  const sentences = [
    lead,
    pooled.length > 0 && `Pooled over ${[...new Set(pooled)].map(phraseOf).join(', ')}.`,
    unsolved > 0 && `Left out of the means: ${counted(unsolved, 'unsolved realisation')}.`,
    doubtful(groups.reduce((sum, group) => sum + group.warnings, 0)),
  ];
  const limit = cut && `Only the first ${whole(cut.rows.length)} of ${whole(cut.total_rows)} groups are shown.`;
  return [
    warning(limit && `${limit} Filter or pool an axis, or download the whole table.`),
    caption(sentences.filter(Boolean).join(' ')),
  ];
}
