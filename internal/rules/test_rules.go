package rules

var testRules = []*Rule{}
