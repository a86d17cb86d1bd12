/* The probes: write samples through the sample mask, and read them back through a shader. */

/* A program of the one vertex shader and this fragment shader, or 0 if it does not build. */
GLuint build(const char *fragment) {
    const GLenum stages[] = {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER};
    GLuint program = GL(GLuint, "glCreateProgram", void)();
    GLint linked = 0;
    for (int stage = 0; stage < 2; stage++) {
        const char *parts[] = {SHADER_HEADER, stage ? fragment : VERTEX_SHADER_TEXT};
        GLuint shader = GL(GLuint, "glCreateShader", GLenum)(stages[stage]);
        GL(void, "glShaderSource", GLuint, GLint, const char **, const GLint *)(shader, 2, parts, NULL);
        GL(void, "glCompileShader", GLuint)(shader);
        GL(void, "glAttachShader", GLuint, GLuint)(program, shader);
    }
    GL(void, "glLinkProgram", GLuint)(program);
    GL(void, "glGetProgramiv", GLuint, GLenum, GLint *)(program, GL_LINK_STATUS, &linked);
    return linked ? program : 0;
}

static GLint integer(GLenum name) {
    GLint result = 0;
    GL(void, "glGetIntegerv", GLenum, GLint *)(name, &result);
    return result;
}

static GLuint generate(const char *function) {
    GLuint name = 0;
    GL(void, function, GLint, GLuint *)(1, &name);
    return name;
}

static void bind_framebuffers(GLuint draw, GLuint read) {
    GL(void, "glBindFramebuffer", GLenum, GLuint)(GL_DRAW_FRAMEBUFFER, draw);
    GL(void, "glBindFramebuffer", GLenum, GLuint)(GL_READ_FRAMEBUFFER, read);
}

/* Binds a new framebuffer, with the image at the attachment point. */
static GLuint scratch(GLenum target, GLuint image, GLenum point, GLint layer) {
    GLuint framebuffer = generate("glGenFramebuffers");
    bind_framebuffers(framebuffer, framebuffer);
    if (target == GL_RENDERBUFFER)
        GL(void, "glFramebufferRenderbuffer", GLenum, GLenum, GLenum, GLuint)(GL_FRAMEBUFFER, point, target, image);
    else if (target == GL_TEXTURE_2D_MULTISAMPLE)
        GL(void, "glFramebufferTexture2D", GLenum, GLenum, GLenum, GLuint, GLint)(GL_FRAMEBUFFER, point, target, image, 0);
    else
        GL(void, "glFramebufferTextureLayer", GLenum, GLenum, GLuint, GLint, GLint)(GL_FRAMEBUFFER, point, image, 0, layer);
    return framebuffer;
}

/* Binds a new framebuffer with a single-sampled image. */
static GLuint canvas(GLenum format, GLint width, GLint height) {
    GLuint bound = integer(GL_RENDERBUFFER_BINDING), image = generate("glGenRenderbuffers");
    GL(void, "glBindRenderbuffer", GLenum, GLuint)(GL_RENDERBUFFER, image);
    GL(void, "glRenderbufferStorage", GLenum, GLenum, GLint, GLint)(GL_RENDERBUFFER, format, width, height);
    GL(void, "glBindRenderbuffer", GLenum, GLuint)(GL_RENDERBUFFER, bound);
    return scratch(GL_RENDERBUFFER, image, GL_COLOR_ATTACHMENT0, 0);
}

static void draw_pixel(const char *fragment, GLint x, GLint y, const GLint at[4]) {
    GLuint program = build(fragment);
    GLint (*location)(GLuint, const char *) = GL(GLint, "glGetUniformLocation", GLuint, const char *);
    GL(void, "glBindVertexArray", GLuint)(generate("glGenVertexArrays"));
    GL(void, "glUseProgram", GLuint)(program);
    GL(void, "glUniform4iv", GLint, GLint, const GLint *)(location(program, "at"), 1, at);
    GL(void, "glUniform1i", GLint, GLint)(location(program, "image"), integer(GL_ACTIVE_TEXTURE) - GL_TEXTURE0);
    GL(void, "glDisable", GLenum)(GL_DITHER);
    GL(void, "glViewport", GLint, GLint, GLint, GLint)(x, y, 1, 1);
    GL(void, "glDrawArrays", GLenum, GLint, GLint)(GL_TRIANGLES, 0, 3);
}

static void read_pixel(GLint x, GLint y, GLenum format, GLenum type, void *pixel) {
    GL(void, "glReadPixels", GLint, GLint, GLint, GLint, GLenum, GLenum, void *)(x, y, 1, 1, format, type, pixel);
}

GLint probeWriteSamples(GLenum target, GLenum channel, GLint x, GLint y, GLint layer, GLbitfield mask, GLint written,
                        const char *fragment) {
    const GLuint draw = integer(GL_DRAW_FRAMEBUFFER_BINDING), read = integer(GL_READ_FRAMEBUFFER_BINDING);
    const GLenum binding = target == GL_RENDERBUFFER             ? GL_RENDERBUFFER_BINDING
                           : target == GL_TEXTURE_2D_MULTISAMPLE ? GL_TEXTURE_BINDING_2D_MULTISAMPLE
                                                                 : GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY;
    const GLint at[] = {written, 0, 0, 0};
    const GLenum none = 0;
    scratch(target, integer(binding), channel == GL_DEPTH_COMPONENT ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0, layer);
    if (channel == GL_DEPTH_COMPONENT) {
        GL(void, "glDrawBuffers", GLint, const GLenum *)(1, &none);
        GL(void, "glReadBuffer", GLenum)(none);
    }
    GL(void, "glEnable", GLenum)(GL_SAMPLE_MASK);
    GL(void, "glSampleMaski", GLuint, GLbitfield)(0, mask);
    GL(void, "glEnable", GLenum)(GL_DEPTH_TEST);
    GL(void, "glDepthFunc", GLenum)(GL_ALWAYS);
    draw_pixel(fragment, x, y, at);
    GL(void, "glDisable", GLenum)(GL_DEPTH_TEST);
    GL(void, "glDisable", GLenum)(GL_SAMPLE_MASK);
    bind_framebuffers(draw, read);
    return 1;
}

GLint probeFetchSample(GLint x, GLint y, GLint layer, GLint sample, const char *fragment) {
    const GLuint draw = integer(GL_DRAW_FRAMEBUFFER_BINDING), read = integer(GL_READ_FRAMEBUFFER_BINDING);
    const GLint at[] = {x, y, layer, sample};
    GLint pixel[4] = {0};
    canvas(GL_RGBA32I, 1, 1);
    draw_pixel(fragment, 0, 0, at);
    read_pixel(0, 0, GL_RGBA_INTEGER, GL_INT, pixel);
    bind_framebuffers(draw, read);
    return pixel[0];
}

GLint probeResolvePixel(GLint x, GLint y) {
    const GLuint draw = integer(GL_DRAW_FRAMEBUFFER_BINDING), read = integer(GL_READ_FRAMEBUFFER_BINDING);
    const GLuint source = scratch(GL_RENDERBUFFER, integer(GL_RENDERBUFFER_BINDING), GL_COLOR_ATTACHMENT0, 0);
    const GLuint resolved = canvas(GL_RGBA8, x + 1, y + 1);
    unsigned char pixel[4] = {0};
    bind_framebuffers(resolved, source);
    GL(void, "glBlitFramebuffer", GLint, GLint, GLint, GLint, GLint, GLint, GLint, GLint, GLbitfield, GLenum)
    (x, y, x + 1, y + 1, x, y, x + 1, y + 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    bind_framebuffers(resolved, resolved);
    read_pixel(x, y, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    bind_framebuffers(draw, read);
    return pixel[0];
}
