/* Mesa's EGL behind the habits of vendors' libraries. -DQUIRKS='"a b"' picks among these:
 *
 *   old       EGL 1.4 with no extensions, whose calls fail without setting an error
 *   es_only   no desktop GL
 *   exported  eglGetProcAddress gives junk for core functions, as EGL 1.4 allows
 *   no_pbuffer, no_config
 *   devices   four: one that does not initialise, one that crashes, software, and a GPU with a bug
 *   chatter   prints from a thread and from every call, and reads standard input
 *   tires     makes only three contexts in a process
 *   clings    aborts when a context that has had a renderbuffer is destroyed
 *
 * A renderbuffer that is 257 wide sets off one of these:
 *
 *   aborts, floods (prints for ever), forks (and then aborts)
 *   scribbles over its memory, and aborts at a later renderbuffer
 *   loses     the context, and says so; the process then gets no other
 *   fades     the same without saying so
 *   vanishes  the same, and no process gets the device again; the file GONE marks that
 */
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifndef QUIRKS
#define QUIRKS ""
#define GONE ""
#endif

typedef void (*Function)(void);
enum { BROKEN = 1, CRASHING, SOFTWARE, GPU, NONE = 0x3038, EXTENSIONS = 0x3055 };

static long device;
static int lost, contexts, stored, scribbled;

static int has(const char *quirk) { return strstr(QUIRKS, quirk) != NULL; }

static Function real(const char *name) {
    void *library = dlopen("libEGL.so.1", RTLD_NOW);
    return ((Function(*)(const char *))dlsym(library, "eglGetProcAddress"))(name);
}

#define REAL(result, name, ...) ((result(*)(__VA_ARGS__))real(#name))

static void *chatter(void *unused) {
    for (;; usleep(200)) fwrite("\xF7glorcl\n\x04\0\0\0noise", 1, 17, stdout), fflush(stdout);
    return unused;
}

__attribute__((constructor)) static void loaded(void) {
    pthread_t thread;
    if (has("chatter")) puts("vendor driver 1.0"), getchar(), pthread_create(&thread, NULL, chatter, NULL);
}

int eglGetError(void) { return has("old") ? 0x3000 : REAL(int, eglGetError, void)(); }

const char *eglQueryString(void *display, int name) {
    if (name == EXTENSIONS && has("old")) return display ? "" : NULL;
    if (name == EXTENSIONS && !display)
        return has("devices") ? "EGL_EXT_platform_base EGL_EXT_platform_device EGL_EXT_device_base" : "";
    return REAL(const char *, eglQueryString, void *, int)(display, name);
}

static void *surfaceless(void) {
    return REAL(void *, eglGetPlatformDisplayEXT, unsigned, void *, const int *)(0x31DD, NULL, NULL);
}

void *eglGetDisplay(void *native) { return has("devices") ? native : surfaceless(); }

static void *get_platform_display(unsigned platform, void *native, const int *attributes) {
    device = (long)native;
    return platform == 0x313F && !(attributes && *attributes != NONE) ? surfaceless() : NULL;
}

static unsigned query_devices(int room, void **devices, int *count) {
    for (*count = 0; *count < GPU && *count < room; ++*count) devices[*count] = (void *)(long)(*count + 1);
    return 1;
}

static const char *query_device_string(void *which, int name) {
    static const char *const names[] = {"", "Acme Broken", "Acme Crashing", "", "Acme Fast\033[2J"};
    if (name == EXTENSIONS) return (long)which == SOFTWARE ? "EGL_MESA_device_software" : "EGL_EXT_device_query_name";
    return name == 0x335F ? names[(long)which] : "Acme";
}

unsigned eglInitialize(void *display, int *major, int *minor) {
    if (device == CRASHING) abort();
    if (device == BROKEN || !access(GONE, F_OK)) return fputs("acme: no firmware\n", stderr), 0;
    unsigned done = REAL(unsigned, eglInitialize, void *, int *, int *)(display, major, minor);
    if (minor && has("old")) *minor = 4;
    return done;
}

unsigned eglBindAPI(unsigned api) {
    return !(has("es_only") && api != 0x30A0) && REAL(unsigned, eglBindAPI, unsigned)(api);
}

unsigned eglChooseConfig(void *display, const int *wanted, void **configs, int room, int *count) {
    int pbuffer = 0, es3 = 0;
    for (const int *it = wanted; *it != NONE; it += 2) {
        pbuffer |= it[0] == 0x3033 && it[1] & 1;
        es3 |= it[0] == 0x3040 && it[1] & 0x40;
    }
    if (has("old") && es3) return 0;
    if (has("no_config") || (has("no_pbuffer") && pbuffer)) return *count = 0, 1;
    return REAL(unsigned, eglChooseConfig, void *, const int *, void **, int, int *)(display, wanted, configs, room, count);
}

void *eglCreateContext(void *display, void *config, void *share, const int *attributes) {
    for (const int *it = attributes; has("old") && *it != NONE; it += 2)
        if (*it != 0x3098) return NULL;
    if (lost || (has("tires") && contexts >= 3)) return NULL;
    void *context = REAL(void *, eglCreateContext, void *, void *, void *, const int *)(display, config, share, attributes);
    contexts += context != NULL;
    return context;
}

void *eglCreatePbufferSurface(void *display, void *config, const int *attributes) {
    if (has("no_pbuffer")) return NULL;
    return REAL(void *, eglCreatePbufferSurface, void *, void *, const int *)(display, config, attributes);
}

unsigned eglMakeCurrent(void *display, void *draw, void *read, void *context) {
    if (context && (lost || (has("old") && !draw))) return 0;
    return REAL(unsigned, eglMakeCurrent, void *, void *, void *, void *)(display, draw, read, context);
}

unsigned eglDestroyContext(void *display, void *context) {
    if (has("clings") && stored) fputs("acme: the heap is corrupt\n", stderr), abort();
    return REAL(unsigned, eglDestroyContext, void *, void *)(display, context);
}

unsigned eglDestroySurface(void *display, void *surface) {
    return REAL(unsigned, eglDestroySurface, void *, void *)(display, surface);
}

static const char *get_string(unsigned name) {
    if (name == 0x1F01 && device == GPU) return "Acme Turbo 9000";
    return REAL(const char *, glGetString, unsigned)(name);
}

static unsigned get_error(void) {
    if (lost) return has("fades") ? 0 : 0x0507;
    return REAL(unsigned, glGetError, void)();
}

static void misbehave(void) {
    /* With no line end, so that only an unbuffered stream keeps it. */
    if (has("aborts")) printf("\033[31macme:\033[0m ring \a0 is stuck"), abort();
    while (has("floods")) puts("acme: waiting for a fence");
    scribbled = has("scribbles");
    if (has("forks") && fork()) abort();
    if (has("forks")) sleep(8), _exit(0);
    if (has("vanishes")) fclose(fopen(GONE, "w"));
    lost = has("loses") || has("fades") || has("vanishes");
    if (lost) fputs("acme: GPU reset\n", stderr), eglMakeCurrent(surfaceless(), NULL, NULL, NULL);
}

static void storage(unsigned target, int samples, unsigned format, int width, int height) {
    if (has("chatter")) printf("acme: storage %d wide\n", width);
    stored = 1;
    if (scribbled && width != 257) abort();
    if (width == 257) misbehave();
    if (width == -1 && device == GPU) width = 1;
    REAL(void, glRenderbufferStorageMultisample, unsigned, int, unsigned, int, int)(target, samples, format, width, height);
}

Function eglGetProcAddress(const char *name) {
    if (has("exported") && (!strcmp(name, "glGetString") || !strcmp(name, "glGetError"))) return abort;
    if (!strcmp(name, "eglGetPlatformDisplayEXT")) return (Function)get_platform_display;
    if (!strcmp(name, "eglQueryDevicesEXT")) return (Function)query_devices;
    if (!strcmp(name, "eglQueryDeviceStringEXT")) return (Function)query_device_string;
    if (!strcmp(name, "glGetString")) return (Function)get_string;
    if (!strcmp(name, "glGetError")) return (Function)get_error;
    if (!strcmp(name, "glRenderbufferStorageMultisample")) return (Function)storage;
    return real(name);
}
