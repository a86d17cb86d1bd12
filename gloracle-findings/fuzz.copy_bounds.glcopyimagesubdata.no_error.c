/*
 * fuzz.copy_bounds.glcopyimagesubdata.no_error, seen on ANGLE (Google, Vulkan 1.3.0 (SwiftShader Device (Subzero) (0x0000C0DE)), SwiftShader driver-5.0.0), OpenGL ES 3.1.0 (ANGLE 2.1.24077 git hash: 367e9e74a865)
 *
 *   call:       glCopyImageSubData(6, GL_RENDERBUFFER, 0, 0, 1, 0, 6, GL_RENDERBUFFER, 0, 1, 1, 2, 6, 4, 1)
 *   observed:   GL_NO_ERROR
 *   allowed:    GL_INVALID_VALUE or GL_INVALID_OPERATION
 *   rule:       COPY_BOUNDS: The box that is copied lies within both images.
 *   source:     GL_OES_copy_image
 *   allowed by: no other rulebook
 *
 * Build and run: cc -o reproducer THIS_FILE.c -ldl && ./reproducer
 * It exits with 1 if the driver still does this, 0 if not, and 2 if it cannot run.
 */

/* How the run opened its context. */
#define RUN_RENDERER "ANGLE (Google, Vulkan 1.3.0 (SwiftShader Device (Subzero) (0x0000C0DE)), SwiftShader driver-5.0.0)"
#define RUN_LIBRARY "/work/main/target/angle/libEGL.so"
#define RUN_GL_LIBRARIES {NULL}
#define RUN_ENVIRONMENT {"LIBGL_ALWAYS_SOFTWARE", "1", NULL}
#define RUN_PLATFORM 0x3202
#define RUN_PLATFORM_ATTRIBUTES {0x3203, 0x3450, 0x3209, 0x3487, 0x3038}
#define RUN_DEVICE -1
#define RUN_API 0x30A0
#define RUN_HAS_CONFIG 1
#define RUN_CONFIG_ATTRIBUTES {0x3033, 1, 0x3040, 64, 0x3038}
#define RUN_CONTEXT_ATTRIBUTES {0x3098, 3, 0x30FB, 1, 0x3038}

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

#define GL_INVALID_OPERATION 0x0502
#define GL_INVALID_VALUE 0x0501
#define GL_RENDERBUFFER 0x8D41
#define GL_RGBA8 0x8058

#define glRenderbufferStorageMultisample GL(void, "glRenderbufferStorageMultisample", GLenum, GLint, GLenum, GLint, GLint)
#define glBindRenderbuffer GL(void, "glBindRenderbuffer", GLenum, GLuint)
#define glGetError GL(GLenum, "glGetError", void)
#define glCopyImageSubData GL(void, "glCopyImageSubDataOES", GLuint, GLenum, GLint, GLint, GLint, GLint, GLuint, GLenum, GLint, GLint, GLint, GLint, GLint, GLint, GLint)

GLuint names[65536];
GLint out[16384];
long long wide[64];
float position[4];

int main(void) {
    int wrong = 0;
    make_context();

    glBindRenderbuffer(GL_RENDERBUFFER, 6u);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 11, 8);
    glCopyImageSubData(6u, GL_RENDERBUFFER, 0, 0, 1, 0, 6u, GL_RENDERBUFFER, 0, 1, 1, 2, 6, 4, 1);
    out[0] = glGetError();
    wrong = !((out[0] >= (GLint)GL_INVALID_VALUE && out[0] <= (GLint)GL_INVALID_OPERATION));
    printf("glGetError gave %#x; allowed: %s\n", (unsigned)out[0], "GL_INVALID_VALUE or GL_INVALID_OPERATION");

    puts(wrong ? "FAIL" : "PASS");
    return wrong;
}
