/* The compression libraries, behind one interface. */
#ifndef PANGREP_CODECS_H
#define PANGREP_CODECS_H

#include "input/source.h"

typedef struct {
    char *in;
    size_t in_left;
    char *out;
    size_t out_left;
} codec_buffers;

typedef enum {
    CODEC_GOING,
    CODEC_MEMBER_ENDED,
    CODEC_DAMAGED,
    CODEC_NO_MEMORY
} codec_result;

typedef struct {
    const char *name;
    bool (*starts_member)(source *stream);
    void *(*begin)(void); /* the state for one member; NULL without memory */
    codec_result (*step)(void *state, codec_buffers *buffers); /* advances the buffers */
    void (*end)(void *state);
} codec;

/* The codec whose member starts with the next bytes, or NULL. */
const codec *codec_detect(source *stream);

#endif
