pan_add_test(grammar_trees SOURCES test_trees.c respell.c LINK test_support)
pan_add_test(grammar_against_pcre2 SOURCES test_against_pcre2.c meaning.c respell.c
             LINK test_support)
