// Ties the page together.

import { byId, form, h, setup, words } from "./dom.js";
import { formData, hasEdits, hasOwnWork, restoreExample, watchPickers } from "./files.js";
import { clearMessages, showFailure, showNote, showRefusal } from "./messages.js";
import { outdate, showResult } from "./result.js";
import { Refusal, run } from "./run.js";

/** @import {Download} from "./run.js" */

/** @type {AbortController | undefined} */
let running;
let changedSinceStart = false;

/** @param {string} text */
function say(text) {
  if (byId("status").textContent !== text) byId("status").textContent = text; // a screen reader speaks each change
}

/**
 * @param {string} stage
 * @param {number} share Of the stage; 0 if it is unknown.
 */
function showProgress(stage, share) {
  say(stage);
  if (share > 0) byId("progress").setAttribute("value", String(share));
  else byId("progress").removeAttribute("value");
}

/** @param {AbortController | undefined} controller */
function setRunning(controller) {
  running = controller;
  if (!running && document.activeElement === byId("cancel")) byId("run").focus();
  byId("run").ariaDisabled = String(Boolean(running));
  byId("cancel").hidden = byId("progress").hidden = !running;
}

/** @param {AbortSignal} signal */
async function follow(signal) {
  const body = await formData();
  changedSinceStart = false;
  const bytes = [...body.values()].reduce((sum, value) => sum + (value instanceof Blob ? value.size : 0), 0);
  if (bytes > setup.mostBytes) {
    say("");
    return showFailure(words.tooLarge);
  }
  /** @type {Download[]} */
  const files = [];
  for await (const update of run(body, signal)) {
    if (update.kind === "note") showNote(update.text);
    if (update.kind === "progress") showProgress(update.stage, update.share);
    if (update.kind === "file") files.push(update);
  }
  showResult(files);
  say(changedSinceStart && outdate() ? words.outdated : words.finished);
}

async function start() {
  if (running) return;
  const controller = new AbortController();
  setRunning(controller);
  clearMessages();
  outdate();
  showProgress(words.reading, 0);
  try {
    await follow(controller.signal);
  } catch (error) {
    if (controller.signal.aborted) return say(words.cancelled);
    say("");
    if (!(error instanceof Refusal)) showFailure(words.lost);
    else if (error.signedOut) showFailure(words.signIn);
    else await showRefusal(error.message);
  } finally {
    setRunning(undefined);
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  start();
});
form.addEventListener("input", () => {
  changedSinceStart = true;
  if (outdate() && !running) say(words.outdated);
});
byId("cancel").addEventListener("click", () => running?.abort());
byId("restore").addEventListener("click", () => {
  if (hasOwnWork() && !confirm(words.discard)) return;
  form.reset();
  clearMessages();
  restoreExample();
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape") running?.abort();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  start();
});
addEventListener("beforeunload", (event) => {
  if (hasEdits()) event.preventDefault();
});

document.getElementById("zones")?.append(...Intl.supportedValuesOf("timeZone").map((zone) => h("option", {}, zone)));
watchPickers(showFailure);
restoreExample();
