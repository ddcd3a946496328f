import { DIVERGING, SEQUENTIAL } from '../../charts/colours.js';
import { rangeOf } from '../../charts/raster.js';

/** @import { Field, Values } from '../../types.js' */
/** @import { Layer } from '../../charts/field-figure.js' */
/** @import { FieldSource } from './source.js' */
/** @typedef {(number | null)[]} Numbers */

/** @type {(from: Numbers, taken: Numbers) => Numbers} */
export const difference = (from, taken) =>
  from.map((value, i) => (value === null || taken[i] === null ? null : value - taken[i]));

/**
 * Each sensor's reading that is nearest to the time in view.
 * @param {Field} field
 */
export function readingsInView({ sensors, times, step }) {
  const distance = (/** @type {number} */ time) => Math.abs(time - (times[step] ?? 0));
  const nearest = sensors.map((sensor) =>
    sensor.times.reduce((best, time, i) => (distance(time) < distance(sensor.times[best]) ? i : best), 0),
  );
  return {
    measured: sensors.map((sensor, i) => sensor.measured[nearest[i]] ?? null),
    fitted: sensors.map((sensor, i) => sensor.fitted[nearest[i]] ?? null),
  };
}

/** @type {(field: Field, source: FieldSource) => [number, number]} The data and the exact solution share the colours of u. */
export const scaleOfU = ({ range }, source) => source.fixedScale ?? source.held('u', [range?.low ?? 0, range?.high ?? 0]);

/**
 * The reconstruction with its deviation and its error, and apart from those the data and the residual.
 * @param {Field} field
 * @param {Values} values The field's own, or those of its section.
 * @param {FieldSource} source
 * @returns {{ found: Layer[], measured: Layer[] }}
 */
export function layersOf(field, values, source) {
  const isOverTime = field.dimension === 1;
  const { measured, fitted } = readingsInView(field);
  const whole = isOverTime ? values : field;
  const unit = field.value_unit;
  const ofU = { unit, colours: SEQUENTIAL, range: scaleOfU(field, source) };
  const hasData = values.data.some((value) => value !== null) || (measured.length > 0 && !isOverTime);

  /** @type {(title: string, from: (of: Values) => Numbers, atSensors?: Numbers) => Layer} */
  function signed(title, from, atSensors) {
    const reach = Math.max(...source.held(title, rangeOf([0, ...from(whole), ...(atSensors ?? [])])).map(Math.abs));
    return { title, unit, values: from(values), colours: DIVERGING, range: [-reach, reach], atSensors };
  }

  const { solution, exact, data, sd } = values;
  return {
    found: [
      solution && { ...ofU, title: 'Reconstruction u', values: solution, deviations: sd },
      sd && { ...ofU, title: 'Deviation sd', values: sd, range: source.held('sd', rangeOf([0, ...(whole.sd ?? [])])) },
      exact && { ...ofU, title: 'Exact solution', values: exact },
      solution && exact && signed('Error u − exact', (of) => difference(of.solution ?? [], of.exact ?? [])),
    ].filter((layer) => !!layer),
    measured: [
      hasData && { ...ofU, title: 'Data', values: data, atSensors: measured },
      solution &&
        hasData &&
        signed('Residual, data − u', (of) => difference(of.data, of.solution ?? []), difference(measured, fitted)),
    ].filter((layer) => !!layer),
  };
}
