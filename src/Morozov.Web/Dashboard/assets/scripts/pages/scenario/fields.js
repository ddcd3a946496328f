import { rangeOf } from '../../charts/raster.js';
import { div, el } from '../../core/dom.js';
import { counted, whole } from '../../core/format.js';
import { downloadRow, figureDownloads } from '../../ui/downloads.js';
import { caption, card } from '../../ui/parts.js';
import { scaleOfU } from './layers.js';
import { figureGrid, mapFigures } from './maps.js';
import { PictureControls, span } from './picture-controls.js';
import { profileFigures } from './profile.js';
import { timeText } from './transport.js';
import { sizesOf, unknownFigures } from './unknowns.js';

/** @import { Child } from '../../core/dom.js' */
/** @import { Field, Result } from '../../types.js' */
/** @import { FieldSource } from './source.js' */
/** @import { Topic } from './view.js' */

/** @type {Topic[]} */
export const FIELD_TOPICS = ['replicate', 'step', 'slice', 'scale', 'field', 'results'];

/** @type {(source: FieldSource, result: Result, field: Field) => string} Names what is drawn, which may lag behind the controls. */
export function shownText({ view }, { frame, replicate }, { step }) {
  const which = frame !== null ? `frame ${frame}` : view.study.replicates > 1 && `replicate ${replicate}`;
  const parts = [which, view.steps > 0 && timeText(view, step)].filter(Boolean);
  return parts.length > 0 ? `Drawn for ${parts.join(', ')}. ` : '';
}

/** @param {FieldSource} source */
export function fieldsCard(source) {
  const { view } = source;
  const controls = new PictureControls(source);

  /** @returns {Promise<Child[]>} */
  async function load() {
    const found = await source.read();
    if (!found) return [caption('There is nothing to draw.')];
    const { result, field, isWhole } = found;
    controls.show(field);

    const [low, high] = scaleOfU(field, source);
    const [least, most] = rangeOf(field.solution ?? []);
    const lines = field.dimension === 1 ? await profileFigures(field, [low, high]) : [];
    const unknowns = await unknownFigures(field, source);
    const maps = mapFigures(field, source, 'found');
    const grids = field.dimension === 1 ? [[...lines, ...unknowns, ...maps]] : [maps, unknowns];
    const { place, steps } = view;
    const inView = () => ({
      step: steps > 0 ? place.step : null,
      slice: place.slice,
      view: field.dimension === 3 ? place.view : null,
      scale: source.fixedScale?.join(','),
    });
    return [
      field.notice && el('p', { class: 'notice bad', role: 'alert' }, field.notice),
      (least < low || most > high) && el('p', { class: 'notice warn' }, 'Here u reaches beyond the colours that you set.'),
      ...grids.map((figures) => figureGrid(field, figures)),
      !isWhole && el('p', { class: 'caption', role: 'status' }, 'Estimating the deviation…'),
      caption(shownText(source, result, field), [describe(field), ...field.unknowns.map((one) => sizesOf(field, one))].join(' ')),
      div(
        'offers',
        field.solution && [
          downloadRow(steps > 0 ? 'Field at all times' : 'Field', { vtu: 'VTU', csv: 'CSV' }, (format) =>
            source.urlOf('field', format),
          ),
          figureDownloads((format) => source.urlOf('field', { ...inView(), ...format })),
        ],
        result.sigma === null && downloadRow('Matrices', { zip: 'ZIP' }, () => source.urlOf('matrices')),
      ),
    ];
  }

  return card(
    'Reconstruction',
    controls.element,
    view.panel(FIELD_TOPICS, load, { waitingText: 'Solving this realisation again…' }),
  );
}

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
