import { div, el, fill } from '../../core/dom.js';
import { bytes } from '../../core/format.js';
import { filesIn, lastSegment, pathFrom } from './batch.js';

/** @import { Chosen } from './batch.js' */
/** @import { Draft } from './draft.js' */

/**
 * The paths of a draft's files that its study does not read.
 * @param {Draft} draft
 * @param {string[]} read As the study names them.
 */
export function idleFiles({ files, sheet }, read) {
  const paths = [...files.keys()];
  const names = paths.map((path) => pathFrom(sheet.fileName, path));
  return paths.filter((path, index) =>
    read.every((name) => (names.includes(name) ? name !== names[index] : lastSegment(name) !== lastSegment(path))),
  );
}

/** The files that go with a study, and the ways to add and remove them. */
export class UploadList {
  #list = el('ul', { class: 'uploads', 'aria-label': 'Files' });
  #onRemove;

  /**
   * @param {(chosen: Promise<Chosen>) => void} onAdd
   * @param {(path: string) => void} onRemove
   * @param {AbortSignal} signal Until then, files may be dropped anywhere on the page.
   */
  constructor(onAdd, onRemove, signal) {
    this.#onRemove = onRemove;
    const input = el('input', { type: 'file', multiple: true, hidden: true });
    input.addEventListener('change', () => {
      onAdd(Promise.resolve([...(input.files ?? [])].map((file) => [file.name, file])));

      // Else choosing the same file again, once it is corrected, would be no change.
      input.value = '';
    });
    const button = el('button', { id: 'add-files', onclick: () => input.click() }, 'Add files…');
    const advice = el('span', { class: 'caption' }, 'or drop a study file, its mesh and data, or their folder on this page.');
    this.element = div('dropzone stack tight', div('row', button, advice, input), this.#list);

    for (const type of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          this.element.classList.toggle('awaiting', type === 'dragover');
          if (type === 'drop') onAdd(filesIn(event.dataTransfer));
        },
        { signal },
      );
    }
  }

  /**
   * @param {Draft} draft
   * @param {string[]} idle
   */
  show({ files }, idle = []) {
    const rows = [...files].map(([path, { content, origin }]) => {
      const note = [bytes(content.size), origin, idle.includes(path) && 'the study does not read it'].filter(Boolean).join(' · ');
      const onclick = () => this.#onRemove(path);
      const remove = el('button', { class: 'quiet', 'aria-label': `Remove ${path}`, onclick }, 'Remove');
      return el('li', {}, el('code', {}, path), el('span', { class: 'caption' }, note), remove);
    });
    fill(this.#list, ...rows);
  }
}
