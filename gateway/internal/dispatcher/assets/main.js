// Follows the yard, says when that fails, and hands each button to its action.

import { act, explain, showActions, undo } from "./actions.js";
import { showAdvice } from "./advice.js";
import { Refusal, get, watch } from "./api.js";
import { showDetails, showYardReports } from "./details.js";
import { askClosure, askRegime, askTrain, askWeather, theYard } from "./dialogs.js";
import { byId, detail, h, root, show, t } from "./dom.js";
import { number, setZone, withDate, withSeconds, zoneName } from "./format.js";
import { refreshHistory, showEarlier } from "./history.js";
import { showShift } from "./shift.js";
import { start } from "./start.js";
import { showTrains } from "./trains.js";
import { allTrains, replayClock, serverNow, yard } from "./yard.js";

/** @import {Train, Update} from "./types.js" */

const title = document.title;
const defaultTemperatureC = 10;

/** @type {Set<string>} the buttons whose action is on its way */
const busy = new Set();
let idleUnread = false;

/**
 * @param {Update} update
 * @param {boolean} first
 */
async function onUpdate({ state, read_time }, first) {
  const readAt = Date.parse(read_time);
  yard.skew = readAt - Date.now();
  if (first || (state?.advice && state.advice.yard_etag !== yard.settings.etag)) {
    yard.settings = await get("");
    setZone(yard.settings.time_zone);
  }
  yard.readAt = readAt;
  // The advice that no train waits is not part of the state, and comes just after it: the next heartbeat picks it up.
  if (first || (state ? state.advice?.number !== yard.state.advice?.number : idleUnread)) refreshHistory();
  idleUnread = state !== undefined && !state.advice;
  if (!state) return;
  yard.state = state;
  yard.live = true;
  show("outage");
  showYard();
}

/** @param {unknown} cause */
function onLoss(cause) {
  yard.live = false;
  const refusal = cause instanceof Refusal ? cause : undefined;
  const signedOut = refusal?.status === 401 || refusal?.status === 403;
  const signIn = `/signin?next=${encodeURIComponent(location.pathname + location.search)}`;
  show("outage", h("p", {},
    h("strong", {}, yard.readAt ? t("link.lost", { time: withSeconds(yard.readAt) }) : t("link.never")), " ",
    signedOut ? h("a", { href: signIn }, t("link.signIn")) : t("link.retrying"), refusal && detail(refusal.message)));
  if (yard.readAt) showYard();
}

function showYard() {
  const { weather } = yard.state;
  root.classList.toggle("stale", !yard.live);
  document.title = yard.live ? title : `${t("link.stale")} · ${title}`;
  show("link", t(yard.live ? "link.live" : "link.stale"));
  show("weather", weather && t("weather.now", {
    temperature: number(weather.temperature_c ?? defaultTemperatureC, 0, 1), wind: number(weather.wind_speed_m_s, 0, 1),
  }));
  showClock();
  showAdvice();
  showTrains();
  showActions();
}

/** The clock stops with the connection, so a page that only looks alive cannot be taken for one that is. */
function showClock() {
  if (!yard.readAt) return;
  const now = yard.live ? serverNow() : yard.readAt;
  const replay = replayClock();
  show("clock", replay ? t("clock.replay", { time: withDate(replay) }) : withSeconds(now), " ", h("small", {}, zoneName(replay ?? now)));
}

/** @type {Record<string, (train: Train) => unknown>} */
const onTrain = {
  ready: (train) => act(train, "ready"),
  start,
  finish: (train) => act(train, "humping_finished"),
  more: showDetails,
  clear: (train) => act(train, "override_cleared"),
  override: askRegime,
  arrive: askTrain,
};

/** @type {Record<string, (button: HTMLElement) => unknown>} */
const onPage = {
  add: () => askTrain(),
  weather: askWeather,
  closure: askClosure,
  reopen: () => act(theYard, "hump_opened"),
  reports: showYardReports,
  shift: showShift,
  earlier: showEarlier,
  undo: (button) => undo(button.dataset.id ?? ""),
  close: (button) => button.closest("dialog")?.close(),
};

/** @param {MouseEvent} event */
async function onClick(event) {
  const button = /** @type {HTMLElement | null} */ (/** @type {Element} */ (event.target).closest("button[data-act]"));
  // The second click of a double click could land on the train that has taken the first one's place.
  if (!button || button.ariaDisabled === "true" || event.detail > 1) return;
  const { act: action = "", id, key = action } = button.dataset;
  if (busy.has(key)) return;
  const train = allTrains().find((candidate) => candidate.train_id === id);
  busy.add(key);
  show("failure");
  try {
    await (train && action in onTrain ? onTrain[action](train) : onPage[action]?.(button));
  } catch (error) {
    show("failure", explain(error));
    byId("failure").scrollIntoView({ block: "nearest" });
  }
  busy.delete(key);
}

root.addEventListener("click", onClick);
setInterval(showClock, 1000);
watch(onUpdate, onLoss);
