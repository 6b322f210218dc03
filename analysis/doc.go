// Package analysis reads, checks, fixes and formats Debian control files. The deps-lsp
// command and language server are both built on it.
//
// [Open] returns a [Document], which is one immutable version of a file. [Document.Apply]
// returns the next version, and reuses the work on each stanza that the edits do not touch.
//
// Every answer is plain data. Offsets count bytes from the start of the file, and lines count
// from 0. An offset outside the file is taken as its nearest end. The package opens no file
// and runs no program: the caller passes in what is to be read.
package analysis
