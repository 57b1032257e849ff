/* Says what git ignores, while a traversal goes into folders and out of them. Git is never run. */
#ifndef PANGREP_IGNORE_H
#define PANGREP_IGNORE_H

#include <stdbool.h>

typedef struct ignorer ignorer;

ignorer *ignorer_new(void);
void ignorer_free(ignorer *state);

/* A folder that the user named is entered even if git ignores it, and after leaving any other. */
void ignorer_enter_named(ignorer *state, const char *path);
void ignorer_enter(ignorer *state, const char *name);
void ignorer_leave(ignorer *state);

/* `name` is in the folder entered last. */
bool ignorer_skips(ignorer *state, const char *name, bool is_folder);

#endif
