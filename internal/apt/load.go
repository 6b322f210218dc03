package apt

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
)

// maxText and maxFacts stop a runaway list. Debian's main archive needs about 1% of each.
const (
	maxText  = 512 << 20
	maxFacts = 10 << 20
)

// Load reads the lists and the status file. Where several architectures have a package,
// arch is preferred. It calls yield before each read, so that the caller can pause it.
//
// A missing file counts as empty. The index is usable even when there is an error,
// which names each file that was skipped.
func Load(paths Paths, arch string, yield func()) (*Index, error) {
	found, err := findLists(paths.Lists)
	b := builder{arch: arch, yield: yield, errs: []error{err}}
	for _, path := range found.packages {
		b.read(path, func(r io.Reader) error {
			return scan(r, func(s *stanza) error { return b.add(s, false) })
		})
	}
	b.read(paths.Status, func(r io.Reader) error {
		return scanInstalled(r, func(s *stanza) error { return b.add(s, true) })
	})

	slices.SortFunc(b.facts, func(x, y fact) int { return bytes.Compare(b.at(x.name), b.at(y.name)) })
	b.translate(found.translations)
	return b.index(), errors.Join(b.errs...)
}

type builder struct {
	arch  string
	yield func()
	text  []byte
	facts []fact
	errs  []error
}

// read passes the content of a file to consume, and reports whether that succeeded.
// On an error it rolls back whatever the file added.
func (b *builder) read(path string, consume func(io.Reader) error) bool {
	text, facts := len(b.text), len(b.facts)
	err := withContent(path, func(r io.Reader) error { return consume(yieldingReader{r, b.yield}) })
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		b.text, b.facts = b.text[:text], b.facts[:facts]
		b.errs = append(b.errs, fmt.Errorf("skipped %s: %w", path, err))
	}
	return err == nil
}

// A yieldingReader calls yield before each read.
type yieldingReader struct {
	io.Reader
	yield func()
}

func (r yieldingReader) Read(buffer []byte) (int, error) {
	r.yield()
	return r.Reader.Read(buffer)
}

// withContent opens and decompresses a file, and passes its content to consume.
func withContent(path string, consume func(io.Reader) error) error {
	switch info, err := os.Stat(path); {
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("not a regular file")
	case info.Size() == 0: // An empty list may have no compression header.
		return nil
	}

	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	content, err := Decompress(path, file)
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	return consume(content)
}

func (b *builder) add(s *stanza, installed bool) error {
	own := fact{name: b.keep(s.name), version: b.keep(s.version), detail: b.keep(s.synopsis), arch: otherArch, installed: installed}
	switch string(s.arch) {
	case b.arch:
		own.arch = preferredArch
	case "all":
		own.arch = everyArch
	}
	b.facts = append(b.facts, own)
	for _, entry := range s.provided() {
		provided := fact{name: b.keep([]byte(entry.Name)), version: own.version, detail: own.name, arch: own.arch, virtual: true, installed: installed}
		if string(entry.Version) != string(s.version) {
			provided.version = b.keep([]byte(entry.Version))
		}
		b.facts = append(b.facts, provided)
	}
	return b.checkSize()
}

func (b *builder) checkSize() error {
	if len(b.text) > maxText || len(b.facts) > maxFacts {
		return errors.New("too many packages to index")
	}
	return nil
}

// translate fills in missing synopses from Translation files. It opens none if no synopsis is missing.
func (b *builder) translate(paths []string) {
	lacksSynopsis := func(f fact) bool { return !f.virtual && f.detail.start == f.detail.end }
	for _, path := range paths {
		if !slices.ContainsFunc(b.facts, lacksSynopsis) {
			return
		}

		// Apply the synopses only after the whole file was read, because a failed read is rolled back.
		synopses := map[int]textSpan{}
		visit := func(s *stanza) error {
			i, _ := slices.BinarySearchFunc(b.facts, s.name, func(f fact, name []byte) int { return bytes.Compare(b.at(f.name), name) })
			for ; i < len(b.facts) && bytes.Equal(b.at(b.facts[i].name), s.name); i++ {
				if lacksSynopsis(b.facts[i]) {
					synopses[i] = b.keep(s.synopsis)
				}
				if err := b.checkSize(); err != nil {
					return err
				}
			}
			return nil
		}
		if b.read(path, func(r io.Reader) error { return scan(r, visit) }) {
			for i, synopsis := range synopses {
				b.facts[i].detail = synopsis
			}
		}
	}
}

// index returns a copy of what was built, which drops the spare capacity.
func (b *builder) index() *Index {
	x := &Index{text: string(b.text), facts: slices.Clone(b.facts)}
	for i, f := range x.facts {
		if i == 0 || x.at(f.name) != x.at(x.facts[i-1].name) {
			x.names++
		}
	}
	return x
}

// keep appends text to the index and returns its span.
func (b *builder) keep(text []byte) textSpan {
	start := len(b.text)
	b.text = append(b.text, text...)
	return textSpan{uint32(start), uint32(len(b.text))} //nolint:gosec // checkSize bounds the text.
}

func (b *builder) at(p textSpan) []byte { return b.text[p.start:p.end] }
