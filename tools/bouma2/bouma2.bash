# bash completion for bouma2
# shellcheck shell=bash

_bouma2() {
    local current=${COMP_WORDS[COMP_CWORD]} choices=
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    --cost) choices='scan-time fewest rare-in-words rare-in-input conditional' ;;
    --kernel) choices='auto portable avx2 avx512 neon' ;;
    --stride) choices='1 2 3 4 8' ;;
    *)
        if [[ $current == -* ]]; then
            choices='--word --file --ignore-case --raw --leftmost-longest --by-word --motifs --motif
                     --output --stats --retune --cost --kernel --width --stride --state-width
                     --effort --help --version'
        elif ((COMP_CWORD == 1)); then
            choices='scan count train show draw'
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}
complete -o default -F _bouma2 bouma2
