/*
 * fuzz.crash.glgetintegerv, seen on softpipe, 3.3 (Core Profile) Mesa 22.3.6
 *
 *   call:       glGetIntegerv(GL_SAMPLE_BUFFERS)
 *   observed:   the driver crashed (signal: 11 (SIGSEGV))
 *   allowed:    the call returns
 *
 * Build and run: cc -o reproducer THIS_FILE.c -ldl && ./reproducer
 * It exits with 1 if the driver still does this, 0 if not, and 2 if it cannot run.
 */

/* How the run opened its context. */
#define RUN_RENDERER "softpipe"
#define RUN_LIBRARY "libEGL.so.1"
#define RUN_GL_LIBRARIES {NULL}
#define RUN_ENVIRONMENT {"LIBGL_ALWAYS_SOFTWARE", "1", "GALLIUM_DRIVER", "softpipe", NULL}
#define RUN_PLATFORM 0x31DD
#define RUN_PLATFORM_ATTRIBUTES {0x3038}
#define RUN_DEVICE -1
#define RUN_API 0x30A2
#define RUN_HAS_CONFIG 1
#define RUN_CONFIG_ATTRIBUTES {0x3033, 1, 0x3040, 8, 0x3038}
#define RUN_CONTEXT_ATTRIBUTES {0x3098, 3, 0x30FB, 3, 0x30FD, 1, 0x3038}

#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <windows.h>
#define open_library(path) (void *)LoadLibraryA(path)
#define dlsym(library, name) (void *)GetProcAddress(library, name)
#define setenv(name, value, replace) (getenv(name) ? 0 : _putenv_s(name, value))
#else
#include <dlfcn.h>
#define open_library(path) dlopen(path, RTLD_NOW)
#endif

typedef unsigned GLenum, GLuint, GLbitfield;
typedef int GLint;
typedef unsigned char GLboolean;
typedef void (*Function)(void);

static void *egl_library;

static void give_up(const char *why) {
    fprintf(stderr, "cannot run: %s\n", why);
    exit(2);
}

static Function exported(void *library, const char *name) {
    void *address = library ? dlsym(library, name) : NULL;
    Function function;
    memcpy(&function, &address, sizeof function);
    return function;
}

/* Before EGL 1.5, eglGetProcAddress need not give core functions; libraries then export them. */
static Function load(const char *name) {
    static const char *const libraries[] = RUN_GL_LIBRARIES;
    Function function = strncmp(name, "egl", 3) ? NULL : exported(egl_library, name);
    for (int i = 0; !function && libraries[i]; i++) function = exported(open_library(libraries[i]), name);
    if (!function) function = ((Function(*)(const char *))exported(egl_library, "eglGetProcAddress"))(name);
    if (!function) give_up(name);
    return function;
}

/* A GL or EGL function with this result and these parameters. */
#define GL(result, name, ...) ((result (*)(__VA_ARGS__))load(name))

static void *open_display(void) {
    const int attributes[] = RUN_PLATFORM_ATTRIBUTES;
    int index = getenv("EGL_DEVICE") ? atoi(getenv("EGL_DEVICE")) : RUN_DEVICE, count = 0;
    void *devices[64];
    if (index < 0 && !RUN_PLATFORM) return GL(void *, "eglGetDisplay", void *)(NULL);
    if (index < 0) return GL(void *, "eglGetPlatformDisplayEXT", GLenum, void *, const int *)(RUN_PLATFORM, NULL, attributes);
    GL(unsigned, "eglQueryDevicesEXT", int, void **, int *)(64, devices, &count);
    if (index >= count) give_up("no such device; set EGL_DEVICE to the number of one");
    return GL(void *, "eglGetPlatformDisplayEXT", GLenum, void *, const int *)(0x313F /* EGL_PLATFORM_DEVICE_EXT */, devices[index], NULL);
}

static void make_context(void) {
    const char *const environment[] = RUN_ENVIRONMENT;
    for (int i = 0; environment[i]; i += 2) setenv(environment[i], environment[i + 1], 0);
    egl_library = open_library(getenv("EGL_LIBRARY") ? getenv("EGL_LIBRARY") : RUN_LIBRARY);
    if (!exported(egl_library, "eglGetProcAddress")) give_up(RUN_LIBRARY " does not load; set EGL_LIBRARY to your EGL library");
    void *display = open_display(), *config = NULL;
    if (!GL(unsigned, "eglInitialize", void *, int *, int *)(display, NULL, NULL)) give_up("the display does not initialise");
    GL(unsigned, "eglBindAPI", GLenum)(RUN_API);

    const int wanted[] = RUN_CONFIG_ATTRIBUTES, attributes[] = RUN_CONTEXT_ATTRIBUTES;
    const int one_pixel[] = {0x3057 /* EGL_WIDTH */, 1, 0x3056 /* EGL_HEIGHT */, 1, 0x3038};
    int count = 0;
    if (RUN_HAS_CONFIG) GL(unsigned, "eglChooseConfig", void *, const int *, void **, int, int *)(display, wanted, &config, 1, &count);
    void *context = GL(void *, "eglCreateContext", void *, void *, void *, const int *)(display, config, NULL, attributes);
    if (!context) give_up("no context of this version");
    if (!GL(unsigned, "eglMakeCurrent", void *, void *, void *, void *)(display, NULL, NULL, context)) {
        void *surface = GL(void *, "eglCreatePbufferSurface", void *, void *, const int *)(display, config, one_pixel);
        if (!GL(unsigned, "eglMakeCurrent", void *, void *, void *, void *)(display, surface, surface, context))
            give_up("the context cannot be made current");
    }
    const char *renderer = GL(const char *, "glGetString", GLenum)(0x1F01 /* GL_RENDERER */);
    printf("%s, %s\n", renderer, GL(const char *, "glGetString", GLenum)(0x1F02 /* GL_VERSION */));
    if (strcmp(renderer, RUN_RENDERER)) printf("note: it was seen on another renderer, %s\n", RUN_RENDERER);
    fflush(stdout);
}

#define GL_ACTIVE_TEXTURE 0x84E0
#define GL_COLOR_ATTACHMENT0 0x8CE0
#define GL_DEPTH_STENCIL_TEXTURE_MODE 0x90EA
#define GL_DRAW_FRAMEBUFFER 0x8CA9
#define GL_FRAGMENT_SHADER 0x8B30
#define GL_FRAMEBUFFER 0x8D40
#define GL_FRAMEBUFFER_BINDING 0x8CA6
#define GL_INT 0x1404
#define GL_LINK_STATUS 0x8B82
#define GL_READ_FRAMEBUFFER 0x8CA8
#define GL_READ_FRAMEBUFFER_BINDING 0x8CAA
#define GL_RENDERBUFFER 0x8D41
#define GL_RENDERBUFFER_BINDING 0x8CA7
#define GL_RGBA32I 0x8D82
#define GL_RGBA8UI 0x8D7C
#define GL_RGBA_INTEGER 0x8D99
#define GL_SAMPLE_BUFFERS 0x80A8
#define GL_TEXTURE_2D_MULTISAMPLE 0x9100
#define GL_TEXTURE_BINDING_2D_MULTISAMPLE 0x9104
#define GL_TEXTURE_RED_TYPE 0x8C10
#define GL_TRUE 0x0001
#define GL_UNSIGNED_INT 0x1405
#define GL_VERTEX_SHADER 0x8B31

GLuint words[4];
GLint kept[2];

/* probeFetchSample(GL_TEXTURE_2D_MULTISAMPLE, GL_UNSIGNED_INT, 0, 1, 0, 0) */
static int probe_1(GLuint subject) {
    GLint r[32] = {(GLint)subject}, finished = 0;
    GL(void, "glGetIntegerv", GLint, const void *)(GL_TEXTURE_BINDING_2D_MULTISAMPLE, &r[1]);
    GL(void, "glGetIntegerv", GLint, const void *)(GL_FRAMEBUFFER_BINDING, &r[3]);
    GL(void, "glGetIntegerv", GLint, const void *)(GL_READ_FRAMEBUFFER_BINDING, &r[4]);
    GL(void, "glGetIntegerv", GLint, const void *)(GL_RENDERBUFFER_BINDING, &r[6]);
    GL(void, "glGetIntegerv", GLint, const void *)(GL_ACTIVE_TEXTURE, &r[11]);
    if (r[1] < 1 || r[1] > 2147483647) goto done;
    GL(void, "glGetTexLevelParameteriv", GLint, GLint, GLint, const void *)(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_TEXTURE_RED_TYPE, &r[31]);
    if (r[31] < 5125 || r[31] > 5125) goto done;
    GL(void, "glGenFramebuffers", GLint, const void *)(1, &r[2]);
    GL(void, "glBindFramebuffer", GLint, GLint)(GL_DRAW_FRAMEBUFFER, r[2]);
    GL(void, "glBindFramebuffer", GLint, GLint)(GL_READ_FRAMEBUFFER, r[2]);
    GL(void, "glGenRenderbuffers", GLint, const void *)(1, &r[5]);
    GL(void, "glBindRenderbuffer", GLint, GLint)(GL_RENDERBUFFER, r[5]);
    GL(void, "glRenderbufferStorage", GLint, GLint, GLint, GLint)(GL_RENDERBUFFER, GL_RGBA32I, 1, 1);
    GL(void, "glFramebufferRenderbuffer", GLint, GLint, GLint, GLint)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, r[5]);
    r[31] = GL(GLint, "glCheckFramebufferStatus", GLint)(GL_FRAMEBUFFER);
    if (r[31] < 36053 || r[31] > 36053) goto done;
    if (!kept[0]) {
        r[8] = GL(GLint, "glCreateProgram", void)();
        r[7] = GL(GLint, "glCreateShader", GLint)(GL_VERTEX_SHADER);
        GL(void, "glShaderSource", GLint, size_t, const void *, size_t)(r[7], 1, (const char *[]){
        "#version 150\n"
        "void main() { gl_Position = vec4((gl_VertexID & 1) * 4 - 1, (gl_VertexID & 2) * 2 - 1, 0, 1); }"}, 0);
        GL(void, "glCompileShader", GLint)(r[7]);
        GL(void, "glAttachShader", GLint, GLint)(r[8], r[7]);
        r[7] = GL(GLint, "glCreateShader", GLint)(GL_FRAGMENT_SHADER);
        GL(void, "glShaderSource", GLint, size_t, const void *, size_t)(r[7], 1, (const char *[]){
        "#version 150\n"
        "uniform ivec4 at; uniform usampler2DMS image; out ivec4 result; void main() { result = ivec4(int(texelFetch(image, at.xy, at.w).r)); }"}, 0);
        GL(void, "glCompileShader", GLint)(r[7]);
        GL(void, "glAttachShader", GLint, GLint)(r[8], r[7]);
        GL(void, "glLinkProgram", GLint)(r[8]);
        GL(void, "glGetProgramiv", GLint, GLint, const void *)(r[8], GL_LINK_STATUS, &r[31]);
        if (r[31] < 1 || r[31] > 1) goto done;
        kept[0] = r[8];
    }
    r[8] = kept[0];
    if (!kept[1]) {
        GL(void, "glGenVertexArrays", GLint, const void *)(1, &r[9]);
        kept[1] = r[9];
    }
    r[9] = kept[1];
    GL(void, "glBindVertexArray", GLint)(r[9]);
    GL(void, "glUseProgram", GLint)(r[8]);
    r[10] = GL(GLint, "glGetUniformLocation", GLint, const void *)(r[8], "at");
    GL(void, "glUniform4iv", GLint, GLint, const void *)(r[10], 1, (const GLint[]){0, 1, 0, 0});
    r[12] = GL(GLint, "glGetUniformLocation", GLint, const void *)(r[8], "image");
    GL(void, "glUniform1i", GLint, GLint)(r[12], r[11] + -33984);
    GL(void, "glViewport", GLint, GLint, GLint, GLint)(0, 0, 1, 1);
    GL(void, "glDrawArrays", GLint, GLint, GLint)(4, 0, 3);
    GL(void, "glReadPixels", GLint, GLint, GLint, GLint, GLint, GLint, const void *)(0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, words + 0);
    finished = 1;
done:
    GL(void, "glBindRenderbuffer", GLint, GLint)(GL_RENDERBUFFER, r[6]);
    GL(void, "glDeleteRenderbuffers", GLint, const void *)(1, &r[5]);
    GL(void, "glBindFramebuffer", GLint, GLint)(GL_READ_FRAMEBUFFER, r[4]);
    GL(void, "glBindFramebuffer", GLint, GLint)(GL_DRAW_FRAMEBUFFER, r[3]);
    GL(void, "glDeleteFramebuffers", GLint, const void *)(1, &r[2]);
    return finished;
}

#define glTexStorage2DMultisample GL(void, "glTexStorage2DMultisample", GLenum, GLint, GLenum, GLint, GLint, GLboolean)
#define glGenTextures GL(void, "glGenTextures", GLint, void *)
#define glDeleteTextures GL(void, "glDeleteTextures", GLint, const GLuint *)
#define glBindTexture GL(void, "glBindTexture", GLenum, GLuint)
#define glGetIntegerv GL(void, "glGetIntegerv", GLenum, void *)
#define glTexParameterf GL(void, "glTexParameterf", GLenum, GLenum, float)

GLuint texture_1;
GLuint names[65536];
GLint out[16384];
long long wide[64];
float position[4];

int main(void) {
    int wrong = 0;
    make_context();

    glGenTextures(1, names); texture_1 = names[0];
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture_1);
    glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 1, GL_RGBA8UI, 9, 10, GL_TRUE);
    out[0] = probe_1(0); out[0] = words[0];
    glDeleteTextures(1, (const GLuint[]){texture_1, 0});
    glTexParameterf(GL_TEXTURE_2D_MULTISAMPLE, GL_DEPTH_STENCIL_TEXTURE_MODE, 6401.0);
    out[0] = -1; glGetIntegerv(GL_SAMPLE_BUFFERS, out);

    puts(wrong ? "FAIL" : "PASS");
    return wrong;
}
