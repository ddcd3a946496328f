import { ApiError, get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { whole } from '../../core/format.js';
import { change, link, linkWith, redraw, wholeNumber } from '../../core/router.js';
import { labelOf, titleOf, useQuantities } from '../../core/vocabulary.js';
import { control, linkButton, pageHead } from '../../ui/parts.js';
import { emptyState } from '../../ui/states.js';
import { curveCards } from './curves.js';
import { distributionCard } from './distribution.js';
import { outcomeCard, provenanceCard } from './facts.js';
import { fieldsCard } from './fields.js';

/** @import { Contents, Result, Scenario, ScenarioEntry, Study } from '../../types.js' */

/** @type {import('../../core/router.js').Page} */
export async function scenarioPage(state, signal) {
  const name = state.get('study') ?? '';
  const id = state.get('id') ?? (await findScenario(name, state.getAll('where'), signal));
  const replicate = wholeNumber(state.get('replicate'));

  /** @type {[Study, Contents, Scenario]} */
  const [study, contents, scenario] = await Promise.all([
    get(studyUrl(name), signal),
    get(studyUrl(name, '/contents'), signal),
    get(studyUrl(name, `/scenarios/${encodeURIComponent(id)}`), signal),
  ]);
  /** @type {[{ rows: Result[] }, ScenarioEntry[]]} */
  const [
    {
      rows: [result],
    },
    neighbours,
  ] = await Promise.all([
    get(studyUrl(name, '/results', { where: [`scenario=${scenario.id}`, `replicate=${replicate}`] }), signal),
    get(studyUrl(name, '/scenarios', { offset: Math.max(0, scenario.position - 1), limit: 3 }), signal),
  ]);

  useQuantities(contents.quantities);
  const head = headOf(study, scenario, neighbours, replicate);
  const distribution = study.replicates > 1 && distributionCard(study, contents, scenario, result, state, signal);
  const provenance = provenanceCard(scenario, result);
  if (!result) {
    const retry = el('button', { onclick: redraw }, 'Look again');
    const missing = emptyState(`Replicate ${whole(replicate)} is not stored`, `The study is ${study.state}.`, retry);
    return div('stack', head, div('card', missing), div('columns', distribution, provenance));
  }

  return div(
    'stack',
    head,
    outcomeCard(result),
    result.curve_discrepancy && div('columns', curveCards(scenario, result, signal)),
    result.status !== 'failed' && fieldsCard(name, scenario.id, replicate, state, signal),
    div('columns', distribution, provenance),
  );
}

/**
 * A table's cell knows its scenario only by the values of the axes.
 * @param {string} study
 * @param {string[]} where
 * @param {AbortSignal} signal
 */
async function findScenario(study, where, signal) {
  /** @type {ScenarioEntry[]} */
  const [found] = await get(studyUrl(study, '/scenarios', { where, limit: 1 }), signal);
  if (!found) throw new ApiError({ code: 'not-found', detail: `No scenario of “${study}” has ${where.join(' and ')}.` });
  history.replaceState(null, '', linkWith({ id: found.id, where: null }));
  return found.id;
}

/**
 * @param {Study} study
 * @param {Scenario} scenario
 * @param {ScenarioEntry[]} neighbours
 * @param {number} replicate
 */
function headOf(study, { position, coordinates }, neighbours, replicate) {
  /** @type {(text: string, step: number) => HTMLElement} */
  function neighbour(text, step) {
    const found = neighbours.find((entry) => entry.position === position + step);
    return linkButton(text, found && linkWith({ id: found.id, step: null, slice: null }));
  }

  const input = el('input', {
    id: 'replicate',
    type: 'number',
    min: 0,
    max: study.replicates - 1,
    value: replicate,
    required: true,
  });
  input.addEventListener('change', () => input.reportValidity() && change({ replicate: input.value }));
  const place = study.axes.map((axis, index) => `${titleOf(axis.name)}: ${labelOf([coordinates[index]])}`).join(' · ');
  return pageHead(
    [
      el('p', {}, el('a', { href: link('/study', { name: study.name }) }, `← ${study.name}`)),
      el('h1', {}, `Scenario ${whole(position + 1)} of ${whole(study.scenarios)}`),
      place && el('p', { class: 'muted' }, place),
    ],
    div(
      'controls',
      study.replicates > 1 && control(`Replicate (0 to ${whole(study.replicates - 1)})`, input),
      study.scenarios > 1 && div('row', neighbour('Previous scenario', -1), neighbour('Next scenario', 1)),
    ),
  );
}
