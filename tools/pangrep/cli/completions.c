/* Completion scripts for bash and zsh. The bash one needs no bash-completion package. */
#include "cli/completions.h"

#include "cli/option_table.h"

enum {
    MAX_FORMS = 3
};

typedef struct {
    const char *dashes;
    char name[32];
} form;

/* Returns how many ways there are to write the option. */
static size_t list_forms(const option_spec *spec, form forms[MAX_FORMS])
{
    size_t count = 0;
    if (has_short_form(spec)) {
        forms[count++] = (form){"-", {(char)spec->id}};
    }
    const char *const names[] = {spec->name, spec->alias};
    for (size_t i = 0; i < COUNT_OF(names) && names[i] != NULL; i++) {
        forms[count] = (form){"--", ""};
        strncat(forms[count++].name, names[i], sizeof(forms->name) - 1);
    }
    return count;
}

static void add_forms(buffer *out, const option_spec *spec, const char *between)
{
    form forms[MAX_FORMS];
    size_t count = list_forms(spec, forms);
    for (size_t i = 0; i < count; i++) {
        buffer_add_text(out, i > 0 ? between : "");
        buffer_add_text(out, forms[i].dashes);
        buffer_add_text(out, forms[i].name);
    }
}

static bool takes_file(const option_spec *spec)
{
    return strcmp(spec->argument, "FILE") == 0;
}

static void add_bash_case(buffer *out, const option_spec *spec)
{
    buffer_add_text(out, "    ");
    add_forms(out, spec, " | ");
    buffer_add_text(out, ")\n        ");
    if (spec->choices != NULL) {
        buffer_add_text(out, spec->argument_optional ? "[[ $joined ]] && " : "");
        buffer_add_text(out, "mapfile -t COMPREPLY < <(compgen -W '");
        buffer_add_text(out, spec->choices);
        buffer_add_text(out, "' -- \"$word\")\n        ");
    } else if (!takes_file(spec)) {
        buffer_add_text(out, "compopt +o default 2>/dev/null\n        ");
    }
    buffer_add_text(out, spec->argument_optional ? "[[ $joined ]] && return 0" : "return 0");
    buffer_add_text(out, "\n        ;;\n");
}

void write_bash_completion(buffer *out)
{
    buffer_add_text(out, "# bash completion for pangrep\n"
                         "_pangrep() {\n"
                         "    local word=${COMP_WORDS[COMP_CWORD]} joined=\n"
                         "    local option=${COMP_WORDS[COMP_CWORD - 1]}\n"
                         "    COMPREPLY=()\n"
                         "    if [[ $word == = ]]; then\n"
                         "        word='' joined=yes\n"
                         "    elif [[ $option == = ]]; then\n"
                         "        option=${COMP_WORDS[COMP_CWORD - 2]} joined=yes\n"
                         "    fi\n"
                         "    case $option in\n");
    for (size_t i = 0; i < option_count; i++) {
        if (option_table[i].argument != NULL) {
            add_bash_case(out, &option_table[i]);
        }
    }
    buffer_add_text(out, "    esac\n"
                         "    if [[ $word == -* ]]; then\n"
                         "        mapfile -t COMPREPLY < <(compgen -W '");
    for (size_t i = 0; i < option_count; i++) {
        buffer_add_text(out, "\n            ");
        add_forms(out, &option_table[i], " ");
    }
    buffer_add_text(out, "' -- \"$word\")\n"
                         "    fi\n"
                         "}\n"
                         "complete -o default -F _pangrep pangrep\n");
}

static void add_zsh_form(buffer *out, const option_spec *spec, const form *written)
{
    buffer_add_text(out, "    '*");
    buffer_add_text(out, written->dashes);
    buffer_add_text(out, written->name);
    if (spec->argument != NULL) {
        bool is_short = written->dashes[1] == '\0';
        buffer_add_text(out, is_short ? "+" : spec->argument_optional ? "=-" : "=");
    }
    buffer_add_byte(out, '[');
    buffer_add_text(out, spec->summary);
    buffer_add_byte(out, ']');
    if (spec->argument != NULL) {
        buffer_add_text(out, spec->argument_optional ? "::" : ":");
        buffer_add_text(out, spec->argument);
        if (spec->choices != NULL) {
            buffer_add_text(out, ":(");
            buffer_add_text(out, spec->choices);
            buffer_add_byte(out, ')');
        } else {
            buffer_add_text(out, takes_file(spec) ? ":_files" : ": ");
        }
    }
    buffer_add_text(out, "' \\\n");
}

void write_zsh_completion(buffer *out)
{
    buffer_add_text(out, "#compdef pangrep\n\n_arguments -s -S \\\n");
    for (size_t i = 0; i < option_count; i++) {
        form forms[MAX_FORMS];
        size_t count = list_forms(&option_table[i], forms);
        for (size_t k = 0; k < count; k++) {
            add_zsh_form(out, &option_table[i], &forms[k]);
        }
    }
    buffer_add_text(out, "    '*:pattern or file:_files'\n");
}
