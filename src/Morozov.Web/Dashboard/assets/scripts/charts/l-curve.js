import { inUnit, number, withUnit } from '../core/format.js';
import { colour } from '../core/theme.js';
import { unitOf } from '../core/vocabulary.js';
import { chart, logAxis, seriesColour, tooltip } from './chart.js';

/** @import { LCurve } from '../types.js' */

/**
 * The solution's size against its misfit on logarithmic scales, with each rule's choice.
 * @param {LCurve} curve
 * @param {string} size What the norm is called.
 */
export function lCurveChart({ epsilon, discrepancy, norm, choices }, size) {
  /** @param {(number | null)[]} point A logarithmic scale has no place for zero. */
  const canShow = ([across, up]) => Number(across) > 0 && Number(up) > 0;
  const path = epsilon.map((at, index) => [discrepancy[index], norm[index], at]).filter(canShow);
  const marks = choices.map((choice) => ({ name: choice.rule, at: [choice.discrepancy, choice.norm, choice.epsilon] }));
  const shown = marks.filter(({ at }) => canShow(at));

  /** @param {number} index */
  const along = (index) => [...path, ...shown.map(({ at }) => at)].map((point) => Number(point[index]));
  const option = {
    grid: { left: 60, right: 20, top: 52, bottom: 44 },
    xAxis: logAxis(inUnit('E(ε)', unitOf('discrepancy')), along(0), 0.05),
    yAxis: logAxis(size, along(1), 0.08, { nameGap: 42 }),
    legend: { top: 0, data: shown.map(({ name }) => name), itemWidth: 10, itemHeight: 10, textStyle: { color: colour('ink') } },
    tooltip: tooltip('item', ({ seriesType, seriesName, value }) => [
      `${seriesType === 'scatter' ? `${seriesName}: ` : ''}ε = ${number(value[2])}`,
      `E(ε) = ${withUnit(number(value[0]), unitOf('discrepancy'))}, ${size} = ${number(value[1])}`,
    ]),
    series: [
      { type: 'line', data: path, symbol: 'circle', symbolSize: 3, color: colour('accent') },

      // Rules often agree, so each mark is smaller than the one under it.
      ...shown.map(({ name, at }, index) => ({
        type: 'scatter',
        name,
        data: [at],
        symbolSize: 6 + 3 * (shown.length - index),
        z: 5 + index,
        itemStyle: { color: seriesColour(index + 1), opacity: 1 },
      })),
    ],
  };
  return chart('L-curve', option);
}
