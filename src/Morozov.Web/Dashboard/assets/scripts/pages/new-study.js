import { ApiError, get, send, studyUrl } from '../core/api.js';
import { div, el, fill } from '../core/dom.js';
import { whole } from '../core/format.js';
import { change, link } from '../core/router.js';
import { Editor } from '../ui/editor.js';
import { caption, card, control, definitions, pageHead, select } from '../ui/parts.js';
import { errorNotice } from '../ui/states.js';

/** @import { Validated } from '../types.js' */

const FILE_NAME = 'study.yaml';
const TYPING_PAUSE_MS = 400;

/** @type {import('../core/router.js').Page} */
export async function newStudyPage(state, signal) {
  /** @type {{ name: string, text: string }[]} */
  const examples = await get('/api/examples', signal);
  const copied = state.get('from');
  const example = examples.find(({ name }) => name === state.get('example')) ?? examples[0];
  const original = copied === null ? example.text : (await get(studyUrl(copied, '/details'), signal)).source;

  // Edits outlive a reload, or a look at another example.
  const draftKey = copied === null ? `example:${example.name}` : `study:${copied}`;
  const form = new StudyForm(sessionStorage.getItem(draftKey) ?? original, signal);
  form.editor.input.addEventListener('input', () => sessionStorage.setItem(draftKey, form.editor.input.value));
  function reset() {
    form.editor.input.value = original;
    form.editor.input.dispatchEvent(new Event('input'));
  }

  /** @type {[string, string][]} */
  const starts = examples.map(({ name }) => [name, name]);
  if (copied !== null) starts.unshift(['', `Stored study: ${copied}`]);
  const chooser = select('Start from', starts, copied === null ? example.name : '', (name) =>
    change({ example: name, from: null }),
  );

  const editing = div(
    'card',
    div('controls', chooser, el('button', { class: 'quiet', onclick: reset }, 'Undo my edits')),
    form.editor.element,
    control('Meshes and measurements that the study names', form.files),
  );
  const checking = card(
    'Check',
    form.verdict,
    form.submitButton,
    caption('The study is checked as you type. Ctrl+Enter submits it.'),
  );
  return div('stack', pageHead([el('h1', {}, 'New study')]), div('workbench', editing, checking));
}

/** A study's text and files, with the server's verdict on them. */
class StudyForm {
  files = el('input', { type: 'file', multiple: true, onchange: () => this.#check() });
  verdict = el('div', { class: 'stack', 'aria-live': 'polite' }, caption('Checking…'));
  submitButton = el('button', { class: 'primary', onclick: () => this.#submit() }, 'Submit');
  #checking = new AbortController();
  #timer = 0;
  #signal;

  /**
   * @param {string} text
   * @param {AbortSignal} signal
   */
  constructor(text, signal) {
    this.#signal = signal;
    this.editor = new Editor('Study file', text, 22);
    this.editor.onCommit(() => this.submitButton.click());
    this.editor.input.addEventListener('input', () => {
      this.#stopChecking();
      this.#timer = setTimeout(() => this.#check(), TYPING_PAUSE_MS);
    });
    this.#check();
  }

  async #check() {
    this.#stopChecking();
    const signal = AbortSignal.any([this.#signal, this.#checking.signal]);
    try {
      this.#showCounts(await this.#post('/api/validate', signal));
    } catch (error) {
      if (!signal.aborted) this.#showError(error);
    }
  }

  async #submit() {
    this.#stopChecking();
    this.submitButton.disabled = true;
    try {
      const { study, earlier_name: earlier } = await this.#post('/api/studies');
      if (!this.#signal.aborted) location.hash = link('/study', { name: study.name, earlier });
    } catch (error) {
      this.#showError(error);
      this.submitButton.disabled = false;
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
    body.append('study', new Blob([this.editor.input.value]), FILE_NAME);
    for (const file of this.files.files ?? []) body.append('file', file);
    return (await send('POST', url, { body, signal })).json();
  }

  /** @param {Validated} study */
  #showCounts(study) {
    this.editor.mark(undefined);
    fill(
      this.verdict,
      el('p', { class: 'notice good' }, 'The study is valid.'),
      definitions('facts', [
        ['Name', study.name],
        ['Axes', study.axes.map((axis) => axis.key).join(', ') || 'none'],
        ['Scenarios', whole(study.scenarios)],
        ['Replicates', whole(study.replicates)],
        ['Realisations', whole(study.total)],
      ]),
      ...study.notices.map((notice) => el('p', { class: 'notice warn' }, notice)),
    );
  }

  /** @param {unknown} error */
  #showError(error) {
    const problem = error instanceof ApiError && error.problem.file === FILE_NAME ? error.problem : null;
    const line = problem?.line;
    const notice = errorNotice(problem?.reason ?? error);
    if (line) notice.append(el('button', { onclick: () => this.editor.goTo(line) }, `Go to line ${line}`));
    this.editor.mark(line);
    fill(this.verdict, notice);
  }
}
