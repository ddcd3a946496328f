import { SEQUENTIAL } from '../../charts/colours.js';
import { fieldFigure } from '../../charts/field-figure.js';
import { lineChart } from '../../charts/lines.js';
import { MeshPicture } from '../../charts/mesh-picture.js';
import { rangeOf } from '../../charts/raster.js';
import { SolidPicture } from '../../charts/solid-picture.js';
import { div, el } from '../../core/dom.js';
import { number, tick } from '../../core/format.js';
import { caption } from '../../ui/parts.js';

/** @import { Field, SectionShape, Unknown } from '../../types.js' */
/** @typedef {(number | null)[]} Numbers */

/** Many unknowns are all but uniform, and colours that spanned less of their size would show only rounding. */
const LEAST_SPAN = 1e-4;

/**
 * Each unknown input on its place, with its deviation as a band along a line or else as a second map.
 * @param {Field} field
 * @param {SectionShape} plane The field's mesh, if it is flat.
 */
export async function unknownFigures(field, plane) {
  const [flat, lines] = [field.unknowns.flatMap((unknown) => maps(field, plane, unknown)), field.unknowns.flatMap(profile)];
  return [
    flat.length > 0 && div('fields', flat),
    lines.length > 0 && div('columns', await Promise.all(lines)),
    caption(field.unknowns.map((unknown) => sizesOf(field, unknown)).join(' ')),
  ];
}

/**
 * @param {Field} field
 * @param {SectionShape} plane
 * @param {Unknown} unknown
 */
function maps(field, plane, unknown) {
  if (field.dimension === 1) return [];
  const { title, section, nodes, values, deviations } = unknown;
  const place = { observed_triangles: unknown.triangles, observed_outline: unknown.outline, marks: [], view: unknown.view };
  const picture = section
    ? new MeshPicture(section)
    : field.dimension === 2
      ? new MeshPicture({ ...plane, ...place })
      : new SolidPicture({ ...field, ...place }, []);
  const cut = section ? ` at ${section.axis} = ${tick(Number(section.at))}` : '';

  /** @type {(name: string, own: Numbers, sampled: Numbers | null | undefined) => HTMLElement} */
  function map(name, own, sampled) {
    /** @type {Numbers} */
    const nodal = field.x.map(() => null);
    nodes.forEach((node, index) => (nodal[node] = own[index]));
    const middle = rangeOf(own).reduce((low, high) => (low + high) / 2);
    const range = rangeOf([...own, middle * (1 - LEAST_SPAN), middle * (1 + LEAST_SPAN)]);
    const layer = { title: name + cut, values: sampled ?? nodal, colours: SEQUENTIAL, range, atSensors: [] };
    return fieldFigure(picture, layer, []);
  }

  const deviation = deviations && !unknown.profile ? [map(`Deviation of ${title}`, deviations, section?.sd)] : [];
  return [map(`Unknown ${title}`, values, section?.solution), ...deviation];
}

/** @param {Unknown} unknown */
function profile({ title, profile: along }) {
  if (!along) return [];
  const heading = `Unknown ${title} ± 2 sd`;
  const traces = along.lines.map((line) => ({
    name: title,
    tone: 0,
    shape: /** @type {const} */ ('line'),
    points: line.map(({ at, value, sd }) => [at, value, sd]),
  }));
  return [
    lineChart(heading, along.across, traces).then((chart) =>
      el('figure', {}, el('figcaption', {}, el('h3', {}, heading)), chart),
    ),
  ];
}

/**
 * @param {Field} field
 * @param {Unknown} unknown
 */
function sizesOf({ unit }, { name, sd, length, duration }) {
  const sizes = [
    length !== null && `over a length of ${number(length)}${unit ? ' m' : ''}`,
    duration !== null && `over a duration of ${number(duration)}${unit ? ' s' : ''}`,
  ];
  return sd ? `${name} varies by about ${number(sd)} ${sizes.filter(Boolean).join(' and ')}.` : `${name} is one constant.`;
}
