package analysis_test

import (
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

func oldToNew() analysis.Renaming {
	d := open("debian/control", "Source: demo\n\nPackage: old\n\nPackage: old.2\n")
	return testenv.Must(d.Rename(strings.Index(d.Text(), "old"), "new", analysis.RenameOptions{}))
}

func TestWhichFilesAreRenamed(t *testing.T) {
	r := oldToNew()
	for rest := range strings.FieldsSeq(".install .install.in .install.amd64 .symbols.hurd .postinst .doc-base .doc-base.api " +
		".service @.service .worker.service .user.service .cron.daily .README.Debian .init.d") {
		if got := r.File("old" + rest); got != "new"+rest {
			t.Errorf("old%s becomes %q", rest, got)
		}
	}
	for name := range strings.FieldsSeq("old old.1 old.desktop old.symbols.common old.install.orig old.substvars old.debhelper.log " +
		"old.postinst.debhelper old-doc.install old.2.service old.3.install other.old.service install") {
		if got := r.File(name); got != "" {
			t.Errorf("%s becomes %q", name, got)
		}
	}
}

func TestEditsInRenamedFiles(t *testing.T) {
	// Each NAME is to be renamed, and each "old" is to stay.
	for name, text := range map[string]string{
		"old.lintian-overrides": "# old: why\nNAME: tag old\nNAME [amd64] binary: tag\nold source: tag\nold-doc: tag\ntag old: x\n",
		"old.symbols":           "old.so.1 NAME #MINVER#\n| NAME (>> 1), NAME (<< 2)\nlibb.so.1 lib-old #MINVER#\n* Build-Depends-Package: old-dev\n* Build-Depends-Packages: bb, NAME\n old@Base 1\n",
		"old.shlibs":            "old 1 NAME (>= 1)\nlibb 2 other | NAME\nudeb: old 1 old-udeb\n",
		"old.install":           "usr/bin/old\nold: x\n",
	} {
		before := strings.ReplaceAll(text, "NAME", "old")
		if got := spliced(before, oldToNew().EditsIn(name, before)...); got != strings.ReplaceAll(text, "NAME", "new") {
			t.Errorf("%s becomes\n%s", name, got)
		}
	}
}
