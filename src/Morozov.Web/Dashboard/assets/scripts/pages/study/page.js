import { get, studyUrl } from '../../core/api.js';
import { div, el, fill } from '../../core/dom.js';
import { link, redraw, remember } from '../../core/router.js';
import { useQuantities } from '../../core/vocabulary.js';
import { linkButton } from '../../ui/parts.js';
import { emptyState, livePanel } from '../../ui/states.js';
import { answerView } from './answer.js';
import { compareView } from './compare.js';
import { downloadsView, sourceView } from './files.js';
import { findings } from './findings.js';
import { heatMapView, plotView } from './graphs.js';
import { studyHeader } from './header.js';
import { importanceView, parallelView } from './overview.js';
import { pivotView } from './pivot.js';
import { scenariosView } from './scenarios.js';
import { searchView } from './search.js';
import { Selection } from './selection.js';

/** @import { Child } from '../../core/dom.js' */
/** @import { Contents, Study, StudyDetails } from '../../types.js' */

/** @typedef {StudyDetails & Contents} Outline A study's axes, and the kinds of result that it has. */

/**
 * A tab's controls stay as they are, and its content is loaded again as results arrive.
 * @typedef {(selection: Selection, signal: AbortSignal) => Promise<{ controls?: Child[], load: () => Promise<Child[]> }>} View
 */

/** @type {[id: string, title: string, View][]} */
const TABS = [
  ['search', 'Search', searchView],
  ['answer', 'Answer', answerView],
  ['table', 'Table', pivotView],
  ['plot', 'Plot', plotView],
  ['heat-map', 'Heat map', heatMapView],
  ['parallel', 'Parallel', parallelView],
  ['importance', 'Importance', importanceView],
  ['compare', 'Compare', compareView],
  ['scenarios', 'Scenarios', scenariosView],
  ['source', 'Study file', sourceView],
  ['downloads', 'Downloads', downloadsView],
];

/** These would only say that they need an axis. */
const OVER_AXES = ['plot', 'heat-map', 'parallel', 'importance', 'scenarios'];

/** @type {{ key: string, outline: Outline } | null} */
let lastOutline = null;

/** @type {import('../../core/router.js').Page} */
export async function studyPage(state, visit) {
  const deletion = new AbortController();
  const signal = AbortSignal.any([visit, deletion.signal]);

  /** @type {Study} */
  const study = await get(studyUrl(state.get('name') ?? ''), signal);
  const selection = new Selection(study, await outlineOf(study, signal), state);
  const { leads_with_answer: leads } = selection.outline;
  const idle = [!study.goal?.search && 'search', ...(leads ? OVER_AXES.filter((id) => id !== state.get('tab')) : ['answer'])];
  const offered = TABS.filter(([id]) => !idle.includes(id));
  const [active, title, view] = offered.find(([id]) => id === state.get('tab')) ?? offered[0];
  const { controls, load } = await view(selection, signal);

  /** @type {Set<() => Promise<Child[]>>} The panels that have seen the latest results. */
  const fresh = new Set();
  let isDeleting = false;

  /** @type {(milliseconds: number, load: () => Promise<Child[]>) => HTMLElement} */
  function live(milliseconds, load) {
    const reload = () => fresh.add(load) && load();
    return livePanel(signal, milliseconds, reload, () => !isDeleting && !fresh.has(load));
  }

  /** @param {Study} latest Only the first results show which quantities the study has. */
  function onChange(latest) {
    fresh.clear();
    shorten(latest);
    if (latest.submitted_at !== study.submitted_at) showSuccessor(study, signal);
    else if ((hasResults(latest) && !hasResults(study)) || latest.replicates !== study.replicates) redraw();
  }

  /** @param {Study} latest */
  function shorten({ counts, total, goal }) {
    header.classList.toggle('brief', active === 'answer' && counts.solved === total && !goal);
  }

  function onGone() {
    deletion.abort();
    fill(
      page,
      div(
        'card',
        emptyState('This study was deleted', `“${study.name}” is no longer stored.`, linkButton('All studies', link('/'))),
      ),
    );
  }

  const header = studyHeader(study, signal, { onChange, onGone, onDeleting: (is) => (isDeleting = is) });
  shorten(study);
  const summary = live(4000, () => findings(selection, signal));
  summary.classList.add('findings');

  const kept = { name: study.name, quantity: state.get('quantity'), where: state.getAll('where') };
  const tabs = offered.map(([tab, text]) =>
    el('a', { id: `tab-${tab}`, href: link('/study', { ...kept, tab }), 'aria-current': tab === active && 'page' }, text),
  );
  const page = div(
    'stack',
    header,
    earlierNotice(state.get('earlier')),
    summary,
    el('nav', { class: 'tabs', 'aria-label': 'Views' }, tabs),
    el(
      'section',
      { class: active !== 'answer' && 'card', 'aria-label': title },
      controls && div('controls', controls),
      live(1500, load),
    ),
  );
  return page;
}

/**
 * Another study has taken the name. The page turns to it, and says where the one that it showed has gone.
 * @param {Study} shown
 * @param {AbortSignal} signal
 */
async function showSuccessor(shown, signal) {
  /** @type {Study[]} */
  const studies = await get('/api/studies', signal).catch(() => []);
  if (signal.aborted) return;
  const earlier = studies.find((study) => study.submitted_at === shown.submitted_at)?.name;
  remember({ earlier });
  redraw();
}

/**
 * Remembered, because listing the axes' values reads every scenario.
 * @param {Study} study
 * @param {AbortSignal} signal
 */
async function outlineOf(study, signal) {
  const key = JSON.stringify([
    study.name,
    study.submitted_at,
    study.scenarios,
    study.replicates,
    hasResults(study),
    study.is_active,
  ]);
  if (lastOutline?.key !== key) {
    const [details, contents] = await Promise.all([
      get(studyUrl(study.name, '/details'), signal),
      get(studyUrl(study.name, '/contents'), signal),
    ]);
    lastOutline = { key, outline: { ...details, ...contents } };
  }
  useQuantities(lastOutline.outline.quantities, study.axes);
  return lastOutline.outline;
}

/** @param {Study} study */
const hasResults = (study) => study.counts.solved > 0;

/** @param {string | null} name */
const earlierNotice = (name) =>
  name &&
  el(
    'p',
    { class: 'notice' },
    'A different study had this name. It is kept as ',
    el('a', { href: link('/study', { name }) }, name),
    '.',
  );
