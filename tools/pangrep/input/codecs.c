/* zlib, zstd, liblzma and libbz2. A format is known by enough of its header that no plain text is
 * taken for it. Buffers are smaller than 4 GiB, as zlib and libbz2 count in 32 bits. */
#include "input/codecs.h"

#include <bzlib.h>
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
    return state;
}

static codec_result zstd_step(void *state, codec_buffers *buffers)
{
    ZSTD_inBuffer in = {buffers->in, buffers->in_left, 0};
    ZSTD_outBuffer out = {buffers->out, buffers->out_left, 0};
    size_t code = ZSTD_decompressStream(state, &out, &in);
    advance(buffers, in.size - in.pos, out.size - out.pos);
    return classify(!ZSTD_isError(code), code == 0,
                    ZSTD_getErrorCode(code) == ZSTD_error_memory_allocation);
}

static void zstd_end(void *state)
{
    ZSTD_freeDCtx(state);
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
    };
    for (size_t i = 0; i < COUNT_OF(codecs); i++) {
        if (codecs[i].starts_member(stream)) {
            return &codecs[i];
        }
    }
    return NULL;
}
