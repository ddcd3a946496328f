import { geometryFigures } from '../../charts/geometry.js';
import { historyChart } from '../../charts/history.js';
import { get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { counted, withUnit } from '../../core/format.js';
import { link, linkWith, wholeNumber } from '../../core/router.js';
import { phraseOf, placeOf, valueText } from '../../core/vocabulary.js';
import { caption, table } from '../../ui/parts.js';
import { emptyState } from '../../ui/states.js';
import { plotDownloads } from './files.js';

/** @import { Geometry, SearchHistory, SearchPath, Trial } from '../../types.js' */

/** @type {import('./page.js').View} */
export async function searchView(selection, signal) {
  const { study, state } = selection;
  const movesSensors = study.axes.some(
    ({ name, key }) => key.startsWith('domain.sensors.') && study.goal?.search?.axes.includes(name),
  );

  /** @param {Trial} trial */
  const linkTo = (trial) => link('/scenario', { study: study.name, id: trial.scenario.id });

  async function load() {
    /** @type {SearchHistory} */
    const history = await get(studyUrl(study.name, '/search'), signal);
    const chosen = Math.min(Math.max(1, wholeNumber(state.get('search'))), history.searches.length);
    const { trials, best, lines } = history.searches[chosen - 1];
    const choices = history.searches.length > 1 && searchesTable(history, chosen);
    if (!best)
      return [choices, emptyState('No scenario is judged yet', 'The search appears here once its first batch is solved.')];

    const [figure, part] = await Promise.all([
      historyChart(history, trials, (trial) => placeOf(history.axes, trial.scenario.coordinates), linkTo),
      movesSensors && places(study.name, chosen, signal),
    ]);
    const unsolved = trials.filter((trial) => trial.state === 'unsolved').length;
    return [
      choices,
      figure,
      caption(
        `The search is for the ${history.goal.maximises ? 'greatest' : 'least'} mean ${phraseOf(history.quantity.name)}. `,
        `It opens with ${counted(trials.filter(({ batch }) => batch === 0).length, 'point')} of Sobol's. Click a scenario to open it.`,
        unsolved > 0 && ` Not drawn, and counted as bad: ${counted(unsolved, 'unsolved scenario')}.`,
      ),
      part,
      el('h3', {}, el('a', { href: linkTo(best) }, `Scenario ${best.number}`), ` is the best, with ${meanOf(history, best)}`),
      caption('Put these lines in place of the same keys, and remove search.'),
      el('pre', { id: 'best-lines' }, lines),
      plotDownloads(selection, { kind: 'history', y: null, where: [`scenario=${best.scenario.id}`] }),
    ];
  }

  return { load };
}

/** @type {(name: string, search: number, signal: AbortSignal) => Promise<HTMLElement>} */
async function places(name, search, signal) {
  try {
    /** @type {{ geometry: Geometry, tried: number[] }} */
    const { geometry, tried } = await get(studyUrl(name, '/search/places', { search }), signal);
    return div(
      'stack tight',
      geometryFigures(geometry, tried),
      caption('Large dots are the best places, and small ones were tried.'),
    );
  } catch (error) {
    if (signal.aborted || !(error instanceof Error)) throw error;
    return caption(`The sensors' places are not drawn. ${error.message}`);
  }
}

/** @type {(history: SearchHistory, trial: Trial) => string} */
const meanOf = ({ quantity }, { mean, half_width: reach }) =>
  withUnit(valueText(quantity.name, mean, 4) + (reach ? ` ± ${valueText('', reach, 2)}` : ''), quantity.unit);

/** @type {(history: SearchHistory, chosen: number) => HTMLElement} */
function searchesTable(history, chosen) {
  /** @param {SearchPath} search */
  const others = ({ trials: [{ scenario }] }) =>
    placeOf(
      history.axes,
      scenario.coordinates.map((value, index) => (history.goal.axes.includes(history.axes[index].name) ? null : value)),
    );
  const rows = history.searches.map((search, index) => [
    index + 1 === chosen ? el('strong', {}, others(search)) : el('a', { href: linkWith({ search: index + 1 }) }, others(search)),
    `${search.trials.length}`,
    search.best ? meanOf(history, search.best) : '',
  ]);
  return table(
    'Searches',
    [
      ['Search', 'plain'],
      ['Scenarios', 'number'],
      ['Best', 'number'],
    ],
    rows,
  );
}
