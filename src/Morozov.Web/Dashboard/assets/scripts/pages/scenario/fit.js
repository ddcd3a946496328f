import { lineChart } from '../../charts/lines.js';
import { div, el } from '../../core/dom.js';
import { inUnit } from '../../core/format.js';
import { downloadRow, figureDownloads } from '../../ui/downloads.js';
import { caption, card } from '../../ui/parts.js';
import { FIELD_TOPICS, shownText } from './fields.js';
import { difference, readingsInView } from './layers.js';
import { figureGrid, mapFigures } from './maps.js';

/** @import { Field } from '../../types.js' */
/** @import { Trace } from '../../charts/lines.js' */
/** @import { FieldSource } from './source.js' */

/** As many as there are colours. The legend shows the others on a click. */
const MOST_SHOWN = 8;

/** @param {FieldSource} source */
export function fitCard(source) {
  const { view } = source;

  /** @type {{ key: string, element: HTMLElement } | null} Sensors' charts hold all times, and keep the lines that were hidden. */
  let charts = null;

  async function load() {
    const found = await source.read();
    if (!found) return [caption('There is nothing to draw.')];
    const { result, field } = found;
    const key = `${result.replicate} ${field.sensors.length > 0 || field.step}`;
    if (field.solution && charts?.key !== key) charts = { key, element: await fitCharts(field) };
    const maps = mapFigures(field, source, 'measured');
    const step = view.steps > 0 ? field.step : null;
    return [
      field.solution && charts?.element,
      figureGrid(field, maps),
      caption(
        maps.length > 0 && shownText(source, result, field),
        'The differences should look like noise. A pattern means a wrong model.',
      ),
      div(
        'offers',
        downloadRow('Readings', { csv: 'CSV' }, (format) => source.urlOf('fit', format)),
        field.solution && figureDownloads((format) => source.urlOf('field', { step, show: 'fit', ...format })),
      ),
    ];
  }

  return card('Fit', view.panel(FIELD_TOPICS, load, { isPatient: true }));
}

/**
 * Measured against fitted readings, and their differences, which a good fit leaves too small to see otherwise.
 * @param {Field} field
 */
async function fitCharts(field) {
  const { across, readings, residuals, names } =
    field.sensors.length === 0 && !field.readings ? atNodes(field) : field.times.length === 0 ? bySensor(field) : overTime(field);
  const figure = async (/** @type {string} */ title, /** @type {Trace[]} */ traces) =>
    el(
      'figure',
      {},
      el('figcaption', {}, el('h3', {}, inUnit(title, field.value_unit))),
      await lineChart(title, across, traces, { categories: names, isDifference: traces === residuals, unit: field.value_unit }),
    );
  const key = field.sensors.length > 0 && field.times.length > 0 ? ' (dots) and fitted (lines)' : ' and fitted';
  return div('columns', await figure(`Measured${key}`, readings), await figure('Measured − fitted', residuals));
}

/** @typedef {{ across: string, readings: Trace[], residuals: Trace[], names?: string[] }} Fit */

/** @type {(xs: (number | null)[], ys: (number | null)[]) => (number | null)[][]} */
export const pairs = (xs, ys) => xs.map((x, i) => [x, ys[i]]).filter(([, y]) => y !== null);

/** @type {(field: Field) => Fit} */
function atNodes({ data, solution, value_unit: unit }) {
  const fitted = solution ?? [];
  const diagonal = pairs(fitted, data)
    .map(([u]) => [u, u])
    .sort(([a], [b]) => Number(a) - Number(b));
  return {
    across: inUnit('u at the observed nodes', unit),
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
function overTime({ sensors, time_unit: unit }) {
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
    across: inUnit('t', unit),
    readings: [...traces('line', 'fitted'), ...traces('dots', 'measured')],
    residuals: traces('dots', 'residuals'),
  };
}
