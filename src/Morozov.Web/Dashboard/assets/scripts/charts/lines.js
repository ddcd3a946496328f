import { number, withUnit } from '../core/format.js';
import { Notation } from '../core/rounding.js';
import { colour } from '../core/theme.js';
import { axis, chart, seriesColour, tooltip } from './chart.js';

/**
 * Points (x, y), or (x, y, sd) for a line in a band of ± 2 sd. Traces of one name are shown and hidden together.
 * @typedef {{ name: string, tone: number, shape: 'line' | 'dots' | 'diamonds', points: (number | null)[][], isHidden?: boolean }} Trace
 */

const CROWD = 100;

/**
 * Lines and dots on linear scales.
 * @param {string} description
 * @param {string} across
 * @param {Trace[]} traces
 * @param {object} [settings]
 * @param {string[]} [settings.categories] Names for the places 0, 1, 2… across.
 * @param {boolean} [settings.isDifference] Whether zero must be in sight.
 * @param {string | null} [settings.unit] That of the values.
 * @param {[number, number]} [settings.range] Values that the vertical must reach, so that it holds still from one time to the next.
 */
export function lineChart(description, across, traces, { categories, isDifference, unit, range } = {}) {
  /** @type {(value: number, sd?: number | null) => string} */
  const valueText = (value, sd) =>
    sd == null ? withUnit(number(value, isDifference ? 3 : 6), unit) : new Notation(Math.abs(value), { unit }).banded(value, sd);
  const reach = range && { type: 'scatter', silent: true, symbolSize: 0, data: range.map((y) => [traces[0].points[0]?.[0], y]) };
  const hasLegend = new Set(traces.map((trace) => trace.name)).size > 1;
  const option = {
    grid: { left: 72, right: 24, top: hasLegend ? 40 : 16, bottom: 44 },
    xAxis: categories ? axis(across, 'category', { data: categories }) : axis(across, 'value'),
    yAxis: axis('', 'value', { scale: !isDifference }),
    legend: {
      show: hasLegend,
      top: 0,
      type: 'scroll',
      selected: Object.fromEntries(traces.map((trace) => [trace.name, !trace.isHidden])),
      textStyle: { color: colour('ink') },
      pageTextStyle: { color: colour('muted') },
    },
    tooltip: tooltip('item', ({ seriesName, value: [x, y, sd] }) => [
      seriesName,
      valueText(y, sd),
      `${across}: ${categories?.[x] ?? number(x, 4)}`,
    ]),
    series: [
      ...traces.flatMap((trace) => [series(trace), ...(trace.points[0]?.[2] == null ? [] : [band(trace)])]),
      reach ?? [],
    ].flat(),
  };
  return chart(description, option);
}

/** @param {Trace} trace */
function series({ name, tone, shape, points }) {
  const isCrowded = points.length > CROWD;
  const common = { name, color: seriesColour(tone), data: points };
  if (shape === 'line') return { ...common, type: 'line', symbol: isCrowded ? 'none' : 'circle', symbolSize: 3, z: 4 };
  return shape === 'dots'
    ? {
        ...common,
        type: 'scatter',
        large: true,
        progressive: 0,
        symbolSize: isCrowded ? 3.5 : 7,
        z: 3,
        itemStyle: { opacity: isCrowded ? 0.45 : 0.9 },
      }
    : { ...common, type: 'scatter', symbol: 'emptyDiamond', symbolSize: isCrowded ? 7 : 14, z: 2 };
}

/** @param {Trace} trace */
function band({ name, tone, points }) {
  const bounds = points.map(([x, y, sd]) => [Number(x), Number(y) - 2 * Number(sd), Number(y) + 2 * Number(sd)]);
  return {
    name,
    type: 'custom',
    silent: true,
    encode: { x: 0, y: [1, 2] },
    data: bounds,
    /** @type {import('echarts').CustomSeriesRenderItem} */
    renderItem(item, api) {
      if (item.dataIndexInside > 0) return null;
      const outline = [...bounds.map(([x, , high]) => [x, high]), ...bounds.map(([x, low]) => [x, low]).reverse()];
      const shape = { points: outline.map((point) => api.coord(point)) };
      return { type: 'polygon', shape, style: { fill: seriesColour(tone), opacity: 0.18 } };
    },
  };
}
