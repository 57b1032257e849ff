/* Versions 2 to 4 of gitformat-index(5). Of a split index, every shared part is read whole: a path
 * too many only means that one more file is searched. */
#include "git/index.h"

#include "git/files.h"

#include <dirent.h>
#include <stdlib.h>

enum {
    HEADER_BYTES = 12,
    STAT_BYTES = 40, /* before an entry's hash */
    SHA1_BYTES = 20,
    SHA256_BYTES = 32,
    HAS_MORE_FLAGS = 0x40,
    ENTRY_ALIGNMENT = 8,
    PREFIX_VERSION = 4 /* a path is told by how it differs from the one before */
};

static uint32_t big_endian_at(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

/* Git's own variable-length number. The text's closing NUL ends it at the latest. */
static size_t take_number(const uint8_t *bytes, size_t *at)
{
    size_t number = bytes[*at] & 0x7FU;
    while (bytes[(*at)++] >= 0x80) {
        number = (number + 1) << 7 | (bytes[*at] & 0x7FU);
    }
    return number;
}

static bool add_entries(git_index *index, const buffer *text, size_t hash_bytes)
{
    const uint8_t *bytes = (const uint8_t *)text->data;
    uint32_t version =
        text->length < HEADER_BYTES || memcmp(bytes, "DIRC", 4) != 0 ? 0 : big_endian_at(bytes + 4);
    if (version < 2 || version > PREFIX_VERSION) {
        return false;
    }
    buffer path = {0};
    uint32_t left = big_endian_at(bytes + 8);
    for (size_t at = HEADER_BYTES; left > 0; left--) {
        size_t start = at;
        at += STAT_BYTES + hash_bytes;
        if (at + 4 >= text->length) {
            break;
        }
        at += (bytes[at] & HAS_MORE_FLAGS) != 0 ? 4 : 2;
        size_t dropped = version == PREFIX_VERSION ? take_number(bytes, &at) : path.length;
        if (at >= text->length || dropped > path.length) {
            break;
        }
        path.length -= dropped;
        buffer_add_text(&path, text->data + at);
        at += strlen(text->data + at) + 1;
        at += version == PREFIX_VERSION ? 0 : (start - at) % ENTRY_ALIGNMENT;
        ARRAY_PUSH(index->paths, copy_text(buffer_text(&path), path.length));
    }
    buffer_free(&path);
    return left == 0;
}

static int compare_paths(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

git_index git_index_read(const char *git_folder, bool uses_sha256)
{
    git_index index = {0};
    buffer text = {0};
    DIR *listing = opendir(git_folder);
    index.is_unreadable = listing == NULL;
    for (struct dirent *found; listing != NULL && (found = readdir(listing)) != NULL;) {
        if (strcmp(found->d_name, "index") == 0 ||
            strncmp(found->d_name, "sharedindex.", strlen("sharedindex.")) == 0) {
            index.is_unreadable |=
                !git_read(&text, git_folder, found->d_name) ||
                !add_entries(&index, &text, uses_sha256 ? SHA256_BYTES : SHA1_BYTES);
        }
    }
    if (listing != NULL) {
        closedir(listing);
    }
    if (index.paths.count > 1) {
        qsort(index.paths.items, index.paths.count, sizeof(char *), compare_paths);
    }
    buffer_free(&text);
    return index;
}

void git_index_free(git_index *index)
{
    for (size_t i = 0; i < index->paths.count; i++) {
        free(index->paths.items[i]);
    }
    free(index->paths.items);
}

bool git_index_has(const git_index *index, const char *path)
{
    size_t low = 0;
    for (size_t high = index->paths.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(index->paths.items[middle], path) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    size_t length = strlen(path);
    size_t compared = path[length - 1] == '/' ? length : length + 1;
    return index->is_unreadable ||
           (low < index->paths.count && strncmp(index->paths.items[low], path, compared) == 0);
}
