/** @import { Child } from '../core/dom.js' */

/** Tells the style sheet on which sides it cuts its content. A cut number would otherwise pass for a whole one. */
class ScrollElement extends HTMLElement {
  // Unlike attributes, states leave two like tables equal, so that a reload does not replace one with the other.
  #states = this.attachInternals().states;
  #observer = new ResizeObserver(() => requestAnimationFrame(() => this.#mark()));

  connectedCallback() {
    this.onscroll = () => this.#mark();
    for (const element of [this, ...this.children]) this.#observer.observe(element);
  }

  disconnectedCallback() {
    this.#observer.disconnect();
  }

  #mark() {
    const cuts = { 'cut-left': this.scrollLeft, 'cut-right': this.scrollWidth - this.clientWidth - this.scrollLeft };
    for (const [side, pixels] of Object.entries(cuts)) this.#states[pixels > 2 ? 'add' : 'delete'](side);
  }
}

customElements.define('morozov-scroll', ScrollElement);

/**
 * A region that scrolls sideways, also by keyboard.
 * @param {string} label
 * @param {Child} content
 */
export function scrolling(label, content) {
  const region = Object.assign(new ScrollElement(), { className: 'scroll', tabIndex: 0, role: 'group', ariaLabel: label });
  if (content) region.append(content);
  return region;
}
