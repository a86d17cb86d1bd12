/* Makes about a million calls, as an engine that is resized now and then would. */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/glcorearb.h>
#include <stddef.h>

int main(void) {
    const EGLint wanted[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(0x31DD /* surfaceless */, NULL, NULL);
    eglInitialize(display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    EGLContext context = eglCreateContext(display, NULL, EGL_NO_CONTEXT, wanted);
    if (!eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) return 2;
    glGetString(GL_VERSION);

    GLuint renderbuffer, framebuffer, vertices, textures[8];
    glGenRenderbuffers(1, &renderbuffer);
    glGenFramebuffers(1, &framebuffer);
    glGenTextures(8, textures);
    glGenVertexArrays(1, &vertices);
    for (int frame = 0; frame < 17858; frame++) {
        glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 8 + frame % 16, 8);
        glGetError();
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
        glCheckFramebufferStatus(GL_FRAMEBUFFER);
        glViewport(0, 0, 8, 8);
        glClearColor(0.1f, 0.2f, 0.3f, 1);
        for (int mesh = 0; mesh < 8; mesh++) {
            glActiveTexture(GL_TEXTURE0 + mesh % 2);
            glBindTexture(GL_TEXTURE_2D, textures[mesh]);
            glBindVertexArray(vertices);
            glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
            glVertexAttrib4f(0, 0.5f, 0.25f, (float)mesh, 1);
            glDrawArrays(GL_TRIANGLES, 0, 0);
        }
    }
    return 0;
}
