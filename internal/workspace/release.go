package workspace

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// releasesIn returns the Release files in a folder. An InRelease comes before the Release of the same suite.
func releasesIn(folder string) []string {
	return slices.DeleteFunc(entriesOf(folder), func(path string) bool {
		name := "_" + filepath.Base(path)
		return !strings.HasSuffix(name, "_InRelease") && !strings.HasSuffix(name, "_Release")
	})
}

// A releaseHeader is the fields of a Release file that describe the suite.
type releaseHeader struct {
	origin, suite, codename string
	arches                  []string
	// isOverlay is true of a suite that apt installs from only on request, such as backports.
	isOverlay bool
}

// readReleaseHeader returns the zero value if there is no such file.
func readReleaseHeader(path string) releaseHeader {
	const maxHeaderSize = 16 << 10
	var header releaseHeader
	text, _ := readLines(path, maxHeaderSize)
	for line := range strings.Lines(text) {
		name, value, _ := strings.Cut(line, ":")
		switch value = strings.TrimSpace(value); name {
		case "Origin":
			header.origin = value
		case "Suite":
			header.suite = value
		case "Codename":
			header.codename = value
		case "Architectures":
			header.arches = strings.Fields(value)
		case "NotAutomatic":
			header.isOverlay = value == "yes"
		}
	}
	return header
}

// Their Origin may go on, as in "Debian Backports".
func (h releaseHeader) isDebian() bool { return strings.HasPrefix(h.origin, "Debian") }
func (h releaseHeader) isUbuntu() bool { return strings.HasPrefix(h.origin, "Ubuntu") }

func (h releaseHeader) triesAlternatives() bool { return h.isUbuntu() || h.isDebian() && h.isOverlay }

// names returns the names of a suite that apt fetched from dists/DIST.
func (h releaseHeader) names(dist string) []string {
	// Ubuntu gives noble-backports and noble-proposed the codename noble, but they are not that suite.
	if strings.HasPrefix(h.suite, h.codename+"-") {
		h.codename = ""
	}
	var names []string
	for _, name := range []string{h.codename, h.suite, dist} {
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// maxReleaseSize is how much of a Release file is read. Debian's have 200 KiB.
const maxReleaseSize = 4 << 20

// A checksum is what a Release file says of a list's decompressed text.
type checksum struct {
	size int64
	// sha256 is in hexadecimal, or empty if the file has only other sums.
	sha256 string
}

// readChecksum returns nil if the Release file does not have the entry.
func readChecksum(release, entry string) *checksum {
	var sum *checksum
	text, _ := readLines(release, maxReleaseSize)
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, " ") || !strings.Contains(line, entry) {
			continue
		}
		words := strings.Fields(line)
		if len(words) != 3 || strings.TrimPrefix(words[2], "./") != entry {
			continue
		}
		size, err := strconv.ParseInt(words[1], 10, 64)
		if err != nil {
			continue
		}

		const sha256Digits = 64
		if sum = (&checksum{size: size}); len(words[0]) == sha256Digits {
			sum.sha256 = strings.ToLower(words[0])
			break
		}
	}
	return sum
}
