target_sources(pandemonium PRIVATE folds.c regex.c source.c study.c)
