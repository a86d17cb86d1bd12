/* The system's EGL, but for a renderer string full of markup, a crash and a hang. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef void (*Function)(void);

static Function real(const char *name) {
    void *library = dlopen("libEGL.so.1", RTLD_NOW);
    return ((Function(*)(const char *))dlsym(library, "eglGetProcAddress"))(name);
}

static const char *get_string(unsigned name) {
    if (name == 0x1F01) return "<script>alert(1)</script> ]]> & \"*/\" \033[2J\nx,Fail";
    return ((const char *(*)(unsigned))real("glGetString"))(name);
}

static void storage(unsigned target, int samples, unsigned format, int width, int height) {
    if (width == 257) abort();
    while (width == 65537) pause();
    ((void (*)(unsigned, int, unsigned, int, int))real("glRenderbufferStorageMultisample"))(
        target, samples, format, width, height);
}

Function eglGetProcAddress(const char *name) {
    if (!strcmp(name, "glGetString")) return (Function)get_string;
    if (!strcmp(name, "glRenderbufferStorageMultisample")) return (Function)storage;
    return real(name);
}
