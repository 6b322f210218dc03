package control

// The compat levels of debhelper 14.5.
const (
	LowestCompat             = 7
	LowestVirtualCompat      = 9
	LowestUndeprecatedCompat = 10
	LowestCurrentCompat      = 13
	HighestStableCompat      = 14
	HighestCompat            = 15
	// HighestCompatInFile is the last level that debian/compat may give.
	HighestCompatInFile = 13
	// FirstCompatWithSubstvars is the level from which debhelper applies substvars unasked.
	FirstCompatWithSubstvars = 14
)
