package solve

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/version"
)

// A List is an index of packages.
type List struct {
	// Name stands for the list in errors.
	Name string
	// Open returns the decompressed text. It is called once.
	Open func() (io.ReadCloser, error)
}

// Read reads Packages indexes. It fails if one is damaged or truncated. Of the stanzas that
// have the same name, version and architecture, the first counts.
func Read(lists []List) (*Archive, error) { return read(nil, lists) }

// WithLists is like [Archive.With], for the packages of some indexes.
func (a *Archive) WithLists(lists []List) (*Archive, error) { return read(a, lists) }

const (
	packageField = iota
	versionField
	archField
	multiArchField
	essentialField
	sectionField
	descriptionField
	sizeField
	preDependsField
	dependsField
	conflictsField
	breaksField
	providesField
	binaryField
)

var packageFields = []string{
	"Package", "Version", "Architecture", "Multi-Arch", "Essential", "Section", "Description", "Size",
	"Pre-Depends", "Depends", "Conflicts", "Breaks", "Provides", "Binary",
}

type reader struct {
	builder
	*scanner
	// known holds each distinct clause by its text. Most are repeated many times.
	known map[string]*clause
	// words holds the architectures and the sections.
	words map[string]string

	text         strings.Builder
	packageSlab  slab[Package]
	clauseSlab   slab[clause]
	relationSlab slab[relation]
	fieldSlab    slab[*clause]
	clauses      []*clause
	relations    []relation
}

func read(below *Archive, lists []List) (*Archive, error) {
	r := reader{
		builder: builder{Archive: newArchive(below)},
		scanner: newScanner(packageFields),
		known:   map[string]*clause{},
		words:   map[string]string{},
	}
	isLarge := false
	for _, list := range lists {
		err := r.scanList(list, sizeField, func() error {
			if len(r.packages) == 1000 && !isLarge {
				isLarge = true
				r.expectWholeRelease()
			}
			return r.readPackage()
		})
		if err != nil {
			return nil, err
		}
	}
	return r.Archive, nil
}

// expectWholeRelease sizes the maps for Debian at once, since growing them costs a tenth of the reading.
func (r *reader) expectWholeRelease() {
	names, known := make(map[string]*offers, 110_000), make(map[string]*clause, 110_000)
	maps.Copy(names, r.Archive.names)
	maps.Copy(known, r.known)
	r.Archive.names, r.known = names, known
}

func (r *reader) readPackage() error {
	if r.values[binaryField] != nil {
		return errors.New("this lists source packages, where binary packages are needed")
	}
	if err := r.require(packageField, versionField, archField); err != nil {
		return err
	}
	name, arch := r.value(packageField), r.word(r.value(archField))
	v, err := version.Parse(r.keep(r.value(versionField)))
	if err != nil {
		return r.invalid(versionField, err)
	}
	if r.has(name, v, arch) {
		return nil
	}

	synopsis, _, _ := bytes.Cut(r.values[descriptionField], []byte("\n"))
	p := &r.packageSlab.take(1)[0]
	*p = Package{
		Name:      r.keep(name),
		Version:   v,
		Arch:      arch,
		Section:   r.word(r.value(sectionField)),
		Synopsis:  r.keep(bytes.TrimSpace(synopsis)),
		MultiArch: ParseMultiArch(r.word(r.value(multiArchField))),
		Essential: bytes.EqualFold(r.value(essentialField), []byte("yes")),
	}

	r.clauses = r.clauses[:0]
	var ends [providesField + 1]int32
	for field := preDependsField; field <= providesField; field++ {
		if err := r.readClauses(r.values[field]); err != nil {
			return r.invalid(field, err)
		}
		ends[field] = int32(len(r.clauses))
	}
	p.clauses = r.fieldSlab.clone(r.clauses[:ends[breaksField]])
	p.provides = r.fieldSlab.clone(r.clauses[ends[breaksField]:])
	p.dependsStart, p.conflictsStart, p.breaksStart = ends[preDependsField], ends[dependsField], ends[conflictsField]

	r.add(p)
	for _, c := range p.provides {
		for _, provided := range c.alternatives {
			r.provide(provided.name, Provider{Package: p, Version: provided.bound})
		}
	}
	return nil
}

// has reports whether these lists already gave the package.
func (r *reader) has(name []byte, v version.Version, arch string) bool {
	found := r.Archive.names[string(name)]
	return found != nil && slices.ContainsFunc(found.packages, func(p *Package) bool {
		return int(p.id) >= r.ids-len(r.packages) && p.Arch == arch && version.Compare(p.Version, v) == 0
	})
}

func (r *reader) readClauses(value []byte) error {
	for len(value) > 0 {
		text := value
		if comma := bytes.IndexByte(value, ','); comma >= 0 {
			text, value = value[:comma], value[comma+1:]
		} else {
			value = nil
		}
		if text = bytes.TrimSpace(text); len(text) == 0 {
			continue
		}

		c := r.known[string(text)]
		if c == nil {
			kept := r.keep(text)
			if err := r.parseClause(kept); err != nil {
				return err
			}
			c = &r.clauseSlab.take(1)[0]
			*c = clause{r.relationSlab.clone(r.relations), int32(r.clauseIDs)}
			r.clauseIDs++
			r.known[kept] = c
		}
		r.clauses = append(r.clauses, c)
	}
	return nil
}

// parseClause sets r.relations.
func (r *reader) parseClause(text string) error {
	r.relations = r.relations[:0]
	if plain, ok := parsePlain(text); ok {
		r.relations = append(r.relations, plain)
		return nil
	}

	list, err := deps.Parse(text, deps.Options{Build: true})
	if err != nil {
		return err
	}
	for _, c := range list {
		if c.IsOpaque() || slices.ContainsFunc(c.Alternatives, deps.Relation.IsRestricted) {
			return fmt.Errorf("only a source package may have %q", text)
		}
		for _, a := range c.Alternatives {
			r.relations = append(r.relations, relation{a.Name, a.Qualifier, a.Version, a.Op})
		}
	}
	return nil
}

// parsePlain reads "name" and "name (op version)", which nearly all clauses are, without allocating.
func parsePlain(text string) (r relation, ok bool) {
	name, bound, hasBound := strings.Cut(text, " (")
	for i, c := range []byte(name) {
		if (c < 'a' || c > 'z') && (c < '0' || c > '9') && (i == 0 || c != '-' && c != '.' && c != '+') {
			return r, false
		}
	}
	if r.name = name; !hasBound {
		return r, true
	}

	bound, isClosed := strings.CutSuffix(bound, ")")
	op, number, _ := strings.Cut(bound, " ")
	var opErr, versionErr error
	r.op, opErr = version.ParseOp(op)
	r.bound, versionErr = version.Parse(number)
	return r, name != "" && isClosed && opErr == nil && versionErr == nil
}

// keep copies text into a block that many strings share.
func (r *reader) keep(text []byte) string {
	if r.text.Cap()-r.text.Len() < len(text) {
		r.text.Reset()
		r.text.Grow(max(len(text), 64<<10))
	}
	r.text.Write(text)
	return r.text.String()[r.text.Len()-len(text):]
}

func (r *reader) word(text []byte) string {
	word, found := r.words[string(text)]
	if !found {
		word = string(text)
		r.words[word] = word
	}
	return word
}
