import { histogramChart } from '../../charts/curves.js';
import { get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { number, whole, withUnit } from '../../core/format.js';
import { change, linkWith } from '../../core/router.js';
import { UNTOLD } from '../../core/rounding.js';
import { amountText, phraseOf, quantityChoices, unitOf, valueText } from '../../core/vocabulary.js';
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
  const noun = contents.has_frames ? 'frame' : 'replicate';
  const own = result?.status === 'solved' ? /** @type {number | null} */ (result[quantity]) : null;

  /** @type {(low: number, high: number | null) => string} */
  const span = (low, high) => `${valueText(quantity, low, 3)} to ${amountText(quantity, high, 3)}`;

  const content = panel(signal, async () => {
    /** @type {[Histogram, Aggregation]} */
    const [
      histogram,
      {
        rows: [
          {
            counts,
            warnings,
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
      return [emptyState('No values', `No solved ${noun} has a value for ${phraseOf(quantity)}.`), ...reasons];
    }

    return [
      await histogramChart(histogram, quantity, own, noun),
      definitions('figures', [
        ['Mean', statistic.is_untold ? UNTOLD : amountText(quantity, statistic.mean)],
        ['Standard deviation', withUnit(number(statistic.standard_deviation), unitOf(quantity))],
        contents.has_frames
          ? ['Range', span(histogram.bins[0].low, histogram.bins[histogram.bins.length - 1].high)]
          : ['95% interval of the mean', statistic.low === null ? number(null) : span(statistic.low, statistic.high)],
      ]),
      statusCounts(counts, warnings),
      own !== null && caption(`The strong bar holds the ${noun} in view.`),
      contents.has_frames && caption('This is how the frames differ, and not how uncertain one of them is.'),
      ...reasons,
    ];
  });

  const chooser = select('Quantity', quantityChoices(quantity), quantity, (chosen) => change({ quantity: chosen }));
  return card(`Over the ${noun}s`, div('controls', chooser), content.element);
}

/**
 * @param {Study} study
 * @param {Scenario} scenario
 * @param {string} status
 * @param {number} count
 * @param {AbortSignal} signal
 */
async function reasonFor(study, scenario, status, count, signal) {
  const query = { where: [`scenario=${scenario.id}`, `status=${status}`], columns: 'replicate,frame,message', limit: 1 };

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
      el(
        'a',
        { href: linkWith({ replicate: first.replicate }) },
        first.frame === null ? `replicate ${first.replicate}` : `frame ${first.frame}`,
      ),
      `. ${first.message ?? ''}`,
    )
  );
}
