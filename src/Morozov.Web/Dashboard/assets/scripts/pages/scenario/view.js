import { get, studyUrl } from '../../core/api.js';
import { remember, wholeNumber } from '../../core/router.js';
import { panel } from '../../ui/states.js';

/** @import { Child } from '../../core/dom.js' */
/** @import { Contents, Result, Scenario, Study } from '../../types.js' */

/** @typedef {{ replicate: number, step: number, slice: string | null, scale: string | null, view: string | null }} Place */

/** @typedef {keyof Place | 'results' | 'field' | 'fault'} Topic A part of the place, new results, more of the same field, or a failed load. */

/** Safari refuses more than 100 changes of the address in 30 s. */
const ADDRESS_MS = 350;

/** The place in one scenario that is looked at. It changes within the page, so that its controls stay, and is kept in the address. */
export class View {
  /** @type {'replicate' | 'step' | null} */
  playing = null;
  /** @type {{ topics: Topic[], isPatient: boolean, run: () => Promise<void> | void }[]} */
  #watchers = [];
  /** @type {Set<Topic>} What has changed while it plays. */
  #heldBack = new Set();
  /** @type {Partial<Place>} */
  #unwritten = {};
  #isResting = false;
  /** @type {{ replicate: number, result: Promise<Result | undefined> } | null} */
  #read = null;

  /**
   * @param {Study} study
   * @param {Contents} contents
   * @param {Scenario} scenario
   * @param {URLSearchParams} state
   * @param {AbortSignal} signal
   */
  constructor(study, contents, scenario, state, signal) {
    this.study = study;
    this.contents = contents;
    this.scenario = scenario;
    this.state = state;
    this.signal = signal;
    this.replicates = study.replicates;
    this.steps = scenario.settings.time?.steps ?? 0;

    /** @type {Place} The middle step is the default, since no later reading bears on the last. */
    this.place = {
      replicate: Math.min(study.replicates - 1, wholeNumber(state.get('replicate'))),
      step: Math.min(this.steps, state.has('step') ? wholeNumber(state.get('step')) : Math.ceil(this.steps / 2)),
      slice: state.get('slice'),
      scale: state.get('scale'),
      view: state.get('view'),
    };
  }

  /** @param {number} step */
  timeAt(step) {
    return ((this.scenario.settings.time?.end ?? 0) * step) / this.steps;
  }

  /** The stored row of the replicate in view, if there is one yet. */
  result() {
    const { replicate } = this.place;
    if (this.#read?.replicate !== replicate) {
      const where = [`scenario=${this.scenario.id}`, `replicate=${replicate}`];
      const result = get(studyUrl(this.study.name, '/results', { where }), this.signal).then(({ rows }) => rows[0]);
      result.catch(() => (this.#read = null));
      this.#read = { replicate, result };
    }
    return this.#read.result;
  }

  /** @param {Partial<Place>} changes The promise tells when they are drawn. */
  move(changes) {
    Object.assign(this.place, changes);
    Object.assign(this.#unwritten, changes);
    this.#writeAddress();
    return this.tell(.../** @type {Topic[]} */ (Object.keys(changes)));
  }

  /** @param {...Topic} topics */
  async tell(...topics) {
    if (topics.includes('results')) this.#read = null;
    if (this.playing) for (const topic of topics) this.#heldBack.add(topic);
    await this.#run(topics, ({ isPatient }) => !isPatient || !this.playing);
  }

  /** @param {'replicate' | 'step' | null} playing */
  setPlaying(playing) {
    this.playing = playing;
    if (playing) return;
    this.#run([...this.#heldBack], ({ isPatient }) => isPatient);
    this.#heldBack.clear();
  }

  /** @type {(topics: Topic[], run: () => Promise<void> | void, isPatient?: boolean) => void} */
  watch(topics, run, isPatient = false) {
    this.#watchers.push({ topics, run, isPatient });
  }

  /**
   * A panel that is drawn again on some changes. It loads one place at a time, and then skips to the latest.
   * @param {Topic[]} topics
   * @param {() => Promise<Child[]>} load
   * @param {{ waitingText?: string, isPatient?: boolean }} settings A patient one waits for the end of a play.
   */
  panel(topics, load, { waitingText, isPatient } = {}) {
    const told = () =>
      load().catch((error) => {
        this.tell('fault');
        throw error;
      });
    const { element, reload, loaded } = panel(this.signal, told, waitingText);
    let [last, isQueued] = [loaded, false];

    async function next() {
      isQueued = false;
      await reload();
      if (!isQueued) element.ariaBusy = null;
    }

    function run() {
      element.ariaBusy = 'true';
      if (!isQueued) [last, isQueued] = [last.then(next), true];
      return last;
    }

    this.watch(topics, run, isPatient);
    return element;
  }

  /** @type {(topics: Topic[], isDue: (watcher: { isPatient: boolean }) => boolean) => Promise<unknown>} */
  #run(topics, isDue) {
    const due = this.#watchers.filter((watcher) => isDue(watcher) && watcher.topics.some((topic) => topics.includes(topic)));
    return Promise.all(due.map(({ run }) => run()));
  }

  #writeAddress() {
    if (this.#isResting || this.signal.aborted || Object.keys(this.#unwritten).length === 0) return;
    remember(this.#unwritten);
    [this.#unwritten, this.#isResting] = [{}, true];
    setTimeout(() => {
      this.#isResting = false;
      this.#writeAddress();
    }, ADDRESS_MS);
  }
}
