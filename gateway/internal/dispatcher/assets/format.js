// Numbers, names and times as the dispatcher reads them. Times are the yard's, whatever the browser's clock and zone.

import { root } from "./dom.js";

/** @import {Train} from "./types.js" */

const locale = root.dataset.locale;
const minute = 60_000;
const minutesInDay = 1440;

/** @param {string} timeZone */
const formatsIn = (timeZone) => ({
  minutes: new Intl.DateTimeFormat(locale, { timeZone, timeStyle: "short", hourCycle: "h23" }),
  seconds: new Intl.DateTimeFormat(locale, { timeZone, timeStyle: "medium", hourCycle: "h23" }),
  date: new Intl.DateTimeFormat(locale, { timeZone, day: "numeric", month: "short" }),
  zone: new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: "short" }),
});

let formats = formatsIn("UTC");

/** @param {string} zone */
export function setZone(zone) {
  try {
    formats = formatsIn(zone);
  } catch {
    formats = formatsIn("UTC"); // an old browser may not know the zone; the page's clock names the one in use
  }
}

/** @param {number} ms */
export const hoursAndMinutes = (ms) => formats.minutes.format(ms);

/** @param {number} ms */
export const withSeconds = (ms) => formats.seconds.format(ms);

/** @param {number} ms */
export const withDate = (ms) => `${formats.date.format(ms)} ${hoursAndMinutes(ms)}`;

/** @param {number} ms */
export const zoneName = (ms) => formats.zone.formatToParts(ms).find((part) => part.type === "timeZoneName")?.value ?? "";

/**
 * Returns a time of day, with its date if it is over 12 hours from now.
 * @param {string | undefined} time
 * @param {number} now
 */
export function moment(time, now) {
  if (!time) return "";
  const ms = Date.parse(time);
  return Math.abs(ms - now) > (minutesInDay / 2) * minute ? withDate(ms) : hoursAndMinutes(ms);
}

/** @param {string} text as in 14:05, 14.05 or 1405 */
function minuteOfDay(text) {
  const digits = text.replace(/\D/g, "");
  return Number(digits.slice(0, -2)) * 60 + Number(digits.slice(-2));
}

/**
 * Returns when the yard's clocks show a time of day, within the 24 hours that start hoursBack before now.
 * @param {string} text
 * @param {number} now
 * @param {number} hoursBack
 */
export function whenClocksShow(text, now, hoursBack) {
  /** @type {(from: number, back: number) => number} */
  const step = (from, back) => {
    const ahead = minuteOfDay(text) - minuteOfDay(hoursAndMinutes(from));
    return from + (((ahead + back + minutesInDay) % minutesInDay) - back) * minute;
  };
  return step(step(now, hoursBack * 60), minutesInDay / 2); // the second step allows for a change of the clocks
}

/**
 * @param {number} x
 * @param {number} least decimals
 * @param {number} [most] decimals
 */
export const number = (x, least, most = least) => x.toLocaleString(locale, { minimumFractionDigits: least, maximumFractionDigits: most });

/** @param {Pick<Train, "train_id" | "train_number">} train */
export const nameOf = (train) => train.train_number || train.train_id;

/** @param {Train} train */
export const phaseOf = (train) => train.phase.replace("TRAIN_PHASE_", "");

/**
 * Returns why a train is passed over, or nothing.
 * @param {Train} train
 */
export const doubtOf = (train) => train.doubt.replace(/TRAIN_DOUBT_(UNSPECIFIED)?/, "");

/** @param {Train} train */
export const tracksOf = (train) => [train.track, train.second_track].filter(Boolean);
