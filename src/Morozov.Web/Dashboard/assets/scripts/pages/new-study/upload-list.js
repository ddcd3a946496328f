import { div, el, fill } from '../../core/dom.js';
import { bytes } from '../../core/format.js';
import { errorNotice } from '../../ui/states.js';
import { lastSegment, pathFrom } from './uploads.js';

/** @import { Uploads } from './uploads.js' */

/** The files that go with a study, and the ways to add and remove them. */
export class UploadList {
  /** @type {(study?: string) => void} Told the study file that came with the change, if one did. */
  onChange = () => {};
  #list = el('ul', { class: 'uploads', 'aria-label': 'Files' });
  #alert = div('stack');
  #adding = Promise.resolve();
  #study;
  #mostBytes;

  /**
   * @param {Uploads} uploads
   * @param {string} study The path of the study file.
   * @param {number} mostBytes
   */
  constructor(uploads, study, mostBytes) {
    this.#study = study;
    this.uploads = uploads;
    this.#mostBytes = mostBytes;
    const input = el('input', { type: 'file', multiple: true, hidden: true });
    input.addEventListener('change', () => {
      this.#add(Promise.resolve([...(input.files ?? [])].map((file) => [file.name, file])));

      // Else choosing the same file again, once it is corrected, would be no change.
      input.value = '';
    });
    const button = el('button', { id: 'add-files', onclick: () => input.click() }, 'Add files…');
    const advice = el('span', { class: 'caption' }, 'or drop a study file, its mesh and data, or their folder on this page.');
    this.element = div('dropzone stack tight', div('row', button, advice, input), this.#alert, this.#list);
    this.show();
  }

  /** @param {AbortSignal} signal */
  acceptDrops(signal) {
    for (const type of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          this.element.classList.toggle('awaiting', type === 'dragover');
          if (type === 'drop') this.#add(filesIn(event.dataTransfer));
        },
        { signal },
      );
    }
  }

  /** The files by their names for the study, once those that are being added have been read. */
  async named() {
    await this.#adding;
    return [...this.uploads.files].map(([path, file]) => ({ name: pathFrom(this.#study, path), file }));
  }

  /** @param {string[]} [read] The files that the study reads, if it is valid. */
  show(read) {
    const names = [...this.uploads.files.keys()].map((path) => pathFrom(this.#study, path));
    const rows = [...this.uploads.files].map(([path, file], index) => {
      const isIdle = read?.every((name) =>
        names.includes(name) ? name !== names[index] : lastSegment(name) !== lastSegment(path),
      );
      const remove = el(
        'button',
        { class: 'quiet', 'aria-label': `Remove ${path}`, onclick: () => this.#remove(path) },
        'Remove',
      );
      const note = `${bytes(file.size)}${isIdle ? ' · the study does not read it' : ''}`;
      return el('li', {}, el('code', {}, path), el('span', { class: 'caption' }, note), remove);
    });
    fill(this.#list, ...rows);
  }

  /** @param {Promise<[string, File][]>} batch */
  #add(batch) {
    // One after the other, so that none starts from a list that another is about to change.
    this.#adding = this.#adding.then(async () => {
      try {
        const study = await this.uploads.add(await batch, this.#mostBytes);
        fill(this.#alert);
        this.show();
        this.onChange(study);
      } catch (error) {
        fill(this.#alert, errorNotice(error));
      }
    });
  }

  /** @param {string} path */
  #remove(path) {
    this.uploads.files.delete(path);
    this.show();
    this.onChange();
  }
}

/**
 * What was dropped, with the files of a folder by their paths.
 * @param {DataTransfer} transfer It is emptied once the event is over, so all is taken from it before any wait.
 * @returns {Promise<[string, File][]>}
 */
async function filesIn(transfer) {
  const found = [...transfer.items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesUnder(entry) : file ? [/** @type {[string, File]} */ ([file.name, file])] : [];
  });
  return (await Promise.all(found)).flat();
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<[string, File][]>}
 */
async function filesUnder(entry) {
  if (entry.name.startsWith('.')) return [];
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [[entry.fullPath.slice(1), file]];
  }

  // A folder is listed in batches, of which the last is empty.
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {() => Promise<FileSystemEntry[]>} */
  const next = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const entries = [];
  for (let batch = await next(); batch.length > 0; batch = await next()) entries.push(...batch);
  return (await Promise.all(entries.map(filesUnder))).flat();
}
