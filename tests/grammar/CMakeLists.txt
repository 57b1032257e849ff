pan_add_test(grammar_trees SOURCES test_trees.c respell.c LINK test_support)
pan_add_test(grammar_against_pcre2 SOURCES test_against_pcre2.c meaning.c respell.c
             LINK test_support)
add_test(NAME grammar_pcre2_suite COMMAND grammar_against_pcre2 suite)
pan_skip_without_references(grammar_pcre2_suite)
