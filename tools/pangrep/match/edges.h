/* Matching with the edges of a line hidden: a byte-order mark at its start, and a CR at the end of
 * a record. A rule that names one sees it. Hits always speak of the whole line, edges and all. */
#ifndef PANGREP_EDGES_H
#define PANGREP_EDGES_H

#include "match/block.h"
#include "match/matcher.h"

/* The length of the mark that starts a line, or 0. */
size_t mark_length(const char *text, size_t length, const options *settings);

/* The next mark that starts a line of [from, end), where `from` starts one; or NULL. */
const char *find_mark(const char *from, const char *end, const options *settings);

/* All of these take the callback's wish to stop. */

void match_lines(const match_call *call, const char *text, size_t length, bool has_marks);

/* The block's lines, or its records if it has them. */
void match_block(const match_call *call, const block *work);

/* One of those, without its separator. It may be empty. */
void match_one(const match_call *call, const char *text, size_t length);

#endif
