import { DIVERGING, SEQUENTIAL } from '../../charts/colours.js';
import { rangeOf } from '../../charts/raster.js';

/** @import { Field, Values } from '../../types.js' */
/** @import { Layer } from '../../charts/field-figure.js' */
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

/**
 * What there is to draw, but for the deviation. The data and the exact solution are on the reconstruction's colour scale.
 * @param {Field} field
 * @param {Values} values The field's own, or those of its section.
 * @returns {Layer[]}
 */
export function layersOf(field, values) {
  const isOverTime = field.dimension === 1;
  const { measured, fitted } = readingsInView(field);
  const whole = isOverTime ? values : field;
  const range = rangeOf([whole.solution ?? [], whole.exact ?? [], whole.data, measured].flat());
  const hasData = values.data.some((value) => value !== null) || (measured.length > 0 && !isOverTime);

  /** @type {(title: string, from: (of: Values) => Numbers, atSensors?: Numbers) => Layer} */
  function signed(title, from, atSensors) {
    const reach = Math.max(...rangeOf([...from(whole), ...(atSensors ?? [])]).map(Math.abs));
    return { title, values: from(values), colours: DIVERGING, range: [-reach, reach], atSensors };
  }

  const { solution, exact, data } = values;
  return [
    hasData && { title: 'Data', values: data, colours: SEQUENTIAL, range, atSensors: measured },
    solution && { title: 'Reconstruction u', values: solution, colours: SEQUENTIAL, range },
    exact && { title: 'Exact solution', values: exact, colours: SEQUENTIAL, range },
    solution && exact && signed('Error u − exact', (of) => difference(of.solution ?? [], of.exact ?? [])),
    solution &&
      hasData &&
      signed('Residual, data − u', (of) => difference(of.data, of.solution ?? []), difference(measured, fitted)),
  ].filter((layer) => !!layer);
}

/**
 * @param {Field} field
 * @param {Values} values
 * @returns {Layer | null}
 */
export const deviationLayer = (field, { sd }) =>
  sd && {
    title: 'Deviation sd',
    values: sd,
    colours: SEQUENTIAL,
    range: [0, rangeOf(field.dimension === 1 ? sd : (field.sd ?? []))[1]],
  };
