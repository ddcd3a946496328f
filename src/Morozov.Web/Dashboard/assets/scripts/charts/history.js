import { counted } from '../core/format.js';
import { colour } from '../core/theme.js';
import { amountText, titleOf } from '../core/vocabulary.js';
import { axis, chart, logAxis, seriesColour, suitsLog, tooltip } from './chart.js';

/** @import { SearchHistory, Trial } from '../types.js' */

/**
 * Each scenario of one search in its turn, under the best so far.
 * @param {SearchHistory} history
 * @param {Trial[]} trials
 * @param {(trial: Trial) => string} placeOf
 * @param {(trial: Trial) => string} linkTo
 */
export function historyChart({ goal, quantity }, trials, placeOf, linkTo) {
  const means = trials.flatMap(({ mean }) => mean ?? []);
  const title = titleOf(quantity.name);

  /** @type {(name: string, state: string, color: string) => object[]} */
  function dots(name, state, color) {
    const data = trials.filter((trial) => trial.state === state).map((trial) => ({ value: [trial.number, trial.mean], trial }));
    return data.length > 0 ? [{ name, type: 'scatter', symbolSize: 8, color, z: 3, data }] : [];
  }

  const option = {
    grid: { left: 72, right: 24, top: 40, bottom: 44 },
    xAxis: axis('Scenario', 'value', { min: 0, max: goal.scenarios + 1, minInterval: 1 }),
    yAxis: suitsLog(means) ? logAxis(title, means, 0.05, { nameGap: 52 }) : axis(title, 'value', { nameGap: 52 }),
    legend: { top: 0, textStyle: { color: colour('ink') } },
    tooltip: tooltip('item', ({ data: { trial } }) => [
      `Scenario ${trial.number}: ${amountText(quantity.name, trial.mean, 4)}`,
      placeOf(trial),
      counted(trial.replicates, 'realisation'),
    ]),
    series: [
      ...dots("A scenario's mean", 'solved', seriesColour(0)),
      ...dots('Clearly beaten', 'beaten', colour('muted')),
      {
        name: 'Best so far',
        type: 'line',
        step: 'end',
        symbol: 'none',
        silent: true,
        color: seriesColour(1),
        data: trials.map((trial) => [trial.number, trial.best_so_far]),
      },
    ],
  };
  return chart(`${title} of each scenario of the search`, option, { linkOf: (data) => data?.trial && linkTo(data.trial) });
}
