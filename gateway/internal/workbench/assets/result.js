// The report and the downloads, which exist only in this page.

import { byId, bytesOf, h } from "./dom.js";

/** @import {Download} from "./run.js" */

const frame = /** @type {HTMLIFrameElement} */ (byId("report"));

/** @param {Download[]} files */
export function showResult(files) {
  for (const link of byId("downloads").querySelectorAll("a")) URL.revokeObjectURL(link.href);
  const links = files.map(({ name, label, content }, i) => {
    const ending = name.slice(name.lastIndexOf(".") + 1);
    const href = URL.createObjectURL(new Blob([bytesOf(content)], { type: ending === "html" ? "text/html" : "application/octet-stream" }));
    if (ending === "html") frame.contentWindow?.location.replace(href); // which adds no step to the browser's history
    return h("a", { href, download: name, className: i === 0 ? "button primary" : "button" }, `↓ ${label} (${ending.toUpperCase()})`);
  });
  byId("downloads").replaceChildren(...links);
  byId("result").classList.remove("outdated");
  byId("result").hidden = false;
  byId("result").focus({ preventScroll: true });
}

/** Marks the report as no longer that of the input, and reports whether there is one. */
export function outdate() {
  byId("result").classList.add("outdated");
  return !byId("result").hidden;
}

// The frame is as tall as its report, so that the page has one scroll bar.
function fit() {
  const report = frame.contentDocument?.documentElement;
  if (report) frame.style.height = `${Math.ceil(report.getBoundingClientRect().height)}px`;
}

frame.addEventListener("load", () => {
  fit();
  if (document.activeElement === byId("result")) byId("result").scrollIntoView();
});
addEventListener("resize", fit);
byId("print").addEventListener("click", () => frame.contentWindow?.print());
