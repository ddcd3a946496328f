import { unreachable } from '../core/api.js';
import { div, el } from '../core/dom.js';
import { power, tick } from '../core/format.js';
import { colour } from '../core/theme.js';
import { amountText } from '../core/vocabulary.js';
import { css, sample, SEQUENTIAL } from './colours.js';

/** @import { EChartsCoreOption } from 'echarts' */

const SERIES_COLOURS = ['accent', 'orange', 'good', 'violet', 'pink', 'teal', 'warn', 'muted'];
const MOST_WORDS = 16;
const LETTER_WIDTH = 7;
const PAGE_WIDTH = 1200;

/** @param {number} index */
export const seriesColour = (index) => colour(SERIES_COLOURS[index % SERIES_COLOURS.length]);

/** Draws itself while it is in the page, at whatever size the page gives it. */
class ChartElement extends HTMLElement {
  /** @type {(() => import('echarts').ECharts) | null} */
  start = null;
  /** @type {import('echarts').ECharts | undefined} */
  #chart;
  #observer = new ResizeObserver(() => {
    if (this.#chart) this.#chart.resize();
    else this.#chart = this.start?.();
  });

  connectedCallback() {
    this.style.display = 'block';
    this.#observer.observe(this);
  }

  disconnectedCallback() {
    this.#observer.disconnect();
    this.#chart?.dispose();
    this.#chart = undefined;
  }
}

customElements.define('morozov-chart', ChartElement);

let failedLoads = 0;

/** @type {() => Promise<typeof import('echarts')>} A browser remembers that an import failed, so each try has an address of its own. */
const library = () =>
  import(`../../vendor/echarts/echarts.esm.min.js?try=${failedLoads}`).catch(() => {
    failedLoads++;
    throw unreachable();
  });

/**
 * The library is a megabyte, so only pages with a chart load it.
 * @param {string} description For readers who cannot see it.
 * @param {EChartsCoreOption} option
 * @param {{ tall?: boolean, linkOf?: (data: any) => string | undefined }} settings
 */
export async function chart(description, option, { tall = false, linkOf } = {}) {
  const [echarts] = await Promise.all([library(), document.fonts.load('12px Inter', 'aε').catch(() => {})]);
  const element = new ChartElement();
  element.className = tall ? 'chart tall' : 'chart';
  element.role = 'img';
  element.ariaLabel = description;
  element.start = () => {
    const instance = echarts.init(element);
    instance.setOption({
      animation: false,
      textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
      grid: { left: 56, right: 20, top: 16, bottom: 44 },
      ...option,
    });
    instance.on('click', ({ data }) => {
      const target = linkOf?.(data);
      if (target) location.hash = target;
    });
    return instance;
  };
  return element;
}

/**
 * @param {string} title
 * @param {'value' | 'category'} type
 * @param {object} more
 */
export function axis(title, type, more = {}) {
  return {
    type,
    name: title,
    nameLocation: 'middle',
    nameGap: 30,
    nameTextStyle: { color: colour('ink'), fontSize: 12.5 },
    scale: true,
    axisLine: { onZero: false, lineStyle: { color: colour('edge') } },
    axisLabel: { color: colour('muted'), hideOverlap: true, minMargin: 6, formatter: type === 'value' ? tick : undefined },
    splitLine: { lineStyle: { color: colour('line') } },
    ...more,
  };
}

/**
 * A horizontal axis of labels. A number that is left out can be guessed and a word cannot, so crowded words are slanted.
 * @param {string} title
 * @param {string[]} labels
 */
export function labelledAxis(title, labels) {
  const base = axis(title, 'category', { data: labels });
  if (labels.length > MOST_WORDS || labels.every((label) => /^[-−\d.e/%]+$/.test(label))) return base;
  const needed = labels.length * LETTER_WIDTH * Math.max(...labels.map((label) => label.length + 1));
  const slant = needed > Math.min(innerWidth, PAGE_WIDTH) - 140 && { rotate: 45, width: 110, overflow: 'truncate' };
  return { ...base, axisLabel: { ...base.axisLabel, interval: 0, hideOverlap: false, ...slant } };
}

/**
 * The tooltip is built from nodes: ECharts would read a string as HTML.
 * @param {'item' | 'axis'} trigger
 * @param {(hovered: any) => string[]} linesOf
 */
export const tooltip = (trigger, linesOf) => ({
  trigger,
  confine: true,
  backgroundColor: colour('surface'),
  borderColor: colour('edge'),
  textStyle: { color: colour('ink'), fontSize: 12.5 },
  formatter: (/** @type {unknown} */ hovered) =>
    div(
      'tooltip',
      linesOf(hovered).map((line, index) => el(index ? 'div' : 'strong', {}, line)),
    ),
});

/**
 * A logarithmic axis that fits its values closely. ECharts' own rounds out to whole decades, and labels few of them.
 * Over less than half a decade it is linear, which looks the same and has better ticks.
 * @param {string} title
 * @param {number[]} values
 * @param {number} margin The room beyond the values, as a share of their span.
 * @param {object} more
 */
export function logAxis(title, values, margin, more = {}) {
  const [least, most] = [Math.min(...values), Math.max(...values)].map(Math.log10);
  if (most > least && most - least < 0.5) return axis(title, 'value', more);
  const room = most > least ? margin * (most - least) : 0.5;
  const [low, high] = [least - room, most + room];
  const stride = Math.ceil((high - low) / 7);
  const multiples = high - low < 1.1 ? [1, 1.5, 2, 3, 5, 7] : high - low < 2.2 ? [1, 2, 5] : [1];
  const customValues = [];
  for (let exponent = Math.floor(low / stride) * stride; exponent <= high; exponent += stride) {
    customValues.push(...multiples.map((multiple) => Number(`${multiple}e${exponent}`)));
  }

  const base = axis(title, 'value', more);
  const formatter = multiples.length > 1 ? tick : (/** @type {number} */ value) => power(Math.round(Math.log10(value)));
  return {
    ...base,
    type: 'log',
    min: 10 ** low,
    max: 10 ** high,
    axisTick: { customValues },
    axisLabel: { ...base.axisLabel, customValues, formatter },
  };
}

/**
 * Colours for a quantity's values, by their logarithm where that suits. On a dark page they leave out the darkest, which it would hide.
 * @param {number[]} values
 * @param {string} quantity
 */
export function shadeScale(values, quantity) {
  const isLog = suitsLog(values);
  /** @param {number} value */
  const of = (value) => (isLog ? Math.log10(value) : value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const [min, max] = [least === most ? of(least) - 1 : of(least), of(most)];
  const colours = Number(colour('surface').match(/\d+/)?.[0]) < 128 ? SEQUENTIAL.slice(3) : SEQUENTIAL;

  /** @param {number} value Black or white, whichever stands out more on its colour. */
  function inkOn(value) {
    const [red, green, blue] = sample(colours, (of(value) - min) / (max - min)).map((channel) => (channel / 255) ** 2.2);
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18 ? '#000' : '#fff';
  }

  const visualMap = {
    min,
    max,
    text: [most, least].map((value) => amountText(quantity, value, 3)),
    inRange: { color: colours.map(css) },
    orient: 'horizontal',
    top: 0,
    right: 0,
    itemWidth: 10,
    hoverLink: false,
    textStyle: { color: colour('muted') },
  };
  return { of, inkOn, visualMap };
}

/** @param {number[]} values Whether they span enough decades for a logarithmic scale. */
export const suitsLog = (values) => Math.min(...values) > 0 && Math.max(...values) / Math.min(...values) >= 20;
