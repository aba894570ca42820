// What the dispatcher reports, and the way back. Each action is one event, and undoing it withdraws that event.

import { Refusal, report } from "./api.js";
import { byId, detail, h, root, show, t } from "./dom.js";
import { hoursAndMinutes, nameOf } from "./format.js";
import { serverNow, yard, yardNow } from "./yard.js";

/** @import {ListedReport, Train} from "./types.js" */
/** @typedef {Pick<Train, "train_id" | "train_number">} Subject */
/** @typedef {{id: string, kind: string, train: Subject, time: number, undone?: boolean}} Action */

const source = "dispatcher";
const mostActions = 6;
const storageKey = `hirka.v1.actions.${root.dataset.yard}`;

/** @type {Action[]} the latest first */
let actions = recall();
let lastReportTime = 0;

/** @type {Map<string, string>} the ids of events that may or may not have been stored, by what they say */
const unconfirmed = new Map();

export const newId = () => crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);

function recall() {
  try {
    return JSON.parse(localStorage.getItem(storageKey) ?? "[]");
  } catch {
    return [];
  }
}

function remember() {
  try {
    localStorage.setItem(storageKey, JSON.stringify(actions));
  } catch {
    // Without storage, actions can be undone until the page is loaded again.
  }
  showActions();
}

/**
 * Sends an event and returns its id. A second try has the id of the first, so it cannot count twice.
 * @param {Subject} train
 * @param {object} content
 * @param {number} time
 */
async function send({ train_id, train_number }, content, time) {
  const key = JSON.stringify([train_id, train_number, content]);
  const id = unconfirmed.get(key) ?? newId();
  unconfirmed.set(key, id);
  lastReportTime = Math.max(lastReportTime + 1, serverNow());
  const times = { time: new Date(time).toISOString(), report_time: new Date(lastReportTime).toISOString() };
  await report({ event_id: id, source, train_id, train_number, ...times, ...content });
  unconfirmed.clear(); // after this, the same words would be a new action
  return id;
}

/**
 * Reports that something has happened to a train.
 * @param {Subject} train
 * @param {string} kind the event's field
 * @param {object} [content]
 * @param {number} [time]
 */
export async function act({ train_id, train_number }, kind, content = {}, time = yardNow()) {
  const train = { train_id, train_number };
  const id = await send(train, { [kind]: content }, time);
  actions = [{ id, kind, train, time: yardNow() }, ...actions].slice(0, mostActions);
  remember();
}

/** @param {string} id */
export async function undo(id) {
  const action = actions.find((a) => a.id === id);
  if (!action) return;
  await send(action.train, { corrects: id, deleted: {} }, yardNow());
  action.undone = true;
  remember();
}

/**
 * Withdraws a report of any source.
 * @param {ListedReport} listed
 */
export const withdraw = ({ train_id, source: corrects_source, event_id: corrects }) =>
  send({ train_id, train_number: "" }, { corrects, corrects_source, deleted: {} }, yardNow());

/**
 * Returns what to tell the dispatcher about an action that failed.
 * @param {unknown} error
 */
export function explain(error) {
  const refused = error instanceof Refusal && error.status < 500;
  return h("p", { class: "error" }, t(refused ? "act.refused" : "act.unconfirmed"), " ", error instanceof Refusal && detail(error.message));
}

/**
 * Returns a button for main.js to handle. One that cannot be used keeps its place and the keyboard's focus.
 * @param {string} action
 * @param {string} id of the train, or of the event to undo
 * @param {string} text
 * @param {{about: string, usable?: boolean, style?: string, face?: string}} options face is a sign to show in place of the text
 */
export const button = (action, id, text, { about, usable = true, style, face }) =>
  h("button", {
    "data-act": action, "data-id": id, "data-key": `${action} ${id}`, class: style ?? false, title: face !== undefined && text,
    "aria-label": t("act.label", { action: text, what: about }), "aria-disabled": !(usable && yard.live) && "true",
  }, face ?? text);

/** A train's actions are undone from the last backwards, since a later step would hide the undoing of an earlier one. */
export function showActions() {
  byId("done").hidden = actions.length === 0;
  show("done-list", ...actions.map((action) => {
    const about = t(`done.${action.kind}`, { train: nameOf(action.train) });
    const usable = action === actions.find((a) => !a.undone && a.train.train_id === action.train.train_id);
    return h("li", {}, h("time", {}, hoursAndMinutes(action.time)), h(action.undone ? "s" : "span", {}, about),
      action.undone ? h("small", {}, t("done.undone")) : button("undo", action.id, t("act.undo"), { about, usable }));
  }));
}
