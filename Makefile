CARGO ?= cargo
HUFFKIT = $(or $(CARGO_TARGET_DIR),target)/release/huffkit
# `make bench PART=huf FILES="a.txt b.bin"` runs one part of the benchmark, on your own files.
PART ?= all
FILES ?=

.PHONY: run build test lint bench install

# The build must neither eat the script nor add to the answers.
run:
	@$(CARGO) build --release --locked --quiet </dev/null >&2
	@"$(HUFFKIT)" $(ARGS)

build:
	$(CARGO) build --release --locked

test:
	$(CARGO) test --locked --all-features

lint:
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings

bench: build
	$(CARGO) run --release --locked --quiet --manifest-path benches/Cargo.toml -- "$(HUFFKIT)" $(PART) $(FILES)

install:
	$(CARGO) install --locked --path .
