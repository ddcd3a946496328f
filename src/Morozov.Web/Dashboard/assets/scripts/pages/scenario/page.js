import { ApiError, get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { whole } from '../../core/format.js';
import { change, link, linkWith, redraw, stateOf, wholeNumber } from '../../core/router.js';
import { placeOf, useQuantities } from '../../core/vocabulary.js';
import { control, linkButton, pageHead, select } from '../../ui/parts.js';
import { emptyState } from '../../ui/states.js';
import { curveCards, lCurveCard } from './curves.js';
import { distributionCard } from './distribution.js';
import { outcomeCard, provenanceCard } from './facts.js';
import { fieldsCard } from './fields.js';
import { probesCard } from './probes.js';

/** @import { Contents, Result, Scenario, ScenarioEntry, Study } from '../../types.js' */

const MOST_LISTED_FRAMES = 2000;

/** @type {import('../../core/router.js').Page} */
export async function scenarioPage(state, signal) {
  const name = state.get('study') ?? '';
  const { id, replicate } = await locate(name, state, signal);

  /** @type {[Study, Contents, Scenario]} */
  const [study, contents, scenario] = await Promise.all([
    get(studyUrl(name), signal),
    get(studyUrl(name, '/contents'), signal),
    get(studyUrl(name, `/scenarios/${encodeURIComponent(id)}`), signal),
  ]);
  /** @type {[{ rows: Result[] }, ScenarioEntry[], HTMLElement | null]} */
  const [
    {
      rows: [result],
    },
    neighbours,
    chooser,
  ] = await Promise.all([
    get(studyUrl(name, '/results', { where: [`scenario=${scenario.id}`, `replicate=${replicate}`] }), signal),
    get(studyUrl(name, '/scenarios', { offset: Math.max(0, scenario.position - 1), limit: 3 }), signal),
    replicateControl(study, contents, scenario.id, replicate, signal),
  ]);

  useQuantities(contents.quantities);
  const head = headOf(study, scenario, neighbours, result?.frame, chooser);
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
    contents.probes.length > 0 && result.status !== 'failed' && probesCard(study, contents, result, state, signal),
    result.curve_discrepancy && div('columns curves', curveCards(name, result, signal), lCurveCard(name, result, signal)),
    result.status !== 'failed' && fieldsCard(name, scenario, replicate, state, signal),
    div('columns', distribution, provenance),
  );
}

/**
 * A table's cell knows its realisation only by filters, and a row of the list by its position.
 * @param {string} study
 * @param {URLSearchParams} state
 * @param {AbortSignal} signal
 */
async function locate(study, state, signal) {
  const [known, where] = [state.get('id'), state.getAll('where')];
  if (known !== null) return { id: known, replicate: wholeNumber(state.get('replicate')) };

  /** @type {[ScenarioEntry[], { rows: Result[] } | false]} */
  const [[entry], first] = await Promise.all([
    get(studyUrl(study, '/scenarios', { where, offset: wholeNumber(state.get('position')), limit: 1 }), signal),
    where.length > 0 && get(studyUrl(study, '/results', { where, columns: 'scenario,replicate', limit: 1 }), signal),
  ]);
  if (!entry)
    throw new ApiError({ code: 'not-found', detail: `No scenario of “${study}” has ${where.join(' and ') || 'that place'}.` });

  const match = first && first.rows.find((row) => row.scenario === entry.id);
  const replicate = state.has('replicate') || !match ? wholeNumber(state.get('replicate')) : match.replicate;
  history.replaceState(null, '', linkWith({ id: entry.id, replicate: replicate || null, where: null, position: null }));
  return { id: entry.id, replicate };
}

/**
 * Frames are chosen by their labels, unless they are too many to list.
 * @param {Study} study
 * @param {Contents} contents
 * @param {string} id
 * @param {number} replicate
 * @param {AbortSignal} signal
 */
async function replicateControl(study, contents, id, replicate, signal) {
  if (study.replicates === 1) return null;
  if (contents.has_frames && study.replicates <= MOST_LISTED_FRAMES) {
    const query = { where: `scenario=${id}`, columns: 'replicate,frame', limit: MOST_LISTED_FRAMES };

    /** @type {{ rows: Result[] }} */
    const { rows } = await get(studyUrl(study.name, '/results', query), signal);
    const frames = new Map(rows.map((row) => [String(row.replicate), row.frame ?? `replicate ${row.replicate}`]));
    if (frames.has(String(replicate)))
      return select('Frame', frames, String(replicate), (chosen) => change({ replicate: chosen }));
  }

  const last = (study.goal?.until ? await storedReplicates(study.name, id, signal) : study.replicates) - 1;
  const input = el('input', {
    id: 'replicate',
    type: 'number',
    min: 0,
    max: last,
    value: replicate,
    required: true,
  });
  input.addEventListener('change', () => input.reportValidity() && change({ replicate: input.value }));
  return control(`Replicate (0 to ${whole(last)})`, input);
}

/** @type {(name: string, id: string, signal: AbortSignal) => Promise<number>} At least 1. */
async function storedReplicates(name, id, signal) {
  /** @type {import('../../types.js').Aggregation} */
  const { rows } = await get(studyUrl(name, '/statistics', { where: `scenario=${id}`, columns: 'replicate' }), signal);
  return Object.values(rows[0].counts).reduce((sum, count) => sum + count, 0) || 1;
}

/**
 * @param {Study} study
 * @param {Scenario} scenario
 * @param {ScenarioEntry[]} neighbours
 * @param {string | null | undefined} frame
 * @param {HTMLElement | null} chooser
 */
function headOf(study, { position, coordinates }, neighbours, frame, chooser) {
  /** @type {(text: string, step: number) => HTMLElement} */
  function neighbour(text, step) {
    const found = neighbours.find((entry) => entry.position === position + step);
    return linkButton(text, found && linkWith({ id: found.id, step: null, slice: null }));
  }

  const place = [placeOf(study.axes, coordinates), frame != null && `Frame: ${frame}`].filter(Boolean).join(' · ');
  return pageHead(
    [
      el('p', {}, el('a', { href: link('/study', { name: study.name, quantity: stateOf('quantity') }) }, `← ${study.name}`)),
      el('h1', {}, `Scenario ${whole(position + 1)} of ${whole(study.scenarios)}`),
      place && el('p', { class: 'muted' }, place),
    ],
    div(
      'controls',
      chooser,
      study.scenarios > 1 && div('row', neighbour('Previous scenario', -1), neighbour('Next scenario', 1)),
    ),
  );
}
