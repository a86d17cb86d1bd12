// Says whether the browser still does what a finding reports.
/* global gl, isLost, pixels, plain */
/* exported reproduce, gave, wrongSamples */
"use strict";

/** @typedef {{wrong: boolean, text: string}} Verdict */

/**
 * @param {unknown} returned
 * @param {(value: Plain) => boolean} isWrong
 * @returns {Verdict}
 */
function gave(returned, isWrong) {
  const value = plain(returned);
  const hex = typeof value === "number" && value >= 0x200 ? ` (0x${value.toString(16)})` : "";
  return { wrong: isWrong(value), text: `The last call gave ${JSON.stringify(value)}${hex}.` };
}

/**
 * @typedef {object} Sample
 * @property {string} at
 * @property {number} word where it starts in what was read
 * @property {[number, number][][]} allowed alternatives, each with a range for each channel
 */

/**
 * @param {Uint32Array | null} words
 * @param {number} type of a channel
 * @param {Sample[]} samples those that were wrong
 * @returns {Verdict}
 */
function wrongSamples(words, type, samples) {
  if (!words) return { wrong: false, text: "The image could not be read." };
  const lines = samples.flatMap(({ at, word, allowed }) => {
    const all = /** @type {Float32Array} */ (pixels(type, words.slice(word, word + 4).buffer));
    const seen = Array.from(all.subarray(0, allowed[0]?.length));
    /** @param {[number, number]} range @param {number} channel */
    const holds = ([least, most], channel) =>
      most - least === Infinity || (least <= seen[channel] && seen[channel] <= most);
    if (allowed.some((ranges) => ranges.every(holds))) return [];
    /** @param {[number, number]} range */
    const spell = ([least, most]) =>
      most - least === Infinity ? "any" : least === most ? least : `${least} to ${most}`;
    const expected = allowed.map((ranges) => `(${ranges.map(spell).join(", ")})`).join(" or ");
    return [`\n${at} is (${seen.join(", ")}); allowed: ${expected}`];
  });
  const text = `${lines.length} of the ${samples.length} pixels checked are wrong.`;
  return { wrong: lines.length > 0, text: text + lines.join("") };
}

/** @typedef {[name: string, pname: number, value: number]} Limit */

/** @param {Limit[]} limits @returns {string} */
function caution(limits) {
  const others = limits.filter(([, pname, value]) => gl.getParameter(pname) !== value);
  const lines = others.map(
    ([name, pname, value]) => `\n${name} is ${gl.getParameter(pname)} here, and was ${value}.`,
  );
  return lines.length ? `${lines.join("")}\nA call at a limit needs another number here.` : "";
}

/**
 * @param {() => Verdict} calls
 * @param {Limit[]} limits of the device that it was seen on, where an argument is at one
 */
async function reproduce(calls, limits) {
  /** @param {string} word @param {string} text */
  const say = (word, text) => {
    const verdict = /** @type {HTMLElement} */ (document.getElementById("verdict"));
    verdict.textContent = `${word}. ${text}`;
    verdict.className = { FAIL: "bad", PASS: "good" }[word] ?? "warn";
    document.title = `${word} – ${document.title}`;
  };
  // The text is on the screen before a call can hang.
  await new Promise((resume) => setTimeout(resume, 50));
  try {
    const { wrong, text } = calls();
    if (isLost()) say("FAIL", "The context was lost.");
    else say(wrong ? "FAIL" : "PASS", text + caution(limits));
  } catch (error) {
    say(gl ? "FAIL" : "CANNOT RUN", String(error));
  }
}
