#compdef deps-lsp
# Completion of deps-lsp for zsh.

_deps-lsp() {
	local line
	local -a lines described
	lines=(${(f)"$(${(Q)~words[1]} __complete "${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}" 2>/dev/null)"})
	if [[ $lines[1] == :files ]]; then
		compset -P '--[a-z-]##='
		_files
		return
	fi

	# The list shows each value without the flag and the values before it.
	compset -P '*[=,]'
	for line in $lines; do
		line=${line#$IPREFIX}
		described+=("${${${line%%$'\t'*}//:/\\:}}${${line#*$'\t'}:+:${line#*$'\t'}}")
	done
	_describe deps-lsp described
}

# The file is either loaded from $fpath or sourced.
if [[ $funcstack[1] == _deps-lsp ]]; then
	_deps-lsp "$@"
else
	compdef _deps-lsp deps-lsp
fi
