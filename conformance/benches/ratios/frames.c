/* Makes about a million calls, of the kind that the argument names. */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/glcorearb.h>
#include <stddef.h>
#include <string.h>

static void attach(GLuint framebuffer, GLuint renderbuffer, int samples, int width) {
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, GL_RGBA8, width, 8);
    glGetError();
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glCheckFramebufferStatus(GL_FRAMEBUFFER);
}

/* An engine that is resized in every frame, and then clears, draws and resolves. */
static void frames(void) {
    GLuint renderbuffers[2], framebuffers[2], vertices, textures[8];
    glGenRenderbuffers(2, renderbuffers);
    glGenFramebuffers(2, framebuffers);
    glGenTextures(8, textures);
    glGenVertexArrays(1, &vertices);
    attach(framebuffers[1], renderbuffers[1], 0, 8);
    for (int frame = 0; frame < 16130; frame++) {
        attach(framebuffers[0], renderbuffers[0], 4, 8 + frame % 16);
        glViewport(0, 0, 8, 8);
        glEnable(GL_SCISSOR_TEST);
        glScissor(0, 0, 8, 4);
        glClearColor(0.1f, 0.2f, 0.3f, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        for (int mesh = 0; mesh < 8; mesh++) {
            glActiveTexture(GL_TEXTURE0 + mesh % 2);
            glBindTexture(GL_TEXTURE_2D, textures[mesh]);
            glBindVertexArray(vertices);
            glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
            glVertexAttrib4f(0, 0.5f, 0.25f, (float)mesh, 1);
            glDrawArrays(GL_TRIANGLES, 0, 0);
        }
        glDisable(GL_SCISSOR_TEST);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffers[1]);
        glBlitFramebuffer(0, 0, 8, 8, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
}

/* Every other call is a storage call, and the next reads its error. One in eight is refused. */
static void storage(void) {
    const GLenum formats[] = {GL_RGBA8, GL_DEPTH24_STENCIL8, GL_RGBA16F};
    GLuint renderbuffer, texture;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
    for (int call = 0; call < 500000; call++) {
        int samples = call % 8 == 0 ? 16 : 4, width = 1 + call % 97, height = 1 + call % 89;
        GLenum format = formats[call % 3];
        if (call % 5 == 0) {
            glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, samples, format, width, height, GL_TRUE);
        } else {
            glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
        }
        glGetError();
    }
}

int main(int count, char **arguments) {
    const EGLint wanted[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(0x31DD /* surfaceless */, NULL, NULL);
    eglInitialize(display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    EGLContext context = eglCreateContext(display, NULL, EGL_NO_CONTEXT, wanted);
    if (count != 2 || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) return 2;
    glGetString(GL_VERSION);
    (strcmp(arguments[1], "storage") == 0 ? storage : frames)();
    return 0;
}
