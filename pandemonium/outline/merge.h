/* Joins catalogs. */
#ifndef PAN_OUTLINE_MERGE_H
#define PAN_OUTLINE_MERGE_H

#include "outline/catalog.h"

/* Copies all patterns to the end of `into`; on failure, none. */
pan_status pan_merge_catalogs(pan_catalog *into, const pan_catalog *from);

#endif
