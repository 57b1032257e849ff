/* Reads GREP_COLORS as GNU grep does: unknown names are ignored, and reading stops at a value that
 * is not digits and semicolons, so nothing else ever reaches the terminal. */
#include "base/colors.h"

#include <stdlib.h>

static const struct {
    const char *name;
    const char *standard;
} CAPABILITIES[COLOR_COUNT] = {{"ms", "01;31"}, {"mc", "01;31"}, {"sl", ""},
                               {"cx", ""},      {"fn", "35"},    {"ln", "32"},
                               {"bn", "32"},    {"se", "36"},    {"ru", "33"}};

static void set_capability(palette *colors, const char *name, const char *code)
{
    colors->swap_when_inverted |= strcmp(name, "rv") == 0;
    colors->no_erase |= strcmp(name, "ne") == 0;
    for (int i = 0; code != NULL && i < COLOR_COUNT; i++) {
        bool is_match = i == COLOR_SELECTED_MATCH || i == COLOR_CONTEXT_MATCH;
        if (strcmp(name, CAPABILITIES[i].name) == 0 || (is_match && strcmp(name, "mt") == 0)) {
            colors->codes[i] = code;
        }
    }
}

void palette_init(palette *colors, bool enabled)
{
    *colors = (palette){0};
    for (int i = 0; i < COLOR_COUNT; i++) {
        colors->codes[i] = enabled ? CAPABILITIES[i].standard : "";
    }
    const char *wishes = getenv("GREP_COLORS");
    if (!enabled || wishes == NULL) {
        return;
    }
    colors->storage = copy_text(wishes, strlen(wishes));
    for (char *rest = colors->storage; rest != NULL;) {
        char *code = strsep(&rest, ":");
        const char *name = strsep(&code, "=");
        if (code != NULL && (*name == '\0' || code[strspn(code, "0123456789;")] != '\0')) {
            break;
        }
        set_capability(colors, name, code);
    }
}

void palette_free(palette *colors)
{
    free(colors->storage);
}

void palette_add_escape(const palette *colors, buffer *out, const char *code)
{
    buffer_add_text(out, "\33[");
    buffer_add_text(out, code);
    buffer_add_text(out, colors->no_erase ? "m" : "m\33[K");
}
