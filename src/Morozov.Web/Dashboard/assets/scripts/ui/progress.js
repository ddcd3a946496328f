import { send, studyUrl } from '../core/api.js';
import { div, el } from '../core/dom.js';
import { counted, duration, NONE, number, whole } from '../core/format.js';
import { link } from '../core/router.js';
import { STATUSES } from '../core/vocabulary.js';

/** @import { Counts, Solve, Study } from '../types.js' */

/** @param {Pick<Study, 'scenarios' | 'replicates' | 'has_frames' | 'goal'>} study */
export function sizeText({ scenarios, replicates, has_frames: hasFrames, goal }) {
  const count = goal?.search
    ? counted(goal.search.searches * goal.search.scenarios, 'searched scenario')
    : counted(scenarios, 'scenario');
  return `${count} × ${goal?.until ? 'up to ' : ''}${counted(replicates, hasFrames ? 'frame' : 'replicate')}`;
}

/**
 * @param {string} text A state or a status.
 * @param {string} tone
 */
export const badge = (text, tone = text) => el('span', { class: `badge ${tone}` }, text);

/**
 * @param {string} label
 * @param {[tone: string, amount: number][]} parts
 * @param {number} total
 */
export function bar(label, parts, total) {
  const present = parts.filter(([, amount]) => amount > 0);
  const segments = present.map(([tone, amount]) => {
    const segment = el('span', { class: tone });
    segment.style.width = `${(100 * amount) / total}%`;
    return segment;
  });
  const sum = present.reduce((soFar, [, amount]) => soFar + amount, 0);
  return el(
    'div',
    { class: 'bar', role: 'progressbar', 'aria-label': label, 'aria-valuemax': total, 'aria-valuenow': sum },
    segments,
  );
}

/** @param {Study} study */
export const progressBar = (study) =>
  bar(
    'Realisations stored',
    STATUSES.map((status) => [status, study.counts[status] ?? 0]),
    study.total,
  );

/**
 * A count of what is unsolved or doubtful leads to the first such realisation, which gives its reason.
 * @param {Counts} counts
 * @param {number} warnings
 * @param {string} [study] Left out where the reasons stand beside the counts.
 */
export function statusCounts(counts, warnings, study) {
  /** @type {(tone: string, text: string, where: string) => HTMLElement} */
  const count = (tone, text, where) =>
    el('span', { class: tone }, study && tone !== 'solved' ? el('a', { href: link('/scenario', { study, where }) }, text) : text);
  return div(
    'counts',
    STATUSES.filter((status) => counts[status]).map((status) =>
      count(status, `${whole(counts[status])} ${status}`, `status=${status}`),
    ),
    warnings > 0 && count('doubtful', `${whole(warnings)} with a warning`, 'warning!=null'),
  );
}

const SOLVES_SHOWN = 4;

/** @param {Solve} solve */
export const stageText = ({ stage, share, seconds }) =>
  `${stage}${share === null ? '' : ` ${Math.floor(100 * share)}%`} (${duration(seconds)})`;

/**
 * The stages of a study's oldest solves.
 * @param {Study} study
 */
export const longSolves = ({ solves }) =>
  div(
    'stack tight',
    solves
      .slice(0, SOLVES_SHOWN)
      .map((solve) => el('small', { class: 'muted' }, `Under way on ${solve.silo}: ${stageText(solve)}`)),
    solves.length > SOLVES_SHOWN && el('small', { class: 'muted' }, `and ${solves.length - SOLVES_SHOWN} more`),
  );

/** @param {number | null} rate */
export const rateText = (rate) => (rate === null ? NONE : `${rate >= 100 ? whole(rate) : number(rate, 2)} /s`);

/**
 * Cancel or Resume, whichever the study allows.
 * @param {Study} study
 * @param {(outcome: Promise<Response>) => void} onSent
 */
export function runButton(study, onSent) {
  const retriesFailures = study.state === 'completed';
  if (retriesFailures && !study.counts.failed) return null;
  const [resource, text] = study.is_active ? ['/cancel', 'Cancel'] : ['/resume', retriesFailures ? 'Retry failed' : 'Resume'];
  const button = el('button', { id: `run-${encodeURIComponent(study.name)}` }, text);

  // Each takes the other's place, so the second half of a double click, or a key that is held, would undo the first.
  button.addEventListener('click', (event) => event.detail < 2 && onSent(send('POST', studyUrl(study.name, resource))));
  button.addEventListener('keydown', (event) => event.repeat && event.key === 'Enter' && event.preventDefault());
  return button;
}
