import { histogramChart } from '../../charts/curves.js';
import { get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { number, whole } from '../../core/format.js';
import { change, linkWith } from '../../core/router.js';
import { phraseOf, quantityChoices } from '../../core/vocabulary.js';
import { caption, card, definitions, select } from '../../ui/parts.js';
import { statusCounts } from '../../ui/progress.js';
import { emptyState, panel } from '../../ui/states.js';

/** @import { Aggregation, Contents, Histogram, Result, Scenario, Study } from '../../types.js' */

/**
 * @param {Study} study
 * @param {Contents} contents
 * @param {Scenario} scenario
 * @param {Result | undefined} result
 * @param {URLSearchParams} state
 * @param {AbortSignal} signal
 */
export function distributionCard(study, contents, scenario, result, state, signal) {
  const quantity = state.get('quantity') ?? contents.quantities[0].name;
  const own = result?.status === 'solved' ? /** @type {number | null} */ (result[quantity]) : null;

  const content = panel(signal, async () => {
    /** @type {[Histogram, Aggregation]} */
    const [
      histogram,
      {
        rows: [
          {
            counts,
            statistics: [statistic],
          },
        ],
      },
    ] = await Promise.all([
      get(studyUrl(study.name, `/scenarios/${scenario.id}/histogram`, { column: quantity }), signal),
      get(studyUrl(study.name, '/statistics', { by: '', columns: quantity, where: `scenario=${scenario.id}` }), signal),
    ]);
    const unsolved = Object.entries(counts).filter(([status]) => status !== 'solved');
    const reasons = await Promise.all(unsolved.map(([status, count]) => reasonFor(study, scenario, status, count, signal)));
    if (histogram.count === 0) {
      return [emptyState('No values', `No solved replicate has a value for ${phraseOf(quantity)}.`), ...reasons];
    }

    return [
      await histogramChart(histogram, quantity, own),
      definitions('figures', [
        ['Mean', number(statistic.mean, 4)],
        ['Standard deviation', number(statistic.standard_deviation)],
        [
          '95% interval of the mean',
          statistic.low === null ? number(null) : `${number(statistic.low)} to ${number(statistic.high)}`,
        ],
      ]),
      statusCounts(counts),
      own !== null && caption('The strong bar holds the replicate in view.'),
      ...reasons,
    ];
  });

  const chooser = select('Quantity', quantityChoices(quantity), quantity, (chosen) => change({ quantity: chosen }));
  return card('Over the replicates', div('controls', chooser), content.element);
}

/**
 * @param {Study} study
 * @param {Scenario} scenario
 * @param {string} status
 * @param {number} count
 * @param {AbortSignal} signal
 */
async function reasonFor(study, scenario, status, count, signal) {
  const query = { where: [`scenario=${scenario.id}`, `status=${status}`], columns: 'replicate,message', limit: 1 };

  /** @type {{ rows: Result[] }} */
  const {
    rows: [first],
  } = await get(studyUrl(study.name, '/results', query), signal);
  return (
    first &&
    el(
      'p',
      { class: `notice ${status}` },
      el('strong', {}, `${whole(count)} ${status}`),
      ', such as ',
      el('a', { href: linkWith({ replicate: first.replicate }) }, `replicate ${first.replicate}`),
      `. ${first.message ?? ''}`,
    )
  );
}
