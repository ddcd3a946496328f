/** @typedef {Node | string | null | undefined | false} Child */

/**
 * Builds an element. Strings become text nodes, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | null | undefined | EventListener>} attributes Functions are listeners: onclick.
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice('on'.length), value);
    else if (value != null && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  for (const child of children.flat()) {
    if (child) element.append(child);
  }
  return element;
}

/**
 * @param {string} classes
 * @param {...(Child | Child[])} children
 */
export const div = (classes, ...children) => el('div', { class: classes }, ...children);

/**
 * Replaces an element's content, keeping the keyboard's focus and tables' scrolling where they were.
 * @param {HTMLElement} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  const focused = parent.contains(document.activeElement) ? identity(document.activeElement) : null;
  const scrolled = [...parent.querySelectorAll('.scroll')].map((region) => region.scrollLeft);
  parent.replaceChildren(...children.filter((child) => !!child).map((child) => /** @type {Node | string} */ (child)));
  parent.querySelectorAll('.scroll').forEach((region, index) => (region.scrollLeft = scrolled[index] ?? 0));
  if (!focused) return;
  const successor = [...parent.querySelectorAll('[id], a')].find((element) => identity(element) === focused);
  if (successor instanceof HTMLElement) successor.focus({ preventScroll: true });
}

/** @param {Element | null} element */
const identity = (element) => element?.id || element?.getAttribute('href');
