target_sources(pandemonium PRIVATE
  add.c builtin.c decode.c expand.c fields.c files.c forms.c grok.c lines.c number.c pieces.c
  problem.c ruby.c scope.c store.c)
