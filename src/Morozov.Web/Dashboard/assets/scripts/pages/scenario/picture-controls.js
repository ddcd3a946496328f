import { rangeOf } from '../../charts/raster.js';
import { div, el, fill } from '../../core/dom.js';
import { inUnit, tick, withUnit } from '../../core/format.js';
import { control, select } from '../../ui/parts.js';
import { scaleOfU } from './layers.js';

/** @import { Field } from '../../types.js' */
/** @import { FieldSource } from './source.js' */

/** @type {(field: Field, axis: 'x' | 'y' | 'z') => string} */
export const span = (field, axis) =>
  withUnit(
    rangeOf(field[axis] ?? [])
      .map(tick)
      .join(' to '),
    field.unit,
  );

/** The slice and the ends of the colour scale. They are made for the first field, and then only their values change. */
export class PictureControls {
  element = div('controls');
  #at = el('input', { id: 'slice', type: 'number', step: 'any', required: true });
  #atLabel = el('span');
  #ends = ['from', 'to'].map((end) => el('input', { id: `colours-${end}`, type: 'number', step: 'any', required: true }));
  #axis = '';
  #source;

  /** @param {FieldSource} source */
  constructor(source) {
    const { view } = (this.#source = source);
    this.#at.addEventListener(
      'change',
      () => this.#at.reportValidity() && view.move({ slice: `${this.#axis}=${this.#at.value}` }),
    );
    for (const input of this.#ends) {
      input.addEventListener('change', () => {
        const [low, high] = this.#ends.map((end) => end.valueAsNumber);
        if (low < high) view.move({ scale: `${low},${high}` });
        this.#ends[1].setCustomValidity(low >= high ? 'The colours must end above their start.' : '');
      });
    }
  }

  /** @param {Field} field */
  show(field) {
    const axis = /** @type {'x' | 'y' | 'z' | undefined} */ (field.section?.axis);
    if (!this.element.hasChildNodes()) this.#make(field, axis);

    // What is being typed stays.
    if (!this.#ends.some((end) => end.matches(':focus') || end.validity.customError)) {
      const [low, high] = scaleOfU(field, this.#source);
      const step = 10 ** (Math.floor(Math.log10(high - low || 1)) - 2);
      const ends = this.#source.fixedScale ?? [Math.floor(low / step) * step, Math.ceil(high / step) * step];
      this.#ends.forEach((end, index) => (end.value = String(Number(ends[index].toPrecision(12)))));
    }
    if (!axis) return;
    const [min, max] = rangeOf(field[axis] ?? []).map(String);
    Object.assign(this.#at, { min, max }, this.#at.matches(':focus') ? {} : { value: field.section?.at });
    this.#atLabel.textContent = `At ${axis} (${span(field, axis)})`;
    /** @type {HTMLSelectElement} */ (this.element.querySelector('select')).value = this.#axis = axis;
  }

  /** @type {(field: Field, axis: string | undefined) => void} */
  #make(field, axis) {
    if (field.readings || (field.dimension === 1 && !field.section)) return;
    const { view, turn } = this.#source;
    const axes = new Map([...'xyz'].map((name) => [name, name]));
    const reset = () => {
      this.#ends[1].setCustomValidity('');
      turn.to(null);
      view.move({ slice: null, scale: null });
    };
    fill(
      this.element,
      axis && select('Slice across', axes, axis, (slice) => view.move({ slice })),
      axis && el('label', { class: 'control' }, this.#atLabel, this.#at),
      control(inUnit('Colours from', field.value_unit), this.#ends[0]),
      control(inUnit('Colours to', field.value_unit), this.#ends[1]),
      el('button', { id: 'reset-view', onclick: reset }, 'Reset the view'),
    );
  }
}
