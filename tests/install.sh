#!/usr/bin/env bash
# Installs huffkit from its package and from git, and runs the sample outside the checkout.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=$scratch/target
sample=$checkout/cases/commands/sample

cargo package --no-verify --quiet --locked --manifest-path "$checkout/Cargo.toml"
cd "$scratch"
tar -xzf target/package/huffkit-*.crate
# What is tested is that each has all of its files, so neither waits for the optimiser.
cargo install --debug --quiet --locked --path huffkit-* --root from-package
cargo install --debug --quiet --git "file://$checkout" huffkit --root from-git

for root in from-package from-git; do
    "$root/bin/huffkit" < "$sample.in" | cmp - "$sample.out"
    echo "$root: answers the sample"
done
