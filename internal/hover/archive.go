package hover

import (
	"maps"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/view"
	"github.com/deps-lsp/deps-lsp/version"
)

// archive says what this machine knows of a name. Its suite may not be the upload's, so it only informs.
func (h *hover) archive(r deps.Relation) {
	// The lists have no source packages.
	if h.File.Packages.Len() == 0 || r.Name == "@" || placeholder.In(r.Name) || view.NamesSources(h.Field) {
		return
	}
	h.Rule()
	if _, found := h.File.Packages.Lookup(r.Name); !found {
		h.Say("This machine's package lists do not have it.")
		return
	}
	own, others := h.File.Packages.LookupByArch(r.Name)
	if len(own.Available) > 0 || own.Installed != "" {
		h.SayBelow("On this machine: %s; %s.", h.availability(own), h.installation(own))
	}
	if len(own.Providers) > 0 {
		h.SayBelow("Provided by %s.", h.providerList(own))
	}
	if len(own.Available) == 0 && own.Installed == "" && len(own.Providers) == 0 {
		// Multi-Arch may let one of these do, and the target's lists may be missing, so there is no verdict.
		h.otherArches(others)
	} else if r.Op != version.Any && !placeholder.In(string(r.Version)) && h.Field.Spec.Relation.Reading != logic.Exact {
		h.SayBelow("%s", h.fulfilment(r, own))
	}
}

// otherArches describes a name that the lists have only for architectures other than the target's.
func (h *hover) otherArches(packages map[string]archive.Known) {
	h.SayBelow("This machine's package lists do not have it for %s.", h.File.Packages.Arch())
	for _, name := range slices.Sorted(maps.Keys(packages)) {
		if known := packages[name]; len(known.Available) > 0 || known.Installed != "" {
			h.SayBelow("For %s: %s; %s.", name, h.availability(known), h.installation(known))
		} else {
			h.SayBelow("For %s: provided by %s.", name, h.providerList(known))
		}
	}
}

func (h *hover) providerList(known archive.Known) markup.Text {
	return phrase.List(phrase.AtMost(6, h.providers(known.Providers)), "and")
}

func (h *hover) availability(known archive.Known) markup.Text {
	if len(known.Available) == 0 {
		return "not in the lists"
	}
	return phrase.List(phrase.AtMost(4, slicesx.Map(known.Available, markup.Plain)), "and") + " available"
}

func (h *hover) installation(known archive.Known) markup.Text {
	if known.Installed == "" {
		return "not installed"
	}
	return markup.Plain(known.Installed) + " installed"
}

// providers names each package once, with all the versions that it provides.
func (h *hover) providers(sorted []archive.KnownProvider) (phrases []markup.Text) {
	for len(sorted) > 0 {
		name, installed := sorted[0].Name, false
		var details []markup.Text
		for ; len(sorted) > 0 && sorted[0].Name == name; sorted = sorted[1:] {
			if installed = installed || sorted[0].Installed; sorted[0].Version != "" {
				details = append(details, markup.Plain(sorted[0].Version))
			}
		}
		if details != nil {
			details = []markup.Text{"as " + phrase.List(phrase.AtMost(4, slices.Compact(details)), "and")}
		}
		if installed {
			details = append(details, "installed")
		}
		phrases = append(phrases, markup.Plain(name)+markup.If(details != nil, " ("+markup.Join(details, "; ")+")"))
	}
	return phrases
}

func (h *hover) fulfilment(r deps.Relation, known archive.Known) markup.Text {
	meets := func(v version.Version) bool { return archive.Offer{Version: v}.Meets(&r) }
	var by string
	if i := slices.IndexFunc(known.Available, meets); i >= 0 {
		by = string(known.Available[i])
	} else if meets(known.Installed) {
		by = "the installed " + string(known.Installed)
	} else if i := slices.IndexFunc(known.Providers, func(p archive.KnownProvider) bool { return meets(p.Version) }); i >= 0 {
		by = known.Providers[i].Name
	}
	switch isUnion := h.Field.Spec.Relation.Reading == logic.Union; {
	case isUnion && by == "":
		return "The constraint matches no version here."
	case isUnion:
		return "The constraint matches " + markup.Plain(by) + "."
	case by == "":
		return "The constraint " + markup.Bold("cannot be met") + " here, though it may be in the suite that you upload to."
	}
	return "The constraint " + markup.Bold("can be met") + ", by " + markup.Plain(by) + "."
}
