[.WebGL-0x1c04] GL_INVALID_OPERATION: glBlitFramebuffer: destination framebuffer is multisampled
const gl = canvas.getContext('webgl2', { alpha: false }), all = [gl.createFramebuffer()];
gl.getExtension('EXT_color_buffer_float');
gl.getInternalformatParameter(gl.RENDERBUFFER, gl.RGBA8, gl.SAMPLES) = [4, 2]
for (let i = 0; i < 2; i++) gl.bindFramebuffer(gl.READ_FRAMEBUFFER, all[i]);
const blit = (w = 8) => { gl.blitFramebuffer(0, 0, w, h, 0, 0, w / 2, h, gl.COLOR_BUFFER_BIT, gl.NEAREST) };
gl.getError(); // 1282
WebGL: INVALID_OPERATION: renderbufferStorageMultisample: samples out of range
