package analysis

import (
	"io"

	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// A List is one of apt's lists, or dpkg's status file.
type List struct {
	// Name stands for the list in errors.
	Name string
	// Open returns the text, already decompressed.
	Open func() (io.ReadCloser, error)
	// Cache, if not nil, spares the reading of a list that was read before. It returns what build returned
	// for the same text and format, or else calls it. The bytes are used in place, so they may be
	// a mapped file, but must never change, and must start at a multiple of four.
	Cache func(format string, build func() ([]byte, error)) ([]byte, error)
}

// PackageIndexOptions are the options of [ReadPackageIndex].
type PackageIndexOptions struct {
	// Arch is the architecture that counts when several have a package.
	Arch string
	// Packages are indexes of binary packages. Translations supply the synopses that those lack.
	Packages, Translations []List
	// Status, if not nil, says what is installed.
	Status *List
}

// A PackageIndex has the names, versions and synopses of the packages that a machine knows.
// It is immutable.
type PackageIndex struct{ index *archive.Machine }

// ReadPackageIndex reads some lists. A list that does not exist counts as empty. The index is
// usable even if there is an error, which names each list that was skipped.
func ReadPackageIndex(options PackageIndexOptions) (*PackageIndex, error) {
	convert := func(list List) archive.List { return archive.List(list) }
	lists := archive.MachineLists{Packages: slicesx.Map(options.Packages, convert), Translations: slicesx.Map(options.Translations, convert)}
	if options.Status != nil {
		lists.Status = new(convert(*options.Status))
	}
	index, err := archive.ReadMachine(lists, options.Arch)
	return &PackageIndex{index}, err
}

// Len returns the number of names, real and virtual. A nil index has none. The first call ranks
// the names, which the first completion would otherwise wait for.
func (x *PackageIndex) Len() int { return x.table().Len() }

func (x *PackageIndex) table() *archive.Machine {
	if x == nil {
		return nil
	}
	return x.index
}
