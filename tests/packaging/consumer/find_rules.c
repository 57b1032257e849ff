/* The least use of Pandemonium, valid as C and as C++. Prints "7 disk 93% full". */
#include <inttypes.h>
#include <pandemonium.h>
#include <stdio.h>
#include <string.h>

static pan_action print_hit(void *context, const pan_hit *hit)
{
    (void)context;
    printf("%" PRIu32 " %.*s\n", hit->id, (int)hit->record_length, hit->record);
    return PAN_CONTINUE;
}

int main(void)
{
    const char *rule = "disk 9\\d% full";
    const char *log = "disk 12% full\ndisk 93% full\n";
    pan_builder *builder = NULL;
    pan_set *set = NULL;
    pan_scratch *scratch = NULL;
    int failed = pan_builder_new(&builder) ||
                 pan_builder_add(builder, rule, strlen(rule), 7, 0, NULL) ||
                 pan_build(builder, &set) || pan_scratch_new(set, &scratch) ||
                 pan_scan(scratch, log, strlen(log), PAN_MODE_WHICH, print_hit, NULL);
    pan_scratch_free(scratch);
    pan_set_free(set);
    pan_builder_free(builder);
    return failed;
}
