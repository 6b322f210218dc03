module github.com/deps-lsp/deps-lsp

go 1.26.8

require (
	github.com/google/go-cmp v0.7.0
	github.com/google/renameio/v2 v2.0.2
	github.com/jessevdk/go-flags v1.6.1
	github.com/klauspost/compress v1.20.5
	github.com/pierrec/lz4/v4 v4.1.34
	github.com/rogpeppe/go-internal v1.16.0
	github.com/sourcegraph/jsonrpc2 v0.2.5
	github.com/tliron/commonlog v0.2.8
	github.com/tliron/glsp v0.2.2
	github.com/ulikunitz/xz v0.5.17
	golang.org/x/sys v0.50.0
	golang.org/x/term v0.48.0
	pgregory.net/rapid v1.3.0
)

require (
	github.com/tliron/kutil v0.3.11 // indirect
	golang.org/x/tools v0.26.0 // indirect
)

ignore node_modules

// Its go.mod says why.
replace github.com/tliron/kutil => ./compat/kutil
