import { ApiError, get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { whole } from '../../core/format.js';
import { link, linkWith, redraw, remember, stateOf, wholeNumber } from '../../core/router.js';
import { placeOf, useQuantities } from '../../core/vocabulary.js';
import { linkButton, pageHead } from '../../ui/parts.js';
import { answer, ofResult } from './answer.js';
import { curveCards, lCurveCard } from './curves.js';
import { distributionCard } from './distribution.js';
import { outcomeCard, provenanceCard } from './facts.js';
import { View } from './view.js';

/** @import { Contents, Result, Scenario, ScenarioEntry, Study } from '../../types.js' */

/** @type {import('../../core/router.js').Page} */
export async function scenarioPage(state, signal) {
  const name = state.get('study') ?? '';
  const id = await locate(name, state, signal);

  /** @type {[Study, Contents, Scenario]} */
  const [study, contents, scenario] = await Promise.all([
    get(studyUrl(name), signal),
    get(studyUrl(name, '/contents'), signal),
    get(studyUrl(name, `/scenarios/${encodeURIComponent(id)}`), signal),
  ]);
  const view = new View(study, contents, scenario, state, signal);

  /** @type {[Result | undefined, ScenarioEntry[]]} */
  const [first, neighbours] = await Promise.all([
    view.result(),
    get(studyUrl(name, '/scenarios', { offset: Math.max(0, scenario.position - 1), limit: 3 }), signal),
  ]);

  async function about() {
    const result = await view.result();
    const distribution = study.replicates > 1 && distributionCard(study, contents, scenario, result, state, signal);
    return [div('columns', distribution, provenanceCard(scenario, result))];
  }

  useQuantities(contents.quantities, study.axes);
  return div(
    'stack',
    headOf(study, scenario, neighbours, !first && el('button', { onclick: redraw }, 'Look again')),
    answer(view, false),
    ofResult(view, (result) => [
      outcomeCard(result),
      result.curve_discrepancy && div('columns curves', curveCards(name, result, signal), lCurveCard(name, result, signal)),
    ]),
    view.panel(['replicate'], about, { isPatient: true }),
  );
}

/**
 * A table's cell knows its realisation only by filters, and a row of the list by its position. The state gets its replicate.
 * @param {string} study
 * @param {URLSearchParams} state
 * @param {AbortSignal} signal
 */
async function locate(study, state, signal) {
  const [known, where] = [state.get('id'), state.getAll('where')];
  if (known !== null) return known;

  /** @type {[ScenarioEntry[], { rows: Result[] } | false]} */
  const [[entry], first] = await Promise.all([
    get(studyUrl(study, '/scenarios', { where, offset: wholeNumber(state.get('position')), limit: 1 }), signal),
    where.length > 0 && get(studyUrl(study, '/results', { where, columns: 'scenario,replicate', limit: 1 }), signal),
  ]);
  if (!entry)
    throw new ApiError({ code: 'not-found', detail: `No scenario of “${study}” has ${where.join(' and ') || 'that place'}.` });

  const match = first && first.rows.find((row) => row.scenario === entry.id);
  const replicate = state.has('replicate') || !match ? wholeNumber(state.get('replicate')) : match.replicate;
  state.set('replicate', String(replicate));
  remember({ id: entry.id, replicate: replicate || null, where: null, position: null });
  return entry.id;
}

/**
 * @param {Study} study
 * @param {Scenario} scenario
 * @param {ScenarioEntry[]} neighbours
 * @param {HTMLElement | false} action
 */
function headOf(study, { position, coordinates }, neighbours, action) {
  /** @type {(text: string, step: number) => HTMLElement} */
  function neighbour(text, step) {
    const found = neighbours.find((entry) => entry.position === position + step);
    const target = () => linkWith({ id: found?.id, step: null, slice: null });
    const button = linkButton(text, found && target());

    // The frame, the turn and the colours may have changed since.
    button.addEventListener('click', () => button.setAttribute('href', target()));
    return button;
  }

  const place = placeOf(study.axes, coordinates);
  return pageHead(
    [
      el('p', {}, el('a', { href: link('/study', { name: study.name, quantity: stateOf('quantity') }) }, `← ${study.name}`)),
      el('h1', {}, `Scenario ${whole(position + 1)} of ${whole(study.scenarios)}`),
      place && el('p', { class: 'muted' }, place),
    ],
    action,
    study.scenarios > 1 && div('row', neighbour('Previous scenario', -1), neighbour('Next scenario', 1)),
  );
}
