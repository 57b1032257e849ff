/* Both paths together, over a buffer or a range of it. */
#ifndef BOUMA2_SCAN_SCAN_H
#define BOUMA2_SCAN_SCAN_H

#include "scan/scratch.h"

/* Reports the occurrences whose motifs start in [from, to). False if the callback stopped it. */
bool b2_scan(bouma2_scratch *scratch, const uint8_t *data, size_t length, size_t from, size_t to,
             const b2_sink *sink);

#endif
