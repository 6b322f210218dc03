package cli

import (
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"deps-lsp": func() { os.Exit(Main(os.Args[1:])) }})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "../../testdata/commands", UpdateScripts: *testenv.Update, RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("XDG_CACHE_HOME", env.WorkDir+"/.cache")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "save-as": saveAs, "is-json": isJSON, "repeat": repeat},
	})
}

// exits CODE ARGS... runs deps-lsp and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	got := "0"
	if err := ts.Exec("deps-lsp", args[1:]...); err != nil {
		got = strings.TrimPrefix(err.Error(), "exit status ")
	}
	if got != args[0] {
		ts.Fatalf("the exit code is %s", got)
	}
}

// save-as FORM FROM TO copies a file in another form.
func saveAs(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[1])
	var data strings.Builder
	switch args[0] {
	case "crlf":
		data.WriteString(strings.ReplaceAll(text, "\n", "\r\n"))
	case "utf-16":
		ts.Check(binary.Write(&data, binary.LittleEndian, utf16.Encode([]rune("\ufeff"+text))))
	case "half-utf-16":
		data.WriteString("\xff\xfe" + "a\x00\x00\xd8")
	case "gzip", "half-gzip":
		compressor := gzip.NewWriter(&data)
		_, err := compressor.Write([]byte(text))
		ts.Check(err)
		ts.Check(compressor.Close())
	}
	saved := data.String()
	if args[0] == "half-gzip" {
		saved = saved[:len(saved)/2]
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), []byte(saved), 0o666))
}

// repeat COUNT FORMAT FILE appends copies of a quoted text, where NUMBER counts them.
func repeat(ts *testscript.TestScript, _ bool, args []string) {
	count, _ := strconv.Atoi(args[0])
	piece, err := strconv.Unquote(`"` + args[1] + `"`)
	ts.Check(err)
	text, _ := os.ReadFile(ts.MkAbs(args[2]))
	for i := range count {
		text = append(text, strings.ReplaceAll(piece, "NUMBER", fmt.Sprint(i))...)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), text, 0o666))
}

func isJSON(ts *testscript.TestScript, _ bool, args []string) {
	if !json.Valid([]byte(ts.ReadFile(args[0]))) {
		ts.Fatalf("%s is not JSON", args[0])
	}
}
