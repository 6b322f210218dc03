package version_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/version"
)

var (
	validPieces = strings.Fields("0 1 2 9 10 00 . . . - - ~ ~ + a b Z rc 1: 0:")
	// Perl compares numbers as floats, so only dpkg itself can judge these.
	longNumbers = []string{"18446744073709551616", "18446744073709551617", "00000000000000000000001"}
)

func spell(random *rand.Rand, pieces []string) string {
	var text strings.Builder
	for range 1 + random.IntN(6) {
		text.WriteString(pieces[random.IntN(len(pieces))])
	}
	return text.String()
}

// pairs returns valid versions, which often start alike.
func pairs(count int, pieces []string) (all [][2]version.Version) {
	random := rand.New(rand.NewPCG(1, 2))
	for len(all) < count {
		first := spell(random, pieces)
		a, errA := version.Parse(first)
		b, errB := version.Parse(first[:random.IntN(len(first)+1)] + spell(random, pieces[:1+random.IntN(len(pieces))]))
		if errA == nil && errB == nil {
			all = append(all, [2]version.Version{a, b})
		}
	}
	return all
}

func TestOrderAgreesWithPerl(t *testing.T) {
	cases := pairs(20_000, validPieces)
	var input strings.Builder
	for _, pair := range cases {
		fmt.Fprintln(&input, pair[0], pair[1])
	}
	answers := strings.Fields(testenv.Perl(t, `use Dpkg::Version; while (<STDIN>) { my ($x, $y) = split; print version_compare($x, $y), "\n" }`, input.String()))
	for i, pair := range cases {
		if got := version.Compare(pair[0], pair[1]); strconv.Itoa(got) != answers[i] {
			t.Errorf("Compare(%q, %q) = %d, dpkg says %s", pair[0], pair[1], got, answers[i])
		}
	}
}

func TestOrderAgreesWithDpkg(t *testing.T) {
	dpkg := testenv.Program(t, "dpkg")
	for _, pair := range pairs(300, append(longNumbers, validPieces...)) {
		op := []string{"lt", "eq", "gt"}[1+version.Compare(pair[0], pair[1])]
		if output, err := exec.Command(dpkg, "--compare-versions", string(pair[0]), op, string(pair[1])).CombinedOutput(); err != nil || len(output) > 0 {
			t.Errorf("dpkg denies %s %s %s: %v %s", pair[0], op, pair[1], err, output)
		}
	}
}

// A package is built by the Perl modules and by dpkg-deb, so its version must suit both.
func TestValidityAgreesWithDpkg(t *testing.T) {
	dpkg := testenv.Program(t, "dpkg")
	random := rand.New(rand.NewPCG(3, 4))
	pieces := append(strings.Fields(": _ * é 2147483647: 2147483648:"), validPieces...)
	texts := make([]string, 5000)
	for i := range texts {
		texts[i] = spell(random, pieces)
	}
	answers := strings.Fields(testenv.Perl(t, `use Dpkg::Version; while (<STDIN>) { chomp; print version_check($_) ? "valid\n" : "invalid\n" }`, strings.Join(texts, "\n")))
	for i, text := range texts {
		_, err := version.Parse(text)
		valid := answers[i] == "valid"
		if valid && (err != nil || i < 500) {
			valid = exec.Command(dpkg, "--validate-version", "--", text).Run() == nil
		}
		if valid != (err == nil) {
			t.Errorf("Parse(%q) gave %v, but dpkg's verdict of valid is %v", text, err, valid)
		}
	}
}
