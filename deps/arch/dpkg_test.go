package arch_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func TestTableAgreesWithDpkg(t *testing.T) {
	rows := testenv.Perl(t, `use Dpkg::Arch ':all';
		print join(' ', $_, debarch_to_debtuple($_), debarch_to_abiattrs($_)), "\n" for get_valid_arches()`, "")
	if strings.Count(rows, "\n") < 100 {
		t.Fatalf("dpkg listed only:\n%s", rows)
	}
	for row := range strings.Lines(rows) {
		a, _ := arch.Lookup(strings.Fields(row)[0])
		order := map[bool]string{true: "big", false: "little"}[a.BigEndian]
		if got := fmt.Sprintln(a.Name, a.ABI, a.Libc, a.OS, a.CPU, a.Bits, order); got != row {
			t.Errorf("got %q, dpkg has %q", got, row)
		}
	}
}

// drawTerm returns the name of a, a wildcard that matches it, or one that nearly does.
func drawTerm(random *rand.Rand, a, other arch.Arch) string {
	parts := []string{a.ABI, a.Libc, a.OS, a.CPU}
	switch random.IntN(8) {
	case 0, 1:
		return a.Name
	case 2:
		return []string{"vendor", "any", "linux-amd64", "AMD64", "any-armhf", "all"}[random.IntN(6)]
	case 3:
		parts[2] = other.OS
	}
	parts = parts[random.IntN(3):]
	parts[random.IntN(len(parts))], parts[random.IntN(len(parts))] = "any", "any"
	return strings.Join(parts, "-")
}

func TestMatchingAgreesWithDpkg(t *testing.T) {
	random, known := rand.New(rand.NewPCG(1, 2)), arch.Known()
	pick := func() arch.Arch { return known[random.IntN(1+random.IntN(len(known)))] }
	cases := make([]string, 20_000)
	for i := range cases {
		host := pick()
		if cases[i] = host.Name; i%50 == 0 {
			cases[i] = "vendor"
		}
		for range 1 + random.IntN(3) {
			cases[i] += []string{" ", " ", " !"}[random.IntN(3)] + drawTerm(random, []arch.Arch{host, pick()}[random.IntN(2)], pick())
		}
	}
	// Each release of dpkg knows a different set of the obscure architectures.
	answers := strings.Fields(testenv.Perl(t, `use Dpkg::Arch ':all';
		while (<STDIN>) {
			my ($host, @terms) = split;
			print $host ne 'vendor' && !defined debarch_to_debtuple($host) ? 'unknown' : debarch_is_concerned($host, @terms) ? 'true' : 'false', "\n";
		}`, strings.Join(cases, "\n")))
	compared := 0
	for i, c := range cases {
		if words := strings.Fields(c); answers[i] != "unknown" {
			compared++
			if got := arch.List(words[1:]).Contains(words[0]); fmt.Sprint(got) != answers[i] {
				t.Errorf("%v holds %s: got %v", words[1:], words[0], got)
			}
		}
	}
	if compared < len(cases)/2 {
		t.Errorf("dpkg knew the host in only %d cases", compared)
	}
}
