// Makes the page's WebGL go wrong. Each fault has a format of its own, so one run shows them all.
"use strict";

(() => {
  /** @typedef {WebGL2RenderingContext} Context */
  const GL = WebGL2RenderingContext;

  /**
   * @param {keyof Context} method
   * @param {(gl: Context, real: (...given: unknown[]) => unknown, given: number[]) => unknown} fault
   */
  function wrap(method, fault) {
    const real = Reflect.get(GL.prototype, method);
    /** @this {Context} @param {number[]} given */
    function wrapped(...given) {
      return fault(this, (...passed) => Reflect.apply(Object(real), this, passed), given);
    }
    Reflect.set(GL.prototype, method, wrapped);
  }

  wrap("renderbufferStorageMultisample", (gl, real, [target, samples, format, width, height]) => {
    // Too many samples are taken.
    if (format === GL.RG8) samples = Math.min(samples, gl.getParameter(GL.MAX_SAMPLES));
    // The image is not as high as asked.
    if (format === GL.RGB565) height -= 1;
    // A valid format is refused.
    if (format === GL.RGB5_A1) format = GL.NONE;
    return real(target, samples, format, width, height);
  });

  wrap("renderbufferStorage", (gl, real, given) => {
    const format = given[1];
    if (format === GL.R8UI) gl.getExtension("WEBGL_lose_context")?.loseContext();
    if (format === GL.R16UI) throw new RangeError("seeded \u001b[2J</script>");
    while (format === GL.R32UI) performance.now();
    return real(...given);
  });
})();
