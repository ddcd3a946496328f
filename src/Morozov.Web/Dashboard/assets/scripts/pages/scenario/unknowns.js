import { SEQUENTIAL } from '../../charts/colours.js';
import { fieldFigure } from '../../charts/field-figure.js';
import { lineChart } from '../../charts/lines.js';
import { MeshPicture } from '../../charts/mesh-picture.js';
import { rangeOf } from '../../charts/raster.js';
import { SolidPicture } from '../../charts/solid-picture.js';
import { el } from '../../core/dom.js';
import { inUnit, number, withUnit } from '../../core/format.js';
import { Notation } from '../../core/rounding.js';
import { coordinateUnits, placeText, planeOf } from './maps.js';

/** @import { Field, Unknown } from '../../types.js' */
/** @import { FieldSource } from './source.js' */
/** @typedef {(number | null)[]} Numbers */

/** Many unknowns are all but uniform, and colours that spanned less of their size would show only rounding. */
const LEAST_SPAN = 1e-4;

/**
 * Each unknown input on its place, with its deviation as a band along a line or else as a second map.
 * @param {Field} field
 * @param {FieldSource} source
 */
export const unknownFigures = (field, source) =>
  Promise.all(field.unknowns.flatMap((unknown) => [...maps(field, source, unknown), ...profile(source, unknown)]));

/** @type {(field: Field, source: FieldSource, unknown: Unknown) => HTMLElement[]} */
function maps(field, source, unknown) {
  if (field.dimension === 1) return [];
  const { title, unit, section, nodes, values, deviations } = unknown;
  const place = { observed_triangles: unknown.triangles, observed_outline: unknown.outline, marks: [], view: unknown.view };
  const picture = section
    ? new MeshPicture(section)
    : field.dimension === 2
      ? new MeshPicture({ ...planeOf(field), ...place })
      : new SolidPicture({ ...field, ...place }, [], source.turn);
  const cut = section ? placeText(field, section) : '';

  /** @param {Numbers} own */
  function spread(own) {
    /** @type {Numbers} */
    const nodal = field.x.map(() => null);
    nodes.forEach((node, index) => (nodal[node] = own[index]));
    return nodal;
  }

  /** @type {(name: string, range: [number, number], shown: Numbers, bands?: Numbers | null, note?: string | false) => HTMLElement} */
  function map(name, [low, high], shown, bands, note) {
    const middle = (low + high) / 2;
    const range = rangeOf([low, high, middle * (1 - LEAST_SPAN), middle * (1 + LEAST_SPAN)]);
    const layer = { title: name + cut, unit, note, values: shown, deviations: bands, colours: SEQUENTIAL, range, atSensors: [] };
    return fieldFigure(picture, layer, [], coordinateUnits(field));
  }

  const sd = deviations && (section?.sd ?? spread(deviations));

  // One number says more than a map of one colour.
  const [value, deviation] = [values, deviations ?? [NaN]]
    .map(rangeOf)
    .map(([low, high]) => (high - low <= LEAST_SPAN * Math.abs(high) ? high : NaN));
  const note =
    Number.isFinite(value + deviation) && `${new Notation(Math.abs(value), { unit }).banded(value, deviation)} throughout`;
  const found = map(`Unknown ${title}`, source.held(title, rangeOf(values)), section?.solution ?? spread(values), sd, note);
  return sd && !unknown.profile && !note
    ? [found, map(`Deviation of ${title}`, source.held(`sd of ${title}`, rangeOf([0, ...deviations])), sd)]
    : [found];
}

/** @type {(source: FieldSource, unknown: Unknown) => Promise<HTMLElement>[]} */
function profile(source, { title, unit, values, deviations, profile: along }) {
  if (!along) return [];
  const heading = inUnit(`Unknown ${title}${deviations ? ' ± 2 sd' : ''}`, unit);
  const range = source.held(title, rangeOf(values));
  const traces = along.lines.map((line) => ({
    name: title,
    tone: 0,
    shape: /** @type {const} */ ('line'),
    points: line.map(({ at, value, sd }) => [at, value, sd]),
  }));
  return [
    lineChart(heading, along.across, traces, { unit, range }).then((chart) =>
      el('figure', {}, el('figcaption', {}, el('h3', {}, heading)), chart),
    ),
  ];
}

/**
 * @param {Field} field
 * @param {Unknown} unknown
 */
export function sizesOf(field, { name, unit, sd, length, duration }) {
  const sizes = [
    length !== null && `over a length of ${withUnit(number(length), field.unit && 'm')}`,
    duration !== null && `over a duration of ${withUnit(number(duration), field.time_unit)}`,
  ];
  const variation = sd && `varies by about ${new Notation(sd, { unit }).rounded(sd, sd)} ${sizes.filter(Boolean).join(' and ')}`;
  return `The unknown ${name} ${variation ? variation.trim() : 'is one constant'}.`;
}
