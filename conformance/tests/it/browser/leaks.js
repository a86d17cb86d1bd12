// Breaks WebGL's promise that new and invalidated images show no old data.
"use strict";

(() => {
  const GL = WebGL2RenderingContext;
  const { renderbufferStorageMultisample, invalidateFramebuffer } = GL.prototype;
  const OLD_DATA = [0.25, 0.5, 0.75, 1];

  /** @this {WebGL2RenderingContext} @param {number[]} given */
  GL.prototype.renderbufferStorageMultisample = function (...given) {
    const [target, samples, format, width, height] = given;
    renderbufferStorageMultisample.call(this, target, samples, format, width, height);
    if (format !== GL.RGBA8) return;
    const [before, scratch] = [this.getParameter(GL.FRAMEBUFFER_BINDING), this.createFramebuffer()];
    const image = this.getParameter(GL.RENDERBUFFER_BINDING);
    this.bindFramebuffer(GL.DRAW_FRAMEBUFFER, scratch);
    this.framebufferRenderbuffer(GL.DRAW_FRAMEBUFFER, GL.COLOR_ATTACHMENT0, target, image);
    this.clearBufferfv(GL.COLOR, 0, OLD_DATA);
    this.bindFramebuffer(GL.DRAW_FRAMEBUFFER, before);
    this.deleteFramebuffer(scratch);
  };

  /** @this {WebGL2RenderingContext} @param {number} target @param {number[]} attachments */
  GL.prototype.invalidateFramebuffer = function (target, attachments) {
    invalidateFramebuffer.call(this, target, attachments);
    if (attachments.includes(GL.COLOR_ATTACHMENT0)) this.clearBufferfv(GL.COLOR, 0, OLD_DATA);
  };
})();
