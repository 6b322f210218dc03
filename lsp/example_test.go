package lsp_test

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/deps-lsp/deps-lsp/lsp"
)

// A real program passes os.Stdin and os.Stdout, or a connection.
func ExampleServe() {
	var in strings.Builder
	for _, message := range []string{
		`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}`,
		`{"jsonrpc":"2.0","id":2,"method":"shutdown"}`,
		`{"jsonrpc":"2.0","method":"exit"}`,
	} {
		fmt.Fprintf(&in, "Content-Length: %d\r\n\r\n%s", len(message), message)
	}
	fmt.Println(lsp.Serve(context.Background(), strings.NewReader(in.String()), io.Discard, lsp.Options{Version: "1.0"}))
	// Output: <nil>
}
