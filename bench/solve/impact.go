//go:build linux

package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// An entry is the fields of a stanza, without their continuation lines.
type entry map[string]string

func (e entry) source() string {
	name, _, _ := strings.Cut(cmp.Or(e["Source"], e["Package"]), " ")
	return name
}

func (e entry) text(fields ...string) (text string) {
	for _, name := range append(fields, "Multi-Arch", "Essential", "Pre-Depends", "Depends", "Provides", "Conflicts", "Breaks") {
		if e[name] != "" {
			text += name + ": " + e[name] + "\n"
		}
	}
	return text + "\n"
}

func readEntries(path string) (entries []entry, err error) {
	text, err := os.ReadFile(path)
	for stanza := range strings.SplitSeq(strings.TrimSpace(string(text)), "\n\n") {
		e := entry{}
		for line := range strings.SplitSeq(stanza, "\n") {
			if name, value, _ := strings.Cut(line, ": "); !strings.HasPrefix(line, " ") {
				e[name] = value
			}
		}
		entries = append(entries, e)
	}
	return entries, err
}

// writeUploads writes new versions of some sources, with random changes, and the Packages list that they would lead to.
// It returns the names of the sources, and of their packages.
func writeUploads(entries []entry, scratch string, count int, random *rand.Rand) (sources []string, isUploaded map[string]bool, err error) {
	bySource, versions := map[string][]entry{}, map[string]int{}
	for _, e := range entries {
		bySource[e.source()], versions[e["Package"]] = append(bySource[e.source()], e), versions[e["Package"]]+1
	}
	other := func() string { return entries[random.IntN(len(entries))]["Package"] }
	hasOnePlainVersion := func(packages []entry) bool {
		return !slices.ContainsFunc(packages, func(e entry) bool {
			return versions[e["Package"]] > 1 || e["Version"] != packages[0]["Version"] || strings.Contains(e["Source"], "(")
		})
	}

	files, isUploaded := map[string]string{}, map[string]bool{}
	var rewritten strings.Builder
	for len(sources) < count {
		// Sources with many packages are picked more often, as those have more users.
		name := entries[random.IntN(len(entries))].source()
		packages := bySource[name]
		if len(packages) < 2 || !hasOnePlainVersion(packages) {
			continue
		}
		delete(bySource, name)

		old := packages[0]["Version"]
		version, control := []string{old + "+1", "9:1.0-1"}[random.IntN(2)], "Source: "+name+"\n\n"
		for i, e := range packages {
			e = maps.Clone(e)
			for _, field := range []string{"Pre-Depends", "Depends", "Provides"} {
				e[field] = strings.ReplaceAll(e[field], "(= "+old+")", "(= "+version+")")
			}
			switch e["Version"] = version; random.IntN(12) {
			case 0:
				if i > 0 {
					continue
				}
			case 1:
				delete(e, "Provides")
			case 2:
				e["Depends"] = strings.TrimPrefix(e["Depends"]+", "+other(), ", ")
			case 3:
				e["Breaks"] = strings.TrimPrefix(e["Breaks"]+", "+other(), ", ")
			}
			isUploaded[e["Package"]] = true
			rewritten.WriteString(e.text("Package", "Version", "Architecture"))
			control += e.text("Package", "Architecture")
		}
		sources = append(sources, name)
		files[name+"/debian/control"], files[name+"/debian/changelog"] = control, fmt.Sprintf("%s (%s) unstable; urgency=medium\n", name, version)
	}

	for _, e := range entries {
		if bySource[e.source()] != nil {
			rewritten.WriteString(e.text("Package", "Version", "Architecture"))
		}
	}
	files["Packages"] = rewritten.String()
	for name, text := range files {
		path := filepath.Join(scratch, name)
		err = errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666))
	}
	return sources, isUploaded, err
}

var ourCasualty = regexp.MustCompile(`"package": "(.*)",\s+"version": "(.*)",\s+.*\s+"kind": "(.*)"`)

// compareImpact holds deps-lsp impact to the difference between dose3's failures before and after some random uploads.
func compareImpact(folder, program string, count int, isExtra map[string]bool) error {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "uploads")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	entries, err := readEntries(filepath.Join(folder, "Packages-amd64"))
	if err != nil {
		return err
	}
	sources, isUploaded, err := writeUploads(entries, scratch, count, rand.New(rand.NewPCG(*seed, 0)))
	if err != nil {
		return err
	}

	var ours, before, after run
	err = ours.measure(scratch, ourCasualty, "", append([]string{program, "impact", "--format", "json", "--arch", "amd64", "--suite", folder}, sources...))
	for r, packages := range map[*run]string{&before: filepath.Join(folder, "Packages-amd64"), &after: "Packages"} {
		err = errors.Join(err,
			r.measure(scratch, theirFailure, " binary", []string{"dose-distcheck", "-f", "--deb-native-arch=amd64", "deb://" + packages}),
			r.measure(scratch, theirFailure, " source", []string{"dose-builddebcheck", "-f", "--deb-native-arch=amd64", packages, filepath.Join(folder, "Sources")}))
	}
	if err != nil {
		return err
	}

	after.failures = slices.DeleteFunc(after.failures, func(failure string) bool {
		words := strings.Fields(failure)
		if words[2] == "source" && (isExtra[words[0]+" "+words[1]] || slices.Contains(sources, words[0])) {
			return true
		}
		return slices.ContainsFunc(before.failures, func(earlier string) bool {
			return earlier == failure || isUploaded[words[0]] && strings.HasPrefix(earlier, words[0]+" ") && strings.HasSuffix(earlier, " "+words[2])
		})
	})
	fmt.Printf("impact of %d uploads\n  deps-lsp  %v\n  dose3     %v, for the archive after them alone\n", count, ours, after)
	return errors.Join(onlyIn(ours, after, "impact: only deps-lsp"), onlyIn(after, ours, "impact: only dose3"))
}
