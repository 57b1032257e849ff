/* The grok definitions that come with the library. */
#ifndef PAN_RULES_BUILTIN_H
#define PAN_RULES_BUILTIN_H

#include "rules/grok.h"

/* Defines each name that has no definition yet. False if memory runs out. */
bool pan_define_builtin(pan_grok *grok);

#endif
