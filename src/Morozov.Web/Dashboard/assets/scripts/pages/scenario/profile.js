import { lineChart } from '../../charts/lines.js';
import { el } from '../../core/dom.js';
import { inUnit } from '../../core/format.js';
import { pairs } from './fit.js';
import { difference, readingsInView } from './layers.js';

/** @import { Field } from '../../types.js' */
/** @import { Trace } from '../../charts/lines.js' */

/**
 * A 1D field at one time, as lines.
 * @param {Field} field Its nodes run from left to right.
 * @param {[number, number]} scale What u reaches in any frame and at any time.
 */
export async function profileFigures(field, scale) {
  const { x, solution, exact, data, sd, sensors, unit, value_unit: valueUnit } = field;
  const places = sensors.map((sensor) => sensor.x);

  /** @type {(title: string, traces: (Trace | null | false)[], range?: [number, number]) => Promise<HTMLElement>} */
  async function figure(title, traces, range) {
    const chart = await lineChart(
      field.readings ? `${title} by index` : `${title} along x`,
      field.readings ? 'Index' : inUnit('x', unit),
      traces.filter((trace) => !!trace),
      { unit: valueUnit, range },
    );
    return el('figure', {}, el('figcaption', {}, el('h3', {}, inUnit(title, valueUnit))), chart);
  }

  /** @type {(values: (number | null)[]) => Trace | false} */
  const marks = (values) =>
    sensors.length > 0 && {
      name: 'sensors',
      tone: 7,
      shape: 'diamonds',
      points: places.map((at) => [at, valueAt(x, values, at)]),
    };
  const error = solution && exact && difference(solution, exact);
  return [
    await figure(
      'Reconstruction u',
      [
        solution && {
          name: sd ? 'u ± 2 sd' : 'u',
          tone: 0,
          shape: 'line',
          points: x.map((at, i) => [at, solution[i], sd?.[i] ?? null]),
        },
        exact && { name: 'exact', tone: 2, shape: 'line', points: pairs(x, exact) },
        !field.readings && {
          name: 'data',
          tone: 1,
          shape: 'dots',
          points: [...pairs(x, data), ...pairs(places, readingsInView(field).measured)],
        },
        solution && marks(solution),
      ],
      solution ? scale : undefined,
    ),
    error &&
      (await figure('Error u − exact', [{ name: 'error', tone: 0, shape: 'line', points: pairs(x, error) }, marks(error)])),
  ].filter((one) => !!one);
}

/** @type {(x: number[], values: (number | null)[], at: number) => number} */
function valueAt(x, values, at) {
  const left = Math.min(
    x.length - 2,
    Math.max(
      0,
      x.findLastIndex((node) => node <= at),
    ),
  );
  return Number(values[left]) + ((at - x[left]) / (x[left + 1] - x[left])) * (Number(values[left + 1]) - Number(values[left]));
}
