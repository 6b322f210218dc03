package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/deps-lsp/deps-lsp/internal/project"
)

// aptConfig is read after the machine's own. It drops the hooks, which are for the system's lists, and
// any leave to use a repository that is not properly signed.
const aptConfig = `#clear APT::Update;
APT::Update::Error-Mode "any";
APT::Get::AllowUnauthenticated "false";
Acquire::AllowInsecureRepositories "false";
Acquire::AllowWeakRepositories "false";
Acquire::AllowDowngradeToInsecureRepositories "false";

Dir::Cache::pkgcache "";
Dir::Cache::srcpkgcache "";
pkgCacheFile::Generate "false";
Acquire::PDiffs "false";
Acquire::GzipIndexes "true";
Acquire::Languages "none";

#clear Acquire::IndexTargets::deb::Contents-deb;
#clear Acquire::IndexTargets::deb::Contents-deb-legacy;
Acquire::IndexTargets::deb {
	Contents-deb {
		MetaKey "$(COMPONENT)/Contents-$(ARCHITECTURE)";
		flatMetaKey "Contents-$(ARCHITECTURE)";
		ShortDescription "Contents-$(ARCHITECTURE)";
		Description "$(RELEASE)/$(COMPONENT) $(ARCHITECTURE) Contents";
		flatDescription "$(RELEASE) Contents";
	};
	// Ubuntu has one list for all components.
	Contents-deb-legacy {
		MetaKey "Contents-$(ARCHITECTURE)";
		ShortDescription "Contents-$(ARCHITECTURE)";
		Description "$(RELEASE) $(ARCHITECTURE) Contents";
		Fallback-Of "Contents-deb";
		Identifier "Contents-deb";
	};
};
`

// An aptRun is apt-get with a folder of its own.
type aptRun struct {
	program, folder string
	// progress gets what apt prints as it goes. It is nil for none.
	progress io.Writer
}

func findApt() (string, error) {
	program, err := exec.LookPath("apt-get")
	if err != nil {
		return "", errors.New("it needs apt-get, which is not in PATH. Install the package apt, " +
			"or download a Packages file and give its path to --suite")
	}
	return program, nil
}

// sourceStanza returns the stanza of a .sources file that asks for some kinds of list. It passes on
// no option of the repository but its keys.
func sourceStanza(r project.Repository, types string, arches, targets []string) string {
	var text strings.Builder
	for _, field := range [][2]string{
		{"Types", types}, {"URIs", r.URI}, {"Suites", r.Suite}, {"Components", strings.Join(r.Components, " ")},
		{"Architectures", strings.Join(arches, " ")}, {"Targets", strings.Join(targets, " ")}, {"Signed-By", r.Options["signed-by"]},
	} {
		if field[1] != "" {
			fmt.Fprintf(&text, "%s: %s\n", field[0], field[1])
		}
	}
	return text.String() + "\n"
}

// update runs apt-get update on some stanzas, and returns its warnings. Unless keepOthers is set, it
// removes the lists that they do not ask for.
func (a aptRun) update(ctx context.Context, stanzas string, keepOthers bool) (warnings []string, err error) {
	private := filepath.Join(a.folder, "apt")
	defer func() { err = errors.Join(err, os.RemoveAll(private)) }()
	config, sources := filepath.Join(private, "apt.conf"), filepath.Join(private, "suite.sources")
	if err := errors.Join(os.Mkdir(private, 0o700), os.WriteFile(config, []byte(aptConfig), 0o600), os.WriteFile(sources, []byte(stanzas), 0o600)); err != nil {
		return nil, err
	}

	args := []string{"-c", config}
	for _, option := range []string{
		"Dir::Etc::SourceList=" + os.DevNull, "Dir::Etc::SourceParts=" + private,
		"Dir::State::Lists=" + filepath.Join(a.folder, "lists"), "Dir::Cache=" + private,
		fmt.Sprint("APT::Get::List-Cleanup=", !keepOthers), fmt.Sprint("APT::List-Cleanup=", !keepOthers),
	} {
		args = append(args, "-o", option)
	}

	var messages strings.Builder
	command := exec.CommandContext(ctx, a.program, append(args, "update")...)
	command.Env = append(os.Environ(), "LC_ALL=C") // Its messages are read below.
	command.Stdout, command.Stderr = a.progress, &messages
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	command.WaitDelay = 2 * time.Second
	err = command.Run()

	warnings = worthTelling(messages.String())
	switch {
	case ctx.Err() != nil:
		return nil, errors.New("it was interrupted")
	// apt before 2.1.16 has no Error-Mode, and only warns of a failed download.
	case err != nil || strings.Contains(messages.String(), "Some index files failed to download"):
		return nil, aptError(warnings, err)
	}
	return warnings, nil
}

// worthTelling returns apt's errors and warnings, but for those that come of the private folder.
func worthTelling(messages string) []string {
	return slices.DeleteFunc(strings.Split(messages, "\n"), func(line string) bool {
		return strings.TrimSpace(line) == "" || strings.HasPrefix(line, "N: ") ||
			strings.Contains(line, "performed unsandboxed") || strings.Contains(line, "or old ones used instead")
	})
}

// errUnknownKey marks a failure that another keyring may cure.
var errUnknownKey = errors.New("apt does not have the key that signed it")

func aptError(messages []string, exit error) error {
	if len(messages) == 0 {
		return fmt.Errorf("apt-get update failed: %w", exit)
	}
	said := "apt-get update failed:\n  " + strings.Join(messages, "\n  ") + "\n"
	switch has := func(text string) bool { return strings.Contains(said, text) }; {
	case has("NO_PUBKEY") || has("Missing key"):
		return fmt.Errorf("%s%w", said, errUnknownKey)
	case has("changed its '"):
		return errors.New(said + "If you expect that change, remove the suite with --remove and fetch it again")
	case has("does not have a Release file") || has("404 "):
		return errors.New(said + "Check the name and the architectures. Another --mirror may have them, as for old releases and for ports")
	}
	return errors.New(strings.TrimSuffix(said, "\n"))
}
