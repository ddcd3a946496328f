/** @import { Study } from '../types.js' */

const WINDOW_MS = 15_000;

/** Measures a study's rate over its latest statuses. */
export class Pace {
  /** @type {{ at: number, done: number }[]} */
  #samples = [];
  #startedAt = '';

  /**
   * @param {Study} study
   * @returns {{ rate: number | null, seconds: number | null }} The seconds left while it runs, and those it took once it has ended.
   */
  measure(study) {
    const elapsed = ((study.finished_at ? Date.parse(study.finished_at) : Date.now()) - Date.parse(study.started_at)) / 1000;
    const overall = elapsed > 0 ? (study.done - study.done_at_start) / elapsed : 0;
    if (!study.is_active)
      return { rate: overall || null, seconds: study.finished_at ? elapsed + (study.earlier_seconds ?? 0) : null };

    const now = performance.now();
    this.#samples = study.started_at === this.#startedAt ? this.#samples.filter((sample) => now - sample.at < WINDOW_MS) : [];
    this.#startedAt = study.started_at;
    this.#samples.push({ at: now, done: study.done });

    // Results come in blocks, so a window in which none came says less than the whole run does.
    const [oldest] = this.#samples;
    const recent = now - oldest.at > 2000 ? ((study.done - oldest.done) * 1000) / (now - oldest.at) : 0;
    const rate = study.state === 'running' ? recent || overall : 0;
    return rate > 0 ? { rate, seconds: (study.total - study.done) / rate } : { rate: null, seconds: null };
  }
}
