package deps_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/version"
)

// A writer makes up text for dpkg and for us to read.
type writer struct{ *rand.Rand }

func newWriter() writer { return writer{rand.New(rand.NewPCG(1, 2))} }

// pick returns one of the choices, which semicolons separate.
func (w writer) pick(choices string) string {
	all := strings.Split(choices, ";")
	return all[w.IntN(len(all))]
}

func (w writer) several(minCount, most int, separator string, item func() string) string {
	items := make([]string, minCount+w.IntN(most-minCount+1))
	for i := range items {
		items[i] = item()
	}
	return strings.Join(items, separator)
}

func (w writer) space() string { return w.pick(";;; ; ;  ;\n ;\f") }

func (w writer) bracketed(open, inside, closer string) string {
	return w.pick(" ; ; ;;\n ") + open + w.space() + inside + w.space() + closer
}

func (w writer) terms(choices string) string {
	return w.several(1, 3, " ", func() string { return w.pick(";;!") + w.pick(choices) })
}

func (w writer) relation() string {
	text := w.pick("aa;aa;bb;g++-1.2;0ad") + w.pick(";;;;;;:any;:native;:i386")
	if w.IntN(2) == 0 {
		text += w.bracketed("(", w.pick("<<;<=;=;>=;>>;<;>")+w.space()+w.pick("1;2;0:2-0;10;2~rc1;1:1"), ")")
	}
	if w.IntN(3) == 0 {
		text += w.bracketed("[", w.terms("amd64;i386;armhf;linux-any;any-arm;any-amd64;hurd-any;musl-any-any;any;vendor"), "]")
	}
	// dpkg 1.21 misreads "<a><b>", so the lists stand apart.
	for range w.IntN(6) - 3 {
		text += " " + w.bracketed("<", w.terms("nocheck;nodoc;pkg.a.b"), ">")
	}
	return text
}

func (w writer) field() string {
	return w.several(0, 4, w.pick(", ;,; ,\n ;,,"), func() string { return w.several(1, 1+w.IntN(3), w.pick(" | ;|"), w.relation) }) + w.pick(";;,")
}

// askDpkg runs Perl code on each case, whose parts are in @_, and returns what the code does.
func askDpkg(t *testing.T, code string, cases [][]string) []string {
	t.Helper()
	var input strings.Builder
	for _, c := range cases {
		input.WriteString(strings.Join(c, "\t") + "\x00")
	}
	answers := strings.Split(testenv.Perl(t, `use Dpkg::Deps; $SIG{__WARN__} = sub {};
		sub answer { `+code+` }
		my @cases = split /\0/, do { local $/; <STDIN> }, -1;
		pop @cases;
		print eval { answer(split /\t/, $_, -1) } // 'error', "\n" for @cases;`, input.String()), "\n")
	if len(answers) != len(cases)+1 {
		t.Fatalf("%d answers to %d cases", len(answers)-1, len(cases))
	}
	return answers
}

func answerOf(list deps.List, err error) string {
	if err != nil {
		return "error"
	}
	return list.String()
}

func TestParsingAndReductionAgreeWithDpkg(t *testing.T) {
	t.Parallel()
	w := newWriter()
	cases := make([][]string, 8000)
	for i := range cases {
		// dpkg checks a union only after reducing it, so those are not reduced.
		if kind := w.pick("build;build;build;plain;union;virtual"); kind == "union" {
			cases[i] = []string{w.field(), kind, "", "keep", ""}
		} else {
			cases[i] = []string{w.field(), kind, w.pick(";amd64;i386;armhf;x32;hurd-i386;musl-linux-armhf"), w.pick("keep;;nocheck;nocheck nodoc;pkg.a.b"), w.pick(";;;;arches;profiles")}
		}
	}
	answers := askDpkg(t, `my ($text, $kind, $arch, $profiles, $ignored) = @_;
		deps_parse($text, build_dep => $kind eq 'build', union => $kind eq 'union', virtual => $kind eq 'virtual',
			$arch ? (reduce_arch => 1, host_arch => $arch) : (),
			reduce_profiles => $profiles ne 'keep', build_profiles => [split ' ', $profiles],
			use_arch => $ignored ne 'arches', use_profiles => $ignored ne 'profiles')->output`, cases)
	for i, c := range cases {
		got := answerOf(deps.Parse(c[0], deps.Options{
			Build: c[1] == "build", Union: c[1] == "union", Exact: c[1] == "virtual", Arch: c[2],
			ReduceProfiles: c[3] != "keep", Profiles: strings.Fields(c[3]), IgnoreArches: c[4] == "arches", IgnoreProfiles: c[4] == "profiles",
		}))
		if got != answers[i] {
			t.Errorf("%q gives %q, dpkg says %q", c, got, answers[i])
		}
	}
}

// dpkg's parser leaves versions and profile names unchecked, and allows blank lists and
// a "|" with nothing before it. We refuse those on purpose, so the script does too.
func TestDamagedTextAgreesWithDpkg(t *testing.T) {
	t.Parallel()
	w := newWriter()
	cases := make([][]string, 10_000)
	for i := range cases {
		text := w.field()
		at := w.IntN(len(text) + 1)
		cases[i] = []string{text[:at] + w.pick(";;; ;,;|;(;);[;];<;>;=;!;:;-;_;a;1") + text[min(len(text), at+w.IntN(3)):]}
	}
	answers := askDpkg(t, `my $list = deps_parse($_[0], build_dep => 1);
		die if $_[0] =~ /\[\s*\]|<\s*>|(^|[,|])\s*\|/;
		return 'skip' if $_[0] =~ /></;
		deps_iterate($list, sub {
			my $version = $_[0]{version};
			die if defined $version and (!$version->is_valid or "$version" =~ /^[^:]*:$|-[^-]*:[^-]*$/ or $version->version eq '');
			die if grep { !/^!?[\w:=+.-]+$/ } map { @$_ } @{$_[0]{restrictions} // []};
			1;
		});
		$list->output`, cases)
	for i, c := range cases {
		if got := answerOf(deps.Parse(c[0], deps.Options{Build: true})); got != answers[i] && answers[i] != "skip" {
			t.Errorf("%q gives %q, dpkg says %q", c[0], got, answers[i])
		}
	}
}

func TestSortingAgreesWithDpkg(t *testing.T) {
	t.Parallel()
	w := newWriter()
	cases := make([][]string, 2000)
	for i := range cases {
		cases[i] = []string{w.field() + "," + w.field()}
	}
	answers := askDpkg(t, `my $list = deps_parse($_[0], build_dep => 1); $list->sort; $list->output`, cases)
	for i, c := range cases {
		list := parse(t, c[0])
		if list.Sort(); list.String() != answers[i] {
			t.Errorf("got %q, dpkg says %q", list, answers[i])
		}
	}
}

// installation returns packages that could be installed together, as "name/version/arch/multiarch",
// and virtual ones, as "name/op/version".
func (w writer) installation() (installed, provided []string) {
	for _, name := range []string{"aa", "bb", "0ad"} {
		number, multiArch := w.pick("1;2;10;1:1;"), w.pick(";no;same;same;foreign;allowed")
		if w.IntN(5) > 0 {
			installed = append(installed, strings.Join([]string{name, number, w.pick("amd64;amd64;i386;all;"), multiArch}, "/"))
		}
		if multiArch == "same" {
			installed = append(installed, strings.Join([]string{name, number, "armhf", multiArch}, "/"))
		}
		for range w.IntN(6) - 3 {
			provided = append(provided, name+w.pick("//;/=/1;/=/2;/>=/1"))
		}
	}
	return installed, provided
}

func factsOf(t *testing.T, host, build, installed, provided string) *deps.Facts {
	t.Helper()
	facts := &deps.Facts{HostArch: host, BuildArch: build}
	for entry := range strings.FieldsSeq(installed) {
		parts := strings.Split(entry, "/")
		facts.AddInstalled(deps.Package{Name: parts[0], Version: version.Version(parts[1]), Arch: parts[2], MultiArch: parts[3]})
	}
	for entry := range strings.FieldsSeq(provided) {
		parts := strings.Split(entry, "/")
		text := strings.TrimSuffix(fmt.Sprintf("%s (%s %s)", parts[0], parts[1], parts[2]), " ( )")
		facts.AddProvided(parse(t, text)[0].Alternatives[0], "provider")
	}
	return facts
}

func TestEvaluationAgreesWithDpkg(t *testing.T) {
	t.Parallel()
	w := newWriter()
	cases := make([][]string, 8000)
	for i := range cases {
		installed, provided := w.installation()
		text := w.field()
		if i%2 == 0 {
			text = w.relation()
		}
		cases[i] = []string{text, w.pick("amd64;i386;armhf"), w.pick("amd64;armhf"), strings.Join(installed, " "), strings.Join(provided, " ")}
	}
	answers := askDpkg(t, `my ($text, $host, $build, $installed, $provided) = @_;
		my $facts = Dpkg::Deps::KnownFacts->new;
		$facts->add_installed_package(map { $_ || undef } split m{/}, $_, -1) for split ' ', $installed;
		$facts->add_provided_package((map { $_ || undef } split m{/}, $_, -1), 'provider') for split ' ', $provided;
		my $truth = deps_parse($text, build_dep => 1, host_arch => $host, build_arch => $build)->get_evaluation($facts);
		!defined $truth ? 'unknown' : $truth ? 'true' : 'false'`, cases)
	for i, c := range cases {
		if got := parse(t, c[0]).Evaluate(factsOf(t, c[1], c[2], c[3], c[4])); got.String() != answers[i] {
			t.Errorf("%q is %v, dpkg says %s", c, got, answers[i])
		}
	}
	for _, truth := range []string{"true", "false", "unknown"} {
		if !slices.Contains(answers, truth) {
			t.Errorf("no case is %s", truth)
		}
	}
}
