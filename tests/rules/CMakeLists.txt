foreach(name reading grok)
  pan_add_test(rules_${name} SOURCES test_${name}.c harness.c LINK test_support pandemonium)
endforeach()
