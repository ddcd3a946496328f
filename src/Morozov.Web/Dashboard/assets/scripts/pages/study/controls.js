import { el } from '../../core/dom.js';
import { number } from '../../core/format.js';
import { change } from '../../core/router.js';
import { filterFor, helpOf, quantityChoices, titleOf } from '../../core/vocabulary.js';
import { control, select } from '../../ui/parts.js';
import { SLOT_KEYS } from './selection.js';

/** @import { AxisRange } from '../../types.js' */
/** @import { Layout, Selection, Slot } from './selection.js' */

/** @param {Selection} selection */
export const quantityControl = (selection) =>
  select('Quantity', quantityChoices(selection.quantity), selection.quantity, (quantity) => change({ quantity }));

/**
 * One control for each axis, which puts it in a slot, pools it or holds it at a value; then one for any other filters.
 * @param {Selection} selection
 * @param {Slot[]} slots
 * @param {Layout} layout
 * @param {AxisRange[]} ranges
 */
export function axisControls(selection, slots = [], layout = [[], []], ranges = selection.outline.axes) {
  const controls = ranges.map(({ axis: { name, key }, values }) => {
    const held = selection.filterOn(name);
    /** @type {Map<string, string>} */
    const choices = new Map(slots.map((slot, index) => [SLOT_KEYS[index], slot.title]));
    choices.set('', slots.length > 0 ? 'Pooled' : 'All');
    for (const value of values) choices.set(filterFor(name, value), `Only ${value.label}`);
    if (held && !choices.has(held)) choices.set(held, `Only ${shortened(held.slice(name.length + 1))}`);

    const chosen = SLOT_KEYS[layout.findIndex((axes) => axes.includes(name))] ?? held ?? '';
    const chooser = select(titleOf(name), choices, chosen, (choice) => {
      const isFilter = choice !== '' && !SLOT_KEYS.includes(choice);
      const where = [...selection.where.filter((filter) => filter !== held), ...(isFilter ? [choice] : [])];
      const [first, second] = slots.length > 0 ? rearrange(layout, slots, name, SLOT_KEYS.indexOf(choice)) : [];
      change({ where, first: first?.join(','), second: second?.join(','), offset: null });
    });
    chooser.title = [key, helpOf(key)].filter(Boolean).join(': ');
    return chooser;
  });
  return [...controls, otherFilters(selection, ranges)];
}

/** @param {string} value A link to a point of a range has all its digits. */
const shortened = (value) => (/^-?\d+\.\d{9,}(e-?\d+)?$/.test(value) ? number(Number(value), 5) : value);

/**
 * Moves an axis to a slot, or out of both. An axis that it pushes out of a full slot takes its old place.
 * @param {Layout} layout
 * @param {Slot[]} slots
 * @param {string} axis
 * @param {number} to
 */
function rearrange(layout, slots, axis, to) {
  const from = layout.findIndex((axes) => axes.includes(axis));
  const moved = layout.map((axes) => axes.filter((name) => name !== axis));
  if (to >= 0 && moved[to].push(axis) > slots[to].most) {
    const displaced = moved[to].splice(0, 1);
    moved[from]?.push(...displaced);
  }
  return moved;
}

/**
 * @param {Selection} selection
 * @param {AxisRange[]} ranges
 */
function otherFilters(selection, ranges) {
  const held = ranges.flatMap(({ axis }) => selection.filterOn(axis.name) ?? []);
  const value = selection.where.filter((filter) => !held.includes(filter)).join('; ');
  const input = el('input', { id: 'filters', value, placeholder: 'e.g. h<=1/20; tau>1', spellcheck: 'false', size: 16 });
  input.addEventListener('change', () => {
    const typed = input.value.split(';').map((filter) => filter.trim());
    change({ where: [...held, ...typed.filter(Boolean)], offset: null });
  });
  return control('Other filters', input);
}
