/** @import { Problem } from '../types.js' */
/** @typedef {Record<string, string | number | boolean | string[] | null | undefined>} Query */

export class ApiError extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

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
    if (options.signal?.aborted) throw error;
    throw new ApiError({ code: 'unreachable', detail: 'The server does not answer. Check that it is still running.' });
  });
  if (response.ok) return response;

  // The server answers the reload with its sign-in page.
  if (response.status === 401) location.reload();
  throw new ApiError(await response.json().catch(() => ({ code: 'fault', detail: `The server answered ${response.status}.` })));
}

/**
 * @param {string} url
 * @param {AbortSignal} [signal]
 */
export const get = async (url, signal) => (await send('GET', url, { signal })).json();
