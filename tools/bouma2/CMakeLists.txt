pan_add_program(bouma2-cli OUTPUT_NAME bouma2
  SOURCES main.c input.c inspect.c matcher.c options.c scanner.c search.c train.c
  LINK tool_common bouma2)
pan_install_program(bouma2-cli MAN bouma2.1 BASH bouma2.bash ZSH bouma2.zsh)
