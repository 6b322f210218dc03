package lsp

import (
	"path/filepath"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

func TestUpgradeFindingsFollowTheLists(t *testing.T) {
	c := startWithSuite(t, object{}, object{"suite": "nightly"})
	c.setList("Package: build-essential\nVersion: 2\nArchitecture: amd64\n\nPackage: demo\nVersion: 1\nArchitecture: amd64\n")
	debian := filepath.Join(t.TempDir(), "debian")
	lists := strings.TrimSuffix(c.list, "binary-amd64_Packages")
	for path, text := range map[string]string{
		lists + "Contents-amd64":     "usr/bin/demo-gui utils/demo\n",
		lists + "source_Sources":     "Package: viewer\nVersion: 1\nArchitecture: any\nBuild-Depends: demo (<< 2)\n",
		debian + "/changelog":        "demo (2) nightly; urgency=medium\n",
		debian + "/rules":            "%:\n\tdh $@\n",
		debian + "/demo-gui.install": "usr/bin/demo-gui\n",
	} {
		write(t, path, text)
	}

	c.openFile(filepath.Join(debian, "control"), "Source: demo\n\nPackage: demo\nArchitecture: any\n\nPackage: demo-gui\nArchitecture: any\n")
	c.await("finding on the upgrade", func(m message) bool {
		params := string(m.Params)
		return m.Method == protocol.ServerTextDocumentPublishDiagnostics &&
			strings.Contains(params, "usr/bin/demo-gui is in demo 1") && strings.Contains(params, "the source viewer can no longer be built")
	})
}
