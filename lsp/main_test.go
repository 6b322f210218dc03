package lsp

import (
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func TestMain(m *testing.M) { testenv.RunWithPrivateCache(m) }
