/* bouma2: the multi-literal matcher from the command line. */
#include <stdlib.h>

#include "files.h"
#include "inspect.h"
#include "search.h"
#include "train.h"

int main(int argc, char **argv)
{
    static int (*const run[COMMANDS])(const options *) = {
        [COMMAND_SCAN] = run_search, [COMMAND_COUNT] = run_search, [COMMAND_TRAIN] = run_train,
        [COMMAND_SHOW] = run_show,   [COMMAND_DRAW] = run_draw,
    };
    options chosen = options_parse(argc, argv);
    int status = run[chosen.command](&chosen);
    free(chosen.sources);
    finish_output();
    return status;
}
