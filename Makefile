VERSION := $(shell sed -n 's/^const release = "\(.*\)"$$/\1/p' internal/cli/release.go)
GO_BUILD := CGO_ENABLED=0 go build -trimpath -ldflags='-s -w'
PLATFORMS := linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
# The platform that the .vsix is for, one of PLATFORMS.
PLATFORM ?= $(shell go env GOOS)-$(shell go env GOARCH)

exe = $(if $(filter windows-%,$1),.exe)
go_target = GOOS=$(word 1,$(subst -, ,$1)) GOARCH=$(word 2,$(subst -, ,$1))

VSCODE := editors/vscode
NODE_MODULES := $(VSCODE)/node_modules/.package-lock.json
VSIX_TARGET = $(subst windows,win32,$(subst amd64,x64,$(PLATFORM)))
VSIX = dist/deps-lsp-$(VERSION)-$(VSIX_TARGET).vsix
IN_VSCODE = server=$$($(VSCODE)/test/install-vscode.sh) && cd $(VSCODE) && CODE_SERVER=$$server VSIX=../../$(VSIX)

.PHONY: build test lint lint-go lint-vscode cross deb vsix test-editors screenshot clean

build:
	$(GO_BUILD) -o bin/deps-lsp ./cmd/deps-lsp

test:
	go test ./...

lint: lint-go lint-vscode

lint-go:
	! gofmt -l $$(find . -name node_modules -prune -o -name '*.go' -print) | grep .
	for module in . $(dir $(wildcard */*/go.mod)); do (cd $$module && golangci-lint run) || exit; done

lint-vscode: $(NODE_MODULES)
	cd $(VSCODE) && npm run lint

cross: $(addprefix cross-,$(PLATFORMS))

cross-%:
	$(call go_target,$*) $(GO_BUILD) -o dist/$*/deps-lsp$(call exe,$*) ./cmd/deps-lsp

# dpkg-buildpackage writes into its source tree and the parent directory, so it gets a copy.
deb:
	mkdir -p dist
	stage=$$(mktemp -d) && trap 'rm -rf "$$stage"' EXIT && mkdir "$$stage/deps-lsp" && \
	cp -R --parents $(filter-out bin dist editors,$(wildcard *)) editors/nvim "$$stage/deps-lsp" && \
	(cd "$$stage/deps-lsp" && dpkg-buildpackage --build=binary --no-sign --build-profiles=nocheck,pkg.deps-lsp.local-go) && \
	cp "$$stage"/*.deb dist/

$(NODE_MODULES): $(VSCODE)/package.json $(VSCODE)/package-lock.json
	cd $(VSCODE) && npm ci

vsix: cross-$(PLATFORM) $(NODE_MODULES)
	rm -rf $(VSCODE)/bin
	cp -R dist/$(PLATFORM) $(VSCODE)/bin
	cp LICENSE $(VSCODE)/
	$(call go_target,$(PLATFORM)) scripts/third-party-licenses $(VSCODE) >$(VSCODE)/third-party-licenses.txt
	cd $(VSCODE) && npm run build && cp ../../docs/deps-lsp.schema.json out/ && \
	npx vsce package --no-dependencies --allow-missing-repository --readme-path out/README.md --no-rewrite-relative-links \
		--target $(VSIX_TARGET) --out ../../$(VSIX)

test-editors: vsix
	go test -count=1 ./editors/...
	$(IN_VSCODE) npm test

screenshot: vsix
	$(IN_VSCODE) npm run screenshot
	pngquant --force --ext .png --strip --nofs 128 docs/screenshot.png $(addprefix $(VSCODE)/media/,hover.png completion.png)

clean:
	rm -rf bin dist $(addprefix $(VSCODE)/,bin out LICENSE third-party-licenses.txt)
