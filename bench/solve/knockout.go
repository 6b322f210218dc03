//go:build linux

package main

import (
	"bufio"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// knockOut copies the lists without a random share of their binary packages.
func knockOut(from, to string, share float64, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, 0))
	keepSome := func() bool { return random.Float64() >= share }
	return errors.Join(
		copyStanzas(from, to, "Packages-amd64", keepSome),
		copyStanzas(from, to, "Packages-arm64", keepSome),
		copyStanzas(from, to, "Sources", func() bool { return true }),
	)
}

// copyStanzas holds one line at a time, since a child's peak memory starts at that of its parent.
func copyStanzas(from, to, name string, keep func() bool) error {
	in, err := os.Open(filepath.Join(from, name))
	if err != nil {
		return err
	}
	out, err := os.Create(filepath.Join(to, name))
	if err != nil {
		return errors.Join(err, in.Close())
	}

	lines, writer := bufio.NewScanner(in), bufio.NewWriter(out)
	lines.Buffer(nil, 16<<20)
	for kept := keep(); lines.Scan(); {
		if kept {
			_, _ = writer.WriteString(lines.Text() + "\n") // Flush reports the error.
		}
		if strings.TrimSpace(lines.Text()) == "" {
			kept = keep()
		}
	}
	return errors.Join(lines.Err(), writer.Flush(), out.Close(), in.Close())
}
