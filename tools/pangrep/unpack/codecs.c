/* zlib, zstd, liblzma, liblz4 and libbz2. A format is known by enough of its header that no plain
 * text is taken for it. Buffers are smaller than 4 GiB, as zlib and libbz2 count in 32 bits. */
#include "unpack/codecs.h"

#include <bzlib.h>
#include <lz4frame.h>
#include <lzma.h>
#include <stdlib.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

static void advance(codec_buffers *buffers, size_t in_left, size_t out_left)
{
    buffers->in += buffers->in_left - in_left;
    buffers->in_left = in_left;
    buffers->out += buffers->out_left - out_left;
    buffers->out_left = out_left;
}

static codec_result classify(bool going, bool ended, bool no_memory)
{
    if (going || ended) {
        return ended ? CODEC_MEMBER_ENDED : CODEC_GOING;
    }
    return no_memory ? CODEC_NO_MEMORY : CODEC_DAMAGED;
}

static void *keep_if(bool started, void *state)
{
    if (!started) {
        free(state);
        return NULL;
    }
    return state;
}

/*
 * zstd and lz4 say nothing of what they wrote in a call that fails. So a call gets no more than one
 * block, without the header of the next, and no input at all while output may be left over.
 */
typedef struct {
    void *library;
    size_t wanted; /* the library's hint: the rest of a block, and one header */
    bool filled_output;
} block_feeder;

enum {
    LONGEST_BLOCK_HEADER = 4
};

static void *feeder_new(void *library)
{
    block_feeder *feeder = allocate_zeroed(1, sizeof(*feeder));
    feeder->library = library;
    return keep_if(library != NULL, feeder);
}

static size_t ration(const block_feeder *feeder, const codec_buffers *buffers)
{
    size_t most = feeder->wanted > LONGEST_BLOCK_HEADER ? feeder->wanted - LONGEST_BLOCK_HEADER : 1;
    return feeder->filled_output ? 0 : most < buffers->in_left ? most : buffers->in_left;
}

static void note_fed(block_feeder *feeder, codec_buffers *buffers, size_t read, size_t written,
                     size_t wanted)
{
    advance(buffers, buffers->in_left - read, buffers->out_left - written);
    feeder->wanted = wanted;
    feeder->filled_output = buffers->out_left == 0;
}

static bool gzip_starts(source *stream)
{
    return source_starts_with(stream, "\x1F\x8B\x08", 3);
}

static void *gzip_begin(void)
{
    z_stream *state = allocate_zeroed(1, sizeof(*state));
    return keep_if(inflateInit2(state, MAX_WBITS + 16) == Z_OK, state); /* 16: a gzip header */
}

static codec_result gzip_step(void *opaque, codec_buffers *buffers)
{
    z_stream *state = opaque;
    state->next_in = (Bytef *)buffers->in;
    state->avail_in = (uInt)buffers->in_left;
    state->next_out = (Bytef *)buffers->out;
    state->avail_out = (uInt)buffers->out_left;
    int code = inflate(state, Z_NO_FLUSH);
    advance(buffers, state->avail_in, state->avail_out);
    return classify(code == Z_OK || code == Z_BUF_ERROR, code == Z_STREAM_END, code == Z_MEM_ERROR);
}

static void gzip_end(void *state)
{
    inflateEnd(state);
    free(state);
}

static bool zstd_starts(source *stream)
{
    /* pzstd and the seekable format add skippable frames, which have sixteen magic numbers. */
    for (char first = 0x50; first <= 0x5F; first++) {
        if (source_starts_with(stream, (const char[]){first, 0x2A, 0x4D, 0x18}, 4)) {
            return true;
        }
    }
    return source_starts_with(stream, "\x28\xB5\x2F\xFD", 4);
}

static void *zstd_begin(void)
{
    ZSTD_DCtx *state = ZSTD_createDCtx();
    if (state != NULL) {
        /* For files made with --long. */
        ZSTD_DCtx_setParameter(state, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    }
    return feeder_new(state);
}

static codec_result zstd_step(void *state, codec_buffers *buffers)
{
    block_feeder *feeder = state;
    ZSTD_inBuffer in = {buffers->in, ration(feeder, buffers), 0};
    ZSTD_outBuffer out = {buffers->out, buffers->out_left, 0};
    size_t code = ZSTD_decompressStream(feeder->library, &out, &in);
    note_fed(feeder, buffers, in.pos, out.pos, code);
    return classify(!ZSTD_isError(code), code == 0,
                    ZSTD_getErrorCode(code) == ZSTD_error_memory_allocation);
}

static void zstd_end(void *state)
{
    ZSTD_freeDCtx(((block_feeder *)state)->library);
    free(state);
}

static bool lz4_starts(source *stream)
{
    return source_starts_with(stream, "\x04\x22\x4D\x18", 4);
}

static void *lz4_begin(void)
{
    LZ4F_dctx *state = NULL;
    LZ4F_createDecompressionContext(&state, LZ4F_VERSION);
    return feeder_new(state);
}

static codec_result lz4_step(void *state, codec_buffers *buffers)
{
    block_feeder *feeder = state;
    size_t read = ration(feeder, buffers);
    size_t written = buffers->out_left;
    size_t code =
        LZ4F_decompress(feeder->library, buffers->out, &written, buffers->in, &read, NULL);
    note_fed(feeder, buffers, read, written, code);
    return classify(!LZ4F_isError(code), code == 0, false);
}

static void lz4_end(void *state)
{
    LZ4F_freeDecompressionContext(((block_feeder *)state)->library);
    free(state);
}

static bool xz_starts(source *stream)
{
    return source_starts_with(stream, "\3757zXZ\0", 6);
}

static void *xz_begin(void)
{
    lzma_stream *state = allocate_zeroed(1, sizeof(*state));
    return keep_if(lzma_stream_decoder(state, UINT64_MAX, 0) == LZMA_OK, state);
}

static codec_result xz_step(void *opaque, codec_buffers *buffers)
{
    lzma_stream *state = opaque;
    state->next_in = (const uint8_t *)buffers->in;
    state->avail_in = buffers->in_left;
    state->next_out = (uint8_t *)buffers->out;
    state->avail_out = buffers->out_left;
    lzma_ret code = lzma_code(state, LZMA_RUN);
    advance(buffers, state->avail_in, state->avail_out);
    return classify(code == LZMA_OK || code == LZMA_BUF_ERROR, code == LZMA_STREAM_END,
                    code == LZMA_MEM_ERROR);
}

static void xz_end(void *state)
{
    lzma_end(state);
    free(state);
}

/* It has no magic number, only likely values: the usual parameters or an unknown size, a dictionary
 * of 2^n or 3 * 2^n bytes, and a first byte of data that is always 0. */
static bool lzma_starts(source *stream)
{
    enum {
        USUAL_PARAMETERS = 0x5D,
        LAST_PARAMETERS = 224,
        HEADER_BYTES = 14
    };
    source_peek(stream, 2);
    if (source_available(stream) < 2 || source_ahead(stream)[1] != 0) {
        return false;
    }
    source_peek(stream, HEADER_BYTES);
    const uint8_t *head = (const uint8_t *)source_ahead(stream);
    if (source_available(stream) < HEADER_BYTES || head[0] > LAST_PARAMETERS || head[13] != 0) {
        return false;
    }
    uint32_t dictionary =
        (uint32_t)head[4] << 24 | (uint32_t)head[3] << 16 | (uint32_t)head[2] << 8;
    uint32_t odd_part = dictionary < 4096 ? 0 : dictionary / (dictionary & -dictionary);
    bool unknown_size = memcmp(head + 5, "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF", 8) == 0;
    bool usual = head[0] == USUAL_PARAMETERS && memcmp(head + 10, "\0\0\0", 3) == 0;
    return (odd_part == 1 || odd_part == 3) && (unknown_size || usual);
}

static void *lzma_begin(void)
{
    lzma_stream *state = allocate_zeroed(1, sizeof(*state));
    return keep_if(lzma_alone_decoder(state, UINT64_MAX) == LZMA_OK, state);
}

/* "BZh" could be text, so the level and the magic of a block, or of the end, must follow. */
static bool bzip2_starts(source *stream)
{
    char with_block[] = "BZh?1AY&SY";
    char empty[] = "BZh?\x17\x72\x45\x38\x50\x90";
    for (int level = '1'; level <= '9'; level++) {
        with_block[3] = (char)level;
        empty[3] = (char)level;
        if (source_starts_with(stream, with_block, sizeof(with_block) - 1) ||
            source_starts_with(stream, empty, sizeof(empty) - 1)) {
            return true;
        }
    }
    return false;
}

static void *bzip2_begin(void)
{
    bz_stream *state = allocate_zeroed(1, sizeof(*state));
    return keep_if(BZ2_bzDecompressInit(state, 0, 0) == BZ_OK, state);
}

static codec_result bzip2_step(void *opaque, codec_buffers *buffers)
{
    bz_stream *state = opaque;
    state->next_in = buffers->in;
    state->avail_in = (unsigned)buffers->in_left;
    state->next_out = buffers->out;
    state->avail_out = (unsigned)buffers->out_left;
    int code = BZ2_bzDecompress(state);
    advance(buffers, state->avail_in, state->avail_out);
    return classify(code == BZ_OK, code == BZ_STREAM_END, code == BZ_MEM_ERROR);
}

static void bzip2_end(void *state)
{
    BZ2_bzDecompressEnd(state);
    free(state);
}

const codec *codec_detect(source *stream)
{
    static const codec codecs[] = {
        {"gzip", gzip_starts, gzip_begin, gzip_step, gzip_end},
        {"zstd", zstd_starts, zstd_begin, zstd_step, zstd_end},
        {"xz", xz_starts, xz_begin, xz_step, xz_end},
        {"bzip2", bzip2_starts, bzip2_begin, bzip2_step, bzip2_end},
        {"lz4", lz4_starts, lz4_begin, lz4_step, lz4_end},
        {"lzma", lzma_starts, lzma_begin, xz_step, xz_end},
    };
    for (size_t i = 0; i < COUNT_OF(codecs); i++) {
        if (codecs[i].starts_member(stream)) {
            return &codecs[i];
        }
    }
    return NULL;
}
