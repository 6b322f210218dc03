package deps

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// A class is a bit set of the kinds of token that a byte can be part of.
type class uint8

const (
	alphanumeric class = 1 << iota
	nameByte
	archByte
	profileByte
	versionByte
	operatorByte
	spaceByte
	// unusualByte may start a comment or a non-ASCII space.
	unusualByte
)

var classes = func() (table [256]class) {
	mark := func(bytes string, c class) {
		for i := range len(bytes) {
			table[bytes[i]] |= c
		}
	}
	mark("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789",
		alphanumeric|nameByte|archByte|profileByte|versionByte)
	mark("+.-", nameByte)
	mark("-", archByte)
	mark("+.-?/;:=@%*~_", profileByte)
	mark("+.-~:", versionByte)
	mark("<>=!~^", operatorByte)
	mark(" \t\r\n\f\v", spaceByte)
	mark("#", unusualByte)
	for c := utf8.RuneSelf; c < len(table); c++ {
		table[c] = unusualByte
	}
	return table
}()

func (p *parser) peek() byte { return p.byteAt(p.pos) }

func (p *parser) byteAt(pos int) byte {
	if pos < len(p.text) {
		return p.text[pos]
	}
	return 0
}

func (p *parser) startsName() bool {
	c := p.peek()
	return classes[c]&alphanumeric != 0 || c == '@' && p.options.Tests || placeholder.Len(p.text[p.pos:]) > 0
}

// runEnd returns the end of the bytes of one class that start at pos.
func (p *parser) runEnd(pos int, c class) int {
	text := p.text
	for pos < len(text) && classes[text[pos]]&c != 0 {
		pos++
	}
	return pos
}

// wordEnd is runEnd with placeholders allowed among the bytes.
func (p *parser) wordEnd(pos int, c class) int {
	for {
		pos = p.runEnd(pos, c)
		if next := p.byteAt(pos); next != '$' && next != '@' {
			return pos
		}
		n := placeholder.Len(p.text[pos:])
		if n == 0 {
			return pos
		}
		pos += n
	}
}

// skipSpace skips white space and comments.
func (p *parser) skipSpace() {
	p.pos = p.runEnd(p.pos, spaceByte)
	if classes[p.peek()]&unusualByte != 0 {
		p.skipUnusual()
	}
}

func (p *parser) skipUnusual() {
	for ; p.pos < len(p.text); p.pos = p.runEnd(p.pos, spaceByte) {
		switch {
		case p.startsComment(p.pos):
			p.pos = p.lineEnd(p.pos)
		case p.peek() == '#' && p.followsSeparator():
			p.strayComment()
		case oddSpaceLen(p.text[p.pos:]) > 0:
			p.oddSpace()
		default:
			return
		}
	}
}

func (p *parser) startsComment(pos int) bool {
	return pos > 0 && p.text[pos] == '#' && p.text[pos-1] == '\n'
}

func (p *parser) followsSeparator() bool {
	return p.pos == 0 || p.text[p.pos-1] == ',' || classes[p.text[p.pos-1]]&spaceByte != 0
}

// lineEnd returns where the line that holds pos ends, before its line break.
func (p *parser) lineEnd(pos int) int {
	n := strings.IndexByte(p.text[pos:], '\n')
	if n < 0 {
		return len(p.text)
	}
	return pos + len(strings.TrimSuffix(p.text[pos:pos+n], "\r"))
}

// oddSpaceLen returns the length of the non-ASCII space at the start of s, or 0.
// dpkg does not treat those as white space.
func oddSpaceLen(s string) int {
	const latin1NoBreakSpace = 0xa0
	switch r, size := utf8.DecodeRuneInString(s); {
	case r < utf8.RuneSelf || s == "":
		return 0
	case s[0] == latin1NoBreakSpace, unicode.IsSpace(r):
		return size
	}
	return 0
}

// maxLookahead limits every search for a closing bracket.
const maxLookahead = 8 << 10

// skipClause moves to the comma that ends the broken clause at start, and returns
// the end of its text. A comma between matching brackets is part of the clause.
func (p *parser) skipClause(start int) int {
	failedAt, end := p.pos, start
	for p.pos = start; p.pos < len(p.text); p.pos++ {
		switch c := p.text[p.pos]; {
		case c == ',' && p.pos >= failedAt:
			return end
		case p.startsComment(p.pos):
			p.pos = p.lineEnd(p.pos) - 1
		case classes[c]&spaceByte == 0:
			p.pos = max(p.pos, p.closerOf(p.pos))
			end = p.pos + 1
		}
	}
	return end
}

// hasSearchedEnough limits how much text is reread after errors, to keep parsing linear.
func (p *parser) hasSearchedEnough() bool { return p.searched > 16*(maxLookahead+len(p.text)) }

// closerOf returns the position of the bracket that closes the one at pos, or -1.
func (p *parser) closerOf(pos int) int {
	if p.hasSearchedEnough() {
		return -1
	}

	limit := min(len(p.text), pos+maxLookahead)
	switch p.text[pos] {
	case '<':
		return p.groupCloser(pos, limit)
	case '(', '[', '{':
	default:
		return -1
	}

	for depth := 0; pos < limit; pos++ {
		p.searched++
		switch p.text[pos] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			if depth--; depth == 0 {
				return pos
			}
		case '#':
			if p.startsComment(pos) {
				pos = p.lineEnd(pos)
			}
		}
	}
	return -1
}

// groupCloser is closerOf for "<". It uses the text that follows to distinguish
// a profile list, "<cross, stage1>", from operators, "aa < 2, bb > 3".
func (p *parser) groupCloser(pos, limit int) int {
	if first := p.byteAt(p.runEnd(pos+1, spaceByte)); first-'0' < 10 || first == '=' {
		return -1
	}
	for pos++; pos < limit; pos++ {
		p.searched++
		switch c := p.text[pos]; {
		case c == '>' && p.byteAt(pos+1) != '=':
			return pos
		case classes[c]&(profileByte|spaceByte) == 0 && c != ',' && c != '!' && c != '|':
			return -1
		}
	}
	return -1
}
