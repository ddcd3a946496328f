import { div, el } from '../../core/dom.js';
import { NONE } from '../../core/format.js';
import { identityOf, labelOf, titleOf, unitOf } from '../../core/vocabulary.js';
import { scrolling } from '../../ui/parts.js';
import { sortHeading } from '../../ui/sorting.js';
import { axisControls, quantityControl } from './controls.js';
import { tableDownloads } from './files.js';
import { footnote, groupCounts, meanPhrase, meanWriter, unsolvedIn, whyEmpty } from './notes.js';

/** @import { Group } from '../../types.js' */
/** @import { Layout, Selection, Slot } from './selection.js' */

/** @type {[Slot, Slot]} */
const SLOTS = [
  { title: 'In rows', most: Infinity },
  { title: 'In columns', most: Infinity },
];

const MOST_GROUPS = 600;

// Groups that share no row or column would otherwise make a table of their number squared.
const MOST_SCATTERED_GROUPS = 100;

/** @type {import('./page.js').View} */
export async function pivotView(selection, signal) {
  const layout = selection.layout(SLOTS);
  const by = layout.flat();

  async function load() {
    const aggregation = await selection.statistics(
      by,
      selection.isGrid || layout[1].length === 0 ? MOST_GROUPS : MOST_SCATTERED_GROUPS,
      signal,
      orderFor(selection, layout),
    );
    const empty = aggregation.rows.some((group) => !group.counts.solved && unsolvedIn(group))
      ? null
      : whyEmpty(selection, aggregation);
    if (empty) return [empty];
    const unit = unitOf(selection.quantity);
    const lead = `${meanPhrase(selection)}, ${unit ? `in ${unit}, ` : ''}from n solved realisations.`;
    return [
      pivot(selection, layout, aggregation.rows),
      ...footnote(lead, selection.pooled(by), aggregation),
      div('row', tableDownloads(selection, { by: by.join(','), columns: selection.quantity, ...orderFor(selection, layout) })),
    ];
  }

  return { controls: [quantityControl(selection), ...axisControls(selection, SLOTS, layout)], load };
}

/**
 * Rows can be sorted by their own axes, and by the mean if each has only one.
 * @param {Selection} selection
 * @param {Layout} layout
 */
const orderFor = (selection, [down, across]) => selection.order([...down, ...(across.length === 0 ? [selection.quantity] : [])]);

/**
 * @param {Selection} selection
 * @param {Layout} layout
 * @param {Group[]} groups
 */
function pivot(selection, [down, across], groups) {
  /** @param {number[]} span */
  const distinct = (...span) => [
    ...new Map(groups.map(({ key }) => [identityOf(key.slice(...span)), key.slice(...span)])).values(),
  ];
  const [rows, columns] = [distinct(0, down.length), distinct(down.length)];
  const meanOf = meanWriter(selection.quantity, groups);
  const byKey = new Map(groups.map((group) => [identityOf(group.key), group]));

  /** @param {Group | undefined} group */
  const cell = (group) =>
    el(
      'td',
      { class: 'number' },
      group
        ? [
            el('a', { href: selection.linkTo([...down, ...across], group.key) }, meanOf(group.statistics[0])),
            ...groupCounts(group, (filter) => selection.linkToFirst([...down, ...across], group.key, filter)),
          ]
        : NONE,
    );

  const acrossTitle =
    across.length > 0 &&
    el(
      'tr',
      {},
      down.map(() => el('th')),
      el('th', { colspan: columns.length, scope: 'colgroup', class: 'muted' }, across.map(titleOf).join(' · ')),
    );
  const rowTitles = down.map((axis) =>
    el('th', { scope: 'col', class: 'muted' }, sortHeading(titleOf(axis), axis, selection.state)),
  );
  const columnTitles = columns.map((key) =>
    el(
      'th',
      { scope: 'col', class: 'number' },
      labelOf(key) || sortHeading(titleOf(selection.quantity), selection.quantity, selection.state),
    ),
  );
  const body = rows.map((row) =>
    el(
      'tr',
      {},
      row.map((value) => el('th', { scope: 'row' }, labelOf([value]))),
      columns.map((column) => cell(byKey.get(identityOf([...row, ...column])))),
    ),
  );
  const table = el(
    'table',
    { class: 'pivot' },
    el('thead', {}, acrossTitle, el('tr', {}, rowTitles, columnTitles)),
    el('tbody', {}, body),
  );
  return scrolling('Pivot table', table);
}
