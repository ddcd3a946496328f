import { fieldFigure } from '../../charts/field-figure.js';
import { MeshPicture } from '../../charts/mesh-picture.js';
import { rangeOf } from '../../charts/raster.js';
import { SolidPicture } from '../../charts/solid-picture.js';
import { get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { counted, tick, whole } from '../../core/format.js';
import { change } from '../../core/router.js';
import { downloadRow, figureDownloads } from '../../ui/downloads.js';
import { caption, card, control, select } from '../../ui/parts.js';
import { panel } from '../../ui/states.js';
import { fitCharts } from './fit.js';
import { deviationLayer, layersOf } from './layers.js';
import { profileFigures } from './profile.js';
import { unknownFigures } from './unknowns.js';

/** @import { Field, Scenario, Values } from '../../types.js' */
/** @import { Picture } from '../../charts/field-figure.js' */

/** @type {Map<boolean, { url: string, field: Field }>} With and without sd. Kept, so that a change elsewhere costs no solve. */
const last = new Map();

/**
 * @param {string} study
 * @param {Scenario} scenario
 * @param {number} replicate
 * @param {URLSearchParams} state
 * @param {AbortSignal} signal
 */
export function fieldsCard(study, { id: scenario, settings }, replicate, state, signal) {
  // The middle one, since no later reading bears on the last.
  const step = state.get('step') ?? (settings.time && Math.ceil(settings.time.steps / 2));

  /** @param {boolean} sd It can take far longer than the rest, so it is fetched once the rest is in view. */
  async function fetchField(sd) {
    const query = { replicate, step, slice: state.get('slice'), sd: sd || null };
    const url = studyUrl(study, `/scenarios/${scenario}/field`, query);
    const kept = last.get(sd);
    const field = kept?.url === url ? kept.field : /** @type {Field} */ (await get(url, signal));
    last.set(sd, { url, field });
    return field;
  }

  async function load() {
    const field = await fetchField(false);
    const withDeviation = field.solution ? fetchField(true) : Promise.resolve(field);
    const names = field.sensors.map((sensor) => sensor.name);

    /** @type {(picture: Picture, valuesOf: (field: Field) => Values, place?: string) => HTMLElement} */
    function maps(picture, valuesOf, place = '') {
      /** @param {import('../../charts/field-figure.js').Layer} layer */
      const figure = (layer) => fieldFigure(picture, { ...layer, title: layer.title + place }, names);
      async function deviation() {
        const layer = await withDeviation.then((full) => deviationLayer(full, valuesOf(full)));
        return [layer && figure(layer)];
      }
      return div(
        'fields',
        layersOf(field, valuesOf(field)).map(figure),
        panel(signal, deviation, 'Estimating the deviation…').element,
      );
    }

    const { dimension, section } = field;
    const place = section?.axis ? ` at ${section.axis} = ${tick(Number(section.at))}` : ' over time';
    /** @type {(resource: string, query: import('../../core/api.js').Query) => string} */
    const urlOf = (resource, query) => studyUrl(study, `/scenarios/${scenario}/${resource}`, { replicate, ...query });
    const inView = () => ({
      step,
      slice: state.get('slice'),
      view: field.view && `${field.view.azimuth},${field.view.elevation}`,
    });
    return [
      field.notice && el('p', { class: 'notice bad', role: 'alert' }, field.notice),
      controls(field),
      dimension === 1 && panel(signal, async () => [div('columns', await profileFigures(await withDeviation))]).element,
      dimension > 1 &&
        maps(dimension === 2 ? new MeshPicture(planeOf(field)) : new SolidPicture(field, field.sensors), (of) => of),
      section && maps(new MeshPicture(section, dimension === 1), (of) => of.section ?? of, place),
      caption(describe(field)),
      field.unknowns.length > 0 &&
        panel(signal, async () => unknownFigures(await withDeviation, planeOf(field)), 'Estimating the deviation…').element,
      field.solution &&
        div(
          'offers',
          downloadRow(settings.time ? 'Field at all times' : 'Field', { vtu: 'VTU', csv: 'CSV' }, (format) =>
            urlOf('field', format),
          ),
          figureDownloads((format) => urlOf('field', { ...inView(), ...format })),
        ),
      field.solution && (await fitCharts(field)),
      div(
        'offers',
        downloadRow('Readings', { csv: 'CSV' }, (format) => urlOf('fit', format)),
        field.unknowns.length === 0 && downloadRow('Matrices', { zip: 'ZIP' }, () => urlOf('matrices', {})),
        field.solution && figureDownloads((format) => urlOf('field', { step, show: 'fit', ...format })),
      ),
    ];
  }

  return card('Reconstruction', panel(signal, load, 'Solving this realisation again…').element);
}

/** @param {Field} field */
const planeOf = (field) => ({
  ...field,
  axis: null,
  at: null,
  across: field.unit ? `x (${field.unit})` : '',
  up: `y (${field.unit})`,
  marks: field.sensors.map(({ x, y }, sensor) => ({ sensor, x, y, in_sight: true })),
});

/** @param {Field} field */
function controls(field) {
  const times = new Map(field.times.map((time, index) => [String(index), `t = ${tick(time)}`]));
  const axis = /** @type {'x' | 'y' | 'z' | undefined} */ (field.section?.axis);
  const time = times.size > 0 && select('Time', times, String(field.step), (step) => change({ step }));
  if (!axis) return time && div('controls', time);

  const [min, max] = rangeOf(field[axis] ?? []);
  const input = el('input', { id: 'slice', type: 'number', step: 'any', min, max, value: field.section?.at, required: true });
  input.addEventListener('change', () => input.reportValidity() && change({ slice: `${axis}=${input.value}` }));
  const axes = new Map([...'xyz'].map((name) => [name, name]));
  return div(
    'controls',
    time,
    select('Slice across', axes, axis, (slice) => change({ slice })),
    control(`At ${axis} (${span(field, axis)})`, input),
  );
}

/** @type {(field: Field, axis: 'x' | 'y' | 'z') => string} */
const span = (field, axis) =>
  [
    rangeOf(field[axis] ?? [])
      .map(tick)
      .join(' to '),
    field.unit,
  ]
    .filter(Boolean)
    .join(' ');

/** @param {Field} field */
function describe(field) {
  const { dimension, sensors, cells, triangles } = field;
  const count = (cells ?? triangles).length / (dimension + 1);
  const size = [counted(count, 'segment'), counted(count, 'triangle'), `${whole(count)} tetrahedra`][dimension - 1];
  const observed =
    field.observed_triangles.length > 0 ? 'The observed region ω is outlined.' : 'The observed boundary Γ is orange.';
  const extent = /** @type {const} */ (['x', 'y', 'z']).map((axis) => `${axis} from ${span(field, axis)}`).join(', ');
  return [
    !field.solution && 'This status has no reconstruction.',
    dimension > 1 && (sensors.length > 0 ? 'Sensors are dots.' : dimension === 2 ? observed : 'What is observed is outlined.'),
    dimension === 3 && sensors.length > 0 && 'Those out of sight are rings, or smaller.',
    field.readings
      ? `The operator has ${counted(field.x.length, 'unknown')} and ${counted(field.readings.measured.length, 'reading')}.`
      : `The mesh has ${counted(field.x.length, 'node')} and ${size}${dimension === 3 ? `, with ${extent}` : ''}.`,
    dimension === 3 && 'Drag the part, or use the arrow keys, to turn it.',
  ]
    .filter(Boolean)
    .join(' ');
}
