import { get, studyUrl } from '../../core/api.js';
import { div, el } from '../../core/dom.js';
import { whole } from '../../core/format.js';
import { linkWith, wholeNumber } from '../../core/router.js';
import { labelOf, titleOf } from '../../core/vocabulary.js';
import { caption, linkButton, table } from '../../ui/parts.js';
import { sortHeading } from '../../ui/sorting.js';
import { emptyState } from '../../ui/states.js';
import { axisControls, quantityControl } from './controls.js';
import { groupCounts, meanPhrase, meanWriter } from './notes.js';

/** @import { Child } from '../../core/dom.js' */
/** @import { Aggregation } from '../../types.js' */

const PAGE_SIZE = 50;

/** @type {import('./page.js').View} */
export async function scenariosView(selection, signal) {
  const { study, where, quantity, state } = selection;
  const offset = wholeNumber(state.get('offset'));
  const axes = study.axes.map(({ name }) => name);

  async function load() {
    const query = { columns: quantity, where, matching: true, offset, limit: PAGE_SIZE, ...selection.order([...axes, quantity]) };

    /** @type {Aggregation} */
    const { rows: found, total_rows: total } = await get(studyUrl(study.name, '/statistics', query), signal);
    if (found.length === 0) return [emptyState('Nothing matches', 'No scenario meets the filters.')];

    const meanOf = meanWriter(quantity, found);
    const rows = found.map((group) => [
      el('a', { href: selection.linkToScenario({ position: group.position }) }, `Scenario ${whole(group.position + 1)}`),
      ...group.key.map((value) => labelOf([value])),
      [...meanOf(group.statistics[0]), ...groupCounts(group, (filter) => selection.linkToFirst(axes, group.key, filter))],
    ]);

    /** @type {(name: string, style?: string) => [Child, string?]} */
    const column = (name, style) => [sortHeading(titleOf(name), name, state), style];
    return [
      table('Scenarios', [['Scenario', 'plain'], ...axes.map((axis) => column(axis)), column(quantity, 'number')], rows),
      div(
        'row',
        total > PAGE_SIZE && [
          linkButton('Previous', offset > 0 && linkWith({ offset: Math.max(0, offset - PAGE_SIZE) })),
          linkButton('Next', offset + PAGE_SIZE < total && linkWith({ offset: offset + PAGE_SIZE })),
        ],
        caption(`${whole(offset + 1)} to ${whole(offset + rows.length)} of ${whole(total)}. ${meanPhrase(selection)}.`),
      ),
    ];
  }

  return { controls: [quantityControl(selection), ...axisControls(selection)], load };
}
