package archive

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unsafe"

	"github.com/deps-lsp/deps-lsp/version"
)

// A listKind is a kind of list whose stanzas describe binary packages.
type listKind string

const (
	packagesList    listKind = "packages"
	statusFile      listKind = "status"
	translationList listKind = "translation"
)

// The fields that the scanner picks. The relationship fields come last, in the order of [Field].
const (
	packageField = iota
	versionField
	archField
	sourceField
	multiArchField
	essentialField
	sectionField
	descriptionField
	translatedField
	homepageField
	sizeField
	statusField
	binaryField
	firstRelationField
)

var packageFields = append([]string{
	"Package", "Version", "Architecture", "Source", "Multi-Arch", "Essential", "Section",
	"Description", "Description-en", "Homepage", "Size", "Status", "Binary",
}, fieldNames[:]...)

// A builder makes an [Index].
type builder struct {
	Index
	*scanner
	kind listKind
	// known has the text of each clause, under the clause's number.
	known, knownWords dictionary
	// relationCount is the number of relations in all stanzas, with repeats.
	relationCount int
}

func buildIndex(r io.Reader, kind listKind) (*Index, error) {
	b := &builder{scanner: newScanner(packageFields), kind: kind, known: newDictionary(), knownWords: newDictionary()}
	b.Index = Index{names: newDictionary(), prose: newPool(), clauses: []uint32{0, 0}}

	notes, err := b.scan(r, sizeField, b.addStanza)
	if err == nil && kind == statusFile && b.skipped > 0 {
		err = b.firstSkipped
	}
	if err != nil {
		return nil, err
	}
	b.words, b.notes = b.knownWords.pool, []byte(strings.Join(notes, "\n"))
	b.known = dictionary{}
	b.groupPackages()
	b.countDependents()
	b.findGaps()
	return &b.Index, nil
}

func (b *builder) addStanza() error {
	if isWanted, err := b.checkStanza(); !isWanted {
		return err
	}

	r := record{essential: strings.EqualFold(b.value(essentialField), "yes"), multiArch: ParseMultiArch(b.value(multiArchField))}
	if err := b.addRelations(&r); err != nil {
		return err
	}

	// apt lowers the name of a package, though not the names in its relations.
	r.name, r.version = b.Index.names.number(strings.ToLower(b.value(packageField))), b.knownWords.number(b.value(versionField))
	r.arch, r.section = b.knownWords.number(b.value(archField)), b.knownWords.number(b.firstLine(sectionField))
	r.homepage = b.knownWords.number(b.firstLine(homepageField))
	if r.synopsis = b.prose.add(b.firstLine(descriptionField)); r.synopsis == 0 {
		r.synopsis = b.prose.add(b.firstLine(translatedField))
	}

	r.source, r.sourceVersion = r.name, r.version
	if source, sourceVersion, hasVersion := strings.Cut(b.firstLine(sourceField), "("); source != "" {
		if r.source = b.Index.names.number(strings.TrimSpace(source)); hasVersion {
			r.sourceVersion = b.knownWords.number(strings.Trim(sourceVersion, ") \t"))
		}
	}

	b.records = append(grown(b.records, 1), r)
	if r.arch != 0 && b.value(archField) != "all" && !slices.Contains(b.arches, r.arch) {
		if b.arches = append(b.arches, r.arch); len(b.arches) > maxArches {
			return errTooManyArches
		}
	}
	return nil
}

func (b *builder) checkStanza() (isWanted bool, err error) {
	switch b.kind {
	case statusFile:
		err = b.require(packageField, statusField)
		return err == nil && strings.HasSuffix(b.value(statusField), " ok installed"), err
	case translationList:
		err = b.require(packageField)
	case packagesList:
		// Some repositories leave a Binary field in the stanza of a binary package.
		if arch := b.value(archField); b.values[binaryField] != "" && b.values[sizeField] == "" && (arch == "" || arch == "any" || strings.Contains(arch, " ")) {
			return false, b.unusable("describes a source package, where binary packages are needed")
		}
		err = b.require(packageField, versionField, archField)
	}
	return err == nil, err
}

func (b *builder) addRelations(r *record) error {
	count := 0
	for field := range fieldCount {
		r.starts[field] = uint32(len(b.fields))
		if b.kind != packagesList && field != Provides {
			continue
		}
		for text := range strings.SplitSeq(b.values[firstRelationField+int(field)], ",") {
			if text = strings.TrimSpace(text); text == "" {
				continue
			}
			if count += 1 + strings.Count(text, "|"); count > maxStanzaRelations {
				return fmt.Errorf("the stanza at line %d has more than the limit of %d relations", b.line, maxStanzaRelations)
			}

			// A clause that cannot be read is kept without relations, so that it too is parsed once.
			n, isNew := b.known.intern(text)
			if isNew {
				b.addClause(text)
			}
			if len(b.clause(n)) == 0 && b.kind == packagesList {
				b.fields = b.fields[:r.starts[0]]
				if b.isTooLarge() {
					return errIndexTooLarge
				}
				return b.unusable("has an invalid relation in %s: %.80q", fieldNames[field], text)
			}
			b.fields = append(grown(b.fields, 1), n)
		}
	}
	r.starts[fieldCount] = uint32(len(b.fields))

	if b.relationCount += count; b.isTooLarge() {
		return errIndexTooLarge
	}
	return nil
}

// isTooLarge counts the tables that are made at the end too, and those that only the builder needs.
func (b *builder) isTooLarge() bool {
	const bytesPerName, bytesPerRelation = 24, 12
	size := b.Index.names.size() + bytesPerName*b.Index.names.len() + b.knownWords.size() + b.known.size() + b.prose.size() +
		len(b.records)*int(unsafe.Sizeof(record{})) + len(b.relations)*int(unsafe.Sizeof(relation{})) + bytesPerRelation*b.relationCount
	return size > maxIndexSize
}

func (b *builder) addClause(text string) {
	start := len(b.relations)
	for alternative := range strings.SplitSeq(text, "|") {
		name, qualifier, op, bound, ok := splitRelation(alternative)
		if !ok {
			b.relations = b.relations[:start]
			break
		}
		b.relations = append(grown(b.relations, 1), relation{
			name: b.Index.names.number(name), qualifier: b.knownWords.number(qualifier), bound: b.knownWords.number(bound), op: op,
		})
	}
	b.clauses = append(grown(b.clauses, 1), uint32(len(b.relations)))
}

// splitRelation reads a relation of a binary package as apt does, which takes any name and any version.
func splitRelation(text string) (name, qualifier string, op version.Op, bound string, ok bool) {
	name, constraint, hasConstraint := strings.Cut(text, "(")
	name = strings.TrimSpace(name)
	for i := range len(name) {
		if c := name[i]; c <= ' ' || c == ')' || c == '[' || c == '<' {
			return "", "", 0, "", false
		}
	}
	if colon := strings.LastIndexByte(name, ':'); colon > 0 && colon < len(name)-1 && name[0] != '$' {
		name, qualifier = name[:colon], name[colon+1:]
	}
	if !hasConstraint {
		return name, qualifier, version.Any, "", name != ""
	}

	constraint, rest, isClosed := strings.Cut(constraint, ")")
	op, bound = version.Equal, strings.TrimSpace(constraint)
	for length := min(2, len(bound)); length > 0; length-- {
		if parsed, err := version.ParseOp(bound[:length]); err == nil {
			op, bound = parsed, strings.TrimSpace(bound[length:])
			break
		}
	}
	return name, qualifier, op, bound, name != "" && bound != "" && isClosed && strings.TrimSpace(rest) == ""
}

// groupPackages makes the tables that lead from a name to packages.
func (x *Index) groupPackages() {
	names := x.names.len()
	named, built := make([]member[uint32], len(x.records)), make([]member[uint32], len(x.records))
	users := make([]member[uint32], 0, len(x.fields))
	var providers []member[provision]

	x.mentions = make([]uint32, names)
	lastUser := make([]uint32, names)
	for i := range x.records {
		r, place := &x.records[i], uint32(i)
		named[i], built[i] = member[uint32]{r.name, place}, member[uint32]{r.source, place}
		if r.essential {
			x.essential = append(x.essential, r.name)
		}

		for _, n := range x.clausesOf(r, PreDepends, Breaks) {
			for _, used := range x.clause(n) {
				if x.mentions[used.name]++; lastUser[used.name] != place+1 {
					lastUser[used.name] = place + 1
					users = append(grown(users, 1), member[uint32]{used.name, place})
				}
			}
		}
		for _, n := range x.clausesOf(r, Provides, Provides) {
			for _, provided := range x.clause(n) {
				if provided.op == version.Any || provided.op == version.Equal {
					providers = append(grown(providers, 1), member[provision]{provided.name, provision{place, provided.bound}})
				}
			}
		}
	}
	x.named, x.built, x.users, x.providers = group(names, named), group(names, built), group(names, users), group(names, providers)

	for name := range uint32(names) {
		if x.offerCount(name) > manyOffers {
			x.crowded = append(x.crowded, name)
		}
	}
}

// countDependents counts a package once, however many versions and bounds it has.
func (x *Index) countDependents() {
	x.dependents = make([]uint32, x.names.len())
	lastDependent := make([]uint32, x.names.len())
	for _, place := range x.named.items {
		r := &x.records[place]
		for _, n := range x.clausesOf(r, PreDepends, Depends) {
			for _, needed := range x.clause(n) {
				if lastDependent[needed.name] != r.name {
					lastDependent[needed.name] = r.name
					x.dependents[needed.name]++
				}
			}
		}
	}
}
