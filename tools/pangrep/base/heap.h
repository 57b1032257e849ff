/* Prepares the heap for a large set of rules. */
#ifndef PANGREP_HEAP_H
#define PANGREP_HEAP_H

/* Advice only. Call it before any thread starts. */
void heap_prefer_huge_pages(void);

#endif
