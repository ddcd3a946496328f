import { geometryFigures } from '../../charts/geometry.js';
import { ApiError, bodyOf, isPassing, send, withQuery } from '../../core/api.js';
import { div, el, fill } from '../../core/dom.js';
import { counted, whole } from '../../core/format.js';
import { placeOf } from '../../core/vocabulary.js';
import { caption, card, control } from '../../ui/parts.js';

/** @import { DraftFile } from '../../core/draft-store.js' */
/** @import { Geometry, Validated } from '../../types.js' */

const MOST_TRIED_FILES = 4;

/** XDMF is left out: a sound one cannot be read without its other file. */
const MESH_NAME = /\.(msh|mesh|vtk|vtu|inp|unv|med)$/i;

/** @type {WeakMap<Blob, Promise<Geometry>>} */
const meshes = new WeakMap();

/**
 * @param {string} path
 * @param {Blob} body
 */
function meshIn(path, body) {
  const mesh =
    meshes.get(body) ?? send('POST', withQuery('/api/mesh', { path }), { body }).then((answer) => bodyOf(answer.json()));
  meshes.set(body, mesh);
  return mesh;
}

/** The part that the study in the editor describes. */
export class Preview {
  position = 0;
  #chooser = div('controls');
  #figures = div('stack tight');
  #note = caption('The part appears here once the study is valid, or a mesh is added.');
  /** @type {Geometry | null} */
  #shown = null;
  #drawn = '';
  #isOfStudy = false;
  #onChoice;

  /** @param {() => void} onChoice Called when another scenario is wanted. */
  constructor(onChoice) {
    this.#onChoice = onChoice;
    this.element = card('Geometry', this.#chooser, this.#figures, this.#note);
  }

  /** @param {Validated} study */
  show({ axes, scenarios, preview: { position, coordinates, geometry, reason } }) {
    this.position = position;
    const input = el('input', { id: 'previewed', type: 'number', min: 1, max: scenarios, value: position + 1, required: true });
    input.addEventListener('change', () => {
      if (!input.reportValidity()) return;
      this.position = input.valueAsNumber - 1;
      this.#onChoice();
    });
    this.#chooser.hidden = scenarios === 1;
    fill(this.#chooser, control(`Scenario (1 to ${whole(scenarios)})`, input), caption(placeOf(axes, coordinates)));
    this.#isOfStudy = geometry !== null;
    this.#draw(geometry, reason ?? '');
  }

  /**
   * A study with a fault keeps its last picture, dimmed. Without one, a mesh alone shows the names that a study can use.
   * @param {Map<string, DraftFile>} files
   * @param {AbortSignal} signal
   */
  async showWithoutStudy(files, signal) {
    if (this.#isOfStudy) {
      this.#figures.classList.add('stale');
      this.#note.textContent = 'As it was when the study was last valid.';
    } else {
      await this.showMesh(files, signal).catch(() => {});
    }
  }

  /**
   * @param {Map<string, DraftFile>} files The newest that is a mesh is drawn.
   * @param {AbortSignal} signal
   * @returns {Promise<{ isShown: boolean, fault: unknown }>} The fault is that of a file which by its name should be a mesh.
   */
  async showMesh(files, signal) {
    const newest = [...files].reverse().sort(([a], [b]) => Number(MESH_NAME.test(b)) - Number(MESH_NAME.test(a)));
    let fault = null;
    for (const [path, { content }] of newest.slice(0, MOST_TRIED_FILES)) {
      try {
        const geometry = await meshIn(path, content);
        if (signal.aborted) break;
        this.#isOfStudy = false;
        this.#chooser.hidden = true;
        this.#draw(geometry, `This is ${path} alone, with the names that a study can use.`);
        return { isShown: true, fault };
      } catch (error) {
        if (isPassing(error)) {
          meshes.delete(content);
          throw error;
        }
        if (MESH_NAME.test(path) && error instanceof ApiError && error.problem.file) fault ??= error;
      }
    }
    return { isShown: false, fault };
  }

  /**
   * @param {Geometry | null} geometry
   * @param {string} note
   */
  #draw(geometry, note) {
    const turns = geometry?.surface && 'Drag the part, or use the arrow keys, to turn it.';
    this.#note.textContent = [note, geometry && `The mesh has ${counted(geometry.nodes, 'node')}.`, turns]
      .filter(Boolean)
      .join(' ');
    this.#figures.classList.remove('stale');
    const drawn = JSON.stringify(geometry && { ...geometry, surface: geometry.surface && { ...geometry.surface, view: null } });
    if (drawn === this.#drawn) return;

    // An edit leaves a part as it was turned.
    if (geometry?.surface && this.#shown?.surface) geometry.surface.view = this.#shown.surface.view;
    [this.#shown, this.#drawn] = [geometry, drawn];
    fill(this.#figures, ...(geometry ? geometryFigures(geometry) : []));
  }
}
