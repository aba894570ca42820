// The train on the hump, the advice for the next, and the warnings.

import { button } from "./actions.js";
import { byId, cell, h, lookUp, show, t, table, tag } from "./dom.js";
import { moment, nameOf, number, phaseOf } from "./format.js";
import { nextTrain, yard, yardNow } from "./yard.js";

/** @import {Advice, Train} from "./types.js" */

const kmhPerMs = 3.6;

// These are shown from the train's cars, with their places.
const shownAsCars = ["NO_HUMP_CARS", "DANGEROUS_GOODS"];

// The TAF TSI adapter's mark for a train that declares dangerous goods, and names no car.
const unplacedDanger = "whole train: dangerous goods in an unknown car";

/** @param {Advice} advice */
export const basisOf = (advice) => advice.basis.replace("ADVICE_BASIS_", "");

export function showAdvice() {
  const { trains, advice } = yard.state;
  const next = nextTrain();
  show("humping", ...trains.filter((train) => phaseOf(train) === "HUMPING").map(humping));
  byId("advice").className = advice ? basisOf(advice) : "";
  show("regime", ...(next ? nextRegime(next, advice) : [h("p", { class: "idle" }, t("advice.none"))]));
  show("advice-actions", ...(next ? buttons(next) : []));
  showWarnings();
  showAlternatives(advice);
  showCuts(advice);
}

/** @param {Train} train */
function humping(train) {
  const about = nameOf(train);
  const since = t("humping.since", { time: moment(train.humping_start_time, yardNow()) });
  return h("div", {},
    h("p", {}, h("strong", {}, t("humping.train", { train: about })), h("br", {}), [train.frozen_regime, since].filter(Boolean).join(" · ")),
    button("finish", train.train_id, t("act.finish"), { about, style: "act" }),
    restrictions(train));
}

/**
 * @param {Train} train
 * @param {Advice} [advice]
 */
function nextRegime(train, advice) {
  const timed = train.ready_time && !train.ready_follows;
  const readiness = timed ? t("advice.readyAt", { time: moment(train.ready_time, yardNow()) }) : t("advice.notReady");
  return [
    h("p", { class: "train" }, t("advice.train", { train: nameOf(train) }), " ", phaseOf(train) === "ARRIVED" && tag("ARRIVED", readiness)),
    advice ? figures(advice) : h("p", { class: "idle" }, t("advice.pending")),
    restrictions(train),
    advice && reason(advice),
    !train.has_consist && h("p", { class: "detail" }, t("advice.noConsist")),
  ];
}

/** @param {Advice} advice */
function figures({ crest, speed_m_s: speed, regime }) {
  /** @type {(name: string, ...value: (Node | string)[]) => HTMLElement} */
  const figure = (name, ...value) => h("div", {}, h("dt", {}, name), h("dd", {}, ...value));
  return h("dl", { class: "figures" },
    crest ? figure(t("advice.crest"), crest) : figure(t("column.regime"), regime),
    speed > 0 && figure(t("advice.speed"), number(speed, 1, 2), " ",
      h("span", {}, t("unit.ms"), h("small", {}, t("unit.kmh", { speed: number(speed * kmhPerMs, 1) })))));
}

/** @param {Advice} advice */
function reason(advice) {
  const basis = basisOf(advice);
  return h("p", { class: "reason" },
    tag(basis, `${lookUp("basis", basis) ?? basis}: ${advice.regime}`), " ",
    h("span", { lang: !advice.explanation && "en" }, advice.reason), // an earlier release's advice has only its English
    advice.used_consist && ` ${t("advice.usedConsist")}`, advice.used_weather && ` ${t("advice.usedWeather")}`);
}

/** @param {Train} train */
function restrictions(train) {
  const kinds = /** @type {const} */ ([["no_hump", "advice.noHump"], ["dangerous", "advice.dangerous"], ["handle_with_care", "advice.care"]]);
  const unplaced = train.restricted_cars.some((car) => car.marks.includes(unplacedDanger));
  return h("ul", { class: "restrictions" }, unplaced && h("li", { class: "dangerous" }, t("advice.unplacedDanger")), ...kinds.map(([flag, key]) => {
    const places = train.restricted_cars.filter((car) => car[flag]).map((car) => car.position);
    return places.length > 0 && h("li", { class: flag }, t(key, { places: ranges(places) }));
  }));
}

/** @param {number[]} places in order, so that 3, 4, 5, 9 gives "№ 3–5, 9" */
function ranges(places) {
  const firsts = places.filter((place, i) => places[i - 1] !== place - 1);
  const lasts = places.filter((place, i) => places[i + 1] !== place + 1);
  return `№\u00a0${firsts.map((first, i) => (first === lasts[i] ? first : `${first}–\u2060${lasts[i]}`)).join(", ")}`;
}

/** @param {Train} train */
function buttons(train) {
  const about = nameOf(train);
  return [
    button("start", train.train_id, t("act.startLong"), { about, style: "primary" }),
    button("override", train.train_id, t("act.override"), { about }),
    train.override_regime !== "" && button("clear", train.train_id, t("act.clear"), { about }),
  ];
}

function showWarnings() {
  const { warnings, advice, trains } = yard.state;
  const byReason = new Map([...(advice?.warnings ?? []), ...warnings].map((warning) => [warning.reason, warning]));
  const numbers = trains.map((train) => train.train_number).filter(Boolean);
  const twice = new Set(numbers.filter((train, i) => numbers.indexOf(train) < i));
  show("warnings",
    ...[...byReason.values()].filter((warning) => !shownAsCars.includes(warning.reason)).map((warning) =>
      h("li", { class: warning.severity, lang: !warning.message_id && "en" }, warning.message)),
    ...[...twice].map((train) => h("li", {}, t("warning.sameNumber", { train }))));
}

/** @param {Advice} [advice] */
function showAlternatives(advice) {
  const alternatives = advice?.alternatives ?? [];
  const cost = [t("column.extraCost"), yard.settings.hump_assumptions?.rates?.currency].filter(Boolean).join(", ");
  byId("alternatives").hidden = alternatives.length === 0;
  show("alternatives-list", table([t("column.regime"), t("column.humpTime"), cost], alternatives.map((a) =>
    h("tr", { class: a.regime === advice?.regime && "current" },
      cell(a.regime), cell(number(a.hump_time_min, 1)), cell(a.extra_cost && number(a.extra_cost.mean, 2))))));
}

/** @param {Advice} [advice] */
function showCuts(advice) {
  const cuts = advice?.cuts ?? [];
  byId("cuts").hidden = cuts.length === 0;
  show("cuts-list", table([t("column.cut"), t("column.place"), t("column.bowlTrack"), t("column.speed")], cuts.map((cut, i) =>
    h("tr", {}, cell(String(i + 1)), cell(cut.cars > 1 ? `${cut.first_car}–${cut.first_car + cut.cars - 1}` : String(cut.first_car)), cell(cut.track),
      cell(cut.set_out ? tag("no_hump", t("cuts.setOut")) : number(cut.speed_m_s, 2), " ",
        cut.careful && !cut.set_out && tag("handle_with_care", t("car.handle_with_care")))))));
}
