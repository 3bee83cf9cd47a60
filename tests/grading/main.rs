//! `check`, `validate`, `generate` and `test`, through the real binary.
#![cfg(feature = "cli")]

mod check;
#[path = "../common/mod.rs"]
mod common;
#[cfg(unix)]
mod runner;
mod solution;
mod suite;
mod validate;

#[test]
fn the_project_s_own_cases_pass() {
    let outcome = common::huffkit_in(common::project_path("."), &["test", "cases", "--jobs=2"]);
    let failures: Vec<_> = outcome.text().lines().filter(|line| !line.starts_with("AC")).collect();
    let count = common::files_under(&common::project_path("cases"), "in").len();
    assert_eq!(
        (outcome.status, failures),
        (Some(0), vec![format!("{count} passed, 0 failed").as_str()])
    );
}
