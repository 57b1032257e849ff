/*
 * A regex that Vectorscan refuses is tried as a prefilter, and otherwise left out. Only the final
 * compilation is timed.
 */
#include "vectorscan_database.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cache.h"

/* The parallel arrays that the compiler takes. */
typedef struct {
    const char **texts;
    size_t *lengths;
    unsigned *flags;
    unsigned *ids;
    unsigned count;
} expressions;

/* In the cache, each pattern's fate follows, and then the database. */
typedef struct {
    double compile_seconds;
} entry_head;

static bool parses(const char *text, unsigned flags)
{
    hs_expr_info_t *info = NULL;
    hs_compile_error_t *error = NULL;
    bool accepted = hs_expression_info(text, flags, &info, &error) == HS_SUCCESS;
    free(info);
    hs_free_compile_error(error);
    return accepted;
}

/* Finds most refusals one pattern at a time, since each costs a whole compilation later. */
static void screen(const text_file *patterns, unsigned flags, pattern_fate *fates)
{
    for (size_t i = 0; i < patterns->count; i++) {
        const char *text = patterns->lines[i].data;
        if (!parses(text, flags)) {
            /* UCP does not change what a prefilter accepts, and makes this trial slow. */
            bool approximable = parses(text, (flags & ~(unsigned)HS_FLAG_UCP) | HS_FLAG_PREFILTER);
            fates[i] = approximable ? PATTERN_APPROXIMATED : PATTERN_REFUSED;
        }
    }
}

static void list_expressions(const text_file *patterns, unsigned flags, const pattern_fate *fates,
                             expressions *list)
{
    list->count = 0;
    for (size_t i = 0; i < patterns->count; i++) {
        if (fates[i] != PATTERN_REFUSED) {
            list->texts[list->count] = patterns->lines[i].data;
            list->lengths[list->count] = patterns->lines[i].length;
            list->flags[list->count] = flags | (fates[i] == PATTERN_EXACT ? 0 : HS_FLAG_PREFILTER);
            list->ids[list->count++] = (unsigned)i;
        }
    }
}

static hs_compile_error_t *compile_once(const expressions *list, const database_recipe *recipe,
                                        hs_database_t **database)
{
    const hs_platform_info_t avx2 = {.tune = HS_TUNE_FAMILY_GENERIC,
                                     .cpu_features = HS_CPU_FEATURES_AVX2};
    const hs_platform_info_t *platform = recipe->avx2 ? &avx2 : NULL;
    hs_compile_error_t *error = NULL;
    if (recipe->syntax == SYNTAX_LITERALS) {
        hs_compile_lit_multi(list->texts, list->flags, list->ids, list->lengths, list->count,
                             HS_MODE_BLOCK, platform, database, &error);
    } else {
        hs_compile_multi(list->texts, list->flags, list->ids, list->count, HS_MODE_BLOCK, platform,
                         database, &error);
    }
    return error;
}

static hs_database_t *compile(const database_recipe *recipe, engine_facts *facts)
{
    size_t count = recipe->patterns->count;
    expressions list = {allocate(count, sizeof(char *)), allocate(count, sizeof(size_t)),
                        allocate(count, sizeof(unsigned)), allocate(count, sizeof(unsigned)), 0};
    if (recipe->syntax == SYNTAX_REGEXES) {
        screen(recipe->patterns, recipe->flags, facts->fates);
    }
    hs_database_t *database = NULL;
    for (bool again = true; again;) {
        list_expressions(recipe->patterns, recipe->flags, facts->fates, &list);
        double started = processor_seconds();
        hs_compile_error_t *error = compile_once(&list, recipe, &database);
        facts->compile_seconds = processor_seconds() - started;
        again = error && error->expression >= 0 && recipe->syntax == SYNTAX_REGEXES;
        if (again) {
            pattern_fate *fate = &facts->fates[list.ids[error->expression]];
            *fate = *fate == PATTERN_EXACT ? PATTERN_APPROXIMATED : PATTERN_REFUSED;
        }
        snprintf(facts->note, NOTE_SIZE, "%s", error ? error->message : "");
        hs_free_compile_error(error);
    }
    free(list.texts);
    free(list.lengths);
    free(list.flags);
    free(list.ids);
    return database;
}

static cache_key key_for(const database_recipe *recipe, const char *cache_folder)
{
    hs_platform_info_t host = {0};
    hs_populate_platform(&host);
    const uint64_t options[] = {recipe->syntax, recipe->flags, recipe->avx2, host.tune,
                                host.cpu_features};
    cache_key key = {cache_folder, "vectorscan1", 0};
    cache_key_add(&key, hs_version(), strlen(hs_version()));
    cache_key_add(&key, options, sizeof options);
    cache_key_add_lines(&key, recipe->patterns);
    return key;
}

static hs_database_t *load(const cache_key *key, size_t fates_size, engine_facts *facts)
{
    byte_span entry = cache_load(key);
    entry_head head;
    size_t before = sizeof head + fates_size;
    hs_database_t *database = NULL;
    if (entry.length > before && hs_deserialize_database(entry.data + before, entry.length - before,
                                                         &database) == HS_SUCCESS) {
        memcpy(&head, entry.data, sizeof head);
        memcpy(facts->fates, entry.data + sizeof head, fates_size);
        facts->compile_seconds = head.compile_seconds;
        facts->compile_is_stored = true;
    }
    free(entry.data);
    return database;
}

static void store(const cache_key *key, const hs_database_t *database, size_t fates_size,
                  const engine_facts *facts)
{
    char *bytes = NULL;
    size_t length = 0;
    if (!key->folder || hs_serialize_database(database, &bytes, &length) != HS_SUCCESS) {
        return;
    }
    entry_head head = {facts->compile_seconds};
    size_t before = sizeof head + fates_size;
    char *entry = allocate(before + length, 1);
    memcpy(entry, &head, sizeof head);
    memcpy(entry + sizeof head, facts->fates, fates_size);
    memcpy(entry + before, bytes, length);
    cache_store(key, entry, before + length);
    free(entry);
    free(bytes);
}

hs_database_t *vectorscan_database(const database_recipe *recipe, const char *cache_folder,
                                   engine_facts *facts)
{
    cache_key key = key_for(recipe, cache_folder);
    size_t fates_size = recipe->patterns->count * sizeof *facts->fates;
    hs_database_t *database = load(&key, fates_size, facts);
    if (!database) {
        database = compile(recipe, facts);
        if (database) {
            store(&key, database, fates_size, facts);
        }
    }
    if (database) {
        hs_database_size(database, &facts->bytes);
    }
    return database;
}
