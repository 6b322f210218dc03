package rules

var contextRules = []*Rule{}
