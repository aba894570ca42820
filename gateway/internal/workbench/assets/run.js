// One run: the form goes up, and updates come back as lines of JSON.

/**
 * @typedef {{kind: "file", name: string, label: string, content: string}} Download Its content is in base64.
 * @typedef {{kind: "note", text: string} | {kind: "progress", stage: string, share: number} | Download | {kind: "done"}} Update
 */

/** An error that the server sent. Any other means that its answer did not come whole. */
export class Refusal extends Error {
  /** @param {{code?: number, message?: string}} status A google.rpc.Status. */
  constructor(status) {
    super(status.message);
    const unauthenticated = 16;
    this.signedOut = status.code === unauthenticated;
  }
}

/**
 * @param {FormData} body
 * @param {AbortSignal} signal Closes the connection, which stops the work on the server.
 * @returns {AsyncGenerator<Update>}
 */
export async function* run(body, signal) {
  const response = await fetch(`${location.pathname}?lang=${document.documentElement.lang}`, { method: "POST", body, signal });
  if (!response.ok) throw new Refusal(await response.json().catch(() => ({ message: `HTTP ${response.status} ${response.statusText}` })));
  let done = false;
  for await (const line of lines(response)) {
    const { result, error } = JSON.parse(line);
    if (error) throw new Refusal(error);
    done ||= result.kind === "done";
    yield result;
  }
  if (!done) throw new Error("the answer was cut short");
}

/**
 * Yields a body's whole lines. Each part is searched once, since one line may hold a large workbook.
 * @param {Response} response
 */
async function* lines(response) {
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const [first, ...others] = part.value.split("\n");
    rest += first;
    for (const next of others) {
      yield rest;
      rest = next;
    }
  }
}
