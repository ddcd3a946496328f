import { moment } from '../../core/format.js';
import { messageOf } from '../../ui/states.js';

/** @import { DraftFile } from '../../core/draft-store.js' */

/** @typedef {[path: string, File][]} Chosen */

/**
 * Files that were dropped or chosen together: the texts of study files, the one to open first, and all the others.
 * @typedef {{ studies: [path: string, text: string][], files: Map<string, DraftFile> }} Batch
 */

/** @param {string} path */
export const lastSegment = (path) => path.replace(/^.*[/\\]/s, '');

/**
 * A dropped file's path as a study would write it, so that each study of a folder gets its own data.
 * @param {string} study
 * @param {string} path
 */
export function pathFrom(study, path) {
  const [folders, steps] = [study.split('/').slice(0, -1), path.split('/')];
  if (steps.length === 1) return path;
  while (folders.length > 0 && folders[0] === steps[0]) for (const list of [folders, steps]) list.shift();
  return [...folders.map(() => '..'), ...steps].join('/');
}

/**
 * @param {[path: string, size: number][]} sizes
 * @param {number} mostBytes
 */
export function requireRoom(sizes, mostBytes) {
  if (sizes.reduce((sum, [, size]) => sum + size, 0) <= mostBytes) return;
  const [[largest]] = sizes.toSorted(([, a], [, b]) => b - a);
  throw new Error(
    `Nothing was added: the files would pass the limit of ${mostBytes / 2 ** 20} MiB, and the largest is ${largest}. ` +
      'Add only those that the study names.',
  );
}

/**
 * Reads at once, since a browser refuses to send a file that was saved again after it was chosen.
 * @param {Chosen} chosen
 * @param {number} mostBytes
 * @returns {Promise<Batch>}
 */
export async function readBatch(chosen, mostBytes) {
  requireRoom(
    chosen.map(([path, file]) => [path, file.size]),
    mostBytes,
  );

  /** @type {Batch} */
  const { studies, files } = { studies: [], files: new Map() };
  const origin = `added ${moment(new Date().toISOString())}`;
  for (const [path, file] of chosen) {
    try {
      if (isStudy(path)) studies.push([path, await readText(file)]);
      else files.set(path, { content: new Blob([await file.arrayBuffer()]), origin });
    } catch (error) {
      throw new Error(`Nothing was added, because ${path} could not be read. ${messageOf(error)}`, { cause: error });
    }
  }

  const isMain = (/** @type {string} */ path) => Number(/^study\./i.test(lastSegment(path)));
  return { studies: studies.sort(([a], [b]) => isMain(b) - isMain(a)), files };
}

/**
 * What was dropped, with the files of a folder by their paths.
 * @param {DataTransfer} transfer It is emptied once the event is over, so all is taken from it before any wait.
 * @returns {Promise<Chosen>}
 */
export async function filesIn(transfer) {
  const found = [...transfer.items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesUnder(entry) : file ? [/** @type {[string, File]} */ ([file.name, file])] : [];
  });
  return (await Promise.all(found)).flat();
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Chosen>}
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

/** @param {string} path `morozov init` puts its schema beside the study. */
const isStudy = (path) => /\.(ya?ml|json)$/i.test(path) && !/\.schema\.json$/i.test(path);

/** @type {(file: Blob) => Promise<string>} Unlike `text()`, a FileReader heeds the byte-order mark of UTF-16. */
const readText = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsText(file);
  });
