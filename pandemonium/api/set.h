/* The compiled set. Nothing in it changes after it is made. */
#ifndef PAN_API_SET_H
#define PAN_API_SET_H

#include "plan/routing.h"

#define PAN_MAX_SOLVER_EFFORT 1000U

struct pan_set {
    pan_options options;
    pan_catalog catalog;
    pan_plan plan;
};

/* On success the catalog's contents move into the set. */
pan_status pan_make_set(pan_catalog *catalog, const pan_options *options, pan_evidence evidence,
                        pan_set **set);

/* The same with a copy of another set's catalog. */
pan_status pan_remake_set(const pan_set *set, const pan_options *options, pan_evidence evidence,
                          pan_set **made);

#endif
