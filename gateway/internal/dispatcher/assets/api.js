// The page's calls: to the yard's REST routes, and for its state to the page's own.

import { root } from "./dom.js";

/** @import {Update} from "./types.js" */

const base = `/v1/yards/${root.dataset.yard}`;
const watchUrl = `/dispatcher/${root.dataset.yard}/watch?lang=${document.documentElement.lang}`;
const callMs = 10_000;
const heartbeatS = 3; // as in watch.go
// Two heartbeats are missed before a connection is given up.
const silenceMs = (2 * heartbeatS + 1) * 1000;
const retryMs = 1000;

/** An answer with an error status. Any other error means that no answer came. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} url
 * @param {RequestInit} init
 */
async function ask(url, init) {
  const response = await fetch(url, init);
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.message ?? response.statusText);
}

/** @param {string} path */
export const get = async (path) => (await ask(base + path, { signal: AbortSignal.timeout(callMs) })).json();

/**
 * Reads one of the page's own routes, which word the server's messages in the page's language.
 * @param {string} name
 * @param {Record<string, string>} query
 */
export async function getWorded(name, query) {
  const url = `/dispatcher/${root.dataset.yard}/${name}?${new URLSearchParams({ ...query, lang: document.documentElement.lang })}`;
  return (await ask(url, { signal: AbortSignal.timeout(2 * callMs) })).json();
}

/**
 * @param {string} url
 * @param {object} body
 */
async function post(url, body) {
  const headers = { "Content-Type": "application/json" };
  return (await ask(url, { method: "POST", headers, body: JSON.stringify(body), signal: AbortSignal.timeout(callMs) })).json();
}

/** @param {object} event */
export const report = (event) => post(`${base}/events`, event);

/**
 * Returns the consist in a file, which is a message or a table with a row for each car, and what was doubtful in it.
 * @param {File} file
 * @returns {Promise<{consist: object, doubts?: string[]}>}
 */
export async function readConsist(file) {
  const url = `/dispatcher/${root.dataset.yard}/consist?${new URLSearchParams({ name: file.name })}`;
  return (await ask(url, { method: "POST", body: file, signal: AbortSignal.timeout(callMs) })).json();
}

/**
 * Follows the yard's state for as long as the page is open. However a stream ends, that is a loss.
 *
 * A hidden tab lets its connection go, since a browser allows only six to a server.
 * @param {(update: Update, first: boolean) => Promise<void>} onUpdate
 * @param {(cause: unknown) => void} onLoss
 */
export async function watch(onUpdate, onLoss) {
  for (;;) {
    while (document.hidden) await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
    const stop = new AbortController();
    document.addEventListener("visibilitychange", () => stop.abort(), { signal: stop.signal });
    let watchdog = setTimeout(() => stop.abort(), silenceMs);
    let cause;
    try {
      let first = true;
      for await (const line of lines(await ask(watchUrl, { signal: stop.signal }))) {
        const { result, error } = JSON.parse(line);
        if (error) throw new Error(error.message);
        clearTimeout(watchdog);
        watchdog = setTimeout(() => stop.abort(), silenceMs);
        await onUpdate(result, first);
        first = false;
      }
    } catch (error) {
      cause = error;
    }
    clearTimeout(watchdog);
    stop.abort();
    onLoss(cause);
    if (!document.hidden) await new Promise((resolve) => setTimeout(resolve, retryMs));
  }
}

/**
 * Yields a body's whole lines. The spaces with which the gateway keeps a stream open say nothing of the yard, and yield nothing.
 * @param {Response} response
 */
async function* lines(response) {
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const whole = (rest + part.value).split("\n");
    rest = whole.pop() ?? "";
    yield* whole;
  }
}
