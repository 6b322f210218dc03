// This module takes the place of github.com/tliron/kutil, of which commonlog uses three names.
// The real one imports net/http, os/user and an SSH client. Those make "go install" link
// against the C library, and deps-lsp is to be static and to have no network code.
module github.com/tliron/kutil

go 1.26
