package analysis

import (
	"io"

	"github.com/deps-lsp/deps-lsp/internal/apt"
)

// A List is one of apt's lists, or dpkg's status file.
type List struct {
	// Name stands for the list in errors.
	Name string
	// Open returns the text, already decompressed.
	Open func() (io.ReadCloser, error)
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
type PackageIndex struct{ index *apt.Index }

// ReadPackageIndex reads some lists. A list that does not exist counts as empty. The index is
// usable even if there is an error, which names each list that was skipped.
func ReadPackageIndex(options PackageIndexOptions) (*PackageIndex, error) {
	convert := func(list List) apt.List { return apt.List(list) }
	lists := apt.Lists{Packages: mapped(options.Packages, convert), Translations: mapped(options.Translations, convert)}
	if options.Status != nil {
		lists.Status = new(convert(*options.Status))
	}
	index, err := apt.Read(lists, options.Arch)
	return &PackageIndex{index}, err
}

// Len returns the number of names, real and virtual. A nil index has none.
func (x *PackageIndex) Len() int { return x.table().Len() }

func (x *PackageIndex) table() *apt.Index {
	if x == nil {
		return nil
	}
	return x.index
}
