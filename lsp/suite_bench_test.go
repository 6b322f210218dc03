package lsp

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// BenchmarkSuite edits the Build-Depends of each file of the corpus, as a client, against the suite
// that DEPS_LSP_SUITE names. It times the first diagnostics and those that have the suite's answer.
func BenchmarkSuite(b *testing.B) {
	suite := os.Getenv("DEPS_LSP_SUITE")
	if suite == "" {
		b.Skip("DEPS_LSP_SUITE does not name a Packages file or a folder of those")
	}
	c := connect(b, newServer(b.Context(), Options{}))
	c.initialize(nil, object{"suite": suite, "aptIndex": false})
	c.open("")
	for state := ""; !strings.Contains(state, `"suiteState":"ready"`); time.Sleep(10 * time.Millisecond) {
		if state = c.result("depsLsp/targets", nil, nil); strings.Contains(state, `"suiteError"`) {
			b.Fatal(state)
		}
	}

	var others, suites []time.Duration
	for version := 1; b.Loop(); {
		for _, path := range testenv.CorpusFiles(b) {
			text, _ := os.ReadFile(path)
			before, _, found := strings.Cut(string(text), "\nBuild-Depends:")
			if !found {
				continue
			}
			version += 2
			c.change(version-1, object{"text": string(text)})
			c.settle()

			// The absent name changes the findings, and the new bound leaves the solver nothing to reuse.
			absent, line := fmt.Sprintf("absent%d", version), strings.Count(before, "\n")+1
			typed := fmt.Sprintf(" %s, zlib1g-dev (>= 1:0.%d),", absent, version)
			start := time.Now()
			c.change(version, object{"range": between(line, len("Build-Depends:"), line, len("Build-Depends:")), "text": typed})
			c.diagnostics()
			others = append(others, time.Since(start))

			// A field that cannot be read is not judged, so no second diagnostics come.
			select {
			case m := <-c.messages:
				if strings.Contains(string(m.Params), absent) {
					suites = append(suites, time.Since(start))
				}
			case <-time.After(time.Second):
			}
		}
	}
	reportSpread(b, "others", others)
	reportSpread(b, "suite", suites)
}

// settle discards messages until the background has nothing more to publish.
func (c *client) settle() {
	for range 3 {
		c.result("depsLsp/suites", nil, nil)
	}
	c.passed = nil
}

func reportSpread(b *testing.B, name string, times []time.Duration) {
	if len(times) == 0 {
		b.Fatalf("no edit was answered for %s", name)
	}
	slices.Sort(times)
	b.ReportMetric(float64(len(times)), name+"-edits")
	for unit, share := range map[string]float64{"median": 0.5, "p99": 0.99, "max": 1} {
		b.ReportMetric(times[int(share*float64(len(times)-1))].Seconds()*1000, name+"-"+unit+"-ms")
	}
}
