#include <EGL/egl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned GLenum, GLuint, GLbitfield;
typedef int GLint;
typedef unsigned char GLboolean;

static void give_up(const char *why) {
    fprintf(stderr, "cannot run: %s\n", why);
    exit(2);
}

static void (*load(const char *name))(void) {
    void (*function)(void) = eglGetProcAddress(name);
    if (!function) give_up(name);
    return function;
}

/* A GL function with this result and these parameters. */
#define GL(result, name, ...) ((result (*)(__VA_ARGS__))load(name))

/* A headless context: Mesa's surfaceless platform, ANGLE on SwiftShader, or the default display. */
static void make_context(EGLenum api, EGLint major, EGLint minor, EGLint profile) {
    const EGLint swiftshader[] = {0x3203, 0x3450, 0x3209, 0x3487, EGL_NONE};
    const char *platforms = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    EGLDisplay display;
    if (platforms && strstr(platforms, "EGL_ANGLE_platform_angle"))
        display = GL(EGLDisplay, "eglGetPlatformDisplayEXT", EGLenum, void *, const EGLint *)(0x3202, NULL, swiftshader);
    else if (platforms && strstr(platforms, "EGL_MESA_platform_surfaceless"))
        display = GL(EGLDisplay, "eglGetPlatformDisplayEXT", EGLenum, void *, const EGLint *)(0x31DD, NULL, NULL);
    else
        display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(api)) give_up("no EGL display");

    const EGLint renderable = api == EGL_OPENGL_API ? EGL_OPENGL_BIT : EGL_OPENGL_ES3_BIT;
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, renderable, EGL_NONE};
    const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor,
                                 profile ? EGL_CONTEXT_OPENGL_PROFILE_MASK : EGL_NONE, profile, EGL_NONE};
    const EGLint one_pixel[] = {EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE};
    EGLConfig config = NULL;
    EGLint count = 0;
    if (!eglChooseConfig(display, wanted, &config, 1, &count) || !count) give_up("no EGL config");
    EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, attributes);
    if (context == EGL_NO_CONTEXT) give_up("no context of this version");
    if (!eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
        EGLSurface surface = eglCreatePbufferSurface(display, config, one_pixel);
        if (!eglMakeCurrent(display, surface, surface, context)) give_up("the context cannot be made current");
    }
    printf("%s, ", GL(const char *, "glGetString", GLenum)(0x1F01 /* GL_RENDERER */));
    printf("%s\n", GL(const char *, "glGetString", GLenum)(0x1F02 /* GL_VERSION */));
    fflush(stdout);
}
