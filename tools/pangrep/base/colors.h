/* The colours of GREP_COLORS. */
#ifndef PANGREP_COLORS_H
#define PANGREP_COLORS_H

#include "base/buffer.h"

typedef enum {
    COLOR_SELECTED_MATCH,
    COLOR_CONTEXT_MATCH,
    COLOR_SELECTED_LINE,
    COLOR_CONTEXT_LINE,
    COLOR_FILE_NAME,
    COLOR_LINE_NUMBER,
    COLOR_BYTE_OFFSET,
    COLOR_SEPARATOR,
    COLOR_RULE,
    COLOR_COUNT
} color;

typedef struct {
    const char *codes[COLOR_COUNT]; /* parameters of SGR; empty for no colour */
    bool swap_when_inverted;        /* rv */
    bool no_erase;                  /* ne */
    char *storage;
} palette;

/* Without `enabled`, every colour is empty. */
void palette_init(palette *colors, bool enabled);
void palette_free(palette *colors);

static inline bool palette_has(const palette *colors, color which)
{
    return colors->codes[which][0] != '\0';
}

/* Appends the escape sequence that selects `code`; an empty code ends all colour. */
void palette_add_escape(const palette *colors, buffer *out, const char *code);

static inline void color_begin(const palette *colors, buffer *out, color which)
{
    if (palette_has(colors, which)) {
        palette_add_escape(colors, out, colors->codes[which]);
    }
}

static inline void color_end(const palette *colors, buffer *out, color which)
{
    if (palette_has(colors, which)) {
        palette_add_escape(colors, out, "");
    }
}

#endif
