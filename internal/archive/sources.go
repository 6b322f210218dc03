package archive

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unsafe"

	"github.com/deps-lsp/deps-lsp/deps"
)

// Sources is the index of a Sources list. It is immutable.
type Sources struct {
	name    string
	names   dictionary
	words   pool
	records []sourceRecord
	// These give the places of the sources that have a name, and that mention it in a build relation.
	named, users grouping[uint32]
	notes        []byte
}

type sourceRecord struct {
	name, version, arches, binaries uint32
	relations                       [len(buildFields)]uint32
	isExtra                         bool
	_                               [3]byte
}

// A Source is a stanza of a Sources list.
type Source struct {
	Name, Version string
	// Arches and Binaries are the texts of the Architecture and Binary fields.
	Arches, Binaries string
	// IsExtra is set by Extra-Source-Only: the archive keeps the source for the sake of a Built-Using, and does not build it.
	IsExtra bool
	// relations has the text of each of buildFields.
	relations [len(buildFields)]string
}

// buildFields has those for every build first, and those for Architecture: all packages last.
var buildFields = [...]string{
	"Build-Depends", "Build-Conflicts", "Build-Depends-Arch", "Build-Conflicts-Arch", "Build-Depends-Indep", "Build-Conflicts-Indep",
}

func (x *Sources) sections() []section {
	return slices.Concat(x.names.sections(), x.words.sections(), x.named.sections(), x.users.sections(),
		[]section{sectionOf(&x.records), sectionOf(&x.notes)})
}

// ReadSources reads a Sources list. It skips the stanzas that apt cannot use, with a note.
func ReadSources(list List) (*Sources, error) {
	x := &Sources{name: list.Name}
	if _, err := list.load("sources", x, buildSources); err != nil {
		return nil, err
	}
	return x, nil
}

func buildSources(r io.Reader) (sectioned, error) {
	const binariesField, directoryField, extraField, firstBuildField = archField + 1, archField + 2, archField + 3, archField + 4
	s := newScanner(slices.Concat(packageFields[:archField+1], []string{"Binary", "Directory", "Extra-Source-Only"}, buildFields[:]))
	x := &Sources{names: newDictionary(), words: newPool()}
	var named, users []member[uint32]

	notes, err := s.scan(r, directoryField, func() error {
		if err := s.require(packageField, versionField); err != nil {
			return err
		}
		place, count := uint32(len(x.records)), 0
		record := sourceRecord{
			name: x.names.number(s.value(packageField)), version: x.words.add(s.value(versionField)),
			arches: x.words.add(s.value(archField)), binaries: x.words.add(s.value(binariesField)),
			isExtra: strings.EqualFold(s.value(extraField), "yes"),
		}
		for i := range buildFields {
			text := s.value(firstBuildField + i)
			if count += strings.Count(text, ",") + strings.Count(text, "|"); count > maxStanzaRelations {
				return fmt.Errorf("the stanza at line %d has more than the limit of %d relations", s.line, maxStanzaRelations)
			}
			record.relations[i] = x.words.add(text)
			for text != "" {
				var name string
				if name, text = cutName(text); name != "" {
					users = append(grown(users, 1), member[uint32]{x.names.number(name), place})
				}
			}
		}

		x.records, named = append(grown(x.records, 1), record), append(grown(named, 1), member[uint32]{record.name, place})
		if x.names.size()+8*x.names.len()+x.words.size()+len(x.records)*int(unsafe.Sizeof(record))+12*len(users) > maxIndexSize {
			return errIndexTooLarge
		}
		return nil
	})
	x.named, x.users, x.notes = group(x.names.len(), named), group(x.names.len(), users), []byte(strings.Join(notes, "\n"))
	return x, err
}

// cutName returns the name of the first relation in a field, and the relations after that.
func cutName(field string) (name, rest string) {
	field = strings.TrimSpace(field)
	end := 0
	for end < len(field) && field[end] > ' ' && !strings.ContainsRune(",|:([<", rune(field[end])) {
		end++
	}
	for i := end; i < len(field); i++ {
		if field[i] == ',' || field[i] == '|' {
			return field[:end], field[i+1:]
		}
	}
	return field[:end], ""
}

// Notes says what is amiss in the list, though it could be read.
func (x *Sources) Notes() []string { return notesOf(x.name, x.notes) }

// Len returns the number of stanzas.
func (x *Sources) Len() int { return len(x.records) }

// At returns the stanza at a place.
func (x *Sources) At(place int) Source {
	r := &x.records[place]
	source := Source{
		Name: x.names.at(r.name), Version: x.words.at(r.version), Arches: x.words.at(r.arches), Binaries: x.words.at(r.binaries), IsExtra: r.isExtra,
	}
	for i, text := range r.relations {
		source.relations[i] = x.words.at(text)
	}
	return source
}

// Named returns the places of the versions of a source.
func (x *Sources) Named(name string) []int { return placesOf(x.named.of(x.names.find(name))) }

// Users returns the places of the sources that have a name in a build dependency or conflict.
func (x *Sources) Users(name string) []int { return placesOf(x.users.of(x.names.find(name))) }

func placesOf(items []uint32) []int {
	places := make([]int, len(items))
	for i, item := range items {
		places[i] = int(item)
	}
	return slices.Compact(places)
}

// Field parses one of the fields of build dependencies and conflicts, such as Build-Depends-Indep.
func (s *Source) Field(name string) (deps.List, error) {
	i := slices.Index(buildFields[:], name)
	if s.relations[i] == "" {
		return nil, nil
	}
	list, err := deps.Parse(s.relations[i], deps.Options{Build: true, Union: i%2 == 1})
	if err != nil {
		return nil, fmt.Errorf("%s is invalid: %w", name, err)
	}
	return list, nil
}
