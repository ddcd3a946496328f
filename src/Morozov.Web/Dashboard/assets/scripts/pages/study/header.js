import { get, send, studyUrl } from '../../core/api.js';
import { div, el, fill } from '../../core/dom.js';
import { duration, moment, NONE, whole } from '../../core/format.js';
import { Pace } from '../../core/pace.js';
import { link } from '../../core/router.js';
import { confirmAction, definitions, linkButton, pageHead } from '../../ui/parts.js';
import { badge, longSolves, progressBar, rateText, runButton, sizeText, statusCounts } from '../../ui/progress.js';
import { errorNotice } from '../../ui/states.js';

/** @import { Study } from '../../types.js' */

const RECONNECT_MS = 2000;

/**
 * A study's name, actions and progress, kept up to date.
 * @param {Study} initial
 * @param {AbortSignal} signal
 * @param {(study: Study) => void} onNewResults
 * @param {() => void} onDelete
 */
export function studyHeader(initial, signal, onNewResults, onDelete) {
  const { name } = initial;
  const [state, actions, alerts, progress] = [el('span'), div('row'), div('stack'), div('card')];
  const pace = new Pace();
  let shown = initial;
  /** @type {EventSource | null} */
  let events = null;

  /** @param {Study} study */
  function show(study) {
    if (study.done !== shown.done || study.total !== shown.total || study.started_at !== shown.started_at) onNewResults(study);
    if (study.state !== shown.state || !actions.hasChildNodes()) showActions(study);
    shown = study;
    fill(progress, ...progressOf(study, pace));

    // A browser has few connections to a server, so a tab in the background gives its one back.
    if (!study.is_active || document.hidden || signal.aborted) disconnect();
    else events ??= connect();
  }

  /** @param {Study} study */
  function showActions(study) {
    fill(state, badge(study.state));
    fill(
      actions,
      runButton(study, (outcome) => outcome.then(refresh, report)),
      linkButton('Edit a copy', link('/new', { from: name })),
      el('button', { id: 'delete', class: 'danger', onclick: () => remove().catch(report) }, 'Delete'),
    );
  }

  function connect() {
    const source = new EventSource(studyUrl(name, '/events'));
    source.onmessage = (event) => show(JSON.parse(event.data));
    source.onerror = () => {
      disconnect();
      setTimeout(refresh, RECONNECT_MS);
    };
    return source;
  }

  function disconnect() {
    events?.close();
    events = null;
  }

  async function refresh() {
    try {
      show(await get(studyUrl(name), signal));
      fill(alerts);
    } catch (error) {
      report(error);
      if (!signal.aborted) setTimeout(refresh, RECONNECT_MS);
    }
  }

  /** @param {unknown} error */
  const report = (error) => fill(alerts, errorNotice(error));

  async function remove() {
    const warning = `“${name}” goes for good, with the results that no other study uses.`;
    if (!(await confirmAction('Delete this study?', warning, 'Delete it'))) return;

    // A large study takes a while to go, and is not to be asked for meanwhile.
    disconnect();
    onDelete();
    await send('DELETE', studyUrl(name));
    location.hash = link('/');
  }

  signal.addEventListener('abort', disconnect);
  document.addEventListener('visibilitychange', () => document.hidden || refresh(), { signal });
  show(initial);

  const lines = [
    div('row', el('h1', {}, name), state),
    el('p', { class: 'muted' }, `${sizeText(initial)} · submitted ${moment(initial.submitted_at)}`),
  ];
  return div('stack', pageHead(lines, actions), alerts, progress);
}

/**
 * @param {Study} study
 * @param {Pace} pace
 */
function progressOf(study, pace) {
  const { rate, seconds } = pace.measure(study);
  return [
    definitions('figures', [
      ['Realisations stored', `${whole(study.done)} of ${whole(study.total)}`],
      ['Progress', `${Math.floor((100 * study.done) / study.total)}%`],
      ['Rate', rateText(rate)],
      [study.is_active ? 'Time left' : 'Time taken', seconds === null ? NONE : duration(seconds)],
    ]),
    div('stack tight', progressBar(study), statusCounts(study.counts, study.warnings, study.name), longSolves(study)),
    study.message && el('p', { class: `notice ${study.state}` }, study.message),
    study.state === 'completed' && study.goal?.shortfall && el('p', { class: 'notice doubtful' }, study.goal.shortfall),
  ];
}
