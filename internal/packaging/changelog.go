package packaging

import "github.com/deps-lsp/deps-lsp/internal/changelog"

type (
	// A Changelog is the headings of debian/changelog.
	Changelog = changelog.Changelog
	// An Entry is the heading of one upload.
	Entry = changelog.Entry
)

func parseChangelog(text string) Changelog { return changelog.Parse(text) }
