package hover

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// minLabelWidth is the narrowest that the first column of a table is wrapped to.
const minLabelWidth = 16

// table adds rows of outside text. The first row is the heading, and the first column has the labels.
func (p *page) table(rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i := range row {
			row[i] = p.text(row[i])
			widths[i] = max(widths[i], widthOf(row[i]))
		}
	}

	room := pageWidth - len("|  |")
	for _, width := range widths[1:] {
		room -= width + len(" | ")
	}
	// Markdown has no way to put a bar into a cell that terminal editors would hide.
	hasBar := slices.ContainsFunc(slices.Concat(rows...), func(cell string) bool { return strings.Contains(cell, "|") })
	if hasBar || room < min(widths[0], minLabelWidth) {
		p.tableAsLists(rows)
		return
	}

	// A label that is still too long goes on in rows of its own.
	var wrapped [][]string
	widths[0] = 1
	for _, row := range rows {
		cells := row[1:]
		for _, label := range wrap(withFewerExamples(row[0], room), room) {
			wrapped = append(wrapped, append([]string{label}, cells...))
			widths[0], cells = max(widths[0], widthOf(label)), make([]string, len(cells))
		}
	}

	lines := slicesx.Map(wrapped, func(row []string) string { return p.tableLine(row, widths, " ") })
	if p.markdown {
		lines = slices.Insert(lines, 1, strings.ReplaceAll(p.tableLine(make([]string, len(widths)), widths, "-"), " ", "-"))
	}
	p.paragraphs = append(p.paragraphs, strings.Join(lines, "\n"))
}

// tableLine pads the cells in Markdown too, since terminal editors show its tables as text.
func (p *page) tableLine(row []string, widths []int, padding string) string {
	cells := make([]string, len(row))
	for i, cell := range row {
		cells[i] = cell + strings.Repeat(padding, widths[i]-widthOf(cell))
	}
	if p.markdown {
		return "| " + strings.Join(cells, " | ") + " |"
	}
	return strings.TrimRight(strings.Join(cells, "   "), " ")
}

// tableAsLists gives each row a paragraph, for a table that is too wide.
func (p *page) tableAsLists(rows [][]string) {
	for _, row := range rows[1:] {
		p.say("%s:", row[0])
		for i := 1; i < len(row); i++ {
			item := wrap(rows[0][i]+": "+row[i], pageWidth-len("- "))
			p.paragraphs[len(p.paragraphs)-1] += "\n- " + strings.Join(item, "\n  ")
		}
	}
}
