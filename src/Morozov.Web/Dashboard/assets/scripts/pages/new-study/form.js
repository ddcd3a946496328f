import { ApiError, bodyOf, isPassing, RETRY_MS, send, withQuery } from '../../core/api.js';
import { div, el, fill } from '../../core/dom.js';
import { link } from '../../core/router.js';
import { ask } from '../../ui/dialog.js';
import { Editor } from '../../ui/editor.js';
import { errorNotice } from '../../ui/states.js';
import { pathFrom, readBatch } from './batch.js';
import { Draft, isEdited } from './draft.js';
import { Preview } from './preview.js';
import { idleFiles, UploadList } from './upload-list.js';
import { Verdict } from './verdict.js';

/** @import { Study, Validated } from '../../types.js' */
/** @import { Chosen } from './batch.js' */

const TYPING_PAUSE_MS = 400;

/** A draft's text and files, with the server's verdict on them. */
export class StudyForm {
  editor = new Editor('Study file', '', 22);
  verdict = new Verdict();
  preview = new Preview(() => this.#check());
  /** What came of the last drop. */
  #remarks = el('div', { class: 'stack tight', 'aria-live': 'polite' });
  #submitButton = el('button', { class: 'primary', title: 'Or Ctrl+Enter', onclick: () => this.#submit() }, 'Submit');
  bar = div('verdict', div('stack tight', this.#remarks, this.verdict.headline), this.#submitButton);
  #checking = new AbortController();
  #adding = Promise.resolve();
  #timer = 0;
  #draft;
  #server;
  #signal;

  /**
   * @param {Draft} draft
   * @param {{ stored: Study[], mostBytes: number }} server
   * @param {(draft: Draft) => void} open Leaves this draft for another.
   * @param {AbortSignal} signal
   */
  constructor(draft, server, open, signal) {
    this.#draft = draft;
    this.#server = server;
    this.#signal = signal;
    this.list = new UploadList(
      // One after the other, so that none starts from a list that another is about to change.
      (chosen) => (this.#adding = this.#adding.then(() => this.#add(chosen, open))),
      (path) => this.apply(() => draft.remove(path)),
      signal,
    );
    this.editor.onCommit(() => this.#submitButton.click());
    this.editor.input.addEventListener('input', () => {
      draft.edit(this.editor.input.value);
      this.verdict.dim();
      fill(this.#remarks);
      this.#checkIn(TYPING_PAUSE_MS);
    });
    this.apply(() => {});
  }

  /** @param {() => string[] | void} change Changes the draft, and may give remarks on what it did. */
  apply(change) {
    fill(this.#remarks, ...(change() ?? []).map((remark) => el('p', { class: 'notice' }, remark)));
    this.editor.setText(this.#draft.sheet.text);
    this.list.show(this.#draft);
    this.verdict.showChecking();
    this.#check();
  }

  /**
   * @param {Promise<Chosen>} chosen
   * @param {(draft: Draft) => void} open
   */
  async #add(chosen, open) {
    const { mostBytes } = this.#server;
    try {
      const batch = await readBatch(await chosen, mostBytes);
      if (!this.#draft.isOtherWork(batch)) return this.apply(() => this.#draft.add(batch, mostBytes));
      const other = new Draft([]);
      other.add(batch, mostBytes);
      open(other);
    } catch (error) {
      fill(this.#remarks, errorNotice(error));
    }
  }

  async #check() {
    this.#stopChecking();
    const signal = AbortSignal.any([this.#signal, this.#checking.signal]);
    const { files } = this.#draft;
    try {
      /** @type {Validated} */
      const study = await this.#post(withQuery('/api/validate', { preview: this.preview.position }), signal);
      const idle = idleFiles(this.#draft, study.files);

      // A mesh that is added to an example is what its user wants to see, to write it into the study.
      const mesh = study.files.length === 0 ? await this.preview.showMesh(files, signal) : null;
      if (signal.aborted) return;
      if (!mesh?.isShown) this.preview.show(study);
      const isTaken = this.#server.stored.some((other) => other.name === study.name);
      this.verdict.showValid(study, { idle, isTaken, meshFault: mesh?.fault });
      this.editor.mark(undefined);
      this.list.show(this.#draft, idle);
    } catch (error) {
      if (signal.aborted) return;
      this.#showError(error);
      if (isPassing(error)) this.#checkIn(RETRY_MS);
      else await this.preview.showWithoutStudy(files, signal);
    }
  }

  async #submit() {
    this.#submitButton.disabled = true;
    try {
      await this.#adding;
      if (this.#signal.aborted) return;
      this.#stopChecking();
      const { savedAt } = this.#draft;
      const answer = await this.#postUnderName();
      if (!answer) return await this.#check();

      // A draft stays if it holds work that was not submitted. Else the next study would find these files under its own names.
      const { sheets, sheet } = this.#draft;
      const isSpent = this.#draft.savedAt === savedAt && !sheets.some((other) => other !== sheet && isEdited(other));
      if (isSpent) await this.#draft.discard().catch(() => {});
      if (!this.#signal.aborted) location.replace(link('/study', { name: answer.study.name, earlier: answer.earlier_name }));
    } catch (error) {
      this.#showError(error);
      this.verdict.headline.querySelector('button')?.click();
    } finally {
      this.#submitButton.disabled = false;
    }
  }

  /** Only the server knows whether the name is free, since a colleague may take it at any moment. Null if the user turns back. */
  async #postUnderName() {
    try {
      return await this.#post('/api/studies?if_taken=refuse');
    } catch (error) {
      if (!(error instanceof ApiError && error.problem.code === 'name-taken')) throw error;
      const choice = await ask(
        'That name is taken',
        `${error.message} Yours can have a free name. If it takes this one, the other study is renamed, and stopped if it runs.`,
        [
          ['rename', 'Use a free name', 'primary'],
          ['displace', 'Take the name', 'danger'],
          ['', 'Not now'],
        ],
      );
      return choice ? this.#post(withQuery('/api/studies', { if_taken: choice })) : null;
    }
  }

  /** @param {number} milliseconds */
  #checkIn(milliseconds) {
    this.#stopChecking();
    this.#timer = setTimeout(() => this.#check(), milliseconds);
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
    // If the session has lapsed, the answer reloads the page.
    await this.#draft.saving;
    const { sheet, files } = this.#draft;
    const body = new FormData();
    body.append('study', new Blob([sheet.text]), sheet.fileName);
    for (const [path, { content }] of files) body.append('file', content, pathFrom(sheet.fileName, path));
    return bodyOf((await send('POST', url, { body, signal })).json());
  }

  /** @param {unknown} error */
  #showError(error) {
    this.editor.mark(this.verdict.showError(error, this.#draft.sheet.fileName, (line) => this.editor.goTo(line)));
    this.list.show(this.#draft);
  }
}
