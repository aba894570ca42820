// The forms: a train, a regime, a closure and the weather.

import { act, explain, newId } from "./actions.js";
import { byId, h, t } from "./dom.js";
import { hoursAndMinutes, nameOf, whenClocksShow } from "./format.js";
import { yard, yardNow } from "./yard.js";

/** @import {Advice, Train} from "./types.js" */
/** @typedef {Record<string, HTMLInputElement>} Fields */

/**
 * Opens a form and returns its fields. It closes once save has succeeded, and otherwise keeps what was typed.
 * @param {string} id
 * @param {(fields: Fields) => Promise<string | void>} save may return what is wrong with the fields
 */
export function open(id, save) {
  const dialog = /** @type {HTMLDialogElement} */ (byId(id));
  const form = /** @type {HTMLFormElement} */ (dialog.querySelector("form"));
  const problem = /** @type {HTMLElement} */ (dialog.querySelector(".problem"));
  const fields = /** @type {Fields} */ (/** @type {unknown} */ (form.elements));
  let saving = false;
  form.reset();
  problem.replaceChildren();
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (saving) return;
    saving = true;
    try {
      const mistake = await save(fields);
      if (mistake) problem.replaceChildren(h("p", { class: "error" }, mistake));
      else dialog.close();
    } catch (error) {
      problem.replaceChildren(explain(error));
    }
    saving = false;
  };
  dialog.showModal();
  return fields;
}

/**
 * Asks about a new train, or about the arrival of one that is expected.
 * @param {Train} [expected]
 */
export function askTrain(expected) {
  const train_id = expected?.train_id ?? `dispatcher/${newId()}`;
  const form = open("add-dialog", async ({ number, stage, time, track, secondTrack, cars, readyFollows }) => {
    const train = { train_id, train_number: number.value.trim() };
    const now = yardNow();
    if (stage.value === "expected") {
      const arrival_time = new Date(whenClocksShow(time.value, now, 1)).toISOString();
      return act(train, "forecast", { arrival_time, cars: Number(cars.value) });
    }
    const at = whenClocksShow(time.value, now, 20);
    if (at > now + 120_000) return t("add.future");
    const tracks = { track: track.value.trim(), second_track: secondTrack.value.trim() };
    return act(train, "arrived", { ...tracks, cars: Number(cars.value), ready_follows: readyFollows.checked }, at);
  });
  form.time.value = hoursAndMinutes(yardNow());
  if (expected) {
    form.number.value = nameOf(expected).slice(0, form.number.maxLength);
    form.cars.value = expected.cars ? String(expected.cars) : "";
    form.track.focus();
  }
}

/** @param {Train} train */
export function askRegime(train) {
  const advice = yard.state.advice;
  byId("override-title").textContent = t("override.title", { train: nameOf(train) });
  const form = open("override-dialog", ({ regime, reason }) => act(train, "override", { regime: regime.value, reason: reason.value.trim() }));
  form.regime.replaceChildren(...regimeOptions(advice));
}

/**
 * @param {string} regime
 * @param {Advice} [advice]
 */
export const isUnsafe = (regime, advice) => advice?.unsafe_regimes.some((unsafe) => unsafe.regime === regime) ?? false;

/**
 * Returns the yard's regimes to choose from, with the advised one chosen.
 * @param {Advice} [advice]
 */
export const regimeOptions = (advice) => yard.settings.model.regimes.map(({ name }) => {
  const inForce = name === advice?.regime;
  const note = isUnsafe(name, advice) ? "override.unsafe" : inForce && "override.advised";
  return new Option(note ? t(note, { regime: name }) : name, name, inForce, inForce);
});

/** The subject of the reports on the yard itself. */
export const theYard = { train_id: "", train_number: "" };

export function askClosure() {
  open("closure-dialog", ({ until, reason }) => {
    const end_time = until.value ? new Date(whenClocksShow(until.value, yardNow(), 0)).toISOString() : undefined;
    return act(theYard, "hump_closed", { end_time, reason: reason.value.trim() });
  });
}

export function askWeather() {
  const form = open("weather-dialog", ({ temperature, wind, angle }) =>
    act(theYard, "weather", {
      temperature_c: temperature.valueAsNumber, wind_speed_m_s: wind.valueAsNumber, wind_angle_deg: angle.valueAsNumber,
    }));
  const weather = yard.state.weather ?? yard.settings.hump_assumptions?.weather;
  form.temperature.value = String(weather?.temperature_c ?? "");
  form.wind.value = String(weather?.wind_speed_m_s ?? 0);
  form.angle.value = String(weather?.wind_angle_deg ?? 0);
}
