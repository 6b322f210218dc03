// Package terminal has the one setting that commonlog reads.
package terminal

// Quiet would turn off a log that goes to standard output. That of deps-lsp never does.
const Quiet = false
