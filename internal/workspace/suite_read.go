package workspace

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/cache"
	"github.com/deps-lsp/deps-lsp/internal/compressed"
)

// Read reads the lists. It fails if one is damaged or is not what its Release file describes, if
// there are no packages at all or for an architecture that was asked for, or once ctx is done.
//
// progress is called after each read from a file, with the share that is done, and never from two
// goroutines at once. It may pause the reading.
func (s *Suite) Read(ctx context.Context, progress func(done float64)) (*analysis.Suite, error) {
	meter := &meter{ctx: ctx, progress: progress}
	var lists []analysis.List
	for _, list := range s.lists {
		if info, err := os.Stat(list.path); err == nil {
			meter.total += info.Size()
		}
		lists = append(lists, list.toRead(meter))
	}

	suite, err := analysis.ReadSuite(analysis.SuiteOptions{
		Name: s.Name, TriesAlternatives: s.TriesAlternatives, Packages: lists,
		Sources: s.reads.deferred(ctx, s.sources), Contents: s.reads.deferred(ctx, s.contents), OnError: s.reads.OnError, OnLateResult: s.reads.OnLateResult,
	})
	if err != nil {
		return nil, err
	}
	progress(1)
	if len(suite.Arches()) == 0 && suite.Len() == 0 {
		return nil, fmt.Errorf("%s has no packages: its lists are empty", s.Name)
	}

	// A suite with nothing but "Architecture: all" serves any architecture.
	present := suite.Arches()
	for _, arch := range s.arches {
		if len(present) > 0 && !slices.Contains(present, arch) {
			return nil, missingArchError(s.Name, arch, present)
		}
	}
	return suite, nil
}

// SuiteWarning says why a suite is probably not what the user wants, or returns "".
func SuiteWarning(suite *analysis.Suite) string {
	const maxMissingShare = 0.02
	share := suite.MissingShare()
	if share <= maxMissingShare {
		return ""
	}
	return fmt.Sprintf("%s lacks about %.0f%% of what its own packages depend on. Either a list is truncated, "+
		"or it only adds to another suite, which must then be chosen too", suite.Name(), 100*share)
}

// A meter counts the bytes of a suite's files, as they are stored.
type meter struct {
	ctx         context.Context
	progress    func(float64)
	mutex       sync.Mutex
	read, total int64
}

type meteredFile struct {
	file  *os.File
	meter *meter
}

func (f meteredFile) Read(buffer []byte) (int, error) {
	m := f.meter
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := f.file.Read(buffer)

	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.read += int64(n)
	m.progress(float64(m.read) / float64(max(m.total, m.read, 1)))
	return n, err
}

// ListAt returns the list in a regular file, to be read as those of a suite are.
func ListAt(path string) analysis.List {
	return describeList(path, releasesIn(filepath.Dir(path))).toRead(&meter{ctx: context.Background(), progress: func(float64) {}})
}

// toRead returns the list with its place in the cache. An index that was held to one checksum does not serve for another.
func (l packageList) toRead(m *meter) analysis.List {
	want := sync.OnceValue(func() *checksum { return readChecksum(l.release, l.entry) })
	return analysis.List{
		Name: l.path,
		Open: func() (io.ReadCloser, error) { return l.open(m, want()) },
		Cache: func(format string, build func() ([]byte, error)) ([]byte, error) {
			if err := m.ctx.Err(); err != nil {
				return nil, err
			}
			return cache.Index(l.path, format, fmt.Sprint(want()), build)
		},
	}
}

func (l packageList) open(m *meter, want *checksum) (io.ReadCloser, error) {
	file, err := os.Open(l.path)
	if err != nil {
		return nil, withoutPath(err)
	}
	content, err := compressed.Detect(meteredFile{file, m})
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}

	reader := listReader{content, file}
	if want == nil {
		return reader, nil
	}
	return &verifier{ReadCloser: reader, want: *want, release: filepath.Base(l.release), digest: sha256.New()}, nil
}

// A listReader closes the file below the decompressor too.
type listReader struct {
	io.ReadCloser
	file *os.File
}

func (r listReader) Close() error { return errors.Join(r.ReadCloser.Close(), r.file.Close()) }

// A verifier turns the end of a list into an error if the list does not match its Release file.
// Nothing else can tell that a plain list was cut between two stanzas.
type verifier struct {
	io.ReadCloser
	want    checksum
	release string
	size    int64
	digest  hash.Hash
}

func (v *verifier) Read(buffer []byte) (int, error) {
	n, err := v.ReadCloser.Read(buffer)
	v.size += int64(n)
	v.digest.Write(buffer[:n])

	switch {
	case err != io.EOF: //nolint:errorlint // Only a bare EOF is the end of the data.
	case v.size != v.want.size:
		err = fmt.Errorf("it is truncated or out of date: it has %d bytes, and %s says %d; fetch it again", v.size, v.release, v.want.size)
	case v.want.sha256 != "" && v.want.sha256 != hex.EncodeToString(v.digest.Sum(nil)):
		err = fmt.Errorf("it is damaged or out of date: its SHA-256 is not the one in %s; fetch it again", v.release)
	}
	return n, err
}
