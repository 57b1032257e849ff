/* Completion scripts for shells, made from the table of options. */
#ifndef PANGREP_COMPLETIONS_H
#define PANGREP_COMPLETIONS_H

#include "base/buffer.h"

void write_bash_completion(buffer *out);
void write_zsh_completion(buffer *out);

#endif
