/* Tells of spellings from other dialects, which PCRE2 accepts with another meaning. -s silences it.
 */
#ifndef PANGREP_ADVICE_H
#define PANGREP_ADVICE_H

#include "match/rule_set.h"

/* Those that are nearly always a mistake. */
void warn_of_dialects(const rule_set *compiled, const options *settings);

/* Those of -G, which are often meant as they stand: only for a person whose search found nothing.
 */
void hint_at_basic_syntax(const rule_set *compiled, const options *settings);

#endif
