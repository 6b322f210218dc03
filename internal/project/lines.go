package project

import (
	"bytes"

	"github.com/pelletier/go-toml/v2/unstable"
)

// linesOfKeys returns the line where each key of a valid document first appears, by its dotted
// name. The decoder tells the position only of a syntax error.
func linesOfKeys(text []byte) map[string]int {
	lines := map[string]int{}
	line, counted := 1, 0

	var visit func(table string, node *unstable.Node, depth int) string
	visit = func(name string, node *unstable.Node, depth int) string {
		// No known key is deeper than a table's.
		for parts := node.Key(); depth < 2 && parts.Next(); depth++ {
			part := parts.Node()
			line += bytes.Count(text[counted:part.Raw.Offset], []byte("\n"))
			counted = int(part.Raw.Offset)
			if name = dotted(name, string(part.Data)); lines[name] == 0 {
				lines[name] = line
			}
		}
		if node.Kind == unstable.KeyValue && node.Value().Kind == unstable.InlineTable {
			for members := node.Value().Children(); members.Next(); {
				visit(name, members.Node(), depth)
			}
		}
		return name
	}

	var p unstable.Parser
	p.Reset(text)
	for table, depth := "", 0; p.NextExpression(); {
		if node := p.Expression(); node.Kind == unstable.KeyValue {
			visit(table, node, depth)
		} else {
			table, depth = visit("", node, 0), 1
		}
	}
	return lines
}
