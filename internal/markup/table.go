package markup

import (
	"slices"
	"strings"
)

// minLabelWidth is the narrowest that the first column of a table is wrapped to.
const minLabelWidth = 16

// Table adds rows of equal length. The first row is the heading, and the first column has the
// labels. If shorten is not nil, it may bring a label closer to the width that is left for it.
func (p *Page) Table(rows [][]string, shorten func(label string, width int) string) {
	cells := make([][]string, len(rows))
	widths := make([]int, len(rows[0]))
	for i, row := range rows {
		for j, cell := range row {
			cells[i] = append(cells[i], strings.Join(Plain(cell).words(p.Markdown), " "))
			widths[j] = max(widths[j], widthOf(cells[i][j]))
		}
	}

	room := pageWidth - len("|  |")
	for _, width := range widths[1:] {
		room -= width + len(" | ")
	}
	// Markdown has no way to put a bar into a cell that terminal editors would hide.
	hasBar := slices.ContainsFunc(slices.Concat(cells...), func(cell string) bool { return strings.Contains(cell, "|") })
	if hasBar || room < min(widths[0], minLabelWidth) {
		p.tableAsLists(rows)
		return
	}

	// A label that is still too long goes on in rows of its own.
	var wrapped [][]string
	widths[0] = 1
	for i, row := range rows {
		label, rest := row[0], cells[i][1:]
		if shorten != nil {
			label = shorten(label, room)
		}
		pieces := wrap(Plain(label).words(p.Markdown), room)
		if pieces == nil {
			pieces = []string{""}
		}
		for _, piece := range pieces {
			wrapped = append(wrapped, append([]string{piece}, rest...))
			widths[0], rest = max(widths[0], widthOf(piece)), make([]string, len(rest))
		}
	}

	var lines []string
	for _, row := range wrapped {
		lines = append(lines, p.tableLine(row, widths, " "))
	}
	if p.Markdown {
		lines = slices.Insert(lines, 1, strings.ReplaceAll(p.tableLine(make([]string, len(widths)), widths, "-"), " ", "-"))
	}
	p.add(strings.Join(lines, "\n"))
}

// tableLine pads the cells in Markdown too, since terminal editors show its tables as text.
func (p *Page) tableLine(row []string, widths []int, padding string) string {
	cells := make([]string, len(row))
	for i, cell := range row {
		cells[i] = cell + strings.Repeat(padding, widths[i]-widthOf(cell))
	}
	if p.Markdown {
		return "| " + strings.Join(cells, " | ") + " |"
	}
	return strings.TrimRight(strings.Join(cells, "   "), " ")
}

// tableAsLists gives each row a paragraph, for a table that is too wide.
func (p *Page) tableAsLists(rows [][]string) {
	for _, row := range rows[1:] {
		lines := wrap(Sprintf("%s:", row[0]).words(p.Markdown), pageWidth)
		for i := 1; i < len(row); i++ {
			item := wrap(Sprintf("%s: %s", rows[0][i], row[i]).words(p.Markdown), pageWidth-len("- "))
			lines = append(lines, "- "+strings.Join(item, "\n  "))
		}
		p.add(strings.Join(lines, "\n"))
	}
}
