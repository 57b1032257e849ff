/* The library reads the text. Rule files are opened here, as inputs are, so they may be packed. */
#include "match/load.h"

#include "base/console.h"
#include "encodings.h"
#include "text/text.h"
#include "tree/traversal.h"
#include "unpack/unpack.h"

#include <pandemonium_advice.h>
#include <unistd.h>

typedef struct {
    rule_set *loaded;
    const options *settings;
    pan_form form;    /* of the files being read */
    size_t next_line; /* arguments count as the lines of one text */
    bool sound;
} loader;

static void print_problem(void *context, const pan_problem *problem)
{
    (void)context;
    console_complain("%s%s%s", problem->message, *problem->excerpt != '\0' ? "\n" : "",
                     problem->excerpt);
}

static void check(loader *state, pan_status status)
{
    if (status == PAN_ERROR_MEMORY) {
        die_of_memory();
    }
    state->sound &= status == PAN_OK;
}

static void complain(loader *state, const char *name, const char *problem)
{
    console_complain("%s: %s", name, problem);
    state->sound = false;
}

static unsigned reading_options(const loader *state, pan_form form)
{
    const options *settings = state->settings;
    bool is_foreign =
        form == PAN_FORM_LIST && syntax_of_role(state->loaded->role, settings) != SYNTAX_PERL;
    return (is_foreign ? PAN_READ_NO_GROK : 0) | (settings->whole_line ? PAN_READ_EMPTY_LINES : 0) |
           (settings->keep_cr ? PAN_READ_KEEP_CR : 0);
}

static bool is_utf8(const char *text, size_t length)
{
    for (size_t at = 0, step = 0; at < length; at += step) {
        step = pan_utf8_length(text + at, length - at);
        if (step == 0 || text[at] == '\0') {
            return false;
        }
    }
    return true;
}

static bool ends_unseen(pan_chars word)
{
    const char *end = word.bytes + word.length;
    return (word.length > 0 && (end[-1] == ' ' || end[-1] == '\t' || end[-1] == '\0')) ||
           (word.length > 1 && memcmp(end - 2, "\xC2\xA0", 2) == 0);
}

/* In a list of words a blank at the end is mostly a slip, and makes the word miss. It may be meant,
 * and GNU grep takes it silently, so only a person at a terminal is told, once for each file. */
static void note_unseen_ends(const pan_rules *rules, size_t first)
{
    for (size_t i = first; i < pan_rules_count(rules); i++) {
        if (ends_unseen(pan_rule_written(rules, i))) {
            console_complain("%s:%zu: note: this word ends in a blank, which is part of the search",
                             pan_rule_origin(rules, i), pan_rule_line(rules, i));
            return;
        }
    }
}

static void read_text(loader *state, const char *name, source *stream)
{
    pan_rules *rules = state->loaded->rules;
    size_t first = pan_rules_count(rules);
    check(state, pan_rules_read_text(rules, state->form,
                                     reading_options(state, state->form) | PAN_READ_BORROW, name,
                                     source_ahead(stream), source_available(stream)));
    ARRAY_PUSH(state->loaded->texts, stream->ahead);
    stream->ahead = (buffer){0};
    if (state->form == PAN_FORM_LIST && state->settings->syntax == SYNTAX_FIXED &&
        isatty(STDERR_FILENO)) {
        note_unseen_ends(rules, first);
    }
}

static bool load_part(void *context, const part *found)
{
    loader *state = context;
    if (found->problem != NULL) {
        complain(state, found->name, found->problem);
        return true;
    }
    source *stream = found->stream;
    source_fill_all(stream, PAN_MAX_RULE_FILE);
    /* --encoding is meant for the input, so it applies to rules only if they cannot be UTF-8. */
    if (state->settings->text.encoding != NULL &&
        !is_utf8(source_ahead(stream), source_available(stream))) {
        stream = text_open(
            stream, &(text_options){.encoding = state->settings->text.encoding, .keep_cr = true},
            NULL);
        source_fill_all(stream, PAN_MAX_RULE_FILE);
    }
    if (stream->error != NULL) {
        complain(state, found->name, stream->error);
    } else {
        read_text(state, found->name, stream);
    }
    source_close(stream, found->stream);
    return true;
}

static void load_path(loader *state, const rule_source *given)
{
    static const traversal_options folders = {.directories = DIRECTORIES_RECURSE,
                                              .follow_links = true,
                                              .sorted = true,
                                              .skip_hidden = true};
    state->form = given->form;
    traversal *tree = traversal_new(&given->text, 1, &folders);
    for (input file; traversal_next(tree, &file); input_free(&file)) {
        if (file.problem != NULL) {
            console_complain("%s: %s", file.path, file.problem);
            state->sound &= file.problem_is_warning;
        } else {
            source *stream = source_open_file(file.is_stdin ? NULL : file.path, NULL, NULL);
            unpack(stream, file.is_stdin ? "(standard input)" : file.path, UNPACK_ALL, load_part,
                   state);
            source_close(stream, NULL);
        }
    }
    traversal_free(tree);
}

/* As in GNU grep, a line feed starts another pattern, even an empty last one. */
static void load_argument(loader *state, const char *text)
{
    static const char *const origins[ROLE_COUNT] = {"-e", "--not", "--record-start"};
    rule_role role = state->loaded->role;
    int is_one = 0;
    if (syntax_of_role(role, state->settings) == SYNTAX_PERL) {
        check(state, pan_is_one_extended_pattern(text, strlen(text),
                                                 flags_of_role(role, state->settings), &is_one));
    }
    for (bool more = true; more; text++) {
        pan_chars pattern = {text, strcspn(text, is_one ? "" : "\n")};
        check(state,
              pan_rules_append(state->loaded->rules,
                               reading_options(state, PAN_FORM_LIST) & PAN_READ_NO_GROK,
                               origins[role], state->next_line++, (pan_chars){0}, pattern, 0));
        text += pattern.length;
        more = *text != '\0';
    }
}

bool rule_set_load(rule_set *loaded, rule_role role, const rule_source_array *sources,
                   const options *settings)
{
    loader state = {.loaded = loaded, .settings = settings, .next_line = 1, .sound = true};
    loaded->role = role;
    check(&state, pan_rules_new(&loaded->rules));
    pan_rules_on_problem(loaded->rules, print_problem, NULL);
    for (size_t i = 0; i < settings->definitions.count; i++) {
        const rule_source *given = &settings->definitions.items[i];
        if (strcmp(given->text, PAN_GROK_BUILTIN) == 0) {
            check(&state, pan_rules_read_path(loaded->rules, PAN_FORM_GROK, 0, given->text));
        } else {
            load_path(&state, given);
        }
    }
    for (size_t i = 0; i < sources->count; i++) {
        if (sources->items[i].is_path) {
            load_path(&state, &sources->items[i]);
        } else {
            load_argument(&state, sources->items[i].text);
        }
    }
    check(&state, pan_rules_expand(loaded->rules));
    loaded->count = pan_rules_count(loaded->rules);
    return state.sound;
}
