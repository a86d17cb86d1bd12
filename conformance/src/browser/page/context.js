// What the calls that gloracle writes may refer to, in the page and in a reproducer alike.
/* exported gl, textures, renderbuffers, framebuffers, probes, kept */
/* exported renewContext, forgetNames, isLost, foreign, pixels, within, plain */
"use strict";

/** @typedef {null | undefined | number | string | number[]} Plain */

/** @type {WebGL2RenderingContext} */
let gl;
/** @type {WebGL2RenderingContext | undefined} */
let otherContext;
let hasAnswered = false;

// Objects, by their names in a trace.
/** @type {WebGLTexture[]} */
const textures = [];
/** @type {WebGLRenderbuffer[]} */
const renderbuffers = [];
/** @type {WebGLFramebuffer[]} */
const framebuffers = [];

/** @type {((first: unknown) => Uint32Array | null)[]} */
const probes = [];
/** What the probes have made in this context. @type {Map<string, unknown>} */
const kept = new Map();

/** @returns {WebGL2RenderingContext} */
function newContext() {
  const canvas = document.createElement("canvas");
  canvas.width = canvas.height = 16;
  let reason = "";
  canvas.addEventListener("webglcontextcreationerror", (event) => {
    reason = `: ${/** @type {WebGLContextEvent} */ (event).statusMessage}`;
  });
  const context = canvas.getContext("webgl2", { antialias: false, depth: false, stencil: false });
  if (!context) throw new Error(`the browser gives no WebGL 2 context${reason}`);
  return context;
}

/** @param {string[]} extensions */
function renewContext(extensions) {
  // Browsers allow only a few contexts, and do not collect old ones soon enough.
  if (gl && !gl.isContextLost()) gl.getExtension("WEBGL_lose_context")?.loseContext();
  kept.clear();
  forgetNames();
  gl = newContext();
  for (const name of extensions) gl.getExtension(name);
}

/**
 * A browser may learn of a loss only later. A query that goes to the driver shows it at once, waits
 * for the calls before it, and leaves the error flags alone.
 * @returns {boolean}
 */
function isLost() {
  const counts = gl.getInternalformatParameter(gl.RENDERBUFFER, gl.RGBA8, gl.SAMPLES);
  if (counts?.length) hasAnswered = true;
  return gl.isContextLost() || (hasAnswered && !counts?.length);
}

function forgetNames() {
  textures.length = renderbuffers.length = framebuffers.length = 0;
}

/** Its objects stand for names that were never generated. @returns {WebGL2RenderingContext} */
function foreign() {
  if (!otherContext || otherContext.isContextLost()) otherContext = newContext();
  return otherContext;
}

/**
 * The array that WebGL wants for pixels of a type.
 * @param {number} type
 * @param {ArrayBuffer} buffer
 * @param {number} start in bytes
 * @returns {ArrayBufferView}
 */
function pixels(type, buffer, start = 0) {
  switch (type) {
    case gl.BYTE:
      return new Int8Array(buffer, start);
    case gl.SHORT:
      return new Int16Array(buffer, start);
    case gl.INT:
      return new Int32Array(buffer, start);
    case gl.FLOAT:
      return new Float32Array(buffer, start);
    case gl.HALF_FLOAT:
    case gl.UNSIGNED_SHORT:
    case gl.UNSIGNED_SHORT_4_4_4_4:
    case gl.UNSIGNED_SHORT_5_5_5_1:
    case gl.UNSIGNED_SHORT_5_6_5:
      return new Uint16Array(buffer, start);
    case gl.UNSIGNED_INT:
    case gl.UNSIGNED_INT_10F_11F_11F_REV:
    case gl.UNSIGNED_INT_24_8:
    case gl.UNSIGNED_INT_2_10_10_10_REV:
    case gl.UNSIGNED_INT_5_9_9_9_REV:
      return new Uint32Array(buffer, start);
    default:
      return new Uint8Array(buffer, start);
  }
}

/**
 * Whether a probe's register is in a range. Any object counts as 1.
 * @param {unknown} value
 * @param {number} least
 * @param {number} most
 * @returns {boolean}
 */
function within(value, least, most) {
  const number = value && typeof value === "object" ? 1 : Number(value) | 0;
  return number >= least && number <= most;
}

/**
 * What a call returned, with a name in place of each object.
 * @param {unknown} value
 * @returns {Plain}
 */
function plain(value) {
  if (value === null || value === undefined || typeof value === "string") return value;
  if (typeof value !== "object") return Number(value);
  if (value instanceof Float32Array) return value[0];
  if (value instanceof Int32Array || value instanceof Uint32Array) return Array.from(value);
  if (Array.isArray(value)) return value.map((item) => Number(plain(item)));
  return Math.max(...[textures, renderbuffers, framebuffers].map((all) => all.indexOf(value)));
}
