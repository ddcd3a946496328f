import { DIVERGING, SEQUENTIAL } from '../../charts/colours.js';
import { MeshPicture, rangeOf } from '../../charts/mesh-picture.js';
import { get, studyUrl } from '../../core/api.js';
import { div } from '../../core/dom.js';
import { counted, tick } from '../../core/format.js';
import { change } from '../../core/router.js';
import { caption, card, select } from '../../ui/parts.js';
import { panel } from '../../ui/states.js';

/** @import { Field } from '../../types.js' */

/** @type {{ url: string, field: Field } | null} Kept, so that a change elsewhere on the page costs no solve. */
let last = null;

/**
 * @param {string} study
 * @param {string} scenario
 * @param {number} replicate
 * @param {string | null} step
 * @param {AbortSignal} signal
 */
export function fieldsCard(study, scenario, replicate, step, signal) {
  async function load() {
    const url = studyUrl(study, `/scenarios/${scenario}/field`, { replicate, step });
    if (last?.url !== url) last = { url, field: await get(url, signal) };
    const { field } = last;
    const times = new Map(field.times.map((time, index) => [String(index), `t = ${tick(time)}`]));
    const observed = field.observed_triangles.length > 0 ? 'region ω is outlined' : 'boundary Γ is orange';
    const size = `${counted(field.x.length, 'node')} and ${counted(field.triangles.length / 3, 'triangle')}`;
    return [
      times.size > 0 &&
        div(
          'controls',
          select('Time', times, String(field.step), (chosen) => change({ step: chosen })),
        ),
      div('fields', figures(field)),
      caption(`${field.solution ? '' : 'This status has no reconstruction. '}The observed ${observed}. The mesh has ${size}.`),
    ];
  }

  return card('Reconstruction', panel(signal, load, 'Solving this realisation again…').element);
}

/** @param {Field} field */
function figures(field) {
  const { solution, exact, data, observed_triangles: observed } = field;
  const picture = new MeshPicture(field);
  const everywhere = Array.from({ length: field.triangles.length / 3 }, (_, triangle) => triangle);

  // What stands beside the reconstruction is on its colour scale: the data, or the exact solution where the data lie on a line.
  const reference =
    observed.length > 0
      ? { title: 'Data', values: data, on: observed }
      : exact && { title: 'Exact solution', values: exact, on: everywhere };
  const range = rangeOf([solution ?? [], reference?.values ?? []].flat());
  const error = solution && exact && solution.map((value, node) => value - exact[node]);
  const reach = error ? Math.max(...rangeOf(error).map(Math.abs)) : 0;
  return [
    reference && picture.figure(reference.title, reference.values, SEQUENTIAL, range, reference.on),
    solution && picture.figure('Reconstruction u', solution, SEQUENTIAL, range, everywhere),
    error && picture.figure('Error u − exact', error, DIVERGING, [-reach, reach], everywhere),
  ];
}
