- id: deps-lsp-check
  name: deps-lsp check
  description: Report mistakes in Debian control files.
  language: golang
  entry: deps-lsp check
  files: &control-files (^|/)(debian/(tests/)?control([^/]*\.in)?|DEBIAN/control)$

- id: deps-lsp-fmt
  name: deps-lsp fmt
  description: Format Debian control files.
  language: golang
  entry: deps-lsp fmt
  files: *control-files
