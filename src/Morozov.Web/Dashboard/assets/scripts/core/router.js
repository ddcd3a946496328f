import { errorState, loadingState } from '../ui/states.js';
import { ApiError, isPassing, RETRY_MS, withQuery } from './api.js';
import { div, fill } from './dom.js';

/** @import { Query } from './api.js' */

/**
 * A page's whole state is in its link. The signal tells it to stop its requests and timers.
 * @typedef {(state: URLSearchParams, signal: AbortSignal) => Promise<HTMLElement>} Page
 */

/**
 * @param {string} path
 * @param {Query} state
 */
export const link = (path, state = {}) => `#${withQuery(path, state)}`;

/**
 * The present link with some of its state changed.
 * @param {Query} changes
 */
export function linkWith(changes) {
  const { path, state } = current();
  const kept = Object.fromEntries([...state.keys()].map((name) => [name, state.getAll(name)]));
  return link(path, { ...kept, ...changes });
}

/** @param {string} name */
export const stateOf = (name) => current().state.get(name);

/** @param {Query} changes */
export function change(changes) {
  location.hash = linkWith(changes);
}

/** @param {Query} changes What the page has already shown. Nothing is drawn again, and Back skips it. */
export function remember(changes) {
  history.replaceState(null, '', linkWith(changes));
}

/** @param {string | null} text A whole number of at least zero, as a link may hold it. */
export const wholeNumber = (text) => Math.max(0, Math.trunc(Number(text)) || 0);

export function redraw() {
  dispatchEvent(new HashChangeEvent('hashchange'));
}

/**
 * @param {HTMLElement} main
 * @param {Record<string, Page>} pages
 */
export function startRouter(main, pages) {
  let visit = new AbortController();
  let shownPath = '';

  async function show() {
    visit.abort();
    visit = new AbortController();
    const { signal } = visit;
    const { path, state } = current();
    const isNewPage = path !== shownPath;

    // Within a page, the old content stays until the new is ready, and the height is held so that the window does not jump.
    main.style.minHeight = isNewPage ? '' : `${Math.min(main.offsetHeight, scrollY + innerHeight - main.offsetTop)}px`;
    if (isNewPage) {
      fill(main, loadingState());
      markSection(path in pages && !['/study', '/scenario'].includes(path) ? path : '/');
      if (shownPath) main.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    shownPath = path;

    const content = await (pages[path] ?? unknownPage)(state, signal).catch((error) => {
      if (isPassing(error)) setTimeout(() => signal.aborted || redraw(), RETRY_MS);
      return div('card', errorState(error, redraw));
    });
    if (signal.aborted) return;
    fill(main, content);
    document.title = [content.querySelector('h1')?.textContent, 'Morozov'].filter(Boolean).join(' · ');
  }

  addEventListener('hashchange', show);
  show();
}

function current() {
  const [path, ...query] = location.hash.slice(1).split('?');
  return { path: path.startsWith('/') ? path : '/', state: new URLSearchParams(query.join('?')) };
}

/** @param {string} path */
function markSection(path) {
  for (const anchor of document.querySelectorAll('.masthead nav a')) {
    anchor.ariaCurrent = anchor.getAttribute('href') === link(path) ? 'page' : null;
  }
}

/** @type {Page} */
const unknownPage = () => Promise.reject(new ApiError({ code: 'not-found', detail: 'The dashboard has no such page.' }));
