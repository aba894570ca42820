// What is seldom done to a train: its turn, its consist and cars, its twin, and the reports on it.

import { act, explain, withdraw } from "./actions.js";
import { get, readConsist } from "./api.js";
import { open, theYard } from "./dialogs.js";
import { byId, cell, h, lookUp, show, t, table, tag } from "./dom.js";
import { doubtOf, moment, nameOf, phaseOf, tracksOf } from "./format.js";
import { allTrains, yardNow } from "./yard.js";

/** @import {ListedReport, Train} from "./types.js" */

const menu = /** @type {HTMLDialogElement} */ (byId("train-dialog"));

/**
 * Returns a button of the menu, which closes once its work is done.
 * @param {string} text
 * @param {() => unknown} work
 * @param {string} [label]
 */
function choice(text, work, label = text) {
  const button = h("button", { type: "button", "aria-label": label }, text);
  button.onclick = async () => {
    try {
      await work();
      menu.close();
    } catch (error) {
      show("train-problem", explain(error));
    }
  };
  return button;
}

/** @param {Train} train */
export function showDetails(train) {
  const waits = ["ARRIVED", "READY"].includes(phaseOf(train));
  const urgent = train.priority > 0;
  return openMenu(t("advice.train", { train: nameOf(train) }), train, [
    waits && choice(t("act.next"), () => act(train, "hump_next")),
    waits && choice(t(urgent ? "act.notUrgent" : "act.urgent"), () => act(train, "priority", { level: urgent ? 0 : 1 })),
    doubtOf(train) !== "" && choice(t("act.present"), () => act(train, "priority", { level: train.priority })),
    choice(t("act.consist"), () => askConsist(train)),
    choice(t("act.flag"), () => askFlag(train)),
    allTrains().length > 1 && choice(t("act.merge"), () => askMerge(train)),
    choice(t("act.remove"), () => act(train, "cancelled")),
  ]);
}

export const showYardReports = () => openMenu(t("reports.yard"), theYard, []);

/**
 * @param {string} title
 * @param {Pick<Train, "train_id">} subject
 * @param {(HTMLElement | false)[]} choices
 */
async function openMenu(title, { train_id }, choices) {
  /** @type {{reports: ListedReport[]}} */
  const { reports } = await get(`/reports?${new URLSearchParams({ train_id })}`);
  const rows = reports.filter((report) => !report.withdrawn && report.kind !== "EVENT_KIND_DELETED").map(reportRow);
  const headings = ["time", "report", "source", "actions"].map((name) => t(`column.${name}`));
  byId("train-title").textContent = title;
  // These are always replaced, since buttons that look the same are about another train.
  byId("train-choices").replaceChildren(...choices.filter((button) => button !== false));
  byId("train-reports").replaceChildren(table(headings, rows, t("reports.none")));
  show("train-problem");
  menu.showModal();
}

/** @param {ListedReport} report */
function reportRow(report) {
  const kind = lookUp("kind", report.kind.replace("EVENT_KIND_", "")) ?? report.kind;
  const label = t("act.label", { action: t("act.withdraw"), what: kind });
  return h("tr", {},
    cell(moment(report.time, yardNow()), " ", report.misdated && tag("doubt", t("reports.misdated"))), cell(kind), cell(report.source),
    h("td", { class: "act" }, choice(t("act.withdraw"), () => withdraw(report), label)));
}

/** @param {Train} train */
function askConsist(train) {
  let shown = "";
  open("consist-dialog", async ({ file }) => {
    const { consist, doubts = [] } = await readConsist(/** @type {FileList} */ (file.files)[0]);
    const doubt = doubts.map((text) => `${text}.`).join(" ");
    if (doubt && doubt !== shown) {
      shown = doubt;
      return `${doubt} ${t("consist.doubts")}`;
    }
    return act(train, "consist", consist);
  });
}

/** @param {Train} train */
function askFlag(train) {
  open("flag-dialog", ({ position, flag, text }) =>
    act(train, "car_flagged", { position: position.valueAsNumber, [flag.value]: true, text: text.value.trim() }));
}

/** @param {Train} train */
function askMerge(train) {
  const form = open("merge-dialog", ({ into }) => act(train, "merged", { into_train_id: into.value }));
  byId("merge-title").textContent = t("merge.title", { train: nameOf(train) });
  form.into.replaceChildren(...allTrains().filter((other) => other.train_id !== train.train_id).map((other) => {
    const text = [nameOf(other), ...tracksOf(other), moment(other.arrival_time, yardNow())].filter(Boolean).join(" · ");
    const likely = other.train_id === train.likely_twin_id;
    return new Option(text, other.train_id, likely, likely);
  }));
}
