package analysis

import (
	"github.com/deps-lsp/deps-lsp/internal/complete"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// CompleteOptions are the options of [Document.Complete].
type CompleteOptions struct {
	// Triggered says that a punctuation key caused the request, and not the user. Nothing is
	// then offered where the next key may well be Enter, which would accept a completion.
	Triggered bool
	// Maintainer is the user, as in "Jo Doe <jo@example.org>". It may be empty.
	Maintainer string
}

// Completions are what could be written at a place.
type Completions struct {
	// Span is the text that an item replaces at the least: as a rule, what is typed before the cursor.
	// Word is Span with the rest of the word at the cursor.
	Span, Word Span
	// Edits go with any item. They add the comma that the line above lacks, or drop the indent of a new field.
	Edits []Edit
	// Items have the likeliest first.
	Items []Completion
	// Incomplete says that typing more may bring up other items.
	Incomplete bool
}

// A Completion is one of the [Completions].
type Completion struct {
	Kind CompletionKind
	// Label and Detail are plain text, and Doc is Markdown.
	Label, Detail, Doc string
	// Text is what to insert. Snippet, if set, is the same with tab stops, in the syntax of LSP.
	Text, Snippet string
	// Filter, if set, is what an editor should match the typed text against, instead of Label.
	Filter string
	// Continues says that there is more to complete right after the item.
	Continues bool
}

// A CompletionKind says what a [Completion] is.
type CompletionKind uint8

// The kinds of completion.
const (
	FieldCompletion CompletionKind = iota
	ValueCompletion
	PackageCompletion
	OperatorCompletion
	VariableCompletion
	StanzaCompletion
)

// Complete returns what could be written at an offset.
func (d *Document) Complete(offset int, options CompleteOptions) Completions {
	list := complete.At(d.view().PlaceAt(offset), complete.Options(options))
	items := slicesx.Map(list.Items, func(item complete.Item) Completion {
		return Completion{
			Kind: CompletionKind(item.Kind), Label: item.Label, Detail: item.Detail, Doc: item.Doc.Markdown(),
			Text: item.Text, Snippet: item.Snippet, Filter: item.Filter, Continues: item.Continues,
		}
	})
	return Completions{Span(list.Span), Span(list.Word), slicesx.Map(list.Edits, fromSyntaxEdit), items, list.Incomplete}
}
