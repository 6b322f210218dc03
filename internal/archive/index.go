package archive

import (
	"io"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/version"
)

// An Index has the binary packages of one list. It is immutable.
type Index struct {
	name string
	size int

	// names has those of packages, real or virtual, and of sources. words has the other strings
	// that repeat, such as versions, and prose the rest.
	names        dictionary
	words, prose pool

	records []record
	// fields has the clauses of each package's fields, as numbers. Most clauses are repeated many
	// times, so each is kept once: clause n is relations[clauses[n]:clauses[n+1]].
	fields    []uint32
	clauses   []uint32
	relations []relation

	// These give the places of the packages that have a name, provide it, mention it in
	// a dependency or a conflict, and come from the source of that name.
	named     grouping[uint32]
	providers grouping[provision]
	users     grouping[uint32]
	built     grouping[uint32]
	// dependents has, for each name, the number of package names that depend on it.
	dependents []uint32

	arches, essential []uint32
	// crowded has the names with more than manyOffers, and mentions the number of relations on each name.
	crowded, mentions []uint32
	gaps
	// notes has a note in each line.
	notes []byte
}

// A record is a package. Each string is a number in one of the pools.
type record struct {
	name, source                          uint32
	version, sourceVersion, arch, section uint32
	synopsis, homepage                    uint32
	// starts has where each field starts in [Index.fields], and where the last one ends.
	starts    [fieldCount + 1]uint32
	multiArch MultiArch
	essential bool
	_         [2]byte
}

type relation struct {
	name, qualifier, bound uint32
	op                     version.Op
	_                      [3]byte
}

type provision struct{ record, version uint32 }

func (x *Index) sections() []section {
	return slices.Concat(
		x.names.sections(), x.words.sections(), x.prose.sections(),
		x.named.sections(), x.providers.sections(), x.users.sections(), x.built.sections(), x.gaps.sections(),
		[]section{
			sectionOf(&x.records), sectionOf(&x.fields), sectionOf(&x.clauses), sectionOf(&x.relations), sectionOf(&x.dependents),
			sectionOf(&x.arches), sectionOf(&x.essential), sectionOf(&x.crowded), sectionOf(&x.mentions), sectionOf(&x.notes),
		},
	)
}

// ReadPackages reads a Packages list. It skips the stanzas that apt cannot use, with a note.
func ReadPackages(list List) (*Index, error) { return readIndex(list, packagesList) }

func readIndex(list List, kind listKind) (*Index, error) {
	x := &Index{name: list.Name}
	size, err := list.load(string(kind), x, func(r io.Reader) (sectioned, error) { return buildIndex(r, kind) })
	if err != nil {
		return nil, err
	}
	x.size = size
	return x, nil
}

// IsSame reports whether two indexes are one copy in memory.
func (x *Index) IsSame(other *Index) bool { return &x.dependencyCount[0] == &other.dependencyCount[0] }

// Notes says what is amiss in the list, though it could be read.
func (x *Index) Notes() []string { return notesOf(x.name, x.notes) }

func notesOf(list string, lines []byte) (notes []string) {
	for line := range strings.Lines(string(lines)) {
		notes = append(notes, list+": "+strings.TrimSuffix(line, "\n"))
	}
	return notes
}

func (x *Index) clause(n uint32) []relation { return x.relations[x.clauses[n]:x.clauses[n+1]] }

// clausesOf returns the clauses of the fields from first to last.
func (x *Index) clausesOf(r *record, first, last Field) []uint32 {
	return x.fields[r.starts[first]:r.starts[last+1]]
}

func (x *Index) appendClause(alternatives []deps.Relation, n uint32) []deps.Relation {
	for _, r := range x.clause(n) {
		alternatives = append(alternatives, deps.Relation{
			Name: x.names.at(r.name), Qualifier: x.words.at(r.qualifier), Op: r.op, Version: version.Version(x.words.at(r.bound)),
		})
	}
	return alternatives
}

// offerCount returns how many packages have or provide a name.
func (x *Index) offerCount(name uint32) int { return len(x.named.of(name)) + len(x.providers.of(name)) }
