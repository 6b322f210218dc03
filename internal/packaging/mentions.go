package packaging

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A Mention is a place where the name of a package stands in debian/rules or in a helper file.
type Mention struct {
	// File is a path within debian/.
	File string
	Span Span
	// Certain says that the package is meant, and not a program or a folder of the same name.
	Certain bool
}

// MentionsOf finds the name of a binary package, in the order of files and places.
// A file that [Folder.Text] lacks is not searched.
func (f *Folder) MentionsOf(pkg string) (mentions []Mention) {
	for _, name := range slices.Sorted(maps.Keys(f.files)) {
		var certain map[int]bool
		text := f.files[name]
		if file, isHelperFile := ParseHelperFile(name); isHelperFile && file.Kind != "changelog" {
			certain = placesInHelperFile(file.Kind, text, pkg)
		} else if name == "rules" {
			certain = f.Rules.placesInOptions(pkg)
		} else if name != "source/lintian-overrides" {
			continue
		}

		for start := 0; pkg != ""; {
			skipped := strings.Index(text[start:], pkg)
			if skipped < 0 {
				break
			}
			span := Span{Start: start + skipped, End: start + skipped + len(pkg)}
			start = span.End
			before, after := text[:span.Start], text[span.End:]
			if isCertain := certain[span.Start] || f.isPathOfPackage(before, pkg, after); isCertain || standsAlone(before, after) {
				mentions = append(mentions, Mention{name, span, isCertain})
			}
		}
	}
	return mentions
}

func isNameByte(c byte) bool { return isAlphanumeric(c) || strings.IndexByte("+-_", c) >= 0 }

// standsAlone reports whether what lies between two texts is no part of a longer name.
func standsAlone(before, after string) bool {
	isOption := strings.HasSuffix(before, "-p") || strings.HasSuffix(before, "-N")
	return (before == "" || isOption || !isNameByte(before[len(before)-1])) && (after == "" || !isNameByte(after[0]))
}

// isPathOfPackage reports whether a name stands in debian/NAME/, or in the path of one of its helper files.
func (f *Folder) isPathOfPackage(before, pkg, after string) bool {
	before, isInDebian := strings.CutSuffix(before, "debian/")
	// The path may be the value of a short option, as in -Pdebian/NAME.
	if n := len(before); n >= 3 && before[n-2] == '-' && strings.Contains(blanks, before[n-3:n-2]) {
		before = ""
	}
	if !isInDebian || before != "" && isNameByte(before[len(before)-1]) || f.Has(pkg) {
		return false // What exists before the build is no staging folder.
	}
	after = after[:min(len(after), maxPattern)]
	if end := strings.IndexAny(after, blanks+`/"';:)`); end >= 0 {
		after = after[:end]
	}
	file, isHelperFile := ParseHelperFile(pkg + after)
	return after == "" || after == ".substvars" || isHelperFile && file.Stem == pkg
}

func (r *Rules) placesInOptions(pkg string) map[int]bool {
	places := map[int]bool{}
	for _, c := range r.commands {
		if !c.IsDebhelper() && c.Name.Text != "dpkg-gencontrol" && c.Name.Text != "dpkg-gensymbols" {
			continue
		}
		for _, o := range c.Options() {
			if (o.NamesPackage() || o.Name == "--mainpackage") && o.Value.Text == pkg {
				places[o.Value.Start] = true
			}
		}
	}
	return places
}

// packagePatterns capture the part of a line that is a package, or a list of relations.
var packagePatterns = map[string]string{
	"lintian-overrides": `(?m)^[ \t]*([a-z0-9+.-]+)[ \t]*(?:\[.*\])?[ \t]*(?:binary|udeb)?:`,
	"symbols":           `(?m)^(?:\||\*[ \t]*Build-Depends-Packages?:|[^\s#*(]\S*[ \t])(.*)`,
	"shlibs":            `(?m)^(?:\w+:[ \t]+)?[^\s#]\S*[ \t]+\S+[ \t](.*)`,
}

// placesInHelperFile finds the name where the syntax of a file calls for a package.
func placesInHelperFile(kind, text, pkg string) map[int]bool {
	pattern := packagePatterns[kind]
	if pattern == "" {
		return nil
	}
	places := map[int]bool{}
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatchIndex(text, -1) {
		for _, relation := range (Word{Text: text}).slice(match[2], match[3]).split(",|") {
			if words := relation.split(blanks + "("); len(words) > 0 && words[0].Text == pkg {
				places[words[0].Start] = true
			}
		}
	}
	return places
}
