// The receiving yard, the trains on their way, and their restricted cars.

import { button } from "./actions.js";
import { byId, cell, h, lookUp, show, t, table, tag } from "./dom.js";
import { doubtOf, moment, nameOf, phaseOf, tracksOf } from "./format.js";
import { allTrains, yard, yardNow } from "./yard.js";

/** @import {Train} from "./types.js" */

const flags = /** @type {const} */ (["no_hump", "dangerous", "handle_with_care", "faulty"]);

/** @param {...string} names */
const columns = (...names) => names.map((name) => t(`column.${name}`));

export function showTrains() {
  const { trains, expected_trains: expected, tracks, queue_length: queue } = yard.state;
  const present = trains.filter((train) => !doubtOf(train));
  const taken = present.reduce((sum, train) => sum + Math.max(tracksOf(train).length, 1), 0);
  show("queue", t(tracks > 0 ? "trains.tracks" : "trains.count", { trains: tracks > 0 ? taken : present.length, tracks, queue }));
  showTracks(present);
  show("trains-list", table(columns("train", "track", "cars", "arrived", "state", "actions"), trains.map(inYard), t("trains.none")));
  show("expected-list", table(columns("train", "cars", "due", "actions"), expected.map(onItsWay), t("expected.none")));
  showCars();
}

/**
 * Shows a tile for each track that the yard's settings or a train names. While a train's track is unknown, none is called free.
 * @param {Train[]} trains
 */
function showTracks(trains) {
  const named = yard.settings.track_names;
  const reported = trains.flatMap(tracksOf).sort((a, b) => a.localeCompare(b, undefined, { numeric: true }));
  const unplaced = trains.filter((train) => tracksOf(train).length === 0);
  /** @type {(track: string, on: Train[]) => HTMLElement} */
  const tile = (track, on) => h("li", { class: on.length > 0 && phaseOf(on[0]) },
    h("small", {}, track), on.map(nameOf).join(", ") || (unplaced.length > 0 ? "–" : t("trains.free")));
  show("tracks",
    ...[...new Set([...named, ...reported])].map((track) => tile(track, trains.filter((train) => tracksOf(train).includes(track)))),
    ...unplaced.map((train) => tile(t("trains.noTrack"), [train])));
}

/** @param {Train} train */
const heading = (train) => h("th", { scope: "row" }, nameOf(train));

/**
 * Returns a train's length, and how many of its cars are restricted, in the colour of the worst.
 * @param {Train} train
 */
function length(train) {
  const restricted = train.restricted_cars.filter((car) => flags.some((flag) => car[flag]));
  const worst = flags.find((flag) => restricted.some((car) => car[flag]));
  const says = t("trains.restricted", { cars: restricted.length });
  return cell(train.cars > 0 && `${train.cars} `,
    worst && h("span", { class: `tag ${worst}`, role: "img", title: says, "aria-label": says }, `⚠\u00a0${restricted.length}`));
}

/** @param {Train} train */
const more = (train) => button("more", train.train_id, t("act.more"), { about: nameOf(train), style: "quiet", face: "⋯" });

/** @param {Train} train */
function inYard(train) {
  const [id, about, phase, now] = [train.train_id, nameOf(train), phaseOf(train), yardNow()];
  const isNext = id === yard.state.next_train_id;
  const doubt = doubtOf(train);
  const timed = !doubt && phase === "ARRIVED" && train.ready_time && !train.ready_follows;
  return h("tr", { class: isNext && "current" },
    heading(train), cell(tracksOf(train).join(" + ")), length(train), cell(moment(train.arrival_time, now)),
    cell(doubt ? tag("doubt", t("trains.passedOver")) : tag(phase, lookUp("phase", phase) ?? phase),
      doubt && h("small", {}, lookUp("doubt", doubt)),
      isNext && h("small", {}, t("trains.next")),
      train.priority > 0 && h("small", {}, t("trains.urgent")),
      timed && h("small", {}, t("trains.until", { time: moment(train.ready_time, now) }))),
    h("td", { class: "act" }, h("div", { class: "buttons" },
      button("ready", id, t("act.ready"), { about, usable: phase === "ARRIVED" || (phase === "READY" && doubt !== "") }),
      button("start", id, t("act.start"), { about, usable: phase !== "HUMPING" }),
      button("finish", id, t("act.finish"), { about }),
      more(train))));
}

/** @param {Train} train */
function onItsWay(train) {
  const [id, about] = [train.train_id, nameOf(train)];
  return h("tr", {},
    heading(train), length(train), cell(moment(train.arrival_time, yardNow()) || t("expected.noForecast")),
    h("td", { class: "act" }, h("div", { class: "buttons" },
      button("arrive", id, t("act.arrive"), { about }), more(train))));
}

function showCars() {
  const cars = allTrains().flatMap((train) => train.restricted_cars.map((car) => ({ train, car, needs: flags.filter((flag) => car[flag]) })));
  /** @param {(typeof cars)[number]} entry */
  const row = ({ train, car, needs }) => h("tr", {},
    cell(nameOf(train)), cell(car.position > 0 && String(car.position)), cell(car.car_number),
    cell(...needs.map((flag) => tag(flag, t(`car.${flag}`)))), cell(car.marks.map(translated).join("; ")));
  /** @param {(typeof cars)[number]} entry */
  const pressing = ({ car, needs }) => needs.length > 0 || car.marks.some((mark) => /^(whole train|restriction)/.test(mark));
  const headings = columns("train", "place", "car", "handling", "marks");
  const others = cars.filter((entry) => !pressing(entry));
  show("restricted-list", table(headings, cars.filter(pressing).map(row), t("restricted.none")));
  byId("marked").hidden = others.length === 0;
  show("marked-list", table(headings, others.map(row)));
}

/**
 * Translates the phrases of which the adapters make their marks, as in "restriction 70: shunt with care". Other text stays.
 * @param {string} mark
 */
const translated = (mark) => mark.replace(/[A-Za-z][A-Za-z -]*[A-Za-z]/g, (phrase) => lookUp("mark", phrase) ?? phrase);
