// The start of a train's humping, which takes a confirmation unless it is plainly safe to follow the advice.

import { act } from "./actions.js";
import { dangersOf, restrictions, safety } from "./advice.js";
import { getWorded } from "./api.js";
import { isUnsafe, open, regimeOptions } from "./dialogs.js";
import { byId, h, show, t } from "./dom.js";
import { nameOf } from "./format.js";
import { yard } from "./yard.js";

/** @import {Advice, Train} from "./types.js" */

/** @param {Train} train */
export async function start(train) {
  const { advice, closure } = yard.state;
  const advised = advice?.train_id === train.train_id;
  if (advised && dangersOf(advice).length === 0 && !closure) return act(train, "humping_started", { regime: advice.regime });
  return confirmStart(train, advised ? advice : await check(train));
}

/**
 * Returns the advice for a train out of turn, or nothing if the advisor does not answer. The start must still be reported.
 * @param {Train} train
 * @returns {Promise<Advice | undefined>}
 */
const check = (train) => getWorded("check", { train_id: train.train_id }).catch(() => undefined);

/**
 * @param {Train} train
 * @param {Advice} [advice]
 */
function confirmStart(train, advice) {
  const dangers = dangersOf(advice).map((warning) => warning.message);
  if (!advice) dangers.push(t("safety.NONE"));
  if (yard.state.closure) dangers.push(t("closure.closed"));
  byId("start-title").textContent = t("start.title", { train: nameOf(train) });
  show("start-facts",
    train.train_id !== yard.state.next_train_id && h("p", {}, t("start.outOfTurn")),
    h("ul", { class: "dangers" }, ...dangers.map((text) => h("li", {}, text))),
    restrictions(train),
    advice && h("p", { class: "detail" }, safety(advice)));
  const form = open("start-dialog", ({ regime }) => act(train, "humping_started", { regime: regime.value }));
  form.regime.replaceChildren(...regimeOptions(advice));
  const askAcceptance = () => {
    form.accept.required = dangers.length > 0 || isUnsafe(form.regime.value, advice);
    byId("start-accept").hidden = !form.accept.required;
  };
  form.regime.onchange = askAcceptance;
  askAcceptance();
}
