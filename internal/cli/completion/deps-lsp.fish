# Completion of deps-lsp for fish.

function __deps_lsp_ask
    set -l words (commandline -opc)
    set -l typed (commandline -ct)
    set -l program (string replace -r '^~' $HOME -- $words[1])
    set -e words[1]
    $program __complete $words "$typed" 2>/dev/null
end

complete -c deps-lsp -f -a '(__deps_lsp_ask | string match -v :files)'
complete -c deps-lsp -F -n '__deps_lsp_ask | string match -q :files'
