/* The options, in the order in which the help and the manual list them. */
#include "cli/option_table.h"

#include "base/buffer.h"

/* clang-format off */
const option_spec option_table[] = {
    {.section = "Rules", .id = 'e', .name = "regexp", .argument = "PATTERN",
     .summary = "search for PATTERN",
     .details = "May be repeated. A line feed in PATTERN starts another pattern, unless (?x) "
                "ignores it. An empty pattern matches every line."},
    {.id = 'f', .name = "file", .argument = "FILE",
     .summary = "take a pattern from each line of FILE",
     .details = "May be repeated. FILE may be a folder, whose files are read in order of name, "
                "leaving out .hidden ones and backups~. Empty lines are skipped, except under "
                "-x."},
    {.id = OPTION_RULES, .name = "rules", .argument = "FILE",
     .summary = "take NAME:/pattern/flags rules from FILE",
     .details = "May be repeated, and takes a folder as -f does. Lines that start with # are "
                "comments. The patterns are PCRE2's, whatever -E, -F or -G say. The flags are i "
                "(caseless), s (dot-all), m (multiline), x (extended), 8 (UTF-8) and W (Unicode "
                "properties); Hyperscan's H, V, L, P and O are accepted and change nothing."},
    {.id = OPTION_GROK, .name = "grok", .argument = "FILE",
     .summary = "take grok definitions from FILE, or builtin",
     .details = "May be repeated, and takes a folder as -f does. Rules may then use %{NAME}, "
                "%{NAME:field}, %{NAME:field:int} and %{NAME:field:float}. --json shows the "
                "fields."},
    {.id = 'P', .name = "perl-regexp", .summary = "patterns are PCRE2 (the default)"},
    {.id = 'F', .name = "fixed-strings", .summary = "patterns are plain text"},
    {.id = 'E', .name = "extended-regexp",
     .summary = "patterns are POSIX extended, as in GNU grep",
     .details = "-o and --color show the longest match, as POSIX asks, unless the pattern has a "
                "back-reference."},
    {.id = 'G', .name = "basic-regexp", .summary = "patterns are POSIX basic, as in GNU grep",
     .details = "See -E."},
    {.id = 'i', .name = "ignore-case", .summary = "ignore case"},
    {.id = 'y', .summary = "the same as -i"},
    {.id = OPTION_NO_IGNORE_CASE, .name = "no-ignore-case", .summary = "cancel an earlier -i"},
    {.id = 'w', .name = "word-regexp", .summary = "no word character may touch the match"},
    {.id = 'x', .name = "line-regexp", .summary = "the match must be the whole line"},
    {.id = OPTION_SKIP_INVALID, .name = "skip-invalid",
     .summary = "report bad rules and go on without them",
     .details = "The other rules keep their numbers, and the exit status is that of the search."},
    {.id = OPTION_MATCH_LIMIT, .name = "match-limit", .argument = "NUM",
     .summary = "steps before PCRE2 gives up on a line",
     .details = "The default is 10000000. Giving up is reported with the rule and the line, and "
                "gives status 2. A regular pattern always gets its answer."},

    {.section = "Selecting lines", .id = 'v', .name = "invert-match",
     .summary = "select the other lines"},
    {.id = OPTION_ALL_MATCH, .name = "all-match",
     .summary = "select a line only if every rule matches"},
    {.id = OPTION_NOT, .name = "not", .argument = "PATTERN",
     .summary = "reject lines that match PATTERN",
     .details = "May be repeated. -i, -w, -x and the syntax apply to PATTERN too. -v inverts the "
                "combined result."},
    {.id = OPTION_FIRST, .name = "first",
     .summary = "credit a line to its first matching rule only",
     .details = "For --which, --count-by-pattern, --json, -o and --color."},
    {.id = 'm', .name = "max-count", .argument = "NUM",
     .summary = "stop after NUM selected lines of each file"},

    {.section = "Output", .id = OPTION_WHICH, .name = "which",
     .summary = "put the matching rules before each line",
     .details = "By name or else by number, from 1, with commas between. Under -o, the rule of "
                "each match."},
    {.id = OPTION_COUNT_BY_PATTERN, .name = "count-by-pattern",
     .summary = "print LINES, ID and PATTERN for every rule",
     .details = "One row for each rule, in order, with tabs between the fields and counts over "
                "all files. A rule that never matched has 0."},
    {.id = OPTION_JSON, .name = "json", .summary = "print a JSON object for each line",
     .details = "With file, line, offset, text, rules, and spans with their named captures. It "
                "also changes the rows of -c, -l, -L and --count-by-pattern."},
    {.id = 'c', .name = "count", .summary = "print the number of selected lines of each file"},
    {.id = 'l', .name = "files-with-matches",
     .summary = "print the names of files with a selected line"},
    {.id = 'L', .name = "files-without-match", .summary = "print the names of files with none"},
    {.id = 'q', .name = "quiet", .alias = "silent",
     .summary = "print nothing, and stop at the first selected line"},
    {.id = 's', .name = "no-messages", .summary = "no warnings, and no word of unreadable files"},
    {.id = 'o', .name = "only-matching", .summary = "print each match, not its line",
     .details = "The leftmost match comes first; of several rules that match there, the longest "
                "match."},
    {.id = 'n', .name = "line-number", .summary = "print line numbers"},
    {.id = 'b', .name = "byte-offset", .summary = "print byte offsets",
     .details = "In compressed, decoded or stripped input they count the bytes of the resulting text."},
    {.id = 'H', .name = "with-filename", .summary = "print file names"},
    {.id = 'h', .name = "no-filename", .summary = "print no file names"},
    {.id = OPTION_LABEL, .name = "label", .argument = "LABEL",
     .summary = "call standard input LABEL"},
    {.id = 'T', .name = "initial-tab", .summary = "line up the text with a tab"},
    {.id = 'Z', .name = "null", .summary = "end file names with NUL"},
    {.id = OPTION_COLOR, .name = "color", .alias = "colour", .argument = "WHEN",
     .argument_optional = true, .choices = "never always auto", .summary = "highlight matches",
     .details = "Without WHEN, auto: colour on a terminal, unless NO_COLOR is set."},
    {.id = OPTION_LINE_BUFFERED, .name = "line-buffered", .summary = "write each result at once",
     .details = "Results are always written before pangrep waits for input, so a pipeline seldom "
                "needs this."},
    {.id = 'A', .name = "after-context", .argument = "NUM",
     .summary = "print NUM lines after each selected line"},
    {.id = 'B', .name = "before-context", .argument = "NUM",
     .summary = "print NUM lines before it"},
    {.id = 'C', .name = "context", .argument = "NUM", .summary = "both; -NUM is the same"},
    {.id = OPTION_GROUP_SEPARATOR, .name = "group-separator", .argument = "TEXT",
     .summary = "print TEXT between groups, not --"},
    {.id = OPTION_NO_GROUP_SEPARATOR, .name = "no-group-separator",
     .summary = "print nothing between groups"},

    {.section = "Input", .id = 'r', .name = "recursive", .summary = "search folders",
     .details = "Symbolic links are followed only on the command line. With no FILE, the working "
                "directory is searched."},
    {.id = 'R', .name = "dereference-recursive", .summary = "search folders, following all links"},
    {.id = OPTION_INCLUDE, .name = "include", .argument = "GLOB",
     .summary = "search only files that match GLOB"},
    {.id = OPTION_EXCLUDE, .name = "exclude", .argument = "GLOB",
     .summary = "skip files that match GLOB",
     .details = "Where --include and --exclude disagree, the last one that matches wins."},
    {.id = OPTION_EXCLUDE_FROM, .name = "exclude-from", .argument = "FILE",
     .summary = "skip files that match a glob in FILE"},
    {.id = OPTION_EXCLUDE_DIR, .name = "exclude-dir", .argument = "GLOB",
     .summary = "skip folders that match GLOB"},
    {.id = OPTION_GITIGNORE, .name = "gitignore", .summary = "skip what git ignores, and .git",
     .details = "Below the folders that -r searches. Files that git tracks are always searched."},
    {.id = 'd', .name = "directories", .argument = "ACTION", .choices = "read recurse skip",
     .summary = "what to do with folders"},
    {.id = 'D', .name = "devices", .argument = "ACTION", .choices = "read skip",
     .summary = "what to do with devices and FIFOs"},
    {.id = OPTION_PROCESSES, .name = "processes",
     .summary = "search the command lines of running processes",
     .details = "As pgrep -f does, leaving pangrep itself out. Prints PID:command; with -l, only "
                "the PIDs; with -c, their number."},
    {.id = OPTION_BINARY_FILES, .name = "binary-files", .argument = "TYPE",
     .choices = "binary text without-match", .summary = "how to treat files that hold NUL",
     .details = "By default such a file gets one message in place of its lines, and NUL ends a "
                "line. --json and --count-by-pattern take it as text."},
    {.id = 'a', .name = "text", .summary = "the same as --binary-files=text"},
    {.id = 'I', .summary = "the same as --binary-files=without-match"},
    {.id = 'z', .name = "null-data", .summary = "lines end with NUL, in input and output"},
    {.id = OPTION_RECORD_START, .name = "record-start", .argument = "PATTERN",
     .summary = "join lines into records that start at PATTERN",
     .details = "A record runs from one line that matches to the next, and takes the place of a "
                "line everywhere. Rules see its inner line ends. On a pipe, a pause ends it. "
                "PATTERN is always PCRE2's, without -i, -w or -x."},
    {.id = OPTION_STRIP_ANSI, .name = "strip-ansi",
     .summary = "match and print lines without terminal escapes"},
    {.id = 'U', .name = "binary", .summary = "CR is data, not part of a line end",
     .details = "In rule files too."},
    {.id = OPTION_ASCII, .name = "ascii", .summary = "classes, word edges and case know only ASCII",
     .details = "Text stays UTF-8. A key is then found beside Chinese text or a stray byte."},
    {.id = OPTION_BYTES, .name = "bytes", .summary = "match bytes, not UTF-8 characters",
     .details = "Case, \\w and \\b then know only ASCII."},
    {.id = OPTION_ENCODING, .name = "encoding", .argument = "NAME",
     .summary = "decode input from NAME, or none for raw bytes",
     .details = "NAME means what it does in browsers; other names are iconv's, and auto is the "
                "default. A byte-order mark outranks it, except for none, which leaves marks in "
                "place. It applies to a rule file only if that is not UTF-8."},
    {.id = OPTION_NO_DECOMPRESS, .name = "no-decompress",
     .summary = "search compressed files and archives as they are"},

    {.section = "Running", .id = 'j', .name = "threads", .argument = "NUM",
     .summary = "use NUM threads, not all cores",
     .details = "Over many files and within one. The output is the same for any NUM; 0 means all "
                "cores, or as many as a cgroup's quota pays for."},
    {.id = OPTION_EXPLAIN, .name = "explain",
     .summary = "print the plan of each rule, and search nothing"},
    {.id = OPTION_STATS, .name = "stats", .summary = "report throughput and the costliest rules",
     .details = "On standard error, after the search. Timing the rules slows it."},
    {.id = OPTION_NO_PROGRESS, .name = "no-progress", .summary = "never show a progress line",
     .details = "It is shown after a second of work, if standard error is a terminal and the "
                "results do not go to a pipe."},
    {.id = OPTION_GENERATE, .name = "generate", .argument = "KIND", .choices = "man bash zsh",
     .summary = "print the manual or a completion script"},
    {.id = 'V', .name = "version", .summary = "print the version"},
    {.id = OPTION_HELP, .name = "help", .summary = "print this help"},
};
/* clang-format on */

const size_t option_count = COUNT_OF(option_table);
