import { ApiError, send, withQuery } from '../../core/api.js';
import { div, el, fill } from '../../core/dom.js';
import { bytes, counted, duration } from '../../core/format.js';
import { link } from '../../core/router.js';
import { Editor } from '../../ui/editor.js';
import { caption } from '../../ui/parts.js';
import { sizeText } from '../../ui/progress.js';
import { errorNotice } from '../../ui/states.js';
import { Preview } from './preview.js';

/** @import { Study, Validated } from '../../types.js' */
/** @import { UploadList } from './upload-list.js' */

const TYPING_PAUSE_MS = 400;

/** A study's text and files, with the server's verdict on them. */
export class StudyForm {
  verdict = el('div', { class: 'stack tight', 'aria-live': 'polite' }, caption('Checking…'));
  preview = new Preview(() => this.check());
  #submitButton = el('button', { class: 'primary', onclick: () => this.#submit() }, 'Submit');
  actions = div('row', this.#submitButton, caption('Or Ctrl+Enter. It is checked as you type.'));
  #checking = new AbortController();
  #timer = 0;
  #fileName;
  #list;
  #stored;
  #signal;

  /**
   * @param {string} fileName It names a study that has no name.
   * @param {string} text
   * @param {UploadList} list
   * @param {Study[]} stored
   * @param {AbortSignal} signal
   */
  constructor(fileName, text, list, stored, signal) {
    this.#fileName = fileName;
    this.#list = list;
    this.#stored = stored;
    this.#signal = signal;
    this.editor = new Editor('Study file', text, 22);
    this.editor.onCommit(() => this.#submitButton.click());
    this.editor.input.addEventListener('input', () => {
      this.#stopChecking();
      this.#timer = setTimeout(() => this.check(), TYPING_PAUSE_MS);
    });
    this.check();
  }

  async check() {
    this.#stopChecking();
    const signal = AbortSignal.any([this.#signal, this.#checking.signal]);
    const { files } = this.#list.uploads;
    try {
      /** @type {Validated} */
      const study = await this.#post(withQuery('/api/validate', { preview: this.preview.position }), signal);
      this.#showValid(study);

      // A mesh that is added to an example is what its user wants to see, to write it into the study.
      const showsMesh = study.files.length === 0 && (await this.preview.showMesh(files, signal));
      if (!showsMesh && !signal.aborted) this.preview.show(study);
    } catch (error) {
      if (signal.aborted) return;
      this.#showError(error);
      await this.preview.showWithoutStudy(files, signal);
    }
  }

  async #submit() {
    this.#stopChecking();
    this.#submitButton.disabled = true;
    try {
      const { study, earlier_name: earlier } = await this.#post('/api/studies');

      // The next study must not find these under the names of its own data.
      this.#list.uploads.startWith(new Map(), null);
      if (!this.#signal.aborted) location.hash = link('/study', { name: study.name, earlier });
    } catch (error) {
      this.#showError(error);
      this.#submitButton.disabled = false;
      this.verdict.querySelector('button')?.click();
    }
  }

  #stopChecking() {
    clearTimeout(this.#timer);
    this.#checking.abort();
    this.#checking = new AbortController();
  }

  /**
   * @param {string} url
   * @param {AbortSignal} [signal]
   */
  async #post(url, signal) {
    const body = new FormData();
    body.append('study', new Blob([this.editor.input.value]), this.#fileName);
    for (const { name, file } of await this.#list.named()) body.append('file', file, name);
    return (await send('POST', url, { body, signal })).json();
  }

  /** @param {Validated} study */
  #showValid(study) {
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
    const isTaken = this.#stored.some((other) => other.name === name);
    const clash = isTaken && `A study named “${name}” is stored. If this one differs, that one is kept under another name.`;
    this.editor.mark(undefined);
    this.#list.show(study.files);
    fill(
      this.verdict,
      el('p', { class: 'notice good' }, 'The study is valid.'),
      el(
        'ul',
        { class: 'plain-list' },
        facts.map((fact) => fact && el('li', {}, fact)),
      ),
      ...[clash, ...study.notices].map((notice) => notice && el('p', { class: 'notice warn' }, notice)),
    );
  }

  /** @param {unknown} error */
  #showError(error) {
    const problem = error instanceof ApiError && error.problem.file === this.#fileName ? error.problem : null;
    const line = problem?.line;
    const notice = errorNotice(problem?.reason ?? error);
    if (line) notice.append(el('button', { onclick: () => this.editor.goTo(line) }, `Go to line ${line}`));
    this.editor.mark(line);
    this.#list.show();
    fill(this.verdict, notice);
  }
}
