import { Turn } from '../../charts/solid-picture.js';
import { get, studyUrl } from '../../core/api.js';

/** @import { Query } from '../../core/api.js' */
/** @import { Field, Result, ValueRange } from '../../types.js' */
/** @import { View } from './view.js' */

/** In nodes times levels. A larger field is drawn before its deviation comes, and no other frame is solved for its colours. */
const SMALL_FIELD = 50_000;

/** The frames, from the first to the last, that a colour scale holds from the start. */
const SAMPLED_FRAMES = 6;

/** @type {{ url: string, field: Field } | null} Kept, so that a change elsewhere on the page costs no solve. */
let last = null;

/** The field in view, and what must hold from one frame or time to the next: the colour scales and the turn. */
export class FieldSource {
  /** @type {Map<string, [number, number]>} */
  #scales = new Map();
  /** @type {Map<boolean, { url: string, field: Promise<Field> }>} With and without sd. */
  #requests = new Map();
  /** @type {number | null} The replicate whose deviation the server has found. */
  #estimated = null;
  /** @type {boolean | null} */
  #isSmall = null;

  /** @param {View} view */
  constructor(view) {
    this.view = view;
    const angles = pairIn(view.place.view);
    this.turn = new Turn(angles && { azimuth: angles[0], elevation: angles[1] }, (chosen) =>
      view.move({ view: chosen && `${Math.round(chosen.azimuth)},${Math.round(chosen.elevation)}` }),
    );
  }

  /** The ends that the user gave to the colours of u, if any. */
  get fixedScale() {
    const ends = pairIn(this.view.place.scale);
    return ends && ends[0] < ends[1] ? ends : null;
  }

  /** @type {(resource: string, query?: Query) => string} */
  urlOf(resource, query = {}) {
    const { study, scenario, place } = this.view;
    return studyUrl(study.name, `/scenarios/${scenario.id}/${resource}`, { replicate: place.replicate, ...query });
  }

  /**
   * The deviation can take far longer than the rest. A field may come without it, and the view is then told when it is there.
   * @returns {Promise<{ result: Result, field: Field, isWhole: boolean } | null>} Null if no result is stored, or it failed.
   */
  async read() {
    const { view } = this;
    const { replicate } = view.place;
    const [plain, whole] = [false, true].map((sd) => this.#fieldUrl({ sd: sd || null }));
    const result = await view.result();
    if (!result || result.status === 'failed') return null;
    const isAtOnce = this.#isSmall || view.playing || this.#estimated === replicate || last?.url === whole;
    const field = await this.#fetch(!!isAtOnce, isAtOnce ? whole : plain);
    this.#widen(field);
    if (isAtOnce) this.#estimated = replicate;
    else if (view.place.replicate === replicate) {
      // If it fails, reading again shows why.
      this.#fetch(true, whole)
        .catch(() => {})
        .then(() => {
          if (view.place.replicate !== replicate) return;
          this.#estimated = replicate;
          view.tell('field');
        });
    }

    if (this.#isSmall === null) {
      this.#isSmall = field.x.length * Math.max(1, field.times.length) <= SMALL_FIELD;
      if (this.#isSmall && view.contents.has_frames) this.#sampleFrames();
    }
    return { result, field, isWhole: !!isAtOnce };
  }

  /**
   * A scale that holds these values and all that it has held before.
   * @type {(key: string, range: [number, number]) => [number, number]}
   */
  held(key, [low, high]) {
    const [least, most] = this.#scales.get(key) ?? [Infinity, -Infinity];
    const range = /** @type {[number, number]} */ ([Math.min(least, low), Math.max(most, high)]);
    this.#scales.set(key, range);
    return range;
  }

  /** @param {Query} query */
  #fieldUrl(query) {
    const { steps, place } = this.view;
    return this.urlOf('field', { step: steps > 0 ? place.step : null, slice: place.slice, ...query });
  }

  /** @type {(sd: boolean, url: string) => Promise<Field>} Several panels share one request. */
  #fetch(sd, url) {
    const earlier = this.#requests.get(sd);
    if (earlier?.url === url) return earlier.field;
    if (last?.url === url) return Promise.resolve(last.field);
    const field = get(url, this.view.signal);
    this.#requests.set(sd, { url, field });
    field.then(
      (found) => sd && (last = { url, field: found }),
      () => this.#requests.get(sd)?.url === url && this.#requests.delete(sd),
    );
    return field;
  }

  /** @param {Field} field */
  #widen(field) {
    /** @type {(key: string, range: ValueRange | null) => unknown} */
    const hold = (key, range) => range && this.held(key, [range.low, range.high]);
    if (field.solution) hold('u', field.range);
    for (const { title, range } of field.unknowns) hold(title, range);
  }

  async #sampleFrames() {
    const { replicates } = this.view.study;
    const count = Math.min(SAMPLED_FRAMES, replicates);
    for (let index = 0; index < count; index++) {
      const replicate = Math.round((index * (replicates - 1)) / Math.max(1, count - 1));

      // A frame with no solution has no colours to hold.
      await get(this.#fieldUrl({ replicate }), this.view.signal).then(
        (field) => this.#widen(field),
        () => {},
      );
    }
    this.view.tell('field');
  }
}

/**
 * @param {string | null} text Two numbers around a comma, as a link may hold them.
 * @returns {[number, number] | null}
 */
function pairIn(text) {
  const numbers = (text ?? '').split(',').map(parseFloat);
  return numbers.length === 2 && numbers.every(Number.isFinite) ? [numbers[0], numbers[1]] : null;
}
