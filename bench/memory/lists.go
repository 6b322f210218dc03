package main

import (
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A listShape is a costly kind of list. In the unit, "%" stands for the number of the
// repeat and "^" for the next number.
type listShape struct {
	name, unit string
	repeats    int
}

const anyPackage = "Package: p%\nVersion: 1\nArchitecture: all\n"

var listShapes = []listShape{
	{"list-provides", anyPackage + "Provides: " + strings.Repeat("v,", 90_000) + "\n\n", 2000},
	{"list-one-field", anyPackage + "Provides: " + strings.Repeat("v,", 5_000_000) + "\n\n", 30},
	{"list-names", anyPackage + "Provides: a%, b%, c%, d%, e%, f%, g%, h%\n\n", 1_000_000},
	{"list-packages", anyPackage + "\n", 600_000},
	{"list-text", anyPackage + "Tag: " + strings.Repeat("x", 1<<20) + "\n\n", 1100},
	{"list-skipped", "Package: p%\n\n", 5_000_000},
	{"list-versions", "Package: p0\nVersion: 1.%\nArchitecture: all\nProvides: v\n\n", 60_000},
	{"list-copies", "Package: p0\nVersion: 1\nArchitecture: all\nProvides: v\n\n", 300_000},
	{"list-exact-versions", "Package: p0\nVersion: %\nArchitecture: all\nDepends: p1 (= %)\n\nPackage: p1\nVersion: %\nArchitecture: all\n\n", 4900},
	{"list-providers", anyPackage + "Provides: v\n\n", 200_000},
	{"list-conflicts", anyPackage + "Provides: v\nConflicts: v\n\n", 4900},
	{"list-alternatives", anyPackage + "Provides: v\nDepends: v | q%\n\n", 4900},
	{"list-essential", anyPackage + "Essential: yes\n\n", 60_000},
	{"list-broken-chain", anyPackage + "Depends: p^\n\n", 60_000},
	{"list-architectures", "Package: p0\nVersion: 1\nArchitecture: a%\n\n", 60_000},
}

// contentsShapes are lists of files, beside a small Packages list.
var contentsShapes = []listShape{
	{"contents-lines", "usr/share/a/% misc/p0\n", 20_000_000},
	{"contents-packages", "usr/bin/% misc/p%\n", 5_000_000},
	{"contents-owners", "usr/bin/tool " + strings.Repeat("misc/p0,", 100_000) + "misc/p%\n", 1000},
}

var contentsRuns = []run{{"check", "check --arch amd64 --suite . debian/control", ""}}

var listRuns = []run{
	{"check", "check --arch amd64 --suite Packages.gz debian/control", ""},
	{"solve", "solve --arch amd64 --suite Packages.gz Packages.gz", ""},
}

const buildEssential = "Package: build-essential\nVersion: 1\nArchitecture: amd64\nFilename: b.deb\nSize: 1\n\n"

func (s listShape) writeInputs(folder string) error {
	return s.write(folder, "Packages.gz", buildEssential, map[string]string{
		"debian/control": source + "Build-Depends: p0, v, absent\n\nPackage: demo\nArchitecture: any\nDepends: p0 (>= 1), v (>= 1)\n",
	})
}

func (s listShape) writeContents(folder string) error {
	return s.write(folder, "Contents-amd64.gz", "", map[string]string{
		"Packages":            buildEssential + "Package: p0\nSource: demo\nVersion: 1\nArchitecture: amd64\n",
		"debian/control":      source + "Build-Depends: debhelper-compat (= 13)\n\nPackage: demo\nArchitecture: any\n\nPackage: other\nArchitecture: any\n",
		"debian/changelog":    "demo (2) unstable; urgency=low\n",
		"debian/rules":        "#!/usr/bin/make -f\n%:\n\tdh $@\n",
		"debian/demo.install": "tool usr/bin\nusr/share/a/*\n",
	})
}

// write makes the list under a name, after a head, and some other files.
func (s listShape) write(folder, name, head string, others map[string]string) error {
	path := filepath.Join(folder, name)
	if _, err := os.Stat(path); err == nil {
		return nil
	}
	err := os.MkdirAll(filepath.Join(folder, "debian"), 0o700)
	for name, text := range others {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	file, createErr := os.Create(path)
	if createErr != nil {
		return errors.Join(err, createErr)
	}

	list, _ := gzip.NewWriterLevel(file, gzip.BestSpeed) // The level is valid.
	_, _ = io.WriteString(list, head)                    // Close reports the error.
	for i := 0; i < s.repeats && err == nil; i++ {
		_, err = io.WriteString(list, strings.ReplaceAll(strings.ReplaceAll(s.unit, "%", strconv.Itoa(i)), "^", strconv.Itoa(i+1)))
	}
	return errors.Join(err, list.Close(), file.Close())
}
