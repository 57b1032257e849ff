pan_add_program(log-analyzer SOURCES blocks.c main.c rules.c summary.c
                LINK pandemonium encodings tool_common Threads::Threads)
