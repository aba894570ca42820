// The forms: a train, a regime and the weather.

import { act, explain, newId } from "./actions.js";
import { byId, h, t } from "./dom.js";
import { hoursAndMinutes, nameOf, whenClocksShow } from "./format.js";
import { yard, yardNow } from "./yard.js";

/** @import {Train} from "./types.js" */
/** @typedef {Record<string, HTMLInputElement>} Fields */

/**
 * Opens a form and returns its fields. It closes once save has succeeded, and otherwise keeps what was typed.
 * @param {string} id
 * @param {(fields: Fields) => Promise<string | void>} save may return what is wrong with the fields
 */
function open(id, save) {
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
  const form = open("add-dialog", async ({ number, stage, time, track, cars, readyFollows }) => {
    const train = { train_id, train_number: number.value.trim() };
    const now = yardNow();
    if (stage.value === "expected") {
      const arrival_time = new Date(whenClocksShow(time.value, now, 1)).toISOString();
      return act(train, "forecast", { arrival_time, cars: Number(cars.value) });
    }
    const at = whenClocksShow(time.value, now, 20);
    if (at > now + 120_000) return t("add.future");
    return act(train, "arrived", { track: track.value.trim(), cars: Number(cars.value), ready_follows: readyFollows.checked }, at);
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
  const rated = advice?.alternatives.map((alternative) => alternative.regime) ?? [];
  byId("override-title").textContent = t("override.title", { train: nameOf(train) });
  const form = open("override-dialog", ({ regime, reason }) => act(train, "override", { regime: regime.value, reason: reason.value.trim() }));
  form.regime.replaceChildren(...yard.settings.model.regimes.map(({ name }) => {
    const inForce = name === advice?.regime;
    const note = inForce ? "override.advised" : rated.length > 0 && !rated.includes(name) && "override.unsafe";
    return new Option(note ? t(note, { regime: name }) : name, name, inForce, inForce);
  }));
}

export function askWeather() {
  const form = open("weather-dialog", ({ temperature, wind, angle }) =>
    act({ train_id: "", train_number: "" }, "weather", {
      temperature_c: temperature.valueAsNumber, wind_speed_m_s: wind.valueAsNumber, wind_angle_deg: angle.valueAsNumber,
    }));
  const weather = yard.state.weather ?? yard.settings.hump_assumptions?.weather;
  form.temperature.value = String(weather?.temperature_c ?? "");
  form.wind.value = String(weather?.wind_speed_m_s ?? 0);
  form.angle.value = String(weather?.wind_angle_deg ?? 0);
}
