/** @import { Problem } from '../types.js' */
/** @typedef {Record<string, string | number | boolean | string[] | null | undefined>} Query */

export class ApiError extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

export const RETRY_MS = 2000;
const PATIENCE_MS = 15_000;

export const unreachable = () =>
  new ApiError({ code: 'unreachable', detail: 'The server does not answer. Check that it is still running.' });

/** @param {unknown} error Whether the same request may well succeed later. */
export const isPassing = (error) =>
  error instanceof ApiError && ['unreachable', 'cut-off', 'unavailable', 'database'].includes(error.problem.code);

/** @param {unknown} error */
export const isMissing = (error) => error instanceof ApiError && error.problem.code === 'not-found';

/**
 * An array repeats its parameter, and a null leaves it out.
 * @param {string} path
 * @param {Query} query
 */
export function withQuery(path, query) {
  const search = new URLSearchParams();
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values ?? []].flat()) search.append(name, String(value));
  }
  return search.size > 0 ? `${path}?${search}` : path;
}

/**
 * Puts a path below the server's root, which behind a proxy need not be the site's.
 * @param {string} url
 */
export const rooted = (url) => (url.startsWith('/') ? new URL(`../../..${url}`, import.meta.url).href : url);

/**
 * A name that a browser or proxy might rewrite goes in the query.
 * @param {string} name
 * @param {string} resource
 * @param {Query} query
 */
export const studyUrl = (name, resource = '', query = {}) =>
  /^[a-z0-9][\w.-]*$/i.test(name)
    ? withQuery(rooted(`/api/studies/${name}${resource}`), query)
    : withQuery(rooted(`/api/studies/-${resource}`), { study: name, ...query });

/**
 * @param {string} method
 * @param {string} url
 * @param {RequestInit} options
 */
export async function send(method, url, options = {}) {
  const response = await fetch(rooted(url), { method, ...options }).catch((error) => {
    if (error.name === 'AbortError') throw error;
    throw unreachable();
  });
  if (response.ok) return response;

  // The server answers the reload with its sign-in page.
  if (response.status === 401) location.reload();

  // A proxy answers in its own words while the server behind it is away.
  const code = [502, 503, 504].includes(response.status) ? 'unreachable' : 'fault';
  throw new ApiError(await response.json().catch(() => ({ code, detail: `The server answered ${response.status}.` })));
}

/**
 * @template T
 * @param {Promise<T>} reading That of a response's body, which may break off.
 */
export const bodyOf = (reading) =>
  reading.catch(() => {
    throw new ApiError({ code: 'cut-off', detail: "The server's answer broke off before its end." });
  });

/**
 * @param {string} url
 * @param {AbortSignal} [signal]
 */
export const get = async (url, signal) => bodyOf((await send('GET', url, { signal })).json());

/**
 * For what is asked again and again. A connection that a network cut has left silent would otherwise be waited on for minutes.
 * @param {string} url
 * @param {AbortSignal} signal
 */
export const poll = (url, signal) => get(url, AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)]));
