#!/usr/bin/env bash
# Puts faults into the guards one at a time, and lists those that no test notices.
# Usage: tests/mutants.sh [GROUP...]   MUTANTS_FLAGS goes to cargo-mutants; try --iterate.
set -uo pipefail
cd "$(dirname "$0")/.."
status=0

# Builds only one test program for each mutant, which is most of the time saved.
mutate() {
    local group=$1 test=$2 filter=$3 features=$4
    shift 4
    mkdir -p "target/mutants/$group"
    cargo mutants --profile mutants --test-tool nextest --output "target/mutants/$group" --timeout 40 \
        "$features" --cargo-arg=--test="$test" $(printf -- '--file src/%s.rs ' "$@") ${MUTANTS_FLAGS:-} \
        -- --run-ignored all --max-fail 1:immediate -E "$filter" || status=1
}

for group in ${@:-files huf checker sandbox}; do
    case $group in
        files) mutate files files 'all()' --features=cli \
            system/{output,pending,permissions,input,identity,interrupt} cli/{convert,compress,decompress} ;;
        huf) CARGO_PROFILE_MUTANTS_OPT_LEVEL=1 mutate huf huf 'all()' --no-default-features \
            huf/{frame,adapters,supply,streams,block,planes} ;;
        checker) mutate checker grading 'test(/^check::/) or test(/count_of_1_0_0/)' --features=cli \
            grade/{check,output,trees,codebooks,counts} ;;
        sandbox) mutate sandbox grading 'test(the_sandbox_holds)' --features=cli system/sandbox ;;
    esac
done
exit $status
