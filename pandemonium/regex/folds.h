/* Which characters are cases of one another in UTF mode, as the linked PCRE2 has it. */
#ifndef PAN_REGEX_FOLDS_H
#define PAN_REGEX_FOLDS_H

#include "base/intern.h"
#include "encodings.h"
#include "regex/regex.h"

#define PAN_MAX_CASES 8U /* Unicode has at most 4 */

typedef struct {
    uint32_t count;
    uint32_t members[PAN_MAX_CASES]; /* ascending */
} pan_cases;

/* A cache; zeroed, it is ready. */
typedef struct {
    pan_runner *runner;
    pan_bytes cased; /* every character that may have another case */
    pan_pool asked;
    PAN_ARRAY(pan_cases) answers; /* by number in `asked` */
} pan_folds;

/* All cases of `character`, itself included. False if memory runs out. */
bool pan_cases_of(pan_folds *folds, uint32_t character, pan_cases *cases);

void pan_folds_release(pan_folds *folds);

#endif
