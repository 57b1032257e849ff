#compdef bouma2

_arguments -s \
    '*'{-e+,--word=}'[search for this word]:word' \
    '*'{-f+,--file=}'[take words from a file, one a line]:file:_files' \
    {-i,--ignore-case}'[ASCII letters match in either case]' \
    '--raw[read no escapes in words]' \
    '--leftmost-longest[leave out overlaps]' \
    '--by-word[count each word]' \
    '--motifs[list the motifs]' \
    '--motif=[which trie to draw]:motif' \
    {-o+,--output=}'[where train writes]:file:_files' \
    '--stats=[use these statistics]:file:_files' \
    '--retune=[tune to the input after each so many bytes]:size' \
    '--cost=[what the motif set minimises]:cost:(scan-time fewest rare-in-words rare-in-input conditional)' \
    '--kernel=[instruction set]:kernel:(auto portable avx2 avx512 neon)' \
    '--width=[bytes in a motif]:width' \
    '--stride=[bytes between lookups]:stride:(1 2 3 4 8)' \
    '--state-width=[bytes that a trie state reads]:width' \
    '--effort=[work for the solver]:effort' \
    {-h,--help}'[show a summary]' \
    {-V,--version}'[show the version]' \
    '1:command:(scan count train show draw)' \
    '*:file:_files'
