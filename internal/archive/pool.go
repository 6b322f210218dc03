package archive

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
	"unsafe"
)

// A pool numbers strings, and keeps them end to end. Number 0 is the empty string.
type pool struct {
	text []byte
	// ends has the end of each string, after a 0 for the start of the first.
	ends []uint32
}

func newPool() pool { return pool{ends: []uint32{0, 0}} }

func (p *pool) sections() []section { return []section{sectionOf(&p.text), sectionOf(&p.ends)} }

func (p *pool) len() int { return len(p.ends) - 1 }

func (p *pool) size() int { return len(p.text) + 4*len(p.ends) }

// at does not copy the string. The bytes of a pool never change.
func (p *pool) at(n uint32) string { return asString(p.text[p.ends[n]:p.ends[n+1]]) }

func (p *pool) add(text string) uint32 {
	if text == "" {
		return 0
	}
	p.text = append(grown(p.text, len(text)), text...)
	p.ends = append(grown(p.ends, 1), uint32(len(p.text)))
	return uint32(p.len() - 1)
}

// grown doubles a full slice. append alone grows a large one by a quarter, and so copies it five times over.
func grown[T any](items []T, more int) []T {
	if len(items)+more <= cap(items) {
		return items
	}
	return append(make([]T, 0, 2*len(items)+more), items...)
}

func asString(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }

// A dictionary is a pool of distinct strings, with a hash table to find their numbers.
type dictionary struct {
	pool
	// slots has the numbers, by open addressing. At most two thirds are taken.
	slots []uint32
	// key is random, so that nobody can write a list whose names collide. It is stored with the
	// table, which is why hash/maphash cannot serve.
	key []uint32
}

var randomKey = func() []uint32 { return []uint32{rand.Uint32(), rand.Uint32(), rand.Uint32(), rand.Uint32()} }

func newDictionary() dictionary {
	return dictionary{pool: newPool(), slots: make([]uint32, 16), key: randomKey()}
}

func (d *dictionary) sections() []section {
	return append(d.pool.sections(), sectionOf(&d.slots), sectionOf(&d.key))
}

func (d *dictionary) size() int { return d.pool.size() + 4*len(d.slots) }

func (d *dictionary) hash(text string) uint64 {
	sum, factor := uint64(d.key[0])<<32|uint64(d.key[1]), uint64(d.key[2])<<32|uint64(d.key[3])|1
	sum += uint64(len(text))
	for ; len(text) >= 8; text = text[8:] {
		sum = mix(sum^binary.LittleEndian.Uint64([]byte(text[:8])), factor)
	}
	var last uint64
	for i := range len(text) {
		last = last<<8 | uint64(text[i])
	}
	return mix(mix(sum^last, factor), 0x9e3779b97f4a7c15)
}

func mix(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return high ^ low
}

// numberMask has the bits of a slot that hold a number. The limit on an index keeps the numbers that small.
// The other bits are from the hash, so that a search seldom has to look at a string that is not the one.
const numberMask = 1<<24 - 1

// slot returns the one that has the number of a string, or else the free one where it belongs, and the bits from its hash.
func (d *dictionary) slot(text string) (slot *uint32, tag uint32) {
	hash, mask := d.hash(text), uint64(len(d.slots)-1)
	tag = uint32(hash>>32) &^ numberMask
	for i := hash; ; i++ {
		if slot = &d.slots[i&mask]; *slot == 0 || *slot&^numberMask == tag && d.at(*slot&numberMask) == text {
			return slot, tag
		}
	}
}

// find returns 0 for a string that d lacks.
func (d *dictionary) find(text string) uint32 {
	slot, _ := d.slot(text)
	return *slot & numberMask
}

func (d *dictionary) intern(text string) (n uint32, isNew bool) {
	if text == "" {
		return 0, false
	}
	slot, tag := d.slot(text)
	if *slot != 0 {
		return *slot & numberMask, false
	}
	n = d.add(text)
	*slot = tag | n

	if 3*d.len() > 2*len(d.slots) {
		d.slots = make([]uint32, 2*len(d.slots))
		for i := uint32(1); i <= n; i++ {
			slot, tag := d.slot(d.at(i))
			*slot = tag | i
		}
	}
	return n, true
}

func (d *dictionary) number(text string) uint32 {
	n, _ := d.intern(text)
	return n
}

// A grouping has a list of items for each name.
type grouping[T any] struct {
	starts []uint32
	items  []T
}

// A member is an item on its way into a grouping.
type member[T any] struct {
	name uint32
	item T
}

// group keeps the order of the members of each name.
func group[T any](names int, members []member[T]) grouping[T] {
	g := grouping[T]{make([]uint32, names+2), make([]T, len(members))}
	for _, m := range members {
		g.starts[m.name+2]++
	}
	for i := 2; i < len(g.starts); i++ {
		g.starts[i] += g.starts[i-1]
	}
	for _, m := range members {
		g.items[g.starts[m.name+1]] = m.item
		g.starts[m.name+1]++
	}
	return g
}

func (g *grouping[T]) sections() []section {
	return []section{sectionOf(&g.starts), sectionOf(&g.items)}
}

func (g *grouping[T]) of(name uint32) []T { return g.items[g.starts[name]:g.starts[name+1]] }
