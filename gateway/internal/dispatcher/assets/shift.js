// The report on the last twelve hours.

import { getWorded } from "./api.js";
import { byId, cell, h, show, t, table } from "./dom.js";
import { moment, nameOf, number, withDate } from "./format.js";
import { yard, yardNow } from "./yard.js";

/** @import {Shift, ShiftTrain} from "./types.js" */

export async function showShift() {
  /** @type {Shift} */
  const shift = await getWorded("shift", {});
  const { trains, mean_dwell_min: dwell, estimated_saving: saving } = shift;
  const currency = yard.settings.hump_assumptions?.rates?.currency ?? "";
  const headings = ["train", "humped", "dwell", "advised", "used"].map((name) => t(`column.${name}`));
  show("shift-report",
    h("p", { class: "detail" }, `${withDate(Date.parse(shift.start_time))} – ${withDate(Date.parse(shift.end_time))}`),
    h("p", {}, t("shift.trains", { trains: trains.length, followed: shift.followed_trains, departed: shift.departed_trains })),
    dwell !== undefined && h("p", {}, t("shift.dwell", { minutes: number(dwell, 0) })),
    saving !== undefined && h("p", {}, t("shift.saving", { regime: shift.baseline_regime, saving: `${number(saving, 2)} ${currency}` })),
    ...shift.warnings.map((warning) => h("p", { class: "detail" }, warning.message)),
    h("div", { class: "table" }, table(headings, trains.map(row))));
  /** @type {HTMLDialogElement} */ (byId("shift-dialog")).showModal();
}

/** @param {ShiftTrain} train */
const row = (train) => h("tr", {},
  cell(nameOf(train)), cell(moment(train.humping_finish_time, yardNow())),
  cell(train.dwell_min !== undefined && number(train.dwell_min, 0)),
  cell(train.overridden ? t("basis.OVERRIDE") : train.advised_regime), cell(train.used_regime));
