/* Advice to malloc. Call these while no other thread runs. */
#ifndef PANGREP_HEAP_H
#define PANGREP_HEAP_H

/* For a search of many files, whose buffers come and go. */
void heap_keep_buffers(void);

/* For a large set of rules. */
void heap_prefer_huge_pages(void);

#endif
