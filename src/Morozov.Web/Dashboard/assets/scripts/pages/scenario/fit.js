import { lineChart } from '../../charts/lines.js';
import { div, el } from '../../core/dom.js';
import { difference, readingsInView } from './layers.js';

/** @import { Field } from '../../types.js' */
/** @import { Trace } from '../../charts/lines.js' */

/** As many as there are colours. The legend shows the others on a click. */
const MOST_SHOWN = 8;

/**
 * Measured against fitted readings, and their differences, which a good fit leaves too small to see otherwise.
 * @param {Field} field
 */
export async function fitCharts(field) {
  const { across, readings, residuals, names } =
    field.sensors.length === 0 && !field.readings ? atNodes(field) : field.times.length === 0 ? bySensor(field) : overTime(field);
  const figure = async (/** @type {string} */ title, /** @type {Trace[]} */ traces) =>
    el(
      'figure',
      {},
      el('figcaption', {}, el('h3', {}, title)),
      await lineChart(title, across, traces, { categories: names, isDifference: traces === residuals }),
    );
  const key = field.sensors.length > 0 && field.times.length > 0 ? ' (dots) and fitted (lines)' : ' and fitted';
  return div('columns', await figure(`Measured${key}`, readings), await figure('Measured − fitted', residuals));
}

/** @typedef {{ across: string, readings: Trace[], residuals: Trace[], names?: string[] }} Fit */

/** @type {(xs: (number | null)[], ys: (number | null)[]) => (number | null)[][]} */
export const pairs = (xs, ys) => xs.map((x, i) => [x, ys[i]]).filter(([, y]) => y !== null);

/** @type {(field: Field) => Fit} */
function atNodes({ data, solution }) {
  const fitted = solution ?? [];
  const diagonal = pairs(fitted, data)
    .map(([u]) => [u, u])
    .sort(([a], [b]) => Number(a) - Number(b));
  return {
    across: 'u at the observed nodes',
    readings: [
      { name: 'measured', tone: 1, shape: 'dots', points: pairs(fitted, data) },
      { name: 'fitted', tone: 0, shape: 'line', points: diagonal },
    ],
    residuals: [{ name: 'residual', tone: 1, shape: 'dots', points: pairs(fitted, difference(data, fitted)) }],
  };
}

/** @type {(field: Field) => Fit} */
function bySensor(field) {
  const { measured, fitted } = field.readings ?? readingsInView(field);
  const places = measured.map((_, index) => (field.readings ? index + 1 : index));
  return {
    across: field.readings ? 'Row of C' : 'Sensor',
    names: field.readings ? undefined : field.sensors.map((sensor) => sensor.name),
    readings: [
      { name: 'measured', tone: 1, shape: 'dots', points: pairs(places, measured) },
      { name: 'fitted', tone: 0, shape: 'diamonds', points: pairs(places, fitted) },
    ],
    residuals: [{ name: 'residual', tone: 1, shape: 'dots', points: pairs(places, difference(measured, fitted)) }],
  };
}

/** @type {(field: Field) => Fit} */
function overTime({ sensors, unit }) {
  const all = sensors.map((sensor) => {
    const residuals = difference(sensor.measured, sensor.fitted);
    return { ...sensor, residuals, misfit: residuals.map(Number).reduce((sum, value) => sum + value ** 2 / residuals.length, 0) };
  });
  if (all.length > MOST_SHOWN) all.sort((a, b) => b.misfit - a.misfit);

  /** @type {(shape: Trace['shape'], key: 'measured' | 'fitted' | 'residuals') => Trace[]} */
  const traces = (shape, key) =>
    all.map((sensor, tone) => ({
      name: sensor.name,
      tone,
      shape,
      points: pairs(sensor.times, sensor[key]),
      isHidden: tone >= MOST_SHOWN,
    }));
  return {
    across: unit ? 't (s)' : 't',
    readings: [...traces('line', 'fitted'), ...traces('dots', 'measured')],
    residuals: traces('dots', 'residuals'),
  };
}
