module github.com/deps-lsp/deps-lsp/bench/parse

go 1.26.0

require github.com/deps-lsp/deps-lsp v0.0.0

require pault.ag/go/debian v0.21.4

replace github.com/deps-lsp/deps-lsp => ../..
