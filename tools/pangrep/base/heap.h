/* Prepares the heap for a large set of rules. */
#ifndef PANGREP_HEAP_H
#define PANGREP_HEAP_H

/* Advice only. Call it while no other thread runs. */
void heap_prefer_huge_pages(void);

#endif
