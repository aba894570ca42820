// Errors and notes, each with a way to the place that it names.

import { byId, h, option, words } from "./dom.js";
import { goToLine, unmark } from "./editor.js";
import { allInputs, show } from "./files.js";

/**
 * Finds the file, and its line or row, with which a message begins: `data/flows.csv row 7, "cars": ...`.
 * @param {string} message
 */
function placeOf(message) {
  for (const input of allInputs()) {
    const name = input.name.replace(/[^\p{L}\p{N} ]/gu, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`);
    const found = message.match(new RegExp(`^(?:(?:[a-zA-Z]:)?[^:"]*[/\\\\])?${name}(?: (line|row) (\\d+)|[:,]| sheet)`, "u"));
    if (found) return { input, unit: found[1], number: Number(found[2]) };
  }
}

/** @param {NonNullable<ReturnType<typeof placeOf>>} place */
async function goTo({ input, number }) {
  const editable = await show(input);
  if (editable && number) goToLine(number);
  return editable && number > 0;
}

/**
 * Returns a message of the server's, which is English, with buttons for its place and for each option that it mentions.
 * @param {string} message
 */
function item(message) {
  const entry = h("li", {}, h("span", { lang: "en" }, message));
  const button = (/** @type {string} */ label, /** @type {() => unknown} */ onclick) => entry.append(" ", h("button", { type: "button", className: "quiet", onclick }, label));
  const place = placeOf(message);
  if (place) button(place.unit ? `${place.unit === "row" ? words.toRow : words.toLine} ${place.number}` : words.toFile, () => goTo(place));
  for (const flag of new Set(message.match(/(?<=--)[a-z-]+/g))) {
    const field = option(flag);
    if (!field) continue;
    button(field.closest("label")?.firstChild?.textContent ?? flag, () => {
      byId("options").setAttribute("open", "");
      field.focus();
    });
  }
  return entry;
}

/**
 * @param {string} id
 * @param {HTMLElement[]} items
 */
function add(id, items) {
  byId(id).querySelector("ul")?.append(...items);
  byId(id).hidden = false;
}

export function clearMessages() {
  unmark();
  for (const id of ["problems", "notes"]) {
    byId(id).querySelector("ul")?.replaceChildren();
    byId(id).hidden = true;
  }
}

/** @param {string} note */
export const showNote = (note) => add("notes", [item(note)]);

/**
 * Shows a failure in the page's own words.
 * @param {string} text
 */
export function showFailure(text) {
  add("problems", [h("li", {}, text)]);
  byId("problems").focus();
}

/**
 * Shows the server's refusal, a line for each fault, and moves the cursor to the first.
 * @param {string} refusal
 */
export async function showRefusal(refusal) {
  const lines = refusal.split("\n").filter((line) => line.trim());
  add("problems", lines.map(item));
  const place = lines.map(placeOf).find((found) => found?.unit);
  if (!place || !(await goTo(place))) byId("problems").focus();
  byId("problems").scrollIntoView({ block: "nearest" });
}
