#!/bin/sh
# Installs real VS Code (as code-server, from npm) in the user's cache folder, once, and
# prints the path of its entry script. Needs rg, a C++ compiler and Node's headers.
set -eu
version=4.100.3 # VS Code 1.100, the last that runs on Node 20
cache=${XDG_CACHE_HOME:-$HOME/.cache}/deps-lsp/code-server-$version
server=$cache/node_modules/code-server

# Install scripts download prebuilt binaries, so they stay off and the three native
# modules that the tests need are compiled.
install() {
	rg=$(command -v rg) || { echo "install-vscode.sh: rg (ripgrep) is not on PATH"; exit 1; }
	npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")')
	export npm_config_nodedir npm_config_audit=false npm_config_fund=false
	rm -rf "$cache"
	mkdir -p "$cache"
	cd "$cache"
	echo '{"private": true}' >package.json
	npm install --ignore-scripts "code-server@$version"
	npm_config_build_from_source=true npm rebuild argon2

	cd "$server/lib/vscode/extensions"
	npm install --ignore-scripts --omit=dev
	cd ..
	npm install --ignore-scripts --omit=dev
	npm rebuild @vscode/spdlog native-watchdog
	ln -sfn node_modules node_modules.asar
	mkdir -p node_modules/@vscode/ripgrep/bin
	ln -sf "$rg" node_modules/@vscode/ripgrep/bin/rg
	touch "$cache/complete"
}

[ -e "$cache/complete" ] || install >&2
echo "$server/out/node/entry.js"
