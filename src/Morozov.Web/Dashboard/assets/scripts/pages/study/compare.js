import { bandChart, scaleFor } from '../../charts/bands.js';
import { get } from '../../core/api.js';
import { el } from '../../core/dom.js';
import { inUnit, NONE, number } from '../../core/format.js';
import { change } from '../../core/router.js';
import { identityOf, isColumn, labelOf, titleOf, unitOf } from '../../core/vocabulary.js';
import { select, table } from '../../ui/parts.js';
import { emptyState } from '../../ui/states.js';
import { axisControls, quantityControl } from './controls.js';
import { linesOf, MOST_LINES, PLOT_SLOTS } from './graphs.js';
import { footnote, meanPhrase, meanWriter, warning, whyEmpty } from './notes.js';

/** @import { Aggregation, Group, Study } from '../../types.js' */
/** @import { Selection } from './selection.js' */

const MOST_GROUPS = 300;

/** @type {import('./page.js').View} */
export async function compareView(selection, signal) {
  /** @type {Study[]} */
  const studies = await get('/api/studies', signal);
  const others = studies.filter(({ name }) => name !== selection.study.name);
  const other = others.find(({ name }) => name === selection.state.get('with'));
  const choices = new Map([['', 'Choose a study…']]);
  for (const { name } of others) choices.set(name, name);
  const chooser = select('Compare with', choices, other?.name ?? '', (name) => change({ with: name || null }));
  if (!other) {
    const advice = others.length > 0 ? 'Its means are set beside these, on the same axes.' : 'There is no other study yet.';
    return { controls: [chooser], load: async () => [emptyState('Choose a study to compare with', advice)] };
  }

  // Every study has a value for a setting that is a column, even if it does not vary it. A shape's position or a region's coefficient is no column.
  const ranges = selection.outline.axes.filter(
    ({ axis }) => isColumn(axis.name) || other.axes.some(({ name }) => name === axis.name),
  );
  const layout = selection.layout(PLOT_SLOTS, ranges);
  const controls = [chooser, quantityControl(selection), ...axisControls(selection, PLOT_SLOTS, layout, ranges)];
  return { controls, load: () => compare(selection, other, layout, signal) };
}

/**
 * @param {Selection} selection
 * @param {Study} other
 * @param {import('./selection.js').Layout} layout
 * @param {AbortSignal} signal
 */
async function compare(selection, other, layout, signal) {
  const [[across]] = layout;
  const by = layout.flat();
  const studies = [selection.study, other];
  const aggregations = await Promise.all(studies.map(({ name }) => selection.statistics(by, MOST_GROUPS, signal, {}, name)));
  const empty = whyEmpty(selection, aggregations[0]);
  if (empty) return [empty];

  const lines = studies.flatMap((study, index) =>
    linesOf(selection, by, aggregations[index], study).map((line) => ({
      ...line,
      name: [study.name, line.name].filter(Boolean).join(' · '),
    })),
  );
  const lead = `${meanPhrase(selection)}. The difference is the second study's mean less the first's.`;
  const isDrawn = across && lines.length <= MOST_LINES && !aggregations.every(({ is_level: [isLevel] }) => isLevel);
  return [
    isDrawn && (await bandChart(lines, across, selection.quantity, '', selection.isGrid)),
    isDrawn && warning(scaleFor(lines, '').remark),
    sideBySide(selection, by, studies, aggregations),
    ...footnote(
      lead,
      studies.flatMap((study) => selection.pooled(by, study.axes)),
      ...aggregations,
    ),
  ];
}

/**
 * @param {Selection} selection
 * @param {string[]} by
 * @param {Study[]} studies
 * @param {Aggregation[]} aggregations
 */
function sideBySide({ quantity }, by, studies, aggregations) {
  /** @type {Map<string, (Group | undefined)[]>} */
  const pairs = new Map();
  aggregations.forEach(({ rows }, side) => {
    for (const group of rows)
      pairs.set(identityOf(group.key), (pairs.get(identityOf(group.key)) ?? [undefined, undefined]).with(side, group));
  });

  // The chart's horizontal axis leads the groups, but a table lists them as the study file does.
  /** @param {(Group | undefined)[]} pair */
  const placeOf = ([ours, theirs]) => ours?.position ?? studies[0].scenarios + (theirs?.position ?? 0);
  const ordered = [...pairs.values()].sort((a, b) => placeOf(a) - placeOf(b));
  const shown = studies[0].axes.map(({ name }) => by.indexOf(name)).filter((index) => index >= 0);
  const meanOf = meanWriter(
    quantity,
    aggregations.flatMap(({ rows }) => rows),
  );
  const rows = ordered.map(([ours, theirs]) => {
    const [first, second] = [ours?.statistics[0], theirs?.statistics[0]];
    const difference =
      first?.mean != null && second?.mean != null && !first.is_untold && !second.is_untold ? second.mean - first.mean : null;
    return [
      ...shown.map((index) => el('strong', {}, labelOf([(ours ?? theirs)?.key[index] ?? null]))),
      meanOf(first),
      meanOf(second),
      number(difference),
      difference !== null && first?.mean ? `${number((100 * difference) / Math.abs(first.mean), 2)}%` : NONE,
    ];
  });

  /** @type {(title: string) => [string, string]} */
  const numeric = (title) => [title, 'number'];
  const columns = [
    ...shown.map((index) => /** @type {[string]} */ ([titleOf(by[index])])),
    ...[...studies.map(({ name }) => name), inUnit('Difference', unitOf(quantity)), 'Relative'].map(numeric),
  ];
  return table('Comparison', columns, rows);
}
