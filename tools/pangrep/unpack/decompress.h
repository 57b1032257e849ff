/* The layer that decompresses gzip, zstd, xz, bzip2, lz4 and lzma. */
#ifndef PANGREP_DECOMPRESS_H
#define PANGREP_DECOMPRESS_H

#include "input/source.h"

/* Returns `below`, or a layer on top of it if its first bytes say that it is compressed. */
source *source_decompress(source *below);

#endif
