// Command latency times any language server on any debian/control, as an editor sees it:
//
//	go run ./bench/latency [-n KEYSTROKES] [-copies N] [-options JSON] FILE SERVER [ARG...]
//
// A keystroke types "(" into the first build dependency, or deletes it again, and lasts
// until the diagnostics of that version are decoded.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf16"
)

var (
	keystrokes = flag.Int("n", 200, "the number of keystrokes")
	copies     = flag.Int("copies", 1, "repeat the binary stanzas this many times, under new names")
	options    = flag.String("options", "null", "the initializationOptions, as JSON")
)

type object = map[string]any

func main() {
	flag.Parse()
	if err := measure(); err != nil {
		fmt.Fprintln(os.Stderr, "latency:", err)
		os.Exit(1)
	}
}

func measure() error {
	if flag.NArg() < 2 || *keystrokes < 1 {
		return errors.New("give a file and a server command; -h lists the flags")
	}
	path, errPath := filepath.Abs(flag.Arg(0))
	data, err := os.ReadFile(path)
	if err = errors.Join(err, errPath); err != nil {
		return err
	}

	text := repeatBinaryStanzas(string(data), *copies)
	match := regexp.MustCompile(`(?mi)^Build-Depends:(\s|#.*)*[a-z0-9]{2}`).FindStringIndex(text)
	if match == nil {
		return fmt.Errorf("%s has no build dependency to type into", path)
	}

	// Time the start, up to the first diagnostics.
	began := time.Now()
	c, err := start(flag.Args()[1:], (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String())
	if err != nil {
		return err
	}
	defer c.stop()
	incremental := c.initialize(json.RawMessage(*options))
	opened := time.Now()
	count := c.sync("didOpen", object{"textDocument": object{"uri": c.uri, "languageId": "debcontrol", "version": 1, "text": text}}, 1)
	toStart, toOpen := time.Since(began), time.Since(opened)

	// Type and delete in turn, so that the text does not grow.
	changes := keystroke(text, match[1], incremental)
	times := make([]time.Duration, *keystrokes)
	for i := range times {
		typed := time.Now()
		c.sync("didChange", object{"textDocument": object{"uri": c.uri, "version": i + 2}, "contentChanges": changes[i%2 : i%2+1]}, i+2)
		times[i] = time.Since(typed)
	}
	if c.err != nil {
		return c.err
	}

	slices.Sort(times)
	ms := func(d time.Duration) float64 { return d.Seconds() * 1000 }
	fmt.Printf("start %.1f ms (open %.1f), keystroke %.2f ms (99th percentile %.2f), peak %s, %d diagnostics, %d KB\n",
		ms(toStart), ms(toOpen), ms(times[len(times)/2]), ms(times[len(times)*99/100]), peakMemory(c.process.Process.Pid), count, len(text)/1000)
	return nil
}

func repeatBinaryStanzas(text string, copies int) string {
	_, binaries, _ := strings.Cut(text, "\n\n")
	pieces := []string{text}
	for i := 1; i < copies; i++ {
		pieces = append(pieces, strings.ReplaceAll("\n"+binaries, "\nPackage: ", fmt.Sprintf("\nPackage: copy%d-", i)))
	}
	return strings.Join(pieces, "")
}

// keystroke returns the change that types at an offset, and the one that undoes it.
func keystroke(text string, offset int, incremental bool) []object {
	if !incremental {
		return []object{{"text": text[:offset] + "(" + text[offset:]}, {"text": text}}
	}
	line := strings.Count(text[:offset], "\n")
	column := len(utf16.Encode([]rune(text[strings.LastIndexByte(text[:offset], '\n')+1 : offset])))
	here, after := object{"line": line, "character": column}, object{"line": line, "character": column + 1}
	return []object{{"range": object{"start": here, "end": here}, "text": "("}, {"range": object{"start": here, "end": after}, "text": ""}}
}

// peakMemory returns the peak resident memory of a process, on Linux only. A wrapper script
// must exec the server, or the wrapper is measured instead.
func peakMemory(pid int) string {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes float64
	if _, err := fmt.Sscan(rest, &kibibytes); err != nil {
		return "unknown"
	}
	return fmt.Sprintf("%.1f MiB", kibibytes/1024)
}
