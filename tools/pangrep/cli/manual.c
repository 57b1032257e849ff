/* The help and the man page. Only their opening and closing text is written here. */
#include "cli/manual.h"

#include "cli/option_table.h"

#include <pandemonium.h>

enum {
    SUMMARY_COLUMN = 30
};

/* As "-e, --regexp=PATTERN". */
static void add_forms(buffer *out, const option_spec *spec)
{
    if (has_short_form(spec)) {
        buffer_add(out, (const char[]){'-', (char)spec->id}, 2);
    }
    const char *const names[] = {spec->name, spec->alias};
    for (size_t i = 0; i < COUNT_OF(names) && names[i] != NULL; i++) {
        buffer_add_text(out, i > 0 || has_short_form(spec) ? ", --" : "--");
        buffer_add_text(out, names[i]);
    }
    if (spec->argument != NULL) {
        buffer_add_text(out, spec->argument_optional ? "[=" : "=");
        buffer_add_text(out, spec->argument);
        buffer_add_text(out, spec->argument_optional ? "]" : "");
    }
}

static void add_summary(buffer *out, const option_spec *spec)
{
    buffer_add_text(out, spec->summary);
    if (spec->choices != NULL) {
        buffer_add_text(out, " (");
        for (const char *at = spec->choices; *at != '\0'; at++) {
            buffer_add_byte(out, (char)(*at == ' ' ? '|' : *at));
        }
        buffer_add_byte(out, ')');
    }
}

void write_help(buffer *out)
{
    buffer_add_text(out, USAGE_LINE "       pangrep [OPTION]... -f RULES [FILE]...\n"
                                    "Search for thousands of patterns in one pass.\n");
    for (size_t i = 0; i < option_count; i++) {
        const option_spec *spec = &option_table[i];
        if (spec->section != NULL) {
            buffer_add_byte(out, '\n');
            buffer_add_text(out, spec->section);
            buffer_add_text(out, ":\n");
        }
        size_t line_start = out->length;
        buffer_add_text(out, has_short_form(spec) ? " " : "     ");
        add_forms(out, spec);
        do {
            buffer_add_byte(out, ' ');
        } while (out->length - line_start < SUMMARY_COLUMN);
        add_summary(out, spec);
        buffer_add_byte(out, '\n');
    }
    buffer_add_text(out, "\nA FILE of - is standard input. Exit status: 0 if a line is selected, "
                         "1 if none,\n2 after an error. More in 'man pangrep'.\n");
}

/* One line of text, in which nothing is a request or an escape to roff. */
static void add_roff_line(buffer *out, const char *text)
{
    buffer_add_text(out, "\\&");
    for (; *text != '\0'; text++) {
        if (*text == '\\') {
            buffer_add_text(out, "\\e");
        } else if (*text == '-') {
            buffer_add_text(out, "\\-");
        } else {
            buffer_add_byte(out, *text);
        }
    }
    buffer_add_byte(out, '\n');
}

static void add_man_option(buffer *out, const option_spec *spec)
{
    buffer text = {0};
    if (spec->section != NULL) {
        buffer_add_text(out, ".SS\n");
        add_roff_line(out, spec->section);
    }
    buffer_add_text(out, ".TP\n.B\n");
    add_forms(&text, spec);
    add_roff_line(out, buffer_text(&text));
    text.length = 0;
    add_summary(&text, spec);
    buffer_add_byte(&text, '.');
    if (text.data[0] >= 'a' && text.data[0] <= 'z') {
        text.data[0] -= 'a' - 'A';
    }
    add_roff_line(out, buffer_text(&text));
    if (spec->details != NULL) {
        add_roff_line(out, spec->details);
    }
    buffer_free(&text);
}

static const char MAN_OPENING[] =
    "\" \"User Commands\"\n"
    ".SH NAME\n"
    "pangrep \\- search for thousands of patterns in one pass\n"
    ".SH SYNOPSIS\n"
    ".B pangrep\n.RI [ OPTION \"]... \" PATTERN \" [\" FILE ]...\n.br\n"
    ".B pangrep\n.RI [ OPTION ]...\n.BR \\-f | \\-\\-rules\n.IR RULES \" [\" FILE ]...\n"
    ".SH DESCRIPTION\n"
    ".B pangrep\n"
    "prints the lines that match any of its rules, and can say which rule matched.\n"
    "Each rule matches exactly as PCRE2 would match it alone.\n"
    "Options, output and exit status are those of GNU grep, but for what TEXT says below.\n"
    "A FILE of \\- is standard input, and so is no FILE.\n"
    "Compressed input and archives are known by their content, and searched inside.\n"
    "A member is named FILE{member}.\n"
    ".SH OPTIONS\n";

static const char MAN_CLOSING[] =
    ".SH TEXT\n"
    "Text is UTF\\-8 whatever the locale, and \\ew, \\eb and case follow Unicode.\n"
    "A byte that is no part of a valid character reads as its Windows\\-1252 character;\n"
    "offsets and output keep the original bytes.\n"
    ".PP\n"
    "A byte\\-order mark that starts a line is skipped. UTF\\-16 is decoded, and UTF\\-32 with a "
    "mark.\n"
    "A line ends with LF or CR LF, or with CR in a file without LF.\n"
    "A pattern that names CR or the mark itself sees it.\n"
    "Rule files are read in the same way, but need a mark on UTF\\-16.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B GREP_COLORS\n"
    "The colours, as in GNU grep: mt, ms, mc, sl, cx, fn, ln, bn, se, rv and ne.\n"
    "The rules that \\-\\-which prints take ru, by default 33.\n"
    ".TP\n.B NO_COLOR\n"
    "If set and not empty, \\-\\-color=auto gives no colour.\n"
    ".SH EXIT STATUS\n"
    "0 if a line is selected, 1 if none is, and 2 after any error,\n"
    "except that \\-q gives 0 once a line is selected.\n"
    ".SH EXAMPLES\n"
    ".TP\nLines that no rule in a folder explains:\n"
    ".B pangrep \\-v \\-E \\-f ignore.d syslog syslog.2.gz\n"
    ".TP\nRules that never match:\n"
    ".B pangrep \\-\\-count\\-by\\-pattern \\-f rules.txt app.log | pangrep \\(aq^0\\et\\(aq\n"
    ".SH SEE ALSO\n"
    ".BR grep (1),\n.BR pgrep (1),\n.BR pcre2pattern (3)\n";

void write_man_page(buffer *out)
{
    buffer_add_text(out, ".TH PANGREP 1 \"\" \"Pandemonium ");
    buffer_add_text(out, pan_version());
    buffer_add_text(out, MAN_OPENING);
    for (size_t i = 0; i < option_count; i++) {
        add_man_option(out, &option_table[i]);
    }
    buffer_add_text(out, MAN_CLOSING);
}
