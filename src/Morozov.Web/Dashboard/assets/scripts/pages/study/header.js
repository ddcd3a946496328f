import { get, isMissing, poll, send, studyUrl } from '../../core/api.js';
import { div, el, fill } from '../../core/dom.js';
import { duration, moment, NONE, whole } from '../../core/format.js';
import { Pace } from '../../core/pace.js';
import { link } from '../../core/router.js';
import { confirmAction } from '../../ui/dialog.js';
import { definitions, linkButton, pageHead } from '../../ui/parts.js';
import { badge, longSolves, progressBar, rateText, runButton, sizeText, statusCounts } from '../../ui/progress.js';
import { errorNotice } from '../../ui/states.js';

/** @import { Study } from '../../types.js' */

const ACTIVE_MS = 500;
const STOPPED_MS = 2000;

/**
 * A study's name, actions and progress, kept up to date. A stopped study is watched too, since others may resume or delete it.
 * @param {Study} initial
 * @param {AbortSignal} signal
 * @param {object} listeners
 * @param {(study: Study) => void} listeners.onChange Told of new results, and of another study under this name.
 * @param {(isUnderWay: boolean) => void} listeners.onDeleting
 * @param {() => void} listeners.onGone Told when someone else has deleted it.
 */
export function studyHeader(initial, signal, { onChange, onDeleting, onGone }) {
  const { name } = initial;
  const [state, actions, refusal, outage, progress] = [el('span'), div('row'), div('stack'), div('stack'), div('card')];
  const pace = new Pace();
  let shown = initial;
  let asking = new AbortController();
  let timer = 0;

  /** @param {Study} study */
  function show(study) {
    if (study.done !== shown.done || study.total !== shown.total || study.started_at !== shown.started_at) onChange(study);
    if (study.is_active !== shown.is_active || study.started_at !== shown.started_at || study === initial) showActions(study);
    if (study.is_active || study === initial || JSON.stringify(study) !== JSON.stringify(shown)) {
      fill(state, badge(study.state));
      fill(progress, ...progressOf(study, pace));
    }
    shown = study;
    timer = setTimeout(refresh, study.is_active ? ACTIVE_MS : STOPPED_MS);
  }

  /** @param {Study} study */
  const showActions = (study) =>
    fill(
      actions,
      runButton(study, act),
      linkButton('Edit a copy', link('/new', { from: name })),
      el('button', { id: 'delete', class: 'danger', onclick: remove }, 'Delete'),
    );

  function pause() {
    clearTimeout(timer);
    asking.abort();
  }

  async function refresh() {
    pause();
    if (document.hidden || signal.aborted) return;
    asking = new AbortController();
    const own = AbortSignal.any([signal, asking.signal]);
    try {
      show(await poll(studyUrl(name), own));
      fill(outage);
    } catch (error) {
      if (own.aborted) return;
      if (isMissing(error)) return onGone();
      fill(outage, errorNotice(error));
      timer = setTimeout(refresh, STOPPED_MS);
    }
  }

  /** @param {Promise<unknown>} outcome */
  const act = (outcome) =>
    outcome
      .then(
        () => fill(refusal),
        (error) => fill(refusal, errorNotice(error)),
      )
      .then(refresh);

  async function remove() {
    const warning = `“${name}” goes for good, with the results that no other study uses.`;
    if (!(await confirmAction('Delete this study?', warning, 'Delete it'))) return;

    // A large study takes a while to go, and is not to be asked for meanwhile.
    pause();
    onDeleting(true);
    try {
      // The name may have passed to another study while the question stood.
      if ((await get(studyUrl(name))).submitted_at !== initial.submitted_at) return await refresh();
      await send('DELETE', studyUrl(name));
      if (location.hash.startsWith('#/study')) location.replace(link('/'));
    } catch (error) {
      onDeleting(false);
      act(Promise.reject(error));
    }
  }

  document.addEventListener('visibilitychange', refresh, { signal });
  show(initial);

  const lines = [
    div('row', el('h1', {}, name), state),
    el('p', { class: 'muted' }, `${sizeText(initial)} · submitted ${moment(initial.submitted_at)}`),
  ];
  return div('stack', pageHead(lines, actions), refusal, outage, progress);
}

/**
 * @param {Study} study
 * @param {Pace} pace
 */
function progressOf(study, pace) {
  const { rate, seconds } = pace.measure(study);
  const taken = study.earlier_seconds === null ? 'Last run took' : 'Time taken';
  return [
    definitions('figures', [
      ['Realisations stored', `${whole(study.done)} of ${whole(study.total)}`],
      ['Progress', `${Math.floor((100 * study.done) / study.total)}%`],
      ['Rate', rateText(rate)],
      [study.is_active ? 'Time left' : taken, seconds === null ? NONE : duration(seconds)],
    ]),
    div('stack tight', progressBar(study), statusCounts(study.counts, study.warnings, study.name), longSolves(study)),
    study.message && el('p', { class: `notice ${study.state}` }, study.message),
    study.state === 'completed' && study.goal?.shortfall && el('p', { class: 'notice doubtful' }, study.goal.shortfall),
  ];
}
