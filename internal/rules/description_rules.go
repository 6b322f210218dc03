package rules

import "github.com/deps-lsp/deps-lsp/internal/control"

const describedStanzas = control.Source | packageStanzas

var descriptionRules = []*Rule{
	{
		Code: "description-synopsis-is-empty", Severity: Warning,
		Summary:     "A description with nothing on its first line",
		Explanation: "The text after `Description:` is the synopsis, which is all that package lists show (Policy 3.4.1).",
		Example:     "Package: demo\nDescription:\n Plays sounds.\n",
		Stanza:      checkEmptySynopsis, Roles: packageStanzas,
	},
	{
		Code: "extended-description-is-empty", Severity: Warning,
		Summary: "A description that is only a synopsis",
		Explanation: "Policy 3.4 asks for enough text to decide whether to install the package. Installer and debug packages need none. " +
			"In `DEBIAN/control` and equivs files, which are seldom meant for the archive, this is a hint.",
		Example: "Package: demo\nDescription: sound player\n",
		Stanza:  checkEmptyExtendedDescription, Roles: packageStanzas,
	},
	{
		Code: "description-is-dh_make-template", Severity: Warning,
		Summary:     "Placeholder text in a description",
		Explanation: "dh_make, debmake, equivs and similar tools leave text for the maintainer to replace. A line of only `TODO` or `FIXME` counts too.",
		Example:     "Package: demo\nDescription: <insert up to 60 chars description>\n",
		Stanza:      checkBoilerplate, Roles: describedStanzas,
	},
	{
		Code: "description-too-short", Severity: Hint,
		Summary:     "A synopsis that is one word, or the package's name",
		Explanation: "Package lists show the synopsis next to the name, so it should add to it.",
		Example:     "Package: demo\nDescription: demo\n",
		Stanza:      checkShortSynopsis, Roles: packageStanzas,
	},
	{
		Code: "synopsis-too-long", Severity: Hint,
		Summary:     "A synopsis of more than 80 characters",
		Explanation: "Package lists cut it short (Policy 3.4.1). Move the details to the lines below.",
		Example:     "Package: demo\nDescription: player for sounds in many formats, with playlists, an equaliser and a remote control\n",
		Stanza:      checkLongSynopsis, Roles: describedStanzas,
	},
	{
		Code: "description-synopsis-starts-with-article", Severity: Hint,
		Summary:     "A synopsis that starts with \"a\", \"an\" or \"the\"",
		Explanation: "By custom a synopsis completes the sentence \"The package provides a ...\". The article may be part of a name, so the fix is for review.",
		Example:     "Package: demo\nDescription: A sound player\n",
		Stanza:      checkLeadingArticle, Roles: packageStanzas,
	},
	{
		Code: "description-contains-tabs", Severity: Warning,
		Summary: "A tab in a description",
		Explanation: "Policy 5.6.13 rules tabs out, since their effect is not predictable. The fix writes spaces up to the same column. " +
			"A tab that is only the indent of its line gets a hint.",
		Example: "Package: demo\nDescription: sound player\n Formats:\tOgg and FLAC.\n",
		Stanza:  checkDescriptionTabs, Roles: describedStanzas,
	},
	{
		Code: "description-contains-invalid-control-statement", Severity: Warning,
		Summary: "A ` .` line with more text or more indent",
		Explanation: "One space and a full stop make an empty line. Policy 5.6.13 reserves lines that go on after the full stop, " +
			"so wrap a word such as `.NET` differently. With a deeper indent the full stop is shown as it is.",
		Example: "Package: demo\nDescription: sound player\n Plays sounds.\n . It has playlists.\n",
		Stanza:  checkDotLines, Roles: describedStanzas,
	},
	{
		Code: "extended-description-contains-empty-paragraph", Severity: Hint,
		Summary:     "A ` .` line that parts no paragraphs",
		Explanation: "It stands first, last or after another, and only adds an empty line. The fix removes it.",
		Example:     "Package: demo\nDescription: sound player\n .\n Plays sounds.\n",
		Stanza:      checkEmptyParagraphs, Roles: packageStanzas,
	},
	{
		Code: "extended-description-line-too-long", Severity: Hint,
		Summary: "A description line of more than 80 characters",
		Explanation: "Many programs show the lines as they are written. The fix wraps running text, but not verbatim lines or list items. " +
			"A line of one word, such as an address, is not reported.",
		Example: "Package: demo\nDescription: sound player\n It plays sounds in many formats, and has playlists, an equaliser and a remote control.\n",
		Stanza:  checkLongDescriptionLines, Roles: describedStanzas,
	},
}
