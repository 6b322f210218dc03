package fetch

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// stagingPrefix starts the name of the folder of a fetch that is under way.
const stagingPrefix = ".fetch-"

// stage returns a copy of a suite in a new folder beside it, for apt to work in.
func stage(old workspace.FetchedSuite) (staged workspace.FetchedSuite, err error) {
	root := filepath.Dir(old.Folder)
	if err := os.MkdirAll(root, 0o777); err != nil {
		return staged, err
	}
	removeAbandoned(root)

	staged = old
	if staged.Folder, err = os.MkdirTemp(root, stagingPrefix); err != nil {
		return staged, err
	}
	// When root runs apt, it downloads as another user.
	if err := errors.Join(os.Chmod(staged.Folder, 0o755), os.MkdirAll(filepath.Join(staged.Lists(), "partial"), 0o755)); err != nil {
		return staged, errors.Join(err, os.RemoveAll(staged.Folder))
	}

	// apt replaces a list by renaming, so a link cannot harm the old one. It would keep a damaged
	// list for as long as the Release file stays the same, and downloads whatever is not here.
	for _, name := range filesIn(old.Lists()) {
		if sum, err := sumOf(filepath.Join(old.Lists(), name)); err == nil && sum == old.Sums[name] {
			_ = os.Link(filepath.Join(old.Lists(), name), filepath.Join(staged.Lists(), name))
		}
	}
	return staged, nil
}

// removeAbandoned removes what a fetch that was killed has left.
func removeAbandoned(root string) {
	entries, _ := os.ReadDir(root)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && strings.HasPrefix(entry.Name(), stagingPrefix) && time.Since(info.ModTime()) > 24*time.Hour {
			_ = os.RemoveAll(filepath.Join(root, entry.Name())) // It only takes up room.
		}
	}
}

func filesIn(folder string) (names []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names
}

func sumOf(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	digest := sha256.New()
	_, err = io.Copy(digest, file)
	return hex.EncodeToString(digest.Sum(nil)), errors.Join(err, file.Close())
}

// commit moves a staged suite to its folder. Any old lists end up in the staging folder.
func commit(staged workspace.FetchedSuite, folder string) (_ workspace.FetchedSuite, err error) {
	for _, name := range []string{"partial", "auxfiles", "lock"} {
		if err := os.RemoveAll(filepath.Join(staged.Lists(), name)); err != nil {
			return staged, err
		}
	}
	staged.Time, staged.Sums = time.Now().UTC().Truncate(time.Second), map[string]string{}
	for _, name := range filesIn(staged.Lists()) {
		if staged.Sums[name], err = sumOf(filepath.Join(staged.Lists(), name)); err != nil {
			return staged, err
		}
	}
	record, err := json.MarshalIndent(staged, "", "  ")
	if err = errors.Join(err, os.WriteFile(filepath.Join(staged.Folder, workspace.FetchRecordName), append(record, '\n'), 0o666)); err != nil {
		return staged, err
	}

	if err = os.Rename(staged.Folder, folder); errors.Is(err, fs.ErrExist) {
		err = exchange(staged.Folder, folder)
	}
	staged.Folder = folder
	return staged, err
}

// exchangeByRenaming swaps two folders, with a moment in which the second is absent.
func exchangeByRenaming(staged, folder string) error {
	aside := staged + ".old"
	if err := os.Rename(folder, aside); err != nil {
		return err
	}
	if err := os.Rename(staged, folder); err != nil {
		return errors.Join(err, os.Rename(aside, folder))
	}
	return os.Rename(aside, staged)
}

// Remove deletes the fetched suites of a name, however a project file defined them.
func Remove(root, name string) error {
	folders := []string{workspace.FetchedSuiteIn(root, name, nil).Folder}
	for _, suite := range workspace.FetchedSuites(root) {
		if suite.Name == name && suite.Definition != nil {
			folders = append(folders, suite.Folder)
		}
	}
	if _, err := os.Lstat(folders[0]); err != nil && len(folders) == 1 {
		return fmt.Errorf("%s has not been fetched; --list shows what has", name)
	}

	var errs []error
	for _, folder := range folders {
		// Without its record, what is left of a suite is never taken for the whole.
		_ = os.Remove(filepath.Join(folder, workspace.FetchRecordName))
		errs = append(errs, os.RemoveAll(folder))
	}
	return errors.Join(errs...)
}

// Size returns how many bytes a suite's lists take.
func Size(suite workspace.FetchedSuite) (size int64) {
	for _, name := range filesIn(suite.Lists()) {
		if info, err := os.Lstat(filepath.Join(suite.Lists(), name)); err == nil {
			size += info.Size()
		}
	}
	return size
}
