package rules

var relationRules = []*Rule{}

type relationAnalysis struct{}
