// What every part of the page shares. Users' text only ever becomes a text node or a value, never markup.

/**
 * @typedef {object} Setup
 * @property {{role: string, name: string, content: string}[]} example Contents are in base64.
 * @property {Record<string, string>} words
 * @property {number} editableBytes
 * @property {number} mostBytes
 */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

export const form = /** @type {HTMLFormElement} */ (byId("bench"));

/** @type {Setup} */
export const setup = JSON.parse(form.dataset.setup ?? "");
export const { words } = setup;

/**
 * Returns an element.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} content
 */
export function h(tag, properties, ...content) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...content);
  return element;
}

/**
 * Returns the field of one of the reader's options, if this model has it.
 * @param {string} name
 */
export const option = (name) => /** @type {HTMLInputElement | null} */ (form.elements.namedItem(name));

/** @param {string} base64 */
export function bytesOf(base64) {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
