import { tick } from '../core/format.js';
import { colour } from '../core/theme.js';
import { amountText, identityOf, labelOf, phraseOf, titleOf } from '../core/vocabulary.js';
import { scrolling } from '../ui/parts.js';
import { chart, shadeScale, suitsLog, tooltip } from './chart.js';

/** @import { Key } from '../types.js' */
/** @typedef {{ key: Key, mean: number, link: () => string }} Strand */

const FEW_VALUES = 12;
const PIXELS_PER_AXIS = 130;
const NARROW = 600;
const STACKED_GAP = 110;
const TITLE_LINE = 16;

/**
 * Parallel coordinates: the axes, and last the quantity.
 * @param {Strand[]} strands
 * @param {string[]} axes
 * @param {string} quantity
 */
export async function parallelChart(strands, axes, quantity) {
  const scales = axes.map((_, index) => scaleOf(strands.map(({ key }) => key[index])));
  const means = strands.map(({ mean }) => mean);
  const shades = shadeScale(means, quantity);
  const titles = [...axes, quantity].map(titleOf);

  // On a phone the axes lie one below the other, so that the quantity is in sight.
  const isStacked = innerWidth < NARROW;
  const lines = titles.map((title) => wrapped(title, isStacked ? 44 : 20));
  const top = TITLE_LINE * Math.max(...lines.map(({ length }) => length));
  const option = {
    parallel: isStacked
      ? { layout: 'vertical', left: 24, right: 24, top: 48 + top, bottom: 32 }
      : { left: 72, right: 80, top: 56 + top, bottom: 16 },
    parallelAxis: [...scales.map((scale) => scale.axis), numbers(means)].map((axis, dim) => ({
      dim,
      name: lines[dim].join('\n'),
      z: 10,
      ...(isStacked && { nameLocation: 'middle', nameGap: -8 - TITLE_LINE * lines[dim].length }),
      nameTextStyle: {
        color: colour('ink'),
        fontSize: 12.5,
        lineHeight: TITLE_LINE,
        backgroundColor: colour('surface'),
        padding: [1, 4],
      },
      axisLine: { lineStyle: { color: colour('muted') } },
      axisLabel: {
        color: colour('ink'),
        backgroundColor: colour('surface'),
        padding: [1, 2],
        hideOverlap: true,
        formatter: axis.type === 'category' ? (/** @type {string} */ key) => scales[dim].labels.get(key) : tick,
      },
      ...axis,
    })),
    visualMap: { ...shades.visualMap, dimension: titles.length },
    tooltip: tooltip('item', ({ data: { strand } }) => [
      amountText(quantity, strand.mean),
      ...axes.map((axis, index) => `${titleOf(axis)}: ${labelOf([strand.key[index]])}`),
    ]),
    series: {
      type: 'parallel',
      progressiveThreshold: Infinity,
      lineStyle: strands.length > 150 ? { width: 1, opacity: 0.5 } : { width: 2, opacity: 0.9 },
      data: strands
        .toSorted((a, b) => b.mean - a.mean)
        .map((strand) => ({
          value: [...scales.map((scale, index) => scale.placeOf(strand.key[index])), strand.mean, shades.of(strand.mean)],
          strand,
        })),
    },
  };
  const picture = await chart(`${titleOf(quantity)} across ${axes.map(phraseOf).join(', ')}`, option, {
    tall: true,
    linkOf: (item) => item?.strand?.link(),
  });
  if (isStacked) picture.style.height = `${STACKED_GAP * axes.length + 100}px`;
  else picture.style.minWidth = `${PIXELS_PER_AXIS * axes.length + 150}px`;
  return scrolling('Parallel coordinates', picture);
}

/**
 * @param {string} title
 * @param {number} letters The most in a line.
 */
const wrapped = (title, letters) => title.match(new RegExp(`\\S.{0,${letters - 1}}(?=\\s|$)|\\S{1,${letters}}`, 'gu')) ?? [];

/** @param {Key} values A few stand side by side under their labels, and many numbers at their places. */
function scaleOf(values) {
  const sorted = values.toSorted((a, b) => (a?.number ?? 0) - (b?.number ?? 0));
  const labels = new Map(sorted.map((value) => [identityOf([value]), labelOf([value])]));
  const isContinuous = labels.size > FEW_VALUES && values.every((value) => value?.number != null);
  return {
    labels,
    axis: isContinuous ? numbers(values.map((value) => Number(value?.number))) : { type: 'category', data: [...labels.keys()] },
    placeOf: (/** @type {Key[number]} */ value) => (isContinuous ? value?.number : identityOf([value])),
  };
}

/** @param {number[]} values */
const numbers = (values) => ({ type: suitsLog(values) ? 'log' : 'value', scale: true });
