// Deps-lsp is a language server and checker for Debian control files.
package main

import (
	"os"

	"github.com/deps-lsp/deps-lsp/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:]))
}
