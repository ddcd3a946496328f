import { div, el } from '../core/dom.js';
import { counted, number, tick } from '../core/format.js';
import { colour } from '../core/theme.js';
import { seriesColour } from './chart.js';
import { css } from './colours.js';
import { drawMarks, pointedAt } from './field-figure.js';
import { MeshPicture, useLabelStyle } from './mesh-picture.js';
import { SIZE, rangeOf } from './raster.js';
import { SolidPicture } from './solid-picture.js';

/** @import { Geometry, MeshGroup, SectionShape } from '../types.js' */
/** @import { Rgb } from './colours.js' */
/** @import { Mark, Picture } from './field-figure.js' */
/** @typedef {MeshGroup & { rgb: Rgb }} Painted */
/** @typedef {{ names: string[], tried: number[] }} Sensors */

/** @type {Record<string, [title: string, Rgb]>} */
const CONDITIONS = {
  unknown: ['Unknown, to be reconstructed', [214, 51, 132]],
  flux: ['Known flux', [110, 168, 240]],
  transfer: ['Known transfer', [32, 178, 150]],
  value: ['Known value', [112, 84, 220]],
  contact: ['Contact', [230, 150, 40]],
};

/** @type {Rgb[]} */
const CATEGORIES = [
  [150, 160, 175],
  [226, 185, 60],
  [90, 160, 230],
  [110, 190, 110],
  [190, 120, 210],
  [220, 110, 100],
  [70, 190, 200],
  [170, 130, 90],
];

/** @type {Rgb} */
const OBSERVED = [232, 89, 12];
const REGION_OPACITY = 0.45;
const HATCH = { period: 14, width: 4 };
const BAR_HEIGHT = 0.1;
const MOST_NAMES = 16;
const MOST_KEYS = 12;

/**
 * Pictures of a part with their key: its regions, what is known on each boundary, and what is observed.
 * @param {Geometry} geometry
 * @param {number[]} tried So many of its last sensors are places that a search tried, each for the sensor of this index.
 */
export function geometryFigures(geometry, tried = []) {
  const { surface, sensors } = geometry;
  const regions = geometry.regions.map((region, index) => ({ ...region, rgb: CATEGORIES[index % CATEGORIES.length] }));
  const boundaries = geometry.boundaries.map((boundary, index) => ({
    ...boundary,
    rgb: boundary.condition ? CONDITIONS[boundary.condition][1] : CATEGORIES[(regions.length + index) % CATEGORIES.length],
  }));
  const names = { names: sensors.map((sensor) => sensor.name), tried };
  const section = geometry.dimension === 1 ? asBar(geometry.section) : geometry.section;
  const place = [section.axis, '=', tick(Number(section.at)), geometry.unit].join(' ').trim();
  return [
    div(
      'geometry',
      surface && solidFigure(new SolidPicture(surface, sensors), regions, boundaries, names),
      flatFigure(section.axis ? `Slice at ${place}` : 'The part', new MeshPicture(section), regions, boundaries, names),
    ),
    keyOf({ ...geometry, sensors: tried.length > 0 ? [] : sensors }, regions, boundaries),
  ];
}

/** @param {SectionShape} section A line that is drawn out to the height 1. */
function asBar(section) {
  const [left, right] = rangeOf(section.x);
  const height = BAR_HEIGHT * (right - left);
  return {
    ...section,
    y: section.y.map((y) => y * height),
    marks: section.marks.map((mark) => ({ ...mark, y: mark.y * height })),
  };
}

/**
 * The group that shows on each triangle: the smallest, so that one inside another stays in sight.
 * @param {Painted[]} groups
 * @param {'triangles' | 'faces'} member
 */
function ownersOf(groups, member) {
  const largestFirst = groups.toSorted((a, b) => b[member].length - a[member].length);
  return new Map(largestFirst.flatMap((group) => group[member].map((triangle) => [triangle, group])));
}

/** @type {(picture: SolidPicture, regions: Painted[], boundaries: Painted[], sensors: Sensors) => HTMLElement} */
function solidFigure(picture, regions, boundaries, sensors) {
  const [inRegion, inBoundary] = [ownersOf(regions, 'faces'), ownersOf(boundaries, 'faces')];
  return figure('The surface', picture, sensors, {
    fillOf: (triangle) => [
      ...(inBoundary.get(triangle)?.rgb ?? CATEGORIES[0]).map((channel) => channel * (0.6 + 0.4 * picture.lightOn(triangle))),
      255,
    ],
    groupsAt: (triangle) => [inBoundary.get(triangle), inRegion.get(triangle)],
    drawOver: () => {},
  });
}

/** @type {(title: string, picture: MeshPicture, regions: Painted[], boundaries: Painted[], sensors: Sensors) => HTMLElement} */
function flatFigure(title, picture, regions, boundaries, sensors) {
  const inRegion = ownersOf(regions, 'triangles');
  return figure(title, picture, sensors, {
    fillOf: (triangle) => [...(inRegion.get(triangle)?.rgb ?? CATEGORIES[0]), 255 * REGION_OPACITY],
    groupsAt: (triangle) => [inRegion.get(triangle)],
    drawOver(context) {
      // Wide enough to show on both sides of what is known there.
      if (picture.observed.size === 0) picture.stroke(context, picture.section.observed_outline, css(OBSERVED), 19);
      for (const { sides, rgb, condition } of boundaries.toSorted((a, b) => b.sides.length - a.sides.length)) {
        picture.stroke(context, sides, css(rgb), condition === 'unknown' ? 9 : 5);
      }
    },
  });
}

/**
 * @param {string} title
 * @param {Picture} picture
 * @param {Sensors} sensors
 * @param {object} style
 * @param {(triangle: number) => number[]} style.fillOf Red, green, blue and opacity.
 * @param {(triangle: number) => (Painted | undefined)[]} style.groupsAt
 * @param {(context: CanvasRenderingContext2D) => void} style.drawOver
 */
function figure(title, picture, { names: sensors, tried }, { fillOf, groupsAt, drawOver }) {
  const canvas = el('canvas', { width: SIZE, height: picture.height, role: 'img', 'aria-label': title });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));

  function draw() {
    const image = new ImageData(SIZE, picture.height);
    const [hatch, fills] = [[...OBSERVED, 255], /** @type {number[][]} */ ([])];
    picture.raster.shown.forEach((triangle, pixel) => {
      if (triangle < 0) return;
      const isHatched =
        ((pixel % SIZE) + Math.floor(pixel / SIZE)) % HATCH.period < HATCH.width && picture.observed.has(triangle);
      image.data.set(isHatched ? hatch : (fills[triangle] ??= fillOf(triangle)), 4 * pixel);
    });
    context.putImageData(image, 0, 0);
    context.lineCap = context.lineJoin = 'round';
    picture.drawLines(context, null);
    drawOver(context);
    const count = sensors.length - tried.length;
    const marks = picture.marks.filter(({ sensor }) => sensor < count);
    drawTried(
      context,
      picture.marks.filter(({ sensor }) => sensor >= count),
      (sensor) => tried[sensor - count],
    );
    const tones = sensors.slice(0, count).map((_, sensor) => (tried.includes(sensor) ? seriesColour(sensor) : colour('muted')));
    drawMarks(context, marks, tried.length > 0 ? tones : undefined);
    if (count <= MOST_NAMES)
      drawNames(
        context,
        marks.filter((mark) => mark.in_sight || !picture.attach),
        sensors,
      );
  }
  draw();
  picture.attach?.(canvas, draw);

  const reading = el('p', { class: 'caption reading' });
  canvas.addEventListener('pointermove', (event) => {
    const { pixel, mark } = pointedAt(picture, canvas, event);
    const triangle = picture.raster.shown[pixel];
    const groups = groupsAt(triangle).map((group) => group && [group.name, group.condition].filter(Boolean).join(': '));
    const coordinates = picture.placeOf(pixel).map((coordinate) => number(coordinate));
    const place = triangle >= 0 && `(${coordinates.join(', ')})`;
    const isObserved = picture.observed.has(triangle);
    reading.textContent = [mark && sensors[mark.sensor], ...groups, isObserved && 'observed', place].filter(Boolean).join(' · ');
  });
  canvas.addEventListener('pointerleave', () => (reading.textContent = ''));
  return el('figure', {}, el('figcaption', { class: 'row apart' }, el('h3', {}, title), reading), canvas);
}

/** @type {(context: CanvasRenderingContext2D, marks: Mark[], ownerOf: (sensor: number) => number) => void} */
function drawTried(context, marks, ownerOf) {
  context.save();
  context.globalAlpha = 0.6;
  for (const { sensor, x, y } of marks) {
    context.beginPath();
    context.arc(x, y, 5, 0, 2 * Math.PI);
    context.fillStyle = seriesColour(ownerOf(sensor));
    context.fill();
  }
  context.restore();
}

/**
 * Beside the dots, toward the middle. A name that would cover another is left to the pointer.
 * @param {CanvasRenderingContext2D} context
 * @param {Mark[]} marks
 * @param {string[]} names
 */
function drawNames(context, marks, names) {
  context.save();
  useLabelStyle(context);
  Object.assign(context, { textAlign: 'left', fillStyle: colour('ink'), strokeStyle: colour('surface'), lineWidth: 4 });
  const taken = marks.map(({ x, y }) => ({ left: x - 8, right: x + 8, y }));
  for (const { sensor, x, y } of marks) {
    const name = names[sensor].length > 20 ? `${names[sensor].slice(0, 19)}…` : names[sensor];
    const { width } = context.measureText(name);
    const left = x < SIZE / 2 ? x + 14 : x - 14 - width;
    if (taken.some((box) => box.left < left + width && left < box.right && Math.abs(box.y - y) < 22)) continue;
    taken.push({ left, right: left + width, y });
    context.strokeText(name, left, y);
    context.fillText(name, left, y);
  }
  context.restore();
}

/** @type {(geometry: Geometry, regions: Painted[], boundaries: Painted[]) => HTMLElement} */
function keyOf({ section, surface, sensors }, regions, boundaries) {
  /** @type {(text: string, shape: string, paint: string) => HTMLElement} */
  function entry(text, shape, paint) {
    const swatch = el('span', { class: `swatch ${shape}` });
    swatch.style.color = paint;
    return el('li', {}, swatch, text);
  }

  /** @param {HTMLElement[]} entries */
  const first = (entries) =>
    entries.length > MOST_KEYS
      ? [...entries.slice(0, MOST_KEYS - 1), el('li', {}, `… and ${entries.length - MOST_KEYS + 1} more`)]
      : entries;

  const known = Object.entries(CONDITIONS).flatMap(([condition, [title, rgb]]) => {
    const names = boundaries.filter((boundary) => boundary.condition === condition).map(({ name }) => name ?? 'what has no name');
    return names.length > 0 ? entry(`${title}: ${names.join(', ')}`, 'line', css(rgb)) : [];
  });
  const named = boundaries
    .filter(({ condition }) => !condition)
    .map(({ name, rgb }) => entry(`Boundary: ${name}`, 'line', css(rgb)));
  const isHatched = section.observed_triangles.length > 0 || (surface?.observed_triangles.length ?? 0) > 0;
  return el(
    'ul',
    { class: 'key', 'aria-label': 'Key' },
    known,
    first(named),
    (isHatched || section.observed_outline.length > 0) && entry('Observed', isHatched ? 'hatched' : 'line', css(OBSERVED)),
    sensors.length > 0 &&
      entry(counted(sensors.length, 'sensor') + (surface ? ', as rings where out of sight' : ''), 'dot', colour('ink')),
    first(regions.map(({ name, rgb }) => entry(`Region: ${name}`, 'area', css(rgb)))),
  );
}
