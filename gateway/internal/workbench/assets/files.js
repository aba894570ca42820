// The files of the next run. One that has not been edited goes to the server byte for byte.

import { byId, bytesOf, form, h, option, setup, words } from "./dom.js";
import { area, showText, unmark } from "./editor.js";

/**
 * @typedef {object} Input
 * @property {string} role
 * @property {string} name
 * @property {Blob} content
 * @property {boolean} example
 * @property {string} [edited] The text, once the user has changed it.
 */

/** @type {Input[]} */
let inputs = [];
/** @type {Input | undefined} */
let shown;
/** Settles once every chosen file has been taken in. */
let taking = Promise.resolve();

const slots = /** @type {HTMLElement[]} */ ([...form.querySelectorAll(".slot")]);
const picker = (/** @type {HTMLElement} */ slot) => /** @type {HTMLInputElement} */ (slot.querySelector("input"));
const isOwn = (/** @type {Input} */ input) => !input.example || input.edited !== undefined;
const contentOf = (/** @type {Input} */ input) => (input.edited === undefined ? input.content : new Blob([input.edited]));

export const hasOwnWork = () => inputs.some(isOwn);
export const hasEdits = () => inputs.some((input) => input.edited !== undefined);
export const allInputs = () => inputs;

/** Returns the form of a run: the options and every file. */
export async function formData() {
  await taking;
  const data = new FormData(form);
  for (const input of inputs) data.append(input.role, contentOf(input), input.name);
  if (inputs.some((input) => input.role === "request" && input.example)) data.append("example", "yes");
  return data;
}

/**
 * Puts a file in the editor, and reports whether its text is there.
 * @param {Input} input
 */
export async function show(input) {
  shown = input;
  area.readOnly = true; // until the text is this file's
  const text = input.edited ?? (await textOf(input));
  if (shown !== input) return false;
  area.readOnly = false;
  unmark();
  showText(input.name, text);
  list();
  return text !== null;
}

/**
 * @param {Input} input
 * @returns {Promise<string | null>}
 */
async function textOf(input) {
  if (input.example) return input.content.text();
  if (input.content.size > setup.editableBytes) return null;
  const query = new URLSearchParams({ encoding: option("encoding")?.value.trim() ?? "" });
  try {
    const response = await fetch(`/workbench:decode?${query}`, { method: "POST", body: input.content });
    return response.ok ? await response.json() : null;
  } catch {
    return null; // a run will say what is wrong with the connection
  }
}

function list() {
  const focused = document.activeElement?.closest(".slot li")?.querySelector(".file")?.firstChild?.textContent;
  for (const slot of slots) {
    slot.querySelector("ul")?.replaceChildren(...inputs.filter((input) => input.role === slot.dataset.role).map((input) => item(input, slot)));
  }
  const buttons = /** @type {HTMLElement[]} */ ([...form.querySelectorAll(".file")]);
  buttons.find((button) => button.firstChild?.textContent === focused)?.focus();
}

/**
 * @param {Input} input
 * @param {HTMLElement} slot
 */
function item(input, slot) {
  const state = input.edited !== undefined ? words.edited : input.example ? words.example : "";
  const open = h("button", { type: "button", className: "file", ariaPressed: String(input === shown), onclick: () => show(input) }, input.name, " ", h("small", {}, state));
  if (input.role === "request") return h("li", {}, open);
  const remove = () => {
    picker(slot).focus();
    return change(inputs.filter((other) => other !== input));
  };
  return h("li", {}, open, h("button", { type: "button", className: "remove", ariaLabel: `${words.remove}: ${input.name}`, onclick: remove }, "×"));
}

/**
 * @param {Input[]} next
 * @param {Input} [toShow]
 */
function change(next, toShow = shown) {
  inputs = next;
  form.dispatchEvent(new Event("input"));
  return show(toShow && inputs.includes(toShow) ? toShow : inputs[0]);
}

export function restoreExample() {
  return change(setup.example.map(({ role, name, content }) => ({ role, name, content: new Blob([bytesOf(content)]), example: true })));
}

/**
 * Takes in chosen files. The user's own request displaces the example's tables, so that they cannot pass for the user's.
 * @param {string} role
 * @param {File[]} files
 */
async function take(role, files) {
  for (const file of files) {
    // A copy, since a browser refuses to send a file that has changed on disk after it was chosen.
    const content = file.size > setup.mostBytes ? file : new Blob([await file.arrayBuffer()]);
    const input = { role, name: file.name, content, example: false };
    const displaced = (/** @type {Input} */ other) =>
      other.name === file.name || (other.role === role && role !== "named") || (role === "request" && !isOwn(other));
    if (inputs.some((other) => displaced(other) && other.edited !== undefined) && !confirm(words.discard)) continue;
    await change([...inputs.filter((other) => !displaced(other)), input], input);
  }
}

/** @param {(message: string) => void} onFailure */
export function watchPickers(onFailure) {
  for (const slot of slots) {
    picker(slot).addEventListener("change", () => {
      const files = [...(picker(slot).files ?? [])];
      picker(slot).value = ""; // so that the same file can be chosen again
      taking = taking.then(() => take(slot.dataset.role ?? "", files)).catch(() => onFailure(words.unreadable));
    });
  }
}

area.addEventListener("input", () => {
  if (!shown) return;
  const first = shown.edited === undefined;
  shown.edited = area.value;
  if (first) list();
});

option("encoding")?.addEventListener("change", () => shown && show(shown));

byId("save").addEventListener("click", () => {
  if (!shown) return;
  // Without the mark, Excel takes UTF-8 for the system's code page.
  const mark = /\.[ct]sv$/i.test(shown.name) && (shown.example || shown.edited !== undefined) ? "\ufeff" : "";
  const href = URL.createObjectURL(new Blob([mark, contentOf(shown)]));
  h("a", { href, download: shown.name }).click();
  URL.revokeObjectURL(href);
});
