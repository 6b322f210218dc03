package upgrade_test

import (
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
)

func TestHoverOnPackage(t *testing.T) {
	suite := suiteOf(`Package: kiln
Version: 1-1+b1
Source: kiln (1-1)
Architecture: amd64
Depends: kiln-data (= 1-1), libc6 (>= 2.36), perl (>= 5.36)
Provides: oven, furnace
Breaks: glaze (<< 1)

Package: kiln-extras
Source: kiln
Version: 1-1
Architecture: all
Depends: kiln

Package: glaze
Version: 3
Architecture: amd64
Depends: stove | oven

Package: rival
Version: 3
Architecture: amd64
Conflicts: kiln
`, "Package: potter\nVersion: 1\nArchitecture: any\nBuild-Depends: kiln\n", "")
	control := `Source: kiln

Package: kiln
Architecture: any
Multi-Arch: foreign
Depends: kiln-data (= ${source:Version}), ${shlibs:Depends}, perl, python3, gawk [arm64]
Provides: oven
Breaks: glaze (<< 2)

Package: kiln-gui
Architecture: any
`
	d := open(map[string]string{"control": control, "changelog": changelogOf("kiln", "2-1")}, suite)
	for name, want := range map[string]string{
		"kiln": "stable has 1-1+b1. Needed there by glaze. In the build relations of potter. Changed since 1-1+b1: " +
			"- Multi-Arch: no + Multi-Arch: foreign + Depends: python3 - Breaks: glaze (<< 1) + Breaks: glaze (<< 2) - Provides: furnace",
		"kiln-gui": "stable does not have it yet.",
	} {
		hover, _ := d.Hover(strings.Index(control, "Package: "+name+"\n")+len("Package: "), analysis.HoverOptions{})
		if got := strings.Join(strings.Fields(hover.Text), " "); !strings.HasSuffix(got, want) {
			t.Errorf("the hover on %s is %q, want it to end in %q", name, got, want)
		}
	}
}
