import { extentOf, notationOf, seriesChart } from '../../charts/series.js';
import { get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { inUnit, tick, whole, withUnit } from '../../core/format.js';
import { change } from '../../core/router.js';
import { downloadRow, figureDownloads } from '../../ui/downloads.js';
import { caption, card, select } from '../../ui/parts.js';
import { extremesTable, valueTable } from './probe-tables.js';

/** @import { Along, SeriesPoint } from '../../charts/series.js' */
/** @import { Probe, ProbeBudget, ProbeValue, Result } from '../../types.js' */
/** @import { View } from './view.js' */

const MOST_CHARTS = 12;
const MOST_FRAMES = 10_000;

/** So few frames stand side by side in the table. Of more, it has the one in view. */
const FEW_FRAMES = 4;

/** @typedef {[probe: Probe, points: SeriesPoint[]][]} Series */

/** @type {(view: View, result: Result) => Promise<ProbeBudget[]>} */
export const budgetsOf = ({ study, signal }, result) =>
  get(studyUrl(study.name, '/budget', { where: filtersFor(result) }), signal);

/** @param {Result} result */
const filtersFor = ({ scenario, replicate }) => [`scenario=${scenario}`, `replicate=${replicate}`];

/**
 * @param {View} view
 * @param {Result} result
 */
export async function probesCard(view, result) {
  const { study, contents, state, signal } = view;

  /** @type {[ProbeValue[], ProbeBudget[]]} */
  const [values, budgets] = await Promise.all([
    get(studyUrl(study.name, '/probes', { where: filtersFor(result) }), signal),
    budgetsOf(view, result),
  ]);
  const probes = contents.probes
    .map((probe) => /** @type {[Probe, ProbeValue[]]} */ ([probe, values.filter((row) => row.probe === probe.name)]))
    .filter(([, rows]) => rows.length > 0);
  const [singles, histories] = [true, false].map((isSingle) => probes.filter(([, [{ time }]]) => (time === null) === isSingle));
  const inTime = histories.length > 0;

  // Beside probes in time, a number that was found is only listed.
  const chartable = (inTime ? histories : singles).map(([probe]) => probe);
  const against = chartable.find(({ name }) => chartable.length > 1 && name === state.get('against'));
  const charted = chartable.filter((probe, index) => index < MOST_CHARTS || probe === against);
  const series = inTime
    ? overTime(
        histories.filter(([probe]) => charted.includes(probe)),
        contents.units.time,
      )
    : contents.has_frames && study.replicates > 1
      ? await overFrames(view, charted)
      : [];
  const isSideBySide = !inTime && series.length === singles.length && series[0]?.[1].length <= FEW_FRAMES;

  /** @type {Along} */
  const along = against
    ? { kind: 'probe', title: inUnit(against.name, against.unit) }
    : inTime
      ? { kind: 'time', title: inUnit('Time t', contents.units.time) }
      : { kind: 'frame', title: 'Frame' };
  const charts = (against ? placedAgainst(series, against) : series).flatMap(([probe, points]) =>
    figures(probe, along, points, along.kind === 'frame' ? result.replicate : null),
  );
  const choices = new Map([['', inTime ? 'Time' : 'Frame'], ...chartable.map(({ name }) => /** @type {const} */ ([name, name]))]);
  const scope = { scenario: result.scenario, replicate: inTime ? result.replicate : null, against: against?.name };
  const isUnitless = !contents.units.value && view.scenario.settings.domain?.unit;
  return card(
    'Probes',
    isSideBySide
      ? valueTable(
          'Probes',
          series[0][1].map(({ label }) => label),
          series,
          [],
        )
      : singles.length > 0 &&
          valueTable(
            inTime ? 'Numbers' : 'Probes',
            [`Value ± 2 sd${result.frame === null ? '' : `, frame ${result.frame}`}`],
            singles,
            budgets,
          ),
    charts.length > 0 && div('columns', await Promise.all(charts)),
    inTime && extremesTable(histories, budgets, contents.units.time),
    caption(
      '± is two deviations, which hold only as far as the model and the prior do.',
      singles.some(([probe, [{ value, sd }]]) => probe.is_number && value !== null && sd === null) &&
        ' Where the readings cannot tell a number, its band is infinite.',
      charts.length > 0 && values.some((row) => row.exact !== null) && ' The dashed line is exact.',
      charts.length > 0 && against && ` The band is each probe's own; point at it for that of ${against.name}.`,
      charts.length > 0 && along.kind === 'frame' && ' The upright line is the frame in view.',
      charts.length > 0 && !inTime && ' A diamond marks a warning. Click a point to open it.',
      charts.length > 0 && chartable.length > MOST_CHARTS && ` The first ${MOST_CHARTS} probes are drawn.`,
      !inTime && contents.has_frames && study.replicates > MOST_FRAMES && ` The first ${whole(MOST_FRAMES)} frames are drawn.`,
      isUnitless && ' If u is a temperature, add “temperature: kelvin” or “celsius” to the study, and every value gets its unit.',
    ),
    div(
      'offers',
      series.length > 1 && select('Against', choices, against?.name ?? '', (chosen) => change({ against: chosen || null })),
      downloadRow('Probes', { csv: 'CSV' }, (format) =>
        studyUrl(study.name, '/probes', { where: `scenario=${result.scenario}`, against: against?.name, ...format }),
      ),
      charts.length > 0 && figureDownloads((format) => studyUrl(study.name, '/plot', { kind: 'probes', ...scope, ...format })),
    ),
  );
}

/** @type {(view: View, probes: Probe[]) => Promise<Series>} */
async function overFrames(view, probes) {
  const parts = probes.flatMap(({ columns: { value, sd, exact } }) => [value, sd, exact]);
  const columns = ['replicate', 'frame', 'status', 'warning', ...parts].join(',');

  /** @type {{ rows: (Result & Record<string, number | null>)[] }} */
  const { rows } = await get(
    studyUrl(view.study.name, '/results', { where: `scenario=${view.scenario.id}`, columns, limit: MOST_FRAMES }),
    view.signal,
  );
  return probes.map((probe) => [
    probe,
    rows.map((row) => ({
      x: row.replicate,
      label: row.frame ?? '',
      value: row.status === 'solved' ? row[probe.columns.value] : null,
      sd: row[probe.columns.sd],
      exact: row[probe.columns.exact],
      isDoubtful: row.warning !== null,
      open: () => view.move({ replicate: row.replicate }),
    })),
  ]);
}

/** @type {(probes: [Probe, ProbeValue[]][], unit: string | null) => Series} */
const overTime = (probes, unit) =>
  probes.map(([probe, rows]) => [
    probe,
    rows.map((row) => ({ ...row, x: row.time, label: `t = ${withUnit(tick(Number(row.time)), unit)}` })),
  ]);

/** @type {(series: Series, against: Probe) => Series} The other probes, each point at that one's value. */
function placedAgainst(series, against) {
  const places = new Map(series).get(against) ?? [];
  const notation = notationOf(against, places);
  return series
    .filter(([probe]) => probe !== against)
    .map(([probe, points]) => [
      probe,
      points.map((point, index) => {
        const { value, sd, exact } = places[index];
        return { ...point, x: value, exactX: exact, label: `${point.label}: ${against.name} = ${notation.banded(value, sd)}` };
      }),
    ]);
}

/**
 * A chart, and if its band is wider than the values vary, a second that shows their shape without it.
 * @type {(probe: Probe, along: Along, points: SeriesPoint[], marked: number | null) => Promise<HTMLElement>[]}
 */
function figures(probe, along, points, marked) {
  const { least, greatest, usualBand } = extentOf(points);
  return (greatest > least && usualBand > greatest - least ? [false, true] : [false]).map(async (isBare) =>
    el(
      'figure',
      { class: 'stack tight' },
      el('h3', { class: 'wrap' }, inUnit(probe.name, probe.unit), isBare && ', without the band'),
      await seriesChart(probe, along, points, { marked, isBare }),
    ),
  );
}
