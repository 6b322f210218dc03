package deb822

import "strings"

// Indent returns the spaces and tabs that start a line.
func Indent(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t"))] }
