package testenv

import (
	"os"
	"testing"
)

// RunWithPrivateCache is a TestMain for tests that read lists, so that they leave the user's cache alone.
func RunWithPrivateCache(m *testing.M) {
	folder := Must(os.MkdirTemp("", "deps-lsp-cache-"))
	defer func() { _ = os.RemoveAll(folder) }()
	// Go's own cache must stay where it is, for the tests that build a program.
	if root, err := os.UserCacheDir(); err == nil && os.Getenv("GOCACHE") == "" {
		_ = os.Setenv("GOCACHE", root+"/go-build")
	}
	_ = os.Setenv("XDG_CACHE_HOME", folder)
	m.Run()
}
