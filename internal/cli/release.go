package cli

// release is the version of deps-lsp. Tests keep the extension and the Debian package in step with it.
const release = "0.1.0"
