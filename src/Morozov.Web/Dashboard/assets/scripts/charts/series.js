import { inUnit } from '../core/format.js';
import { Notation, sizeOf } from '../core/rounding.js';
import { colour } from '../core/theme.js';
import { axis, chart, tooltip } from './chart.js';

/** @import { Probe } from '../types.js' */

/**
 * @typedef {object} SeriesPoint
 * @property {number | null} x
 * @property {string} label Names its place.
 * @property {number | null} value
 * @property {number | null} sd
 * @property {number | null} exact
 * @property {number | null} [exactX] Where the exact value stands, if the horizontal is another probe.
 * @property {boolean} [isDoubtful]
 * @property {() => void} [open]
 */

/** @typedef {{ kind: 'time' | 'frame' | 'probe', title: string }} Along */

const MOST_MARKERS = 40;
const FEW_FRAMES = 6;

/** @type {(probe: Probe, points: { value: number | null }[], hasPowers?: boolean) => Notation} */
export const notationOf = ({ unit, is_number: isNumber }, points, hasPowers) =>
  new Notation(sizeOf(points.map(({ value }) => value)), { unit, isNumber, hasPowers });

/** @param {SeriesPoint[]} points The range of the values and the exact ones, and the median half-width of the band. */
export function extentOf(points) {
  const values = points.flatMap(({ value, exact }) => [value ?? [], exact ?? []].flat()).sort((a, b) => a - b);
  const deviations = points.flatMap(({ sd }) => sd ?? []).sort((a, b) => a - b);
  return { least: values[0], greatest: values[values.length - 1], usualBand: 2 * (deviations[deviations.length >> 1] ?? 0) };
}

/**
 * A probe along time, frames or another probe, in a band of ± 2 sd and beside its exact values. The line breaks where there is no value.
 * @param {Probe} probe
 * @param {Along} along
 * @param {SeriesPoint[]} points
 * @param {{ marked?: number | null, isBare?: boolean }} settings The place of the frame in view, and whether to leave the band out.
 */
export function seriesChart(probe, along, points, { marked = null, isBare = false } = {}) {
  const notation = notationOf(probe, points);

  // A number with no band would pass for exact.
  const heightOf = (/** @type {SeriesPoint} */ { value, sd }) => (probe.is_number && sd === null ? null : value);

  /** @type {SeriesPoint[][]} */
  const runs = [[]];
  for (const point of isBare ? [] : points) {
    const run = runs[runs.length - 1];
    const [first, last] = [run[0], run[run.length - 1]].map((end) => Number(end?.x));
    if (point.x === null || point.value === null || point.sd === null) {
      if (run.length > 0) runs.push([]);
    } else if ((point.x - last) * (last - first) < 0) {
      // A band that turns back would cross itself and leave holes, so each way has its own.
      runs.push([run[run.length - 1], point]);
    } else run.push(point);
  }

  /** @type {(point: SeriesPoint, side: number) => number} */
  const edge = ({ value, sd }, side) => Number(value) + 2 * side * Number(sd);
  const band = {
    type: 'custom',
    silent: true,
    clip: true,
    encode: { x: 0, y: [1, 2] },
    data: runs.flat().map((point) => [Number(point.x), edge(point, -1), edge(point, 1)]),
    /** @type {import('echarts').CustomSeriesRenderItem} */
    renderItem(item, api) {
      if (item.dataIndexInside > 0) return null;
      /** @type {(run: SeriesPoint[], side: number) => number[][]} */
      const border = (run, side) => run.map((point) => api.coord([Number(point.x), edge(point, side)]));
      const style = { fill: colour('accent'), stroke: colour('accent'), lineWidth: 1, opacity: 0.2 };
      const children = runs.map((run) => ({
        type: /** @type {const} */ ('polygon'),
        shape: { points: [...border(run, 1), ...border(run, -1).reverse()] },
        style,
      }));
      return { type: 'group', children };
    },
  };

  // The band flares at the last time levels, which no later reading informs, and would flatten all the rest.
  const { least, greatest, usualBand } = extentOf(points);
  const room = Math.max(2 * usualBand, (greatest - least) / 4);
  const limits = {
    ...(band.data.some(([, low]) => low < least - room) && { min: Number((least - room).toPrecision(6)) }),
    ...(band.data.some(([, , high]) => high > greatest + room) && {
      max: Number((greatest + room).toPrecision(6)),
    }),
  };

  const labels = new Map(points.map((point) => [point.x, point.label]));
  const phrase = { time: 'over time', frame: 'over the frames', probe: `against ${along.title}` }[along.kind];
  const xAxis = axis(along.title, 'value', { min: 'dataMin', max: 'dataMax' });
  const named = {
    ...xAxis.axisLabel,
    showMaxLabel: points.length <= FEW_FRAMES,
    formatter: (/** @type {number} */ x) => labels.get(x) ?? '',
  };
  const lines = marked === null ? [] : [{ xAxis: marked, label: { show: false }, lineStyle: { color: colour('ink'), width: 1 } }];
  const option = {
    grid: { left: 64, right: 20, top: 12, bottom: 44 },
    xAxis:
      along.kind === 'frame'
        ? { ...xAxis, minInterval: 1, axisLabel: named }
        : { ...xAxis, axisLabel: { ...xAxis.axisLabel, showMinLabel: along.kind === 'time', showMaxLabel: false } },
    yAxis: axis('', 'value', {
      ...limits,
      axisLabel: { ...xAxis.axisLabel, showMinLabel: !('min' in limits), showMaxLabel: !('max' in limits) },
    }),
    tooltip: tooltip('axis', (hovered) => {
      const { label, value, sd, exact, isDoubtful } = hovered.find((/** @type {any} */ item) => item.data.point).data.point;
      return [
        label,
        notation.banded(value, sd),
        ...(exact === null ? [] : [`Exact: ${notation.rounded(exact, sd && 2 * sd)}`]),
        ...(isDoubtful ? ['Has a warning'] : []),
      ];
    }),
    series: [
      band,
      {
        type: 'line',
        color: colour('accent'),
        symbol: 'circle',
        symbolSize: points.length > MOST_MARKERS ? 2 : 6,
        data: points.map((point) => ({ value: [point.x, heightOf(point)], point })),
        markLine: { silent: true, symbol: 'none', data: lines },
      },
      {
        type: 'line',
        silent: true,
        showSymbol: false,
        color: colour('ink'),
        lineStyle: { type: 'dashed', width: 1.3 },
        data: points.map(({ x, exactX = x, exact }) => [exactX, exact]),
      },
      {
        type: 'scatter',
        symbol: 'diamond',
        color: colour('orange'),
        z: 5,
        data: points.filter((point) => point.isDoubtful).map((point) => ({ value: [point.x, heightOf(point)], point })),
      },
    ],
  };
  const description = `${inUnit(probe.name, probe.unit)}${isBare ? ', without the band,' : ''} ${phrase}`;
  return chart(description, option, { linkOf: (item) => void item?.point?.open?.() });
}
