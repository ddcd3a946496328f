import { get, isPassing, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { counted, whole } from '../../core/format.js';
import { link } from '../../core/router.js';
import { amountText, legendOf, placeOf, quantityOf } from '../../core/vocabulary.js';

/** @import { Key, Ranked, Ranking, RemarkDigest } from '../../types.js' */
/** @import { Selection } from './selection.js' */

const NAMED_TIES = 3;

/**
 * What a reader should know before the tables: the best scenario, the warnings and the notices.
 * @param {Selection} selection
 * @param {AbortSignal} signal
 */
export async function findings(selection, signal) {
  const { study, where, quantity } = selection;
  const column = quantityOf(quantity)?.lower_is_better ? quantity : selection.outline.verdict?.name;

  /** @param {unknown} error A filter that is wrong gets its message from the view below. */
  const none = (error) => (isPassing(error) ? Promise.reject(error) : null);

  /** @type {[Ranking | null, RemarkDigest, RemarkDigest]} */
  const [ranking, warnings, notices] = await Promise.all([
    study.scenarios > 1 && column ? get(studyUrl(study.name, '/best', { column, where }), signal).catch(none) : null,
    get(studyUrl(study.name, '/warnings'), signal),
    get(studyUrl(study.name, '/notices'), signal),
  ]);
  return [
    ranking && bestCard(selection, ranking),
    ...remarks(study.name, warnings, 'warning', 'doubtful'),
    ...remarks(study.name, notices, 'notice', 'solved'),
  ];
}

/**
 * @param {string} study
 * @param {RemarkDigest} digest
 * @param {string} noun
 * @param {string} tone
 */
const remarks = (study, { groups, others }, noun, tone) => [
  ...groups.map(({ text, count, scenario, replicate, places }) =>
    el(
      'p',
      { class: `notice ${tone}` },
      el('strong', {}, counted(count, noun)),
      count > 1 ? ', such as for ' : ' for ',
      el('a', { href: link('/scenario', { study, id: scenario, replicate }) }, places[0] ?? 'the result'),
      `: ${text}`,
    ),
  ),
  others > 0 && el('p', { class: `notice ${tone}` }, `And ${counted(others, `other ${noun}`)}, which the export holds.`),
];

/**
 * @param {Selection} selection
 * @param {Ranking} ranking
 */
function bestCard(selection, ranking) {
  const { study, outline, where } = selection;
  const { quantity, best, compared, ties, tie_count: tieCount, missing, left_out: leftOut } = ranking;
  if (!quantity || !best || compared < 2) return null;

  /** @param {Key} key Several of these stand in one sentence. */
  const brief = (key) => study.axes.flatMap(({ name }, index) => (key[index] ? legendOf(name, key[index]) : [])).join(', ');
  /** @param {Ranked} ranked */
  const named = (ranked) => {
    const { id, coordinates } = ranked.scenario;
    const place = ranked === best ? placeOf(study.axes, coordinates) : brief(coordinates);
    return el('a', { href: selection.linkToScenario({ id }) }, place);
  };
  const solved = best.count < best.stored ? `, where ${whole(best.count)} of ${whole(best.stored)} were solved` : '';
  const doubt = best.warnings > 0 ? `, and ${counted(best.warnings, 'warning')}` : '';
  const rivals = ties
    .slice(0, NAMED_TIES)
    .flatMap((tie, index) => [
      index > 0 ? '; ' : 'The replicates cannot tell it from ',
      named(tie),
      tie.warnings > 0 && ` (${counted(tie.warnings, 'warning')})`,
    ]);
  const verdict =
    missing > 0
      ? [`None can be named the best with ${counted(missing, 'realisation')} still missing.`]
      : tieCount === null
        ? [!outline.has_frames && 'With one replicate, there is no telling whether its lead is chance.']
        : tieCount === 0
          ? ['The replicates tell it from each of the others.']
          : [...rivals, tieCount > NAMED_TIES ? `; and ${whole(tieCount - NAMED_TIES)} more.` : '.'];
  const caveats = [
    where.length > 0 && ' Only what meets the filters takes part.',
    leftOut > 0 && ` Left out, with too few values: ${counted(leftOut, 'scenario')}.`,
    ranking.pools_seeds && ' Seeds are pooled as further replicates.',
  ];
  const title = `${missing > 0 ? 'Leading so far' : 'Best'} of ${whole(compared)}: `;
  const mean = `${best.count > 1 ? 'mean ' : ''}${quantity.label} of ${amountText(quantity.name, best.mean, 3)}`;
  return el(
    'section',
    { class: 'card', 'aria-label': 'Best scenario' },
    div(
      'stack tight',
      el('p', {}, el('strong', {}, title, named(best)), `, with a ${mean}${solved}${doubt}.`),
      el('p', { class: 'caption' }, verdict, caveats),
    ),
  );
}
