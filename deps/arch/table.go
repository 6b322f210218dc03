package arch

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// The tables follow dpkg 1.23. Architectures that only an earlier dpkg has are marked Retired.

const tupleLen = 4

var (
	little32 = strings.Fields("arc arm i386 mipsel mipsr6el nios2 powerpcel sh3 sh4")
	little64 = strings.Fields("alpha amd64 arm64 ia64 loong64 mips64el mips64r6el ppc64el riscv64 tilegx")
	big32    = strings.Fields("armeb avr32 hppa m32r m68k mips mipsr6 or1k powerpc s390 sh3eb sh4eb sparc")
	big64    = strings.Fields("mips64 mips64r6 ppc64 s390x sparc64")

	retiredCPUs = strings.Fields("avr32 m32r tilegx")
	narrowABIs  = strings.Fields("abin32 ilp32 x32")

	releases = strings.Fields("amd64 arm64 armhf i386 loong64 ppc64el riscv64 s390x")
	ports    = strings.Fields("armel mips64el mipsel alpha hppa m68k powerpc ppc64 sh4 sparc64 x32 hurd-amd64 hurd-i386")
)

// irregular lists the architectures whose name is not a system's prefix and a CPU.
var irregular = []struct {
	name, tuple string
	status      Status
}{
	{"armel", "eabi-gnu-linux-arm", Defined},
	{"armhf", "eabihf-gnu-linux-arm", Defined},
	{"x32", "x32-gnu-linux-amd64", Defined},
	{"mips64", "abi64-gnu-linux-mips64", Defined},
	{"mips64el", "abi64-gnu-linux-mips64el", Defined},
	{"mips64r6", "abi64-gnu-linux-mips64r6", Defined},
	{"mips64r6el", "abi64-gnu-linux-mips64r6el", Defined},
	{"mipsn32", "abin32-gnu-linux-mips64", Defined},
	{"mipsn32el", "abin32-gnu-linux-mips64el", Defined},
	{"mipsn32r6", "abin32-gnu-linux-mips64r6", Defined},
	{"mipsn32r6el", "abin32-gnu-linux-mips64r6el", Defined},
	{"musl-linux-armhf", "eabihf-musl-linux-arm", Defined},
	{"uclibc-linux-armel", "eabi-uclibc-linux-arm", Defined},
	{"freebsd-riscv", "base-bsd-freebsd-riscv", Defined},
	{"mint-m68k", "base-tos-mint-m68k", Defined},
	{"arm64ilp32", "ilp32-gnu-linux-arm64", Retired},
	{"lpia", "lp-gnu-linux-i386", Retired},
	{"powerpcspe", "spe-gnu-linux-powerpc", Retired},
	{"sh", "base-gnu-linux-sh", Retired},
	{"kfreebsd-armhf", "eabihf-gnu-kfreebsd-arm", Retired},
	{"uclinux-armel", "eabi-uclibc-uclinux-arm", Retired},
}

const everyCPU = "*"

// systems lists the operating systems. Each combines with every CPU, but only the CPUs
// in current are still defined by dpkg; the other combinations are retired.
var systems = []struct{ prefix, tuple, current string }{
	{"", "base-gnu-linux", everyCPU},
	{"hurd-", "base-gnu-hurd", "amd64 i386"},
	{"musl-linux-", "base-musl-linux", everyCPU},
	{"uclibc-linux-", "base-uclibc-linux", everyCPU},
	{"freebsd-", "base-bsd-freebsd", "amd64 arm arm64 i386 powerpc ppc64"},
	{"netbsd-", "base-bsd-netbsd", everyCPU},
	{"openbsd-", "base-bsd-openbsd", everyCPU},
	{"dragonflybsd-", "base-bsd-dragonflybsd", "amd64"},
	{"darwin-", "base-bsd-darwin", "amd64 arm arm64 i386 powerpc ppc64"},
	{"aix-", "base-sysv-aix", "powerpc ppc64"},
	{"solaris-", "base-sysv-solaris", "amd64 i386 sparc sparc64"},
	{"kfreebsd-", "base-gnu-kfreebsd", ""},
	{"knetbsd-", "base-gnu-knetbsd", ""},
	{"kopensolaris-", "base-gnu-kopensolaris", ""},
	{"uclinux-", "base-uclibc-uclinux", ""},
}

type archTable struct {
	arches []Arch
	index  map[string]int
	all    bitset
	// rowsWith[i][part] is the set of rows with that part at place i of their tuple.
	rowsWith [tupleLen]map[string]bitset
}

var table = sync.OnceValue(func() *archTable {
	t := &archTable{arches: listArches()}
	t.index = make(map[string]int, len(t.arches))
	for place := range t.rowsWith {
		t.rowsWith[place] = map[string]bitset{}
	}
	for i, a := range t.arches {
		t.index[a.Name] = i
		t.all.add(i)
		for place, part := range [tupleLen]string{a.ABI, a.Libc, a.OS, a.CPU} {
			rows := t.rowsWith[place][part]
			rows.add(i)
			t.rowsWith[place][part] = rows
		}
	}
	return t
})

// listArches returns every known architecture, the best supported first.
func listArches() []Arch {
	cpus := slices.Concat(little32, little64, big32, big64)
	arches := make([]Arch, 0, len(irregular)+len(systems)*len(cpus))
	taken := map[string]bool{}
	for _, a := range irregular {
		parts := strings.Split(a.tuple, "-")
		arches = append(arches, newArch(a.name, parts, parts[3], a.status))
		taken[a.name] = true
	}

	// The familiar CPUs go first, so that they are the ones picked as examples.
	slices.SortFunc(cpus, func(a, b string) int { return cmp.Or(rank(releases, a)-rank(releases, b), cmp.Compare(a, b)) })
	for _, system := range systems {
		current, parts := strings.Fields(system.current), strings.Split(system.tuple, "-")
		for _, cpu := range cpus {
			status := Retired
			if slices.Contains(current, cpu) || system.current == everyCPU && !slices.Contains(retiredCPUs, cpu) {
				status = Defined
			}
			if name := system.prefix + cpu; !taken[name] {
				arches = append(arches, newArch(name, parts, cpu, status))
			}
		}
	}

	sorted := make([]Arch, 0, len(arches))
	for status := range Retired + 1 {
		start := len(sorted)
		for i := range arches {
			if arches[i].Status == status {
				sorted = append(sorted, arches[i])
			}
		}
		switch status {
		case Release:
			slices.SortFunc(sorted[start:], func(a, b Arch) int { return cmp.Compare(a.Name, b.Name) })
		case Port:
			slices.SortFunc(sorted[start:], func(a, b Arch) int { return rank(ports, a.Name) - rank(ports, b.Name) })
		}
	}
	return sorted
}

func rank(list []string, name string) int {
	if i := slices.Index(list, name); i >= 0 {
		return i
	}
	return len(list)
}

func newArch(name string, parts []string, cpu string, status Status) Arch {
	a := Arch{Name: name, ABI: parts[0], Libc: parts[1], OS: parts[2], CPU: cpu, Bits: 64, Status: status}
	if slices.Contains(little32, a.CPU) || slices.Contains(big32, a.CPU) || a.CPU == "sh" || slices.Contains(narrowABIs, a.ABI) {
		a.Bits = 32
	}
	a.BigEndian = slices.Contains(big32, a.CPU) || slices.Contains(big64, a.CPU)
	if slices.Contains(releases, name) {
		a.Status = Release
	} else if slices.Contains(ports, name) {
		a.Status = Port
	}
	return a
}
