package check

// A Severity says how much a finding matters. The lower is the worse, as in LSP.
type Severity uint8

// The severities. Off is only for settings.
const (
	Error Severity = iota + 1
	Warning
	Information
	Hint
	Off
)

var severityNames = []string{Error: "error", Warning: "warning", Information: "information", Hint: "hint", Off: "off"}

func (s Severity) String() string { return severityNames[s] }
