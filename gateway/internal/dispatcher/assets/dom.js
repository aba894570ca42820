// Builds the page. Text from the yard only ever becomes a text node or an attribute's value, never markup.

/** @typedef {Node | string | false | undefined} Content */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

export const root = byId("yard");

/** @type {Map<string, string>} */
const words = new Map(Object.entries(JSON.parse(root.dataset.words ?? "{}")));

/**
 * Returns one of the page's words, with each {name} in it filled in.
 * @param {string} key
 * @param {Record<string, string | number>} [values]
 */
export const t = (key, values = {}) => (words.get(key) ?? key).replace(/\{(\w+)\}/g, (_, name) => String(values[name]));

/**
 * Returns the text for a name that the server chose, which a later server may have added.
 * @param {string} group
 * @param {string} name
 */
export const lookUp = (group, name) => words.get(`${group}.${name}`);

/** @param {Content[]} content */
const present = (content) => /** @type {(Node | string)[]} */ (content.filter(Boolean));

/**
 * Returns an element.
 * @param {string} tag
 * @param {Record<string, string | false>} attributes
 * @param {...Content} content
 */
export function h(tag, attributes, ...content) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) element.setAttribute(name, value);
  }
  element.append(...present(content));
  return element;
}

/**
 * Replaces an element's content, unless it is the same: a click, a selection or a screen reader is not disturbed
 * for nothing. The keyboard stays on the button with the same data-key or, if that has gone, in its section.
 * @param {string} id
 * @param {...Content} content
 */
export function show(id, ...content) {
  const target = byId(id);
  const next = /** @type {HTMLElement} */ (target.cloneNode());
  next.append(...present(content));
  if (target.isEqualNode(next)) return;
  const focused = target.contains(document.activeElement) && document.activeElement !== target && document.activeElement;
  target.replaceChildren(...next.childNodes);
  if (!focused) return;
  const twin = [...target.querySelectorAll("button")].find((b) => b.dataset.key === focused.getAttribute("data-key"));
  const section = target.closest("section");
  (twin ?? (section?.hasChildNodes() ? section : byId("advice"))).focus({ preventScroll: true });
}

/**
 * Returns a table, or a sentence if it has no rows.
 * @param {string[]} headings
 * @param {HTMLElement[]} rows
 * @param {string} [ifEmpty]
 */
export function table(headings, rows, ifEmpty) {
  if (rows.length === 0) return h("p", { class: "none" }, ifEmpty);
  const head = headings.map((text) => h("th", { scope: "col", class: text === t("column.actions") && "act" }, text));
  return h("table", {}, h("thead", {}, h("tr", {}, ...head)), h("tbody", {}, ...rows));
}

/** @param {...Content} content */
export const cell = (...content) => h("td", {}, ...content);

/**
 * @param {string} kind
 * @param {string} text
 */
export const tag = (kind, text) => h("span", { class: `tag ${kind}` }, text);

/**
 * Returns the server's own words, which are English.
 * @param {string} text
 */
export const detail = (text) => h("span", { class: "detail", lang: "en" }, text);
