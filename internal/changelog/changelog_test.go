package changelog

import "testing"

func TestTargetDistribution(t *testing.T) {
	for text, want := range map[string]string{
		"": "",
		"aa (2) unstable; urgency=low\naa (1) experimental; urgency=low\n":       "unstable",
		"aa (2) UNRELEASED; urgency=low\naa (1) trixie-backports; urgency=low\n": "trixie-backports",
		"aa (2) UNRELEASED; urgency=low\n":                                       "",
		"aa (2) stable unstable; urgency=low\n":                                  "stable",
		"aa (@VERSION@) sid; urgency=low\naa (1) buster; urgency=low\n":          "",
	} {
		if got := Parse(text).TargetDistribution(); got != want {
			t.Errorf("%q gives %q, not %q", text, got, want)
		}
	}
}
