import { fieldFigure } from '../../charts/field-figure.js';
import { MeshPicture } from '../../charts/mesh-picture.js';
import { SolidPicture } from '../../charts/solid-picture.js';
import { div } from '../../core/dom.js';
import { inUnit, tick, withUnit } from '../../core/format.js';
import { layersOf } from './layers.js';

/** @import { Field, SectionShape, Values } from '../../types.js' */
/** @import { Picture } from '../../charts/field-figure.js' */
/** @import { FieldSource } from './source.js' */

/** @param {Field} field Its mesh, if that is flat. */
export const planeOf = (field) => ({
  ...field,
  axis: null,
  at: null,
  across: field.unit ? inUnit('x', field.unit) : '',
  up: inUnit('y', field.unit),
  marks: field.sensors.map(({ x, y }, sensor) => ({ sensor, x, y, in_sight: true })),
});

/** @type {(field: Field, section: SectionShape) => string} What follows the title of a section. */
export const placeText = ({ unit }, { axis, at }) => (axis ? ` at ${axis} = ${withUnit(tick(Number(at)), unit)}` : ' over time');

/** @param {Field} field The units of a map's coordinates. In 1D the second is the time. */
export const coordinateUnits = ({ dimension, unit, time_unit: time }) => (dimension === 1 ? [unit, time] : [unit, unit, unit]);

/** @type {(field: Field, figures: HTMLElement[]) => HTMLElement | false} A value stands beside its deviation, or its slice. */
export const figureGrid = ({ dimension, unknowns }, figures) =>
  figures.length > 0 &&
  div(`fields ${dimension === 3 ? 'solids' : dimension === 1 || unknowns.length > 0 ? 'pairs' : ''}`, figures);

/**
 * Some layers on the mesh, each beside its section.
 * @param {Field} field
 * @param {FieldSource} source
 * @param {'found' | 'measured'} kind
 */
export function mapFigures(field, source, kind) {
  const { dimension, section, sensors } = field;
  const names = sensors.map((sensor) => sensor.name);

  /** @type {(make: () => Picture, values: Values, place?: string) => HTMLElement[]} */
  function figures(make, values, place = '') {
    const layers = layersOf(field, values, source)[kind];
    const picture = layers.length > 0 && make();
    return picture
      ? layers.map((layer) => fieldFigure(picture, { ...layer, title: layer.title + place }, names, coordinateUnits(field)))
      : [];
  }

  const whole = () => (dimension === 2 ? new MeshPicture(planeOf(field)) : new SolidPicture(field, sensors, source.turn));
  const own = dimension > 1 ? figures(whole, field) : [];
  const cut = section ? figures(() => new MeshPicture(section, dimension === 1), section, placeText(field, section)) : [];
  return own.length > 0 ? own.flatMap((figure, index) => [figure, cut[index] ?? []].flat()) : cut;
}
