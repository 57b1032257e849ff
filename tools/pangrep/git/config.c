/* The syntax is that of git-config(1). A later value replaces an earlier one. */
#include "git/config.h"

#include "git/files.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

enum {
    MAX_INCLUDES = 32 /* in all, as files may include each other */
};

typedef struct {
    git_config values;
    int includes_left;
} config_reader;

static void read_file(config_reader *state, const char *folder, const char *name);

static const char *variable(const char *name, const char *otherwise)
{
    const char *value = getenv(name);
    return value != NULL && *value != '\0' ? value : otherwise;
}

/* From after the = to the end of its line, which a backslash may put off. */
static const char *read_value(const char *at, buffer *value)
{
    size_t kept = 0;
    bool quoted = false;
    for (at += strspn(at, " \t");
         *at != '\0' && *at != '\n' && (quoted || (*at != '#' && *at != ';')); at++) {
        if (*at == '"') {
            quoted = !quoted;
        } else if (*at == '\\' && at[1] != '\0') {
            at++;
            buffer_add(value, *at == 't' ? "\t" : at, *at != '\n');
            kept = value->length;
        } else {
            buffer_add_byte(value, *at);
            kept = quoted || !isspace((unsigned char)*at) ? value->length : kept;
        }
    }
    value->length = kept;
    return at;
}

static const char *expand_home(buffer *path, const char *value)
{
    path->length = 0;
    bool at_home = strncmp(value, "~/", 2) == 0;
    buffer_add_text(path, at_home ? variable("HOME", "") : "");
    buffer_add_text(path, value + at_home);
    return buffer_text(path);
}

static bool is_true(const char *value)
{
    return strcasecmp(value, "true") == 0 || strcasecmp(value, "yes") == 0 ||
           strcasecmp(value, "on") == 0 || strtol(value, NULL, 10) != 0;
}

static void apply(config_reader *state, const char *folder, const char *key, const char *value)
{
    if (strcasecmp(key, "core.excludesFile") == 0) {
        expand_home(&state->values.excludes_file, value);
    } else if (strcasecmp(key, "core.ignoreCase") == 0) {
        state->values.ignore_case = is_true(value);
    } else if (strcasecmp(key, "extensions.objectFormat") == 0) {
        state->values.uses_sha256 = strcmp(value, "sha256") == 0;
    } else if (strcasecmp(key, "include.path") == 0 && state->includes_left-- > 0) {
        buffer path = {0};
        read_file(state, folder, expand_home(&path, value));
        buffer_free(&path);
    }
}

static void read_text(config_reader *state, const char *folder, const char *at)
{
    buffer key = {0};
    buffer value = {0};
    size_t section_length = 0;
    while (*(at += strspn(at, " \t\r\n")) != '\0') {
        if (*at == '[') {
            key.length = 0;
            buffer_add(&key, at + 1, strcspn(at + 1, "]\n"));
            at += key.length + 1;
            at += *at == ']';
            buffer_add_byte(&key, '.');
            section_length = key.length;
            continue;
        }
        size_t length = strcspn(at, " \t\r\n=#;");
        key.length = section_length;
        buffer_add(&key, at, length);
        at += length + strspn(at + length, " \t");
        value.length = 0;
        if (*at == '=') {
            at = read_value(at + 1, &value);
        } else {
            buffer_add_text(&value, "true");
        }
        apply(state, folder, buffer_text(&key), buffer_text(&value));
        at += strcspn(at, "\n");
    }
    buffer_free(&key);
    buffer_free(&value);
}

static void read_file(config_reader *state, const char *folder, const char *name)
{
    buffer text = {0};
    buffer own_folder = {0};
    git_read(&text, folder, name);
    *strrchr(git_path(&own_folder, folder, name), '/') = '\0';
    read_text(state, own_folder.data, text.data);
    buffer_free(&own_folder);
    buffer_free(&text);
}

git_config git_config_read(const char *git_folder)
{
    config_reader state = {.includes_left = MAX_INCLUDES};
    const char *home = variable("HOME", "");
    buffer usual = {0};
    const char *settings = variable("XDG_CONFIG_HOME", git_path(&usual, home, ".config"));
    git_path(&state.values.excludes_file, settings, "git/ignore");
    if (!is_true(variable("GIT_CONFIG_NOSYSTEM", ""))) {
        read_file(&state, ".", variable("GIT_CONFIG_SYSTEM", "/etc/gitconfig"));
    }
    const char *global = getenv("GIT_CONFIG_GLOBAL");
    if (global != NULL) {
        read_file(&state, ".", global);
    } else {
        read_file(&state, settings, "git/config");
        read_file(&state, home, ".gitconfig");
    }
    read_file(&state, git_folder, "config");
    buffer_free(&usual);
    return state.values;
}
