target_sources(pandemonium PRIVATE
  alphabet.c automata.c charset.c divide.c finder.c graph.c machine.c panel.c panels.c race.c
  regularity.c screen.c states.c threads.c trail.c translate.c values.c workspace.c)
