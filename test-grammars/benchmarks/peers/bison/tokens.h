/* Ready-made tokens, as `Flat` in src/parsing/bison.rs lays them out. */
#include <stddef.h>
#include <stdint.h>

typedef struct { int32_t kind; int64_t value; } Flat;
typedef struct { const Flat *next, *end; int64_t result; } Stream;

static inline int next_token(int64_t *value, Stream *stream) {
    if (stream->next == stream->end) return 0;
    *value = stream->next->value;
    return stream->next++->kind;
}
