// The advice that the yard has been given.

import { basisOf } from "./advice.js";
import { get } from "./api.js";
import { byId, cell, h, lookUp, show, t, table, tag } from "./dom.js";
import { moment, nameOf } from "./format.js";
import { yardNow } from "./yard.js";

/** @import {Advice} from "./types.js" */

const step = 12;
const most = 500;

let wanted = step;
let reading = false;
let outdated = false;

export function showEarlier() {
  wanted = Math.min(2 * wanted, most);
  return refreshHistory();
}

/** Reads the history again. Calls that come during a read share the next one. */
export async function refreshHistory() {
  outdated = true;
  if (reading) return;
  reading = true;
  while (outdated) {
    outdated = false;
    try {
      const page = await get(`/advice?page_size=${wanted}`);
      showHistory(page.advice);
      byId("earlier").hidden = page.next_page_token === "" || wanted === most;
    } catch {
      show("history-list", h("p", { class: "none" }, t("history.failed")));
    }
  }
  reading = false;
}

/** @param {Advice[]} history */
function showHistory(history) {
  const stood = new Set(history.map((advice) => advice.frozen?.number));
  const rows = history.filter((advice) => advice.train_id !== "").map((advice) => h("tr", {},
    cell(moment(advice.clock_time ?? advice.create_time, yardNow())), cell(nameOf(advice)),
    cell(advice.regime, " ", stood.has(advice.number) && tag("HUMPING", t("history.stood"))),
    cell(lookUp("basis", basisOf(advice)) ?? basisOf(advice)), cell(String(advice.queue_length))));
  show("history-list", table(["time", "train", "regime", "basis", "queue"].map((name) => t(`column.${name}`)), rows, t("history.none")));
}
