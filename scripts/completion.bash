# Completion for bash, and for zsh after `autoload bashcompinit && bashcompinit`.
# It reads the programs' own --help, so it is never out of date.
# shellcheck shell=bash

_paretopath() {
    local typed=${COMP_WORDS[COMP_CWORD]} command=("${COMP_WORDS[0]}") word help choices
    local names='s/^  \([a-z][a-z-]*\) .*/\1/p'
    help=$("${command[@]}" --help 2>/dev/null)
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        sed -n "/^Subcommands:/I,/^$/$names" <<<"$help" | grep -qxF -- "$word" || break
        command+=("$word")
        help=$("${command[@]}" --help 2>/dev/null)
    done
    if [[ ${COMP_WORDS[COMP_CWORD - 1]} == --algorithm ]]; then
        choices="auto $(sed -n "/^Algorithms:/,/^$/$names" <<<"$help")"
    elif [[ $typed == -* ]]; then
        choices=$(grep -oE '^ {2,10}-[^ ]+( +--[^ ]+)?' <<<"$help" | tr , ' ')
    elif ((COMP_CWORD == ${#command[@]})); then
        choices=$(sed -n "/^\(Subcommands\|Models\):/I,/^$/$names" <<<"$help")
    fi
    # shellcheck disable=SC2207 # the words hold no blanks, and zsh has no mapfile
    COMPREPLY=($(compgen -W "$choices" -- "$typed"))
}

complete -o default -F _paretopath paretopath paretopath-sweep paretopath-bench
