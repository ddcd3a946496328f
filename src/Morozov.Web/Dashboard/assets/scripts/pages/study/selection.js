import { get, studyUrl } from '../../core/api.js';
import { link } from '../../core/router.js';
import { filterFor } from '../../core/vocabulary.js';
import { orderIn } from '../../ui/sorting.js';

/** @import { Aggregation, AxisRange, Key, Study } from '../../types.js' */

/**
 * A view lays axes out in two slots, such as rows and columns. The remaining axes are held at one value, or pooled.
 * @typedef {{ title: string, most: number }} Slot
 * @typedef {[first: string[], second: string[]]} Layout
 */

export const SLOT_KEYS = ['first', 'second'];

const FEW_VALUES = 8;

/** What the link says is being looked at: the quantity, the filters and the layout of the axes. */
export class Selection {
  /**
   * @param {Study} study
   * @param {import('./page.js').Outline} outline
   * @param {URLSearchParams} state
   */
  constructor(study, outline, state) {
    this.study = study;
    this.outline = outline;
    this.state = state;
    this.quantity = state.get('quantity') ?? outline.quantities[0].name;
    this.where = state.getAll('where');
  }

  /** What the study's replicates are. */
  get noun() {
    return this.outline.has_frames ? 'frame' : 'replicate';
  }

  /** False for a sample or for zipped axes, where most combinations of values are no scenario. */
  get isGrid() {
    return this.outline.axes.reduce((product, range) => product * range.count, 1) < 3 * this.study.scenarios;
  }

  /** @param {string[]} columns The link's order, if it is by one of these. */
  order(columns) {
    const order = orderIn(this.state);
    return columns.includes(order.sort ?? '') ? order : {};
  }

  /** @param {string} axis */
  filterOn(axis) {
    return this.where.find((filter) => filter.startsWith(`${axis}=`));
  }

  /**
   * The link's layout, or else one that pools as little as the slots allow.
   * @param {[Slot, Slot]} slots
   * @param {AxisRange[]} ranges
   * @returns {Layout}
   */
  layout([first, second], ranges = this.outline.axes) {
    if (this.state.has('first')) {
      /** @type {(key: string, slot: Slot) => string[]} */
      const read = (key, slot) =>
        (this.state.get(key) ?? '')
          .split(',')
          .filter((name) => ranges.some(({ axis }) => axis.name === name))
          .slice(0, slot.most);
      return [read('first', first), read('second', second)];
    }

    const free = ranges.filter(({ axis }) => !this.filterOn(axis.name));
    const ranked = free.toSorted((a, b) => b.count - a.count || Number(b.axis.is_numeric) - Number(a.axis.is_numeric));
    const [leading, ...others] = ranked;
    const beside = [];
    let combinations = 1;
    for (const range of others) {
      if (second.most === 1 || (this.isGrid && combinations * range.count <= FEW_VALUES)) {
        beside.push(range);
        combinations *= range.count;
      }
    }

    const inSecond = beside.slice(0, second.most);
    const inFirst = first.most === 1 ? [leading].filter(Boolean) : free.filter((range) => !inSecond.includes(range));
    return [inFirst.map(({ axis }) => axis.name), inSecond.map(({ axis }) => axis.name)];
  }

  /** @param {string[]} by The axes that are neither among these nor held at one value. */
  pooled(by, axes = this.study.axes) {
    return axes.map((axis) => axis.name).filter((name) => !by.includes(name) && !this.filterOn(name));
  }

  /**
   * @param {string[]} by
   * @param {number} limit
   * @param {AbortSignal} signal
   * @param {import('../../core/api.js').Query} more
   * @returns {Promise<Aggregation>}
   */
  statistics(by, limit, signal, more = {}, name = this.study.name) {
    return get(
      studyUrl(name, '/statistics', { by: by.join(','), columns: this.quantity, where: this.where, limit, ...more }),
      signal,
    );
  }

  /**
   * Leads to the first of a group's realisations that meets a filter, such as status=below-floor.
   * @param {string[]} by
   * @param {Key} key
   * @param {string} filter
   */
  linkToFirst(by, key, filter) {
    return this.linkToScenario({ where: [...this.filtersFor(by, key), filter] });
  }

  /**
   * @param {string[]} by
   * @param {Key} key
   */
  filtersFor(by, key) {
    return [...this.where, ...by.map((axis, index) => filterFor(axis, key[index]))];
  }

  /**
   * Leads to a group's scenario, or to the list of them if it pools several.
   * @param {string[]} by
   * @param {Key} key
   */
  linkTo(by, key, study = this.study) {
    const where = this.filtersFor(by, key);
    return this.pooled(by, study.axes).length === 0
      ? this.linkToScenario({ study: study.name, where })
      : link('/study', { name: study.name, tab: 'scenarios', where, quantity: this.state.get('quantity') });
  }

  /** @param {import('../../core/api.js').Query} place The chosen quantity goes along. */
  linkToScenario(place) {
    return link('/scenario', { study: this.study.name, ...place, quantity: this.state.get('quantity') });
  }
}
