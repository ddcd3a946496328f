import { counted } from '../core/format.js';
import { colour } from '../core/theme.js';
import { amountText, identityOf, labelOf, phraseOf, titleOf, valueText } from '../core/vocabulary.js';
import { axis, chart, labelledAxis, logAxis, seriesColour, suitsLog, tooltip } from './chart.js';

/** @import { AxisValue } from '../types.js' */
/** @typedef {{ x: AxisValue | null, mean: number, low: number, high: number, link: () => string }} Point */
/** @typedef {{ name: string, points: Point[] }} Line */
/** @typedef {{ point: Point, at: number, low: number, high: number }} Placed */

const MOST_MARKERS = 40;
const MOST_OWN_TICKS = 10;

/**
 * Whether the vertical scale is logarithmic, and what a reader must then be told of values that it has no place for.
 * @param {Line[]} lines
 * @param {string} scale "linear", "log", or anything else for whichever suits.
 */
export function scaleFor(lines, scale) {
  const points = lines.flatMap((line) => line.points);
  const below = points.filter(({ mean }) => mean <= 0).length;
  const isLog = below === 0 && (scale === 'log' || (scale !== 'linear' && suitsLog(points.map(({ mean }) => mean))));
  const cut = isLog ? points.filter(({ low }) => low <= 0).length : 0;
  const remark =
    scale === 'log' && !isLog
      ? `The scale is linear, because a logarithmic one has no place for ${counted(below, 'mean')} at or below zero.`
      : cut > 0 &&
        `At ${counted(cut, 'point')} the band reaches below zero, and ends at the frame. A linear scale shows it whole.`;
  return { isLog, remark };
}

/**
 * Means against an axis: lines in bands on a numeric axis, and markers with whiskers on any other.
 * @param {Line[]} lines
 * @param {string} across
 * @param {string} quantity
 * @param {string} scale
 * @param {boolean} isJoined False for a sample, whose neighbours differ in other axes too.
 */
export function bandChart(lines, across, quantity, scale, isJoined) {
  const points = lines.flatMap((line) => line.points);
  const isNumeric = points.every((point) => point.x?.number != null);
  const categories = [...new Map(points.map((point) => [identityOf([point.x]), labelOf([point.x])]))];
  const { isLog } = scaleFor(lines, scale);
  const ends = points.flatMap(({ low, mean, high }) => [low > 0 ? low : mean / 10, high]);
  const yAxis = isLog
    ? logAxis(titleOf(quantity), ends, 0.06, { nameGap: 48 })
    : axis(titleOf(quantity), 'value', { nameGap: 48 });

  /** @param {Point} point */
  const lowOf = (point) => (point.low <= 0 && 'min' in yAxis ? yAxis.min : point.low);

  const series = lines.flatMap((line, index) => {
    const placed = line.points.map((point) => ({
      point,
      high: point.high,
      low: lowOf(point),
      at: isNumeric ? Number(point.x?.number) : categories.findIndex(([identity]) => identity === identityOf([point.x])),
    }));
    placed.sort((a, b) => a.at - b.at);
    const shift = isNumeric ? 0 : (index - (lines.length - 1) / 2) * 14;
    const color = seriesColour(index);
    const parts =
      isJoined && isNumeric && placed.length > 1
        ? [band(placed, color), markers(line, placed, 'line', 0)]
        : [whiskers(placed, color, shift), markers(line, placed, 'scatter', shift)];
    return parts.map((part) => ({ name: line.name, color, ...part }));
  });

  const xAxis = isNumeric
    ? numericAxis(titleOf(across), points)
    : labelledAxis(
        titleOf(across),
        categories.map(([, label]) => label),
      );
  const hasLegend = lines.length > 1;
  const option = {
    xAxis,
    yAxis,
    grid: { left: 68, right: 20, top: hasLegend ? 44 : 16, bottom: 44 },
    legend: {
      show: hasLegend,
      top: 0,
      type: 'scroll',
      icon: 'circle',
      itemGap: 22,
      itemWidth: 10,
      itemHeight: 10,
      textStyle: { color: colour('ink') },
      pageTextStyle: { color: colour('muted') },
    },
    tooltip: tooltip('item', ({ data: { point, line } }) => [
      [`${titleOf(across)}: ${labelOf([point.x])}`, line].filter(Boolean).join(' · '),
      `${amountText(quantity, point.mean)} (${valueText(quantity, point.low, 3)} to ${valueText(quantity, point.high, 3)})`,
    ]),
    series,
  };
  return chart(`${titleOf(quantity)} against ${phraseOf(across)}`, option, { tall: true, linkOf: (data) => data?.point?.link() });
}

/**
 * With few values, the ticks are the study's own, as its author wrote them: 1/5, or 5%.
 * @param {string} title
 * @param {Point[]} points
 */
function numericAxis(title, points) {
  const labels = new Map(points.map(({ x }) => [Number(x?.number), labelOf([x])]));
  const customValues = [...labels.keys()];
  const base = suitsLog(customValues) ? logAxis(title, customValues, 0.03) : axis(title, 'value');
  if (labels.size > MOST_OWN_TICKS) return base;

  /** @param {number} value It has been through a logarithm and back. */
  const formatter = (value) => [...labels].find(([own]) => Math.abs(own - value) <= 1e-9 * Math.abs(own))?.[1] ?? '';
  return { ...base, axisTick: { customValues }, axisLabel: { ...base.axisLabel, customValues, formatter } };
}

/**
 * @param {Line} line
 * @param {Placed[]} placed
 * @param {'line' | 'scatter'} type
 * @param {number} shift Pixels, to set markers of one category side by side.
 */
const markers = (line, placed, type, shift) => ({
  type,
  symbol: 'circle',
  symbolSize: placed.length > MOST_MARKERS ? 3 : 8,
  symbolOffset: [shift, 0],
  z: 3,
  data: placed.map(({ at, point }) => ({ value: [at, point.mean], point, line: line.name })),
});

/**
 * The bounds are the series' data so that the axes make room for them.
 * @param {Placed[]} placed
 */
const bounds = (placed) => ({
  type: 'custom',
  silent: true,
  encode: { x: 0, y: [1, 2] },
  data: placed.map((point) => [point.at, point.low, point.high]),
});

/**
 * @param {Placed[]} placed
 * @param {string} fill
 */
const band = (placed, fill) => ({
  ...bounds(placed),
  /** @type {import('echarts').CustomSeriesRenderItem} */
  renderItem(item, api) {
    if (item.dataIndexInside > 0) return null;
    const upper = placed.map((point) => api.coord([point.at, point.high]));
    const lower = placed.map((point) => api.coord([point.at, point.low])).reverse();
    return { type: 'polygon', shape: { points: [...upper, ...lower] }, style: { fill, opacity: 0.18 } };
  },
});

/**
 * @param {Placed[]} placed
 * @param {string} stroke
 * @param {number} shift
 */
const whiskers = (placed, stroke, shift) => ({
  ...bounds(placed),
  /** @type {import('echarts').CustomSeriesRenderItem} */
  renderItem(item, api) {
    const { at, low, high } = placed[item.dataIndex];
    const [[x, y1], [, y2]] = [api.coord([at, low]), api.coord([at, high])];
    return { type: 'line', shape: { x1: x + shift, y1, x2: x + shift, y2 }, style: { stroke, lineWidth: 2 } };
  },
});
