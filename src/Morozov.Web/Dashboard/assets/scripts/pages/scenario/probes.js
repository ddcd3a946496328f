import { extentOf, seriesChart } from '../../charts/series.js';
import { get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { digitsFor, number, tick, whole, withBand } from '../../core/format.js';
import { linkWith } from '../../core/router.js';
import { downloadRow, figureDownloads } from '../../ui/downloads.js';
import { caption, card, table } from '../../ui/parts.js';
import { panel } from '../../ui/states.js';

/** @import { SeriesPoint } from '../../charts/series.js' */
/** @import { Child } from '../../core/dom.js' */
/** @import { Contents, ProbeValue, Result, Study } from '../../types.js' */

const MOST_CHARTS = 12;
const MOST_FRAMES = 10_000;

/**
 * @param {Study} study
 * @param {Contents} contents
 * @param {Result} result
 * @param {AbortSignal} signal
 */
export function probesCard(study, contents, result, signal) {
  const scenario = `scenario=${result.scenario}`;

  async function load() {
    /** @type {ProbeValue[]} */
    const values = await get(studyUrl(study.name, '/probes', { where: [scenario, `replicate=${result.replicate}`] }), signal);
    /** @type {[string, ProbeValue[]][]} */
    const probes = contents.probes.map(({ name }) => [name, values.filter((row) => row.probe === name)]);
    const inTime = values.some((row) => row.time !== null);
    const hasExact = values.some((row) => row.exact !== null);
    const charts = inTime ? overTime(probes) : contents.has_frames && study.replicates > 1 ? await overFrames() : [];
    const drawn = { kind: 'probes', scenario: result.scenario, replicate: inTime ? result.replicate : null };
    return [
      inTime ? extremes(probes) : steady(values, hasExact),
      charts.length > 0 && div('columns', await Promise.all(charts)),
      caption(
        '± is twice the posterior deviation, which holds only as far as the model and the prior do.',
        charts.length > 0 && hasExact && ' The dashed line is exact.',
        charts.length > 0 &&
          !inTime &&
          ' The upright line is the frame in view, and a diamond marks a warning. Click a point to open it.',
        charts.length > 0 && probes.length > MOST_CHARTS && ` The first ${MOST_CHARTS} probes are drawn.`,
        !inTime && contents.has_frames && study.replicates > MOST_FRAMES && ` The first ${whole(MOST_FRAMES)} frames are drawn.`,
      ),
      div(
        'offers',
        downloadRow('Probes', { csv: 'CSV' }, (format) => studyUrl(study.name, '/probes', { where: scenario, ...format })),
        charts.length > 0 && figureDownloads((format) => studyUrl(study.name, '/plot', { ...drawn, ...format })),
      ),
    ];
  }

  async function overFrames() {
    const probes = contents.probes.slice(0, MOST_CHARTS);
    const parts = probes.flatMap(({ columns: { value, sd, exact } }) => [value, sd, exact]);
    const query = {
      where: scenario,
      columns: ['replicate', 'frame', 'status', 'warning', ...parts].join(','),
      limit: MOST_FRAMES,
    };

    /** @type {{ rows: (Result & Record<string, number | null>)[] }} */
    const { rows } = await get(studyUrl(study.name, '/results', query), signal);
    return probes.flatMap(({ name, columns }) => {
      const points = rows.map((row) => ({
        x: row.replicate,
        label: row.frame ?? '',
        value: row.status === 'solved' ? row[columns.value] : null,
        sd: row[columns.sd],
        exact: row[columns.exact],
        isDoubtful: row.warning !== null,
        link: linkWith({ replicate: row.replicate }),
      }));
      return figures(name, 'frame', points, result.replicate);
    });
  }

  return card('Probes', panel(signal, load).element);
}

/** @param {[string, ProbeValue[]][]} probes */
const overTime = (probes) =>
  probes.slice(0, MOST_CHARTS).flatMap(([name, series]) =>
    figures(
      name,
      'time',
      series.map((row) => ({ ...row, x: Number(row.time), label: `t = ${tick(Number(row.time))}` })),
    ),
  );

/**
 * A chart, and if its band is wider than the values vary, a second that shows their shape without it.
 * @param {string} name
 * @param {'time' | 'frame'} along
 * @param {SeriesPoint[]} points
 * @param {number} [marked]
 */
function figures(name, along, points, marked) {
  const { least, greatest, usualBand } = extentOf(points);
  const views = new Map([[name, points]]);
  if (greatest > least && usualBand > greatest - least) {
    views.set(
      `${name}, without the band`,
      points.map((point) => ({ ...point, sd: null })),
    );
  }
  return [...views].map(async ([title, shown]) =>
    el('figure', { class: 'stack tight' }, el('h3', { class: 'wrap' }, title), await seriesChart(title, along, shown, marked)),
  );
}

/**
 * @param {ProbeValue[]} values
 * @param {boolean} hasExact
 */
function steady(values, hasExact) {
  const rows = values.map(({ probe, value, sd, exact }) => [
    el('strong', {}, probe),
    withBand(value, sd),
    ...(hasExact ? [number(exact, exact !== null && sd ? digitsFor(exact, 2 * sd) : 6)] : []),
  ]);
  return table('Probes', headings('Value ± 2 sd', ...(hasExact ? ['Exact'] : [])), rows, 'pivot');
}

/** @param {[string, ProbeValue[]][]} probes */
function extremes(probes) {
  /** @param {ProbeValue | undefined} row */
  const cell = (row) => row && [withBand(row.value, row.sd), el('small', {}, `at t = ${tick(Number(row.time))}`)];
  const rows = probes.map(([name, series]) => {
    const known = series.filter((row) => row.value !== null);
    const [least, greatest] = [1, -1].map((sign) => known.toSorted((a, b) => sign * (Number(a.value) - Number(b.value)))[0]);
    const mean = known.length > 0 ? known.reduce((sum, row) => sum + Number(row.value), 0) / known.length : null;
    return [el('strong', {}, name), number(mean, 5), cell(least), cell(greatest), cell(known.at(-1))];
  });
  return table('Probes', headings('Mean over time', 'Least', 'Greatest', 'At the end'), rows);
}

/** @type {(...titles: string[]) => [Child, string?][]} */
const headings = (...titles) => [
  ['Probe', 'wrap'],
  ...titles.map((title) => /** @type {[string, string]} */ ([title, 'number'])),
];
