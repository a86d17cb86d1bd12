// Makes the calls that gloracle sends, and sends back what they returned. It knows no rules.
// message.rs and board.rs have the other side of these types.
/* global gl, renewContext, forgetNames, isLost, plain */
"use strict";

/**
 * @typedef {object} Order
 * @property {string[]} extensions to enable in a new context
 * @property {boolean} renew whether to start with a new context
 * @property {string[]} definitions statements that define probes
 * @property {string[]} calls expressions
 * @property {boolean} last whether a script ends here
 *
 * @typedef {[word: string, style: string]} Badge
 *
 * @typedef {object} Finding
 * @property {string} name
 * @property {string} title
 * @property {Badge} badge
 * @property {number} cases
 * @property {[string, string][]} facts
 *
 * @typedef {object} Board
 * @property {string} device
 * @property {Badge} badge
 * @property {string} progress
 * @property {number | null} fraction
 * @property {Record<string, number>} totals
 * @property {Finding[]} findings
 *
 * @typedef {{play: Order} | {end: Board} | {dismiss: string} | "again"} Instruction
 * @typedef {"nothing" | "null" | {number: number} | {text: string} | {words: number[]}} Value
 */

const MOST_ERROR_FLAGS = 16;
const MOST_FAILURES = 4;
const page = crypto.getRandomValues(new Uint32Array(1))[0];
const events = new EventSource(`events?${page}`);
/** Whether no script is under way. */
let idle = true;
/** Of requests, in a row. */
let failures = 0;

/** @param {object} says @returns {Promise<Instruction>} */
async function post(says) {
  const body = JSON.stringify({ page, says });
  const response = await fetch("message", { method: "POST", body }).catch(() => undefined);
  // The network failed, or the page is being unloaded. What was sent may or may not have arrived.
  if (!response) {
    if (++failures > MOST_FAILURES) return { dismiss: "gloracle no longer answers." };
    await new Promise((resume) => setTimeout(resume, 250 * failures));
    return "again";
  }
  failures = 0;
  if (!response.ok) throw new Error(`gloracle refused a reply: ${await response.text()}`);
  return response.json();
}

/** @returns {object} */
function hello() {
  renewContext([]);
  const unmasked = gl.getExtension("WEBGL_debug_renderer_info");
  const device = {
    vendor: gl.getParameter(unmasked ? unmasked.UNMASKED_VENDOR_WEBGL : gl.VENDOR),
    renderer: gl.getParameter(unmasked ? unmasked.UNMASKED_RENDERER_WEBGL : gl.RENDERER),
    agent: navigator.userAgent,
    extensions: gl.getSupportedExtensions() ?? [],
    methods: Object.getOwnPropertyNames(WebGL2RenderingContext.prototype),
  };
  return { hello: device };
}

/** @param {unknown} returned @returns {Value} */
function encode(returned) {
  const value = plain(returned);
  if (value === null) return "null";
  if (typeof value === "string") return { text: value };
  if (Array.isArray(value)) return { words: value.map((word) => word >>> 0) };
  return value !== undefined && Number.isFinite(value) ? { number: value } : "nothing";
}

/** @param {Order} order @returns {object} */
function play(order) {
  if (order.renew || (idle && gl.isContextLost())) renewContext(order.extensions);
  idle = order.last;
  const calls = order.calls.map((call) => `() => (${call})`);
  /** @type {(() => unknown)[]} */
  const functions = new Function(`${order.definitions.join("\n")}\nreturn [${calls}];`)();
  /** @type {Value[]} */
  const values = [];
  try {
    for (const call of functions) values.push(encode(call()));
    if (order.last) for (let flag = 0; flag < MOST_ERROR_FLAGS && gl.getError(); flag++);
  } catch (error) {
    if (!gl.isContextLost()) return { played: { values, end: { threw: String(error) } } };
  }
  if (order.last) forgetNames();
  return { played: { values, end: isLost() ? "lost" : "well" } };
}

/** @param {string} id @returns {HTMLElement} */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(string | Node)[]} children
 * @returns {HTMLElement}
 */
function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** @param {number} number @param {string} noun @returns {string} */
function count(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** @param {Badge} badge */
function showBadge([text, style]) {
  Object.assign(element("badge"), { textContent: text, className: `badge ${style}` });
  document.title = `${text} – gloracle`;
}

/** Kept from one board to the next, so that a finding stays open. @type {Map<string, HTMLElement>} */
const shownFindings = new Map();

/** @param {Finding} finding @returns {HTMLElement} */
function findingElement({ name, title, badge: [word, style], cases, facts }) {
  const details = shownFindings.get(name) ?? make("details", "");
  if (shownFindings.size === 0) details.setAttribute("open", "");
  shownFindings.set(name, details);
  const extent = cases ? ` (${count(cases, "case")})` : "";
  const heading = [make("span", `badge ${style}`, word), ` ${title}${extent}`];
  const all = [["name", name], ...facts];
  const rows = all.flatMap(([label, value]) => [make("dt", "", label), make("dd", "", value)]);
  details.replaceChildren(make("summary", "", ...heading), make("dl", "", ...rows));
  return details;
}

let lastFindings = "";

/** @param {Board} board */
function show({ device, badge, progress, fraction, totals, findings }) {
  showBadge(badge);
  element("device").textContent = device;
  element("progress").textContent = progress;
  // A bar with no value is animated, which takes the GPU's time.
  Object.assign(element("bar"), { hidden: fraction === null, value: fraction ?? 0 });
  element("totals").replaceChildren(
    ...Object.entries(totals).map(([status, number]) =>
      make("li", "", make("b", "", `${number}`), ` ${status}`),
    ),
  );
  if (JSON.stringify(findings) === lastFindings) return;
  lastFindings = JSON.stringify(findings);
  element("heading").textContent = count(findings.length, "finding");
  element("findings").replaceChildren(...findings.map(findingElement));
}

/** @param {string} reason */
function showStopped(reason) {
  showBadge(["Stopped", "warn"]);
  element("note").textContent = reason;
  element("bar").hidden = true;
}

async function serve() {
  await new Promise((opened, failed) => {
    events.onopen = opened;
    events.onerror = () => failed(new Error("gloracle does not answer"));
  });
  events.onmessage = (event) => show(JSON.parse(event.data));
  addEventListener("pagehide", () => {
    navigator.sendBeacon("message", JSON.stringify({ page, says: "leave" }));
  });
  /** @type {Instruction} */
  let next = "again";
  while (next === "again" || "play" in next) {
    next = await post(next === "again" ? hello() : play(next.play));
  }
  if ("dismiss" in next) return showStopped(next.dismiss);
  show(next.end);
  element("note").textContent = "The full report is in the terminal. You can close this tab.";
}

serve()
  .catch((/** @type {unknown} */ error) => {
    const problem = error instanceof Error ? error.message : String(error);
    showStopped(`This page cannot go on: ${problem}`);
    return post({ problem });
  })
  .finally(() => events.close());
