import { isMissing, isPassing, RETRY_MS } from '../core/api.js';
import { div, el, fill } from '../core/dom.js';

/** @import { Child } from '../core/dom.js' */

export const loadingState = (text = 'Loading…') => el('div', { class: 'state loading', role: 'status' }, el('p', {}, text));

/**
 * @param {string} title
 * @param {string} text
 * @param {...Child} actions
 */
export const emptyState = (title, text, ...actions) => div('state', el('h2', {}, title), el('p', {}, text), div('row', actions));

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {unknown} error */
export const errorNotice = (error) => el('p', { class: 'notice bad', role: 'alert' }, messageOf(error));

/**
 * @param {unknown} error
 * @param {() => void} retry
 */
export function errorState(error, retry) {
  const action = isMissing(error)
    ? el('a', { class: 'button', href: '#/' }, 'All studies')
    : el('button', { onclick: retry }, 'Try again');
  return el(
    'div',
    { class: 'state bad', role: 'alert' },
    el('h2', {}, isMissing(error) ? 'Not found' : 'This could not be shown'),
    el('p', {}, messageOf(error)),
    div('row', action),
  );
}

/**
 * A part of a page that loads by itself. While it reloads, or if a reload fails, what it showed stays in view.
 * It tries again for as long as the server is away.
 * @param {AbortSignal} signal
 * @param {() => Promise<Child[]>} load
 * @param {string} [waitingText]
 */
export function panel(signal, load, waitingText) {
  const element = div('stack', loadingState(waitingText));
  /** @type {Child[] | null} */
  let shown = null;
  let retry = 0;

  async function reload() {
    clearTimeout(retry);
    try {
      const content = await load();
      await released(element);
      if (signal.aborted || isShowing(element, content)) return;
      shown = content;
      fill(element, ...content);
    } catch (error) {
      if (signal.aborted) return;
      fill(element, ...(shown ? [errorNotice(error), ...shown] : [errorState(error, reload)]));
      if (isPassing(error)) retry = setTimeout(() => element.isConnected && reload(), RETRY_MS);
    }
  }

  return { element, reload, loaded: reload() };
}

/**
 * A panel that reloads while its tab is in view, and waits longer when the server is slow.
 * @param {AbortSignal} signal
 * @param {number} milliseconds
 * @param {() => Promise<Child[]>} load
 * @param {() => boolean} isStale
 */
export function livePanel(signal, milliseconds, load, isStale = () => true) {
  const { element, reload, loaded } = panel(signal, load);
  loaded.then(async () => {
    let cost = 0;
    while (!signal.aborted) {
      await new Promise((resolve) => setTimeout(resolve, Math.max(milliseconds, 4 * cost)));
      const start = performance.now();
      if (!signal.aborted && !document.hidden && isStale()) await reload();
      cost = performance.now() - start;
    }
  });
  return element;
}

/**
 * A click is lost if its target is replaced between the press and the release.
 * @param {HTMLElement} element
 */
async function released(element) {
  while (element.matches(':active')) await new Promise((resolve) => setTimeout(resolve, 100));
}

/**
 * Replacing content with its like would only drop the reader's selection.
 * @param {HTMLElement} element
 * @param {Child[]} content
 */
function isShowing(element, content) {
  const nodes = content.filter((child) => child instanceof Node);
  return nodes.length === element.childNodes.length && nodes.every((node, index) => node.isEqualNode(element.childNodes[index]));
}
