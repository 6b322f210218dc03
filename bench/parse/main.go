//go:build unix

// Command parse times deps.Parse against pault.ag/go/debian on the build dependencies
// in an uncompressed Debian Sources index:
//
//	go run . /path/to/Sources
//
// It is a module of its own, so that the other parser stays out of the product.
package main

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"pault.ag/go/debian/dependency"

	"github.com/deps-lsp/deps-lsp/deps"
)

const rounds = 21

// A parser returns the number of relations in a field.
type parser struct {
	name  string
	parse func(field string) (int, error)
}

var parsers = [...]parser{
	{"deps.Parse", func(field string) (relations int, err error) {
		list, err := deps.Parse(field, deps.Options{Build: true})
		for i := range list {
			relations += len(list[i].Alternatives)
		}
		return relations, err
	}},
	{"pault.ag/go/debian", func(field string) (relations int, err error) {
		list, err := dependency.Parse(field)
		if err != nil {
			return 0, err
		}
		for i := range list.Relations {
			relations += len(list.Relations[i].Possibilities)
		}
		return relations, nil
	}},
}

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: go run . SOURCES-INDEX")
		os.Exit(2)
	}
	fields, err := buildDependencies(os.Args[1])
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	// The parsers take turns, so that other load on the machine falls on both.
	var passes [len(parsers)][]pass
	for range rounds {
		for i, p := range parsers {
			passes[i] = append(passes[i], measure(p, fields))
		}
	}
	fmt.Printf("%d fields, %d bytes; median of %d passes; CPU time includes garbage collection\n",
		strings.Count(fields, "\n")+1, len(fields), rounds)
	var medians [len(parsers)]pass
	for i, p := range parsers {
		m := median(passes[i])
		medians[i] = m
		fmt.Printf("%-20s %6.1f ms CPU %6.1f ms elapsed %8d allocations %7d relations %3d fields refused\n",
			p.name, m.cpu.Seconds()*1000, m.wall.Seconds()*1000, m.allocations, m.relations, m.refused)
	}
	fmt.Printf("%.1fx as fast by CPU time, %.1fx by elapsed time, with GOMAXPROCS=%d\n",
		medians[1].cpu.Seconds()/medians[0].cpu.Seconds(), medians[1].wall.Seconds()/medians[0].wall.Seconds(), runtime.GOMAXPROCS(0))
}

// buildDependencies returns the value of each Build-Depends, -Arch and -Indep field,
// one per line. A single string adds no pointers for the garbage collector to scan.
func buildDependencies(path string) (string, error) {
	index, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	var fields strings.Builder
	for line := range strings.Lines(string(index)) {
		if name, value, _ := strings.Cut(line, ": "); strings.HasPrefix(name, "Build-Depends") {
			fields.WriteString(value)
		}
	}
	if fields.Len() == 0 {
		return "", fmt.Errorf("%s has no Build-Depends field: is it an uncompressed Sources index?", path)
	}
	return strings.TrimSuffix(fields.String(), "\n"), nil
}

type pass struct {
	cpu, wall          time.Duration
	allocations        uint64
	relations, refused int
}

func median(passes []pass) pass {
	slices.SortFunc(passes, func(a, b pass) int { return cmp.Compare(a.wall, b.wall) })
	wall := passes[len(passes)/2].wall
	slices.SortFunc(passes, func(a, b pass) int { return cmp.Compare(a.cpu, b.cpu) })
	result := passes[len(passes)/2]
	result.wall = wall
	return result
}

func measure(p parser, fields string) pass {
	var result pass
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	start, startCPU := time.Now(), cpuTime()
	for field := range strings.SplitSeq(fields, "\n") {
		relations, err := p.parse(field)
		if result.relations += relations; err != nil {
			result.refused++
		}
	}
	result.wall, result.cpu = time.Since(start), cpuTime()-startCPU
	runtime.ReadMemStats(&after)
	result.allocations = after.Mallocs - before.Mallocs
	return result
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
