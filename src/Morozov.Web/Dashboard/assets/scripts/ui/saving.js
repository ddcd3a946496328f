import { bodyOf, send } from '../core/api.js';
import { div, el, fill } from '../core/dom.js';
import { bytes } from '../core/format.js';
import { messageOf } from './states.js';

/** It outlasts the page, as a download does. */
const tray = document.body.appendChild(div('tray stack tight'));

/**
 * Saves an answer under the name that the server gives it, once all of it has come.
 * @param {Response} response
 * @param {(count: number) => void} onBytes
 */
export async function save(response, onBytes = () => {}) {
  let count = 0;
  const counter = new TransformStream({
    transform(chunk, onward) {
      onBytes((count += chunk.length));
      onward.enqueue(chunk);
    },
  });
  const content = await bodyOf(new Response(response.body?.pipeThrough(counter), { headers: response.headers }).blob());
  const name = decodeURIComponent(
    response.headers.get('Content-Disposition')?.match(/filename\*=UTF-8''([^;]+)/)?.[1] ?? 'download',
  );
  const href = URL.createObjectURL(content);
  el('a', { href, download: name }).click();
  URL.revokeObjectURL(href);
  return name;
}

/**
 * A browser that follows a link to a file shows nothing of a refusal, so the page fetches the file itself.
 * @param {string} url
 * @param {string} what
 */
export async function download(url, what) {
  const running = new AbortController();
  const text = el('span', {}, `Preparing ${what}…`);
  const line = tray.appendChild(el('div', { class: 'notice waiting', role: 'status' }));
  fill(line, text, el('button', { onclick: () => running.abort() }, 'Stop'));
  try {
    const response = await send('GET', url, { signal: running.signal });
    await save(response, (count) => (text.textContent = `Fetching ${what}: ${bytes(count)}`));
  } catch (error) {
    if (running.signal.aborted) return;
    const alert = el('div', { class: 'notice bad', role: 'alert' }, el('span', {}, `${what} was not saved. ${messageOf(error)}`));
    tray.appendChild(alert).append(el('button', { onclick: () => alert.remove() }, 'Close'));
  } finally {
    line.remove();
  }
}
