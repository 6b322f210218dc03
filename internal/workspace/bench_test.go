package workspace

import (
	"runtime"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
)

func systemIndex(b *testing.B) *analysis.PackageIndex {
	index, err := SystemApt().ReadIndex("amd64", func() {})
	if err != nil || index.Len() == 0 {
		b.Skipf("skipped: needs apt's lists (%v)", err)
	}
	return index
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // The second empties the decompressors' pools.
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func BenchmarkLoad(b *testing.B) {
	b.ReportAllocs()
	before := liveHeap()
	var index *analysis.PackageIndex
	for b.Loop() {
		index = systemIndex(b)
	}
	b.ReportMetric((liveHeap()-before)/(1<<20), "MiB-held")
	b.ReportMetric(float64(index.Len()), "names")
}

func BenchmarkStamp(b *testing.B) {
	for b.Loop() {
		SystemApt().Stamp()
	}
}
