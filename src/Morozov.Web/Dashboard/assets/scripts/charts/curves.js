import { digitsFor, inUnit, number, whole, withUnit } from '../core/format.js';
import { colour } from '../core/theme.js';
import { phraseOf, titleOf, unitOf } from '../core/vocabulary.js';
import { axis, chart, logAxis, tooltip } from './chart.js';

/** @import { Histogram } from '../types.js' */
/** @typedef {{ name: string, value: number | null, tone: string, position: string }} Level */

/**
 * A quantity against ε on logarithmic scales, with horizontal reference levels, the chosen ε and Morozov's.
 * @param {string} title
 * @param {number[]} epsilons
 * @param {(number | null)[]} values Null where the curve was not computed.
 * @param {{ epsilon: number | null, value: number | null, morozov?: number | null }} chosen
 * @param {Level[]} levels
 * @param {string | null} [unit]
 */
export function curveChart(title, epsilons, values, chosen, levels = [], unit) {
  // A logarithmic scale has no place for zero.
  const curve = epsilons.map((epsilon, index) => [epsilon, values[index] ?? 0]).filter(([, value]) => value > 0);
  const drawn = levels.filter((level) => level.value);
  const mark = chosen.epsilon && chosen.value ? [[chosen.epsilon, chosen.value]] : [];
  const choice = chosen.epsilon ? [chosen.epsilon] : [];
  const rival = chosen.morozov && chosen.morozov !== chosen.epsilon ? [chosen.morozov] : [];
  const across = [...curve.map(([epsilon]) => epsilon), ...choice, ...rival];
  const heights = [...[...curve, ...mark].map(([, value]) => value), ...drawn.map((level) => Number(level.value))];

  const lines = [
    ...drawn.map((level) =>
      guide({ yAxis: level.value }, `${level.name} = ${withUnit(number(level.value), unit)}`, level.tone, level.position),
    ),
    ...choice.map((epsilon) => guide({ xAxis: epsilon }, `ε = ${number(epsilon)}`, 'ink', 'end')),
    ...rival.map((epsilon) =>
      guide(
        { xAxis: epsilon },
        "Morozov's ε",
        'orange',
        epsilon < Number(chosen.epsilon) ? 'insideMiddleTop' : 'insideMiddleBottom',
      ),
    ),
  ];
  const option = {
    grid: { left: 60, right: 20, top: 24, bottom: 44 },
    xAxis: logAxis('ε', across, 0.02),
    yAxis: logAxis(inUnit(title, unit), heights, 0.12, { nameGap: 42 }),
    tooltip: tooltip('axis', ([{ value }]) => [`ε = ${number(value[0])}`, `${title} = ${withUnit(number(value[1], 4), unit)}`]),
    series: [
      {
        type: 'line',
        data: curve,
        showSymbol: false,
        color: colour('accent'),
        markLine: { silent: true, symbol: 'none', precision: -1, data: lines },
      },
      { type: 'scatter', data: mark, symbolSize: 9, z: 6, itemStyle: { color: colour('ink'), opacity: 1 } },
    ],
  };
  return chart(`${title} against ε`, option);
}

/**
 * @param {Histogram} histogram
 * @param {string} quantity
 * @param {number | null} own The value of the replicate in view.
 * @param {string} noun
 */
export function histogramChart({ bins }, quantity, own, noun) {
  const last = bins[bins.length - 1];
  const digits = digitsFor(Math.max(-bins[0].low, last.high), 10 * (last.high - last.low) || last.high, 3);
  const title = noun === 'frame' ? 'Frames' : 'Replicates';
  const ownBin = own === null ? -1 : bins.findLastIndex((bin) => bin.low <= own);
  const option = {
    xAxis: axis(titleOf(quantity), 'category', { data: bins.map((bin) => number((bin.low + bin.high) / 2, digits)) }),
    yAxis: axis(title, 'value', { scale: false, minInterval: 1, nameGap: 40 }),
    tooltip: tooltip('axis', ([{ dataIndex }]) => [
      withUnit(`${number(bins[dataIndex].low, digits + 1)} to ${number(bins[dataIndex].high, digits + 1)}`, unitOf(quantity)),
      `${title}: ${whole(bins[dataIndex].count)}`,
    ]),
    series: {
      type: 'bar',
      barCategoryGap: '6%',
      barMaxWidth: 120,
      color: colour('accent'),
      data: bins.map((bin, index) => ({ value: bin.count, itemStyle: { opacity: index === ownBin ? 1 : 0.45 } })),
    },
  };
  return chart(`Distribution of ${phraseOf(quantity)} over the ${noun}s`, option);
}

/**
 * @param {object} place
 * @param {string} text
 * @param {string} tone
 * @param {string} position
 */
const guide = (place, text, tone, position) => ({
  ...place,
  lineStyle: { color: colour(tone), type: 'dashed', width: 1 },
  label: { formatter: () => text, position, color: colour(tone), backgroundColor: colour('surface') },
});
