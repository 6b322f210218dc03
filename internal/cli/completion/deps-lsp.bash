# Completion of deps-lsp for bash.

_deps_lsp() {
	local line=${COMP_LINE:0:COMP_POINT} word words
	# COMP_WORDS is also split at "=". Without -r, an escaped space stays in its word.
	# shellcheck disable=SC2162
	read -a words <<<"$line"
	[[ $line == *[^\\][[:space:]] ]] && words+=("")

	# Readline replaces only $2, the part of the word after its last "=".
	local kept=${words[${#words[@]} - 1]%"$2"}
	COMPREPLY=()
	while IFS=$'\t' read -r word _; do
		if [[ $word == :files ]]; then
			compopt -o default
		else
			COMPREPLY+=("${word#"$kept"}")
		fi
	done < <("${1/#\~/$HOME}" __complete "${words[@]:1}" 2>/dev/null)
}

complete -F _deps_lsp deps-lsp
