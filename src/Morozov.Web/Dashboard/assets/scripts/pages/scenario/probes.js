import { extentOf, seriesChart } from '../../charts/series.js';
import { get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { digitsFor, NONE, number, percent, tick, whole, withBand } from '../../core/format.js';
import { change, linkWith } from '../../core/router.js';
import { downloadRow, figureDownloads } from '../../ui/downloads.js';
import { caption, card, select, table } from '../../ui/parts.js';
import { panel } from '../../ui/states.js';

/** @import { Along, SeriesPoint } from '../../charts/series.js' */
/** @import { Child } from '../../core/dom.js' */
/** @import { Contents, ProbeBudget, ProbeValue, Result, Study } from '../../types.js' */

const MOST_CHARTS = 12;
const MOST_FRAMES = 10_000;

/** Causes below this share of the variance go unnamed. */
const LEAST_SHARE = 0.05;

/** @typedef {[name: string, series: SeriesPoint[]][]} Series */
/** @typedef {{ titles: string[], rows: (Child | Child[])[][], classes?: string }} Cells A row for each probe. */

/**
 * @param {Study} study
 * @param {Contents} contents
 * @param {Result} result
 * @param {URLSearchParams} state
 * @param {AbortSignal} signal
 */
export function probesCard(study, contents, result, state, signal) {
  const scenario = `scenario=${result.scenario}`;

  // Beside probes in time, a number that was found is only listed.
  const hasSeries = contents.in_time && contents.probes.some((probe) => !probe.is_number);
  const chartable = contents.probes.filter((probe) => !hasSeries || !probe.is_number);
  const names = chartable.map(({ name }) => name);
  const against = names.find((name) => names.length > 1 && name === state.get('against')) ?? null;
  const charted = chartable.filter(({ name }, index) => index < MOST_CHARTS || name === against);

  async function load() {
    const where = [scenario, `replicate=${result.replicate}`];

    /** @type {[ProbeValue[], ProbeBudget[]]} */
    const [values, budgets] = await Promise.all([
      get(studyUrl(study.name, '/probes', { where }), signal),
      get(studyUrl(study.name, '/budget', { where }), signal),
    ]);
    /** @type {[string, ProbeValue[]][]} */
    const probes = names.map((name) => [name, values.filter((row) => row.probe === name)]);
    const inTime = values.some((row) => row.time !== null);
    const hasExact = values.some((row) => row.exact !== null);
    const singles = values.filter((row) => row.time === null);
    const series = inTime
      ? overTime(probes.filter(([name]) => charted.some((probe) => probe.name === name)))
      : contents.has_frames && study.replicates > 1
        ? await overFrames()
        : [];
    const charts =
      against === null
        ? series.flatMap(([name, points]) => figures(name, inTime ? 'time' : 'frame', points, inTime ? null : result.replicate))
        : placedAgainst(series, against).flatMap(([name, points]) => figures(name, { probe: against }, points, null));
    const drawn = { kind: 'probes', scenario: result.scenario, replicate: inTime ? result.replicate : null, against };
    const choices = new Map([
      ['', inTime ? 'Time' : 'Frame'],
      ...names.map((name) => /** @type {[string, string]} */ ([name, name])),
    ]);
    return [
      inTime && probeTable('Probes', extremes(probes), names, budgets),
      singles.length > 0 &&
        probeTable(
          inTime ? 'Numbers' : 'Probes',
          steady(singles, hasExact),
          singles.map(({ probe }) => probe),
          budgets,
        ),
      series.length > 1 &&
        div(
          'controls',
          select('Against', choices, against ?? '', (chosen) => change({ against: chosen || null })),
        ),
      charts.length > 0 && div('columns', await Promise.all(charts)),
      caption(
        '± is two deviations, which hold only as far as the model and the prior do.',
        budgets.length > 0 && " A cause's share is of the variance.",
        charts.length > 0 && hasExact && ' The dashed line is exact.',
        charts.length > 0 && against !== null && ` The band is each probe's own; point at it for that of ${against}.`,
        charts.length > 0 && !inTime && against === null && ' The upright line is the frame in view.',
        charts.length > 0 && !inTime && ' A diamond marks a warning. Click a point to open it.',
        charts.length > 0 && probes.length > MOST_CHARTS && ` The first ${MOST_CHARTS} probes are drawn.`,
        !inTime && contents.has_frames && study.replicates > MOST_FRAMES && ` The first ${whole(MOST_FRAMES)} frames are drawn.`,
      ),
      div(
        'offers',
        downloadRow('Probes', { csv: 'CSV' }, (format) =>
          studyUrl(study.name, '/probes', { where: scenario, against, ...format }),
        ),
        charts.length > 0 && figureDownloads((format) => studyUrl(study.name, '/plot', { ...drawn, ...format })),
      ),
    ];
  }

  /** @returns {Promise<Series>} */
  async function overFrames() {
    const parts = charted.flatMap(({ columns: { value, sd, exact } }) => [value, sd, exact]);
    const query = {
      where: scenario,
      columns: ['replicate', 'frame', 'status', 'warning', ...parts].join(','),
      limit: MOST_FRAMES,
    };

    /** @type {{ rows: (Result & Record<string, number | null>)[] }} */
    const { rows } = await get(studyUrl(study.name, '/results', query), signal);
    return charted.map(({ name, columns }) => [
      name,
      rows.map((row) => ({
        x: row.replicate,
        label: row.frame ?? '',
        value: row.status === 'solved' ? row[columns.value] : null,
        sd: row[columns.sd],
        exact: row[columns.exact],
        isDoubtful: row.warning !== null,
        link: linkWith({ replicate: row.replicate }),
      })),
    ]);
  }

  return card('Probes', panel(signal, load).element);
}

/** @type {(probes: [string, ProbeValue[]][]) => Series} */
const overTime = (probes) =>
  probes.map(([name, rows]) => [name, rows.map((row) => ({ ...row, x: row.time, label: `t = ${tick(Number(row.time))}` }))]);

/** @type {(series: Series, against: string) => Series} The other probes, each point at that one's value. */
function placedAgainst(series, against) {
  const places = new Map(series).get(against) ?? [];
  return series
    .filter(([name]) => name !== against)
    .map(([name, points]) => [
      name,
      points.map((point, index) => {
        const { value, sd, exact } = places[index];
        return { ...point, x: value, exactX: exact, label: `${point.label}: ${against} = ${withBand(value, sd)}` };
      }),
    ]);
}

/**
 * A chart, and if its band is wider than the values vary, a second that shows their shape without it.
 * @param {string} name
 * @param {Along} along
 * @param {SeriesPoint[]} points
 * @param {number | null} marked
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
  const rows = values.map(({ value, sd, exact }) => [
    withBand(value, sd),
    ...(hasExact ? [number(exact, exact !== null && sd ? digitsFor(exact, 2 * sd) : 6)] : []),
  ]);
  return { titles: ['Value ± 2 sd', ...(hasExact ? ['Exact'] : [])], rows, classes: 'pivot' };
}

/** @param {[string, ProbeValue[]][]} probes */
function extremes(probes) {
  /** @param {ProbeValue | undefined} row */
  const cell = (row) => row && [withBand(row.value, row.sd), el('small', {}, `at t = ${tick(Number(row.time))}`)];
  const rows = probes.map(([, series]) => {
    const known = series.filter((row) => row.value !== null);
    const [least, greatest] = [1, -1].map((sign) => known.toSorted((a, b) => sign * (Number(a.value) - Number(b.value)))[0]);
    const mean = known.length > 0 ? known.reduce((sum, row) => sum + Number(row.value), 0) / known.length : null;
    return [number(mean, 5), cell(least), cell(greatest), cell(known.at(-1))];
  });
  return { titles: ['Mean over time', 'Least', 'Greatest', 'At the end'], rows };
}

/**
 * @param {string} label
 * @param {Cells} cells
 * @param {string[]} names
 * @param {ProbeBudget[]} budgets
 */
function probeTable(label, { titles, rows, classes }, names, budgets) {
  /** @param {string} name */
  function causes(name) {
    const shares = budgets.find(({ probe }) => probe === name)?.shares ?? [];
    const [chief, ...rest] = shares
      .filter(({ share }, index) => index === 0 || share >= LEAST_SHARE)
      .map(({ cause, share }) => `${cause} ${percent(share)}`);
    return [chief ?? NONE, rest.length > 0 && el('small', {}, rest.join(', '))];
  }

  const closest = names.map((name) => budgets.find(({ probe }) => probe === name)?.correlations[0]);
  const isCorrelated = closest.some(Boolean);

  /** @type {[Child, string?][]} */
  const columns = [['Probe', 'wrap'], ...titles.map((title) => /** @type {[string, string]} */ ([title, 'number']))];
  if (budgets.length > 0) columns.push(['Chief cause', 'wrap']);
  if (isCorrelated) columns.push(['Most correlated with', 'wrap']);
  const body = rows.map((row, index) => [
    el('strong', {}, names[index]),
    ...row,
    ...(budgets.length > 0 ? [causes(names[index])] : []),
    ...(isCorrelated ? [closest[index] ? `${closest[index].probe} ${number(closest[index].correlation, 3)}` : NONE] : []),
  ]);
  return table(label, columns, body, classes);
}
