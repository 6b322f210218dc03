package apt

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/catalog"
)

// maxText and maxFacts stop a runaway list. Debian's main archive needs about a tenth of each.
const (
	maxText  = 48 << 20
	maxFacts = 1 << 20
)

// A List is one of apt's lists, or dpkg's status file. Open returns its text, decompressed.
type List struct {
	Name string
	Open func() (io.ReadCloser, error)
}

// Lists are what an [Index] is made of. Status may be nil.
type Lists struct {
	Packages, Translations []List
	Status                 *List
}

// Read makes an index. Where several architectures have a package, arch is preferred.
//
// A missing list counts as empty. The index is usable even when there is an error,
// which names each list that was skipped.
func Read(lists Lists, arch string) (*Index, error) {
	b := builder{arches: []string{preferredArch: arch, everyArch: "all"}, dependents: dependents{}}
	for _, list := range lists.Packages {
		b.read(list, func(r io.Reader) error {
			return scan(r, func(s *stanza) error { return b.add(s, false) })
		})
	}
	if lists.Status != nil {
		b.read(*lists.Status, func(r io.Reader) error {
			return scanInstalled(r, func(s *stanza) error { return b.add(s, true) })
		})
	}

	slices.SortFunc(b.facts, func(x, y fact) int { return bytes.Compare(b.at(x.name), b.at(y.name)) })
	b.translate(lists.Translations)
	return b.index(), errors.Join(b.errs...)
}

type builder struct {
	arches     []string
	text       []byte
	facts      []fact
	errs       []error
	dependents dependents
}

// read passes the content of a list to consume, and reports whether that succeeded.
// On an error it rolls back whatever the list added.
func (b *builder) read(list List, consume func(io.Reader) error) bool {
	text, facts, arches := len(b.text), len(b.facts), len(b.arches)
	err := list.read(consume)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		b.text, b.facts, b.arches = b.text[:text], b.facts[:facts], b.arches[:arches]
		b.errs = append(b.errs, fmt.Errorf("skipped %s: %w", list.Name, err))
	}
	return err == nil
}

func (l List) read(consume func(io.Reader) error) error {
	content, err := l.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	return consume(content)
}

func (b *builder) add(s *stanza, installed bool) error {
	id, err := b.archID(s.arch)
	if err != nil {
		return err
	}
	own := fact{name: b.keep(s.name), version: b.keep(s.version), detail: b.keep(s.synopsis), arch: id, installed: installed}
	b.facts = append(b.facts, own)
	if !id.isOther() && !installed {
		b.dependents.count(len(b.facts), s.preDepends, s.depends)
	}
	for _, entry := range s.provided() {
		provided := fact{name: b.keep([]byte(entry.Name)), version: own.version, detail: own.name, arch: own.arch, virtual: true, installed: installed}
		if string(entry.Version) != string(s.version) {
			provided.version = b.keep([]byte(entry.Version))
		}
		b.facts = append(b.facts, provided)
	}
	return b.checkSize()
}

func (b *builder) archID(name []byte) (archID, error) {
	if len(name) == 0 {
		return everyArch, nil
	}
	i := slices.IndexFunc(b.arches, func(known string) bool { return known == string(name) })
	if i < 0 {
		if i = len(b.arches); i > math.MaxUint8 {
			return 0, errors.New("too many architectures to index")
		}
		b.arches = append(b.arches, string(name))
	}
	return archID(i), nil //nolint:gosec // The table has at most 256 entries.
}

func (b *builder) checkSize() error {
	if len(b.text) > maxText || len(b.facts) > maxFacts {
		return errors.New("too many packages to index")
	}
	return nil
}

// translate fills in missing synopses from Translation files. It opens none if no synopsis is missing.
func (b *builder) translate(lists []List) {
	lacksSynopsis := func(f fact) bool { return !f.virtual && f.detail.start == f.detail.end }
	for _, list := range lists {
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
		if b.read(list, func(r io.Reader) error { return scan(r, visit) }) {
			for i, synopsis := range synopses {
				b.facts[i].detail = synopsis
			}
		}
	}
}

// index returns a copy of what was built, which drops the spare capacity.
func (b *builder) index() *Index {
	x := &Index{text: string(b.text), facts: slices.Clone(b.facts), arches: b.arches}
	var names []catalog.Name
	for i, f := range x.facts {
		if i == 0 || x.at(f.name) != x.at(x.facts[i-1].name) {
			names = append(names, catalog.Name{Text: x.at(f.name), Dependents: b.dependents.of(x.at(f.name))})
		}
	}
	x.names, x.catalog = len(names), catalog.New(names)
	return x
}

// keep appends text to the index and returns its span.
func (b *builder) keep(text []byte) textSpan {
	start := len(b.text)
	b.text = append(b.text, text...)
	return textSpan{uint32(start), uint32(len(b.text))} //nolint:gosec // checkSize bounds the text.
}

func (b *builder) at(p textSpan) []byte { return b.text[p.start:p.end] }
