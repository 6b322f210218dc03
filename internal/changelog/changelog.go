// Package changelog reads the headings of debian/changelog.
package changelog

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/version"
)

// A Changelog is the headings of debian/changelog.
type Changelog struct {
	// Entry is the newest, which is the upload in the making. It is zero if that is unknown.
	Entry
	// Entries has the newest first. It may lack the oldest.
	Entries []Entry
	// VersionStart is the offset of the newest entry's version in the file.
	VersionStart int
}

// An Entry is the heading of one upload.
type Entry struct {
	Source       string
	Version      version.Version
	Distribution string
}

// Parse returns the zero value if the first heading cannot be read.
func Parse(text string) Changelog {
	var c Changelog
	end := 0
	for line := range strings.Lines(text) {
		end += len(line)
		if strings.TrimSpace(line) == "" || strings.HasPrefix(line, "# ") {
			continue
		}
		if entry, ok := parseHeading(line); ok {
			if c.Entries == nil {
				c.VersionStart = end - len(line) + strings.Index(line, string(entry.Version)+")")
			}
			c.Entries = append(c.Entries, entry)
		} else if c.Entries == nil {
			// A later heading must not pass for the newest.
			return Changelog{}
		}
	}
	if c.Entries != nil {
		c.Entry = c.Entries[0]
	}
	return c
}

// parseHeading reads a line such as "demo (1.0-1) unstable; urgency=low".
func parseHeading(line string) (entry Entry, ok bool) {
	const nameChars = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-."
	if line[0] == ' ' {
		return Entry{}, false
	}
	source, rest, _ := strings.Cut(line, " (")
	written, rest, _ := strings.Cut(rest, ")")
	distribution, _, isEnded := strings.Cut(rest, ";")
	distribution = strings.TrimSpace(distribution)
	if !isEnded || source == "" || distribution == "" || strings.Trim(source, nameChars) != "" || strings.Trim(distribution, nameChars+" \t") != "" {
		return Entry{}, false
	}

	v, err := version.Parse(written)
	return Entry{Source: source, Version: v, Distribution: distribution}, err == nil
}

// TargetDistribution returns where the next upload goes: the distribution of the newest entry
// that is not UNRELEASED. It is empty if there is none.
func (c Changelog) TargetDistribution() string {
	for _, entry := range c.Entries {
		if !entry.IsUnreleased() {
			return strings.Fields(entry.Distribution)[0]
		}
	}
	return ""
}

// IsUnreleased reports whether the entry says that it has not been uploaded.
func (e Entry) IsUnreleased() bool {
	return strings.HasPrefix(strings.ToUpper(e.Distribution), "UNRELEASED")
}

// PreviousUpload returns the first entry below the newest that is not UNRELEASED.
func (c Changelog) PreviousUpload() (entry Entry, found bool) {
	for i, entry := range c.Entries {
		if i > 0 && !entry.IsUnreleased() {
			return entry, true
		}
	}
	return Entry{}, false
}
