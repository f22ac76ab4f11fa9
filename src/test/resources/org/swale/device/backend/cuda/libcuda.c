// A stand-in for NVIDIA's driver library, with the calls that Swale makes through JCuda. Memory is the host's, and
// every kernel adds its number and its geometry to the first four integers of one buffer, into another. Copies and
// launches are put off until their stream, or one that waits for it, is synchronized. It serves one thread at a time.
//
//   MOCK_INIT    what cuInit returns
//   MOCK_CARDS   each card's compute capability times ten, with commas between
//   MOCK_MIG     if set, the cards are slices of one
//
// A launch whose number is BLOCKS sets the first integer of the newest host memory to 1, and returns once that is 2.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { OK = 0, INVALID_VALUE = 1, OUT_OF_MEMORY = 2, INVALID_CONTEXT = 201, INVALID_PTX = 218, NOT_FOUND = 500 };
enum { MULTIPROCESSORS = 16, MAJOR = 75, MINOR = 76, SHARED_OPT_IN = 97, FUNCTION_THREADS = 0, FUNCTION_SHARED = 8 };
enum { ERROR_LOG = 5, ERROR_LOG_BYTES = 6, MOST_COMMANDS = 256, BLOCKS = 77 };

// A place in a stream: after so many of its commands.
typedef struct { struct Stream *stream; int commands; } Event;

typedef struct {
    enum { COPY, LAUNCH, WAIT } kind;
    void *to;
    const void *from;
    size_t bytes;
    int added[4];
    Event event;
} Command;

typedef struct Stream { Command commands[MOST_COMMANDS]; int queued, done; } Stream;

static int capabilities[8], cards, live, shared_limit = 48 << 10;
static volatile int *newest_host_memory;
static __thread void *current;
#define NEEDS_CONTEXT if (!current) return INVALID_CONTEXT

static int take(void **handle, size_t bytes) {
    NEEDS_CONTEXT;
    if (bytes == 0) return INVALID_VALUE;
    if (bytes > 1 << 20) return OUT_OF_MEMORY;
    *handle = calloc(1, bytes);
    live++;
    return OK;
}

static int give_back(void *handle) {
    NEEDS_CONTEXT;
    free(handle);
    live--;
    return OK;
}

int cuInit(unsigned flags) {
    for (char *next = getenv("MOCK_CARDS"); next && *next; next += *next == ',') {
        capabilities[cards++] = strtol(next, &next, 10);
    }
    return getenv("MOCK_INIT") ? atoi(getenv("MOCK_INIT")) : OK;
}

int cuGetErrorName(int status, const char **name) {
    *name = status == OUT_OF_MEMORY ? "CUDA_ERROR_OUT_OF_MEMORY" : status == INVALID_PTX ? "CUDA_ERROR_INVALID_PTX" : NULL;
    return *name ? OK : INVALID_VALUE;
}

static int whole_card(int device) { return getenv("MOCK_MIG") ? 0 : device; }

int cuDeviceGetName(char *name, int room, int device) {
    snprintf(name, room, "Mock card %d%s", whole_card(device), getenv("MOCK_MIG") ? " MIG 1g.5gb" : "");
    return OK;
}

int cuMemAllocHost_v2(void **address, size_t bytes) {
    int status = take(address, bytes);
    newest_host_memory = *address;
    return status;
}

int cuDriverGetVersion(int *version) { *version = 12040; return OK; }
int cuDeviceGetCount(int *count) { *count = cards; return OK; }
int cuDeviceGet(int *device, int ordinal) { *device = ordinal; return OK; }
int cuDeviceGetUuid(char *uuid, int device) { memset(uuid, 0xc0 + whole_card(device), 16); return OK; }
int cuDeviceGetUuid_v2(char *uuid, int device) { memset(uuid, 0xd0 + device, 16); return OK; }
int cuDeviceGetPCIBusId(char *id, int room, int device) { snprintf(id, room, "0000:A%d:00.0", whole_card(device)); return OK; }
int cuDeviceTotalMem_v2(size_t *bytes, int device) { *bytes = 8ULL << 30; return OK; }

int cuDeviceGetAttribute(int *value, int attribute, int device) {
    switch (attribute) {
        case MULTIPROCESSORS: *value = 46; return OK;
        case MAJOR: *value = capabilities[device] / 10; return OK;
        case MINOR: *value = capabilities[device] % 10; return OK;
        case SHARED_OPT_IN: *value = 99 << 10; return OK;
        default: return INVALID_VALUE;
    }
}

int cuDevicePrimaryCtxRetain(void **context, int device) { *context = &capabilities[device]; return OK; }
int cuDevicePrimaryCtxRelease_v2(int device) { fprintf(stderr, "closed with %d handles live\n", live); return OK; }
int cuCtxSetCurrent(void *context) { current = context; return OK; }

int cuModuleLoadDataEx(void **module, const char *image, unsigned count, int *options, void **values) {
    int status = strstr(image, ".entry") ? take(module, strlen(image) + 1) : INVALID_PTX;
    if (status == OK) strcpy(*module, image);
    char *log = NULL;
    unsigned room = 0;
    for (unsigned i = 0; i < count; i++) {
        if (options[i] == ERROR_LOG) log = values[i];
        if (options[i] == ERROR_LOG_BYTES) room = (size_t)values[i];
    }
    if (status == INVALID_PTX && log) snprintf(log, room, "line 1; fatal: no entry\nassembly aborted\n");
    return status;
}

int cuModuleGetFunction(void **function, void *module, const char *name) {
    *function = strstr(module, name);
    return *function ? OK : NOT_FOUND;
}

int cuFuncSetAttribute(void *function, int attribute, int value) {
    shared_limit = value;
    return attribute == FUNCTION_SHARED && value <= 99 << 10 ? OK : INVALID_VALUE;
}

int cuFuncGetAttribute(int *value, int attribute, void *function) {
    *value = 200;
    return attribute == FUNCTION_THREADS ? OK : INVALID_VALUE;
}

int cuModuleUnload(void *module) { return give_back(module); }
int cuMemAlloc_v2(void **address, size_t bytes) { return take(address, bytes); }
int cuMemFree_v2(void *address) { return give_back(address); }
int cuMemFreeHost(void *address) { return give_back(address); }
int cuStreamCreate(void **stream, unsigned flags) { return take(stream, sizeof(Stream)); }
int cuStreamDestroy_v2(void *stream) { return give_back(stream); }
int cuEventCreate(void **event, unsigned flags) { return take(event, sizeof(Event)); }
int cuEventDestroy_v2(void *event) { return give_back(event); }
int cuEventRecord(Event *event, Stream *stream) { NEEDS_CONTEXT; *event = (Event){stream, stream->queued}; return OK; }

static int queue(Stream *stream, Command command) {
    NEEDS_CONTEXT;
    if (!stream || stream->queued == MOST_COMMANDS) return INVALID_VALUE;
    stream->commands[stream->queued++] = command;
    return OK;
}

static void run_until(Event place) {
    while (place.stream->done < place.commands) {
        Command *command = &place.stream->commands[place.stream->done++];
        if (command->kind == COPY) memcpy(command->to, command->from, command->bytes);
        if (command->kind == WAIT) run_until(command->event);
        for (int i = 0; command->kind == LAUNCH && i < 4; i++) {
            ((int *)command->to)[i] = ((const int *)command->from)[i] + command->added[i];
        }
    }
}

int cuStreamSynchronize(Stream *stream) {
    NEEDS_CONTEXT;
    if (!stream) return INVALID_VALUE;
    run_until((Event){stream, stream->queued});
    return OK;
}

int cuStreamWaitEvent(Stream *stream, Event *event, unsigned flags) {
    return queue(stream, (Command){WAIT, .event = *event});
}

int cuMemcpyHtoDAsync_v2(void *to, const void *from, size_t bytes, Stream *stream) {
    return queue(stream, (Command){COPY, to, from, bytes});
}

int cuMemcpyDtoHAsync_v2(void *to, const void *from, size_t bytes, Stream *stream) {
    return queue(stream, (Command){COPY, to, from, bytes});
}

int cuLaunchKernel(void *function, unsigned blocks, unsigned grid_y, unsigned grid_z, unsigned threads, unsigned block_y,
                   unsigned block_z, unsigned shared, void *stream, void **parameters, void **extra) {
    if (!function || grid_y * grid_z * block_y * block_z != 1 || shared > shared_limit || extra) return INVALID_VALUE;
    if (*(int *)parameters[2] == BLOCKS) {
        for (*newest_host_memory = 1; *newest_host_memory != 2;) usleep(1000);
    }
    int *from = *(int **)parameters[0], *to = *(int **)parameters[1];
    return queue(stream, (Command){LAUNCH, to, from, .added = {*(int *)parameters[2], blocks, threads, shared}});
}
