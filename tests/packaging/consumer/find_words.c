/* The least use of Bouma2, valid as C and as C++. Prints "7 2 5". */
#include <bouma2.h>
#include <inttypes.h>
#include <stdio.h>

static int print_match(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    (void)context;
    printf("%" PRIu32 " %" PRIu64 " %" PRIu64 "\n", id, start, end);
    return 0;
}

int main(void)
{
    bouma2_builder *builder = NULL;
    bouma2_matcher *matcher = NULL;
    bouma2_scratch *scratch = NULL;
    int failed = bouma2_builder_new(&builder) ||
                 bouma2_builder_add(builder, "her", 3, 7, BOUMA2_CASELESS) ||
                 bouma2_build(builder, &matcher) || bouma2_scratch_new(matcher, &scratch) ||
                 bouma2_scan(scratch, "USHERS", 6, print_match, NULL);
    bouma2_scratch_free(scratch);
    bouma2_matcher_free(matcher);
    bouma2_builder_free(builder);
    return failed;
}
