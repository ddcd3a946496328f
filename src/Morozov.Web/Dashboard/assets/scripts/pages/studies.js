import { poll } from '../core/api.js';
import { div, el, fill } from '../core/dom.js';
import { duration, moment, NONE, whole } from '../core/format.js';
import { Pace } from '../core/pace.js';
import { link, linkWith, wholeNumber } from '../core/router.js';
import { caption, linkButton, pageHead, table } from '../ui/parts.js';
import { badge, progressBar, rateText, runButton, sizeText, stageText, statusCounts } from '../ui/progress.js';
import { orderIn, sortHeading } from '../ui/sorting.js';
import { emptyState, errorNotice, livePanel } from '../ui/states.js';

/** @import { Study } from '../types.js' */

const PAGE_SIZE = 50;

/** @type {Record<string, (a: Study, b: Study) => number>} */
const ORDERS = {
  name: (a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }),
  state: (a, b) => a.state.localeCompare(b.state),
  done: (a, b) => a.done - b.done,
  submitted: (a, b) => Date.parse(a.submitted_at) - Date.parse(b.submitted_at),
};

/** @type {import('../core/router.js').Page} */
export async function studiesPage(state, signal) {
  const offset = wholeNumber(state.get('offset'));
  const alerts = div('stack');
  /** @type {Map<string, Pace>} */
  const paces = new Map();

  /** @param {Study} study */
  function row(study) {
    const pace = paces.get(study.name) ?? new Pace();
    paces.set(study.name, pace);
    const { rate, seconds } = pace.measure(study);
    return [
      [el('a', { href: link('/study', { name: study.name }) }, el('strong', {}, study.name)), el('small', {}, sizeText(study))],
      badge(study.state),
      [
        progressBar(study),
        statusCounts(study.counts, study.warnings, study.name),
        study.solves.length > 0 && el('small', {}, stageText(study.solves[0])),
      ],
      [whole(study.done), el('small', {}, `of ${whole(study.total)}`)],
      rateText(rate),
      seconds === null ? NONE : `${duration(seconds)}${study.is_active ? ' left' : ''}`,
      moment(study.submitted_at),
      runButton(study, (outcome) =>
        outcome.then(
          () => fill(alerts),
          (error) => fill(alerts, errorNotice(error)),
        ),
      ),
    ];
  }

  const list = livePanel(signal, 1000, async () => {
    /** @type {Study[]} */
    const studies = await poll('/api/studies', signal);
    if (studies.length === 0) {
      const start = el('a', { class: 'button', href: link('/new') }, 'Start from an example');
      return [emptyState('No studies yet', 'Submit one here, or from a terminal with “morozov run”. It appears at once.', start)];
    }

    const { sort, descending } = orderIn(state);
    const order = Object.entries(ORDERS).find(([key]) => key === sort)?.[1];
    studies.sort(order ?? ORDERS.submitted);
    if (descending || !order) studies.reverse();
    const shown = studies.slice(offset, offset + PAGE_SIZE);
    /** @type {[import('../core/dom.js').Child, string?][]} */
    const columns = [
      [sortHeading('Study', 'name', state), 'wrap'],
      [sortHeading('State', 'state', state)],
      ['Progress', 'progress'],
      [sortHeading('Stored', 'done', state), 'number optional'],
      ['Rate', 'number optional'],
      ['Time', 'number optional'],
      [sortHeading('Submitted', 'submitted', state), 'number optional muted'],
      ['', 'number optional'],
    ];
    return [
      table('Studies', columns, shown.map(row), 'studies'),
      studies.length > shown.length &&
        div(
          'row',
          linkButton(order ? 'Previous' : 'Newer', offset > 0 && linkWith({ offset: Math.max(0, offset - PAGE_SIZE) })),
          linkButton(order ? 'Next' : 'Older', offset + PAGE_SIZE < studies.length && linkWith({ offset: offset + PAGE_SIZE })),
          caption(`${whole(studies.length)} in all`),
        ),
    ];
  });

  const head = pageHead([el('h1', {}, 'Studies')], el('a', { class: 'button primary', href: link('/new') }, 'New study'));
  return div('stack', head, alerts, div('card', list));
}
