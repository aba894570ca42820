// What the page knows of the yard, and its clock.

/** @import {Settings, State} from "./types.js" */

export const yard = {
  /** @type {State} */
  state: { trains: [], expected_trains: [], queue_length: 0, next_train_id: "", real_time: false, tracks: 0, warnings: [] },
  /** @type {Settings} */
  settings: { etag: "", time_zone: "UTC", model: { regimes: [] } },
  /** The state is current. */
  live: false,
  /** When the server last read the state, by its own clock, or 0. */
  readAt: 0,
  /** How far the server's clock is ahead of the browser's. */
  skew: 0,
};

export const serverNow = () => Date.now() + yard.skew;

/** A yard whose trains are of another day is in a replay, and what is done to it happens on that day. */
export function replayClock() {
  const { real_time, clock_time, trains } = yard.state;
  return !real_time && clock_time && trains.length > 0 ? Date.parse(clock_time) : undefined;
}

export const yardNow = () => replayClock() ?? serverNow();

export const allTrains = () => [...yard.state.trains, ...yard.state.expected_trains];

export const nextTrain = () => yard.state.trains.find((train) => train.train_id === yard.state.next_train_id);
