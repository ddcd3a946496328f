import { ApiError } from '../../core/api.js';
import { div, el, fill } from '../../core/dom.js';
import { bytes, counted, duration } from '../../core/format.js';
import { caption, card } from '../../ui/parts.js';
import { sizeText } from '../../ui/progress.js';
import { errorNotice } from '../../ui/states.js';

/** @import { Child } from '../../core/dom.js' */
/** @import { Validated } from '../../types.js' */

const NAMED_FILES = 4;

/** What the server says of a study: a headline that stays in view, and the details. */
export class Verdict {
  headline = el('div', { class: 'stack tight', 'aria-live': 'polite' });
  #details = div('stack tight');
  element = card('Check', this.#details);

  showChecking() {
    this.#show([el('p', { class: 'notice' }, 'Checking…')]);
  }

  /** The verdict stays while its text is typed, since taking it away at each key would make the page jump. */
  dim() {
    this.headline.classList.add('stale');
  }

  /**
   * @param {Validated} study
   * @param {{ idle: string[], isTaken: boolean, meshFault: unknown }} findings
   */
  showValid(study, { idle, isTaken, meshFault }) {
    const { name, axes, total, estimate } = study;
    const shorter = estimate.processor_seconds_with_auto_curve;
    const bound = study.goal?.until ? 'at most ' : '';
    const facts = [
      `${name}: ${sizeText(study)} = ${bound}${counted(total, 'realisation')}`,
      axes.length > 0 && `axes: ${axes.map((axis) => axis.key).join(', ')}`,
      ...study.facts,
      `${bound}about ${duration(estimate.processor_seconds)} of processor time, and up to ${bytes(estimate.memory_bytes)} of memory`,
      shorter !== null && `about ${duration(shorter)} with curve: {from: auto}, which ends each curve near the chosen ε`,
    ];
    const notices = [
      ...(isTaken ? [`A study named “${name}” is stored. If this one differs, Submit asks which is to have the name.`] : []),
      ...study.notices,
    ];

    const unread = [...idle.slice(0, NAMED_FILES), ...(idle.length > NAMED_FILES ? ['others'] : [])].join(', ');
    const isApart = idle.length > 0 && study.files.length === 0;
    const sentences = [
      isApart
        ? `The text in the editor reads none of your files: ${unread}. Name them in it, or add your own study file.`
        : 'The study is valid.',
      !isApart && idle.length > 0 && `It does not read ${unread}.`,
      notices.length > 0 && `See ${counted(notices.length, 'notice')} under Check.`,
    ];
    const tone = idle.length > 0 || isTaken ? 'warn' : 'good';
    this.#show(
      [!!meshFault && errorNotice(meshFault), el('p', { class: `notice ${tone}` }, sentences.filter(Boolean).join(' '))],
      el(
        'ul',
        { class: 'plain-list' },
        facts.map((fact) => fact && el('li', {}, fact)),
      ),
      ...notices.map((notice) => el('p', { class: 'notice warn' }, notice)),
    );
  }

  /**
   * @param {unknown} error
   * @param {string} fileName That of the text in the editor.
   * @param {(line: number) => void} goTo
   * @returns {number | undefined} The line of that text which is at fault.
   */
  showError(error, fileName, goTo) {
    const line = error instanceof ApiError && error.problem.file === fileName ? error.problem.line : undefined;
    const notice = errorNotice(error);
    if (line) notice.append(el('button', { onclick: () => goTo(line) }, `Go to line ${line}`));
    this.#show([notice]);
    return line;
  }

  /**
   * @param {Child[]} headline
   * @param {...Child} details
   */
  #show(headline, ...details) {
    this.headline.classList.remove('stale');
    fill(this.headline, ...headline);
    fill(
      this.#details,
      ...(details.length > 0 ? details : [caption('Its size, unknowns and cost appear here once it is valid.')]),
    );
  }
}
