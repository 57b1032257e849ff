target_sources(pandemonium PRIVATE advice.c folds.c hints.c regex.c source.c study.c uses.c)
