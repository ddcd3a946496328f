import { bandChart, scaleFor } from '../../charts/bands.js';
import { heatMap } from '../../charts/heat-map.js';
import { change } from '../../core/router.js';
import { identityOf, legendOf, phraseOf } from '../../core/vocabulary.js';
import { select } from '../../ui/parts.js';
import { emptyState } from '../../ui/states.js';
import { axisControls, quantityControl } from './controls.js';
import { plotDownloads } from './files.js';
import { footnote, warning, whyBlank } from './notes.js';

/** @import { Line } from '../../charts/bands.js' */
/** @import { Aggregation, Study } from '../../types.js' */
/** @import { Selection, Slot } from './selection.js' */

/** @type {[Slot, Slot]} */
export const PLOT_SLOTS = [
  { title: 'Horizontal axis', most: 1 },
  { title: 'One line each', most: Infinity },
];

/** @type {[Slot, Slot]} */
const HEAT_SLOTS = [
  { title: 'Horizontal axis', most: 1 },
  { title: 'Vertical axis', most: 1 },
];

const MOST_POINTS = 2000;
const MOST_TILES = 10_000;
export const MOST_LINES = 24;

/** @type {import('./page.js').View} */
export async function plotView(selection, signal) {
  const layout = selection.layout(PLOT_SLOTS);
  const [[across]] = layout;
  const by = layout.flat();
  const scale = selection.state.get('scale') ?? '';

  async function load() {
    if (!across) return [needsAxes(selection, 1)];
    const aggregation = await selection.statistics(by, MOST_POINTS, signal);
    const empty = whyBlank(selection, aggregation);
    if (empty) return [empty];

    const lines = linesOf(selection, by, aggregation);
    if (lines.length > MOST_LINES)
      return [emptyState('Too many lines', `At most ${MOST_LINES} are drawn. Filter or pool an axis.`)];
    const band = showsSpread(selection)
      ? `with one standard deviation of the ${selection.noun}s each way`
      : 'with its 95% interval';
    const lead = `Mean ${phraseOf(selection.quantity)} ${band}. Click a point to open its scenario.`;
    const { isLog, remark } = scaleFor(lines, scale);
    return [
      await bandChart(lines, across, selection.quantity, scale, selection.isGrid),
      warning(remark),
      ...footnote(lead, selection.pooled(by), aggregation),
      plotDownloads(selection, {
        kind: 'sweep',
        x: across,
        by: layout[1].join(','),
        band: showsSpread(selection) ? 'sd' : 'interval',
        y_scale: isLog ? 'log' : 'linear',
      }),
    ];
  }

  const scales = new Map([
    ['', 'Automatic'],
    ['linear', 'Linear'],
    ['log', 'Logarithmic'],
  ]);
  const scaleControl = select('Vertical scale', scales, scale, (chosen) => change({ scale: chosen || null }));
  const bands = new Map([
    ['', '95% interval'],
    ['deviation', 'Deviation'],
  ]);
  const bandControl =
    !selection.outline.has_frames &&
    select('Band', bands, selection.state.get('band') ?? '', (chosen) => change({ band: chosen || null }));
  return {
    controls: [quantityControl(selection), bandControl, scaleControl, ...axisControls(selection, PLOT_SLOTS, layout)],
    load,
  };
}

/** @type {import('./page.js').View} */
export async function heatMapView(selection, signal) {
  const layout = selection.layout(HEAT_SLOTS);
  const by = layout.flat();

  async function load() {
    if (by.length < 2) return [needsAxes(selection, 2)];
    const aggregation = await selection.statistics(by, MOST_TILES, signal);
    const empty = whyBlank(selection, aggregation);
    if (empty) return [empty];

    const tiles = aggregation.rows.flatMap(({ key, statistics: [{ mean }] }) =>
      mean === null ? [] : { across: [key[0]], up: [key[1]], mean, link: () => selection.linkTo(by, key) },
    );
    const lead = `Mean ${phraseOf(selection.quantity)}. Click a value to open its scenario.`;
    return [
      await heatMap(tiles, by[0], by[1], selection.quantity, selection.isGrid),
      ...footnote(lead, selection.pooled(by), aggregation),
      plotDownloads(selection, { kind: 'heat-map', x: by[0], by: by[1] }),
    ];
  }

  return { controls: [quantityControl(selection), ...axisControls(selection, HEAT_SLOTS, layout)], load };
}

/**
 * One line for each combination of the axes after the first.
 * @param {Selection} selection
 * @param {string[]} by
 * @param {Aggregation} aggregation
 * @param {Study} study
 */
export function linesOf(selection, by, { rows }, study = selection.study) {
  /** @type {Map<string, Line>} */
  const lines = new Map();
  for (const {
    key,
    statistics: [statistic],
  } of rows) {
    const { mean } = statistic;
    if (mean === null) continue;
    const reach = showsSpread(selection) ? (statistic.standard_deviation ?? 0) : (statistic.high ?? mean) - mean;
    const [x, ...rest] = key;
    const name = rest.map((value, index) => legendOf(by[index + 1], value)).join(' · ');
    const line = lines.get(identityOf(rest)) ?? { name, points: [] };
    line.points.push({ x, mean, low: mean - reach, high: mean + reach, link: () => selection.linkTo(by, key, study) });
    lines.set(identityOf(rest), line);
  }
  return [...lines.values()];
}

/** @param {Selection} selection */
const showsSpread = (selection) => selection.outline.has_frames || selection.state.get('band') === 'deviation';

/**
 * @param {Selection} selection
 * @param {1 | 2} count
 */
function needsAxes(selection, count) {
  const needed = count === 1 ? 'an axis' : 'two axes';
  return selection.study.axes.length < count
    ? emptyState(`This view needs ${needed}`, 'A setting becomes an axis when the study file gives it a list or a range.')
    : emptyState(`Choose ${needed}`, `Above, pick the horizontal axis${count === 2 ? ' and the vertical one' : ''}.`);
}
