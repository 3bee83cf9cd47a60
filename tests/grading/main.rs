//! `check`, `validate`, `generate`, `test`, `shrink` and `grade`, through the real binary.
#![cfg(feature = "cli")]

mod check;
#[cfg(unix)]
mod class;
#[path = "../common/mod.rs"]
mod common;
#[cfg(unix)]
mod downloads;
mod layouts;
#[cfg(unix)]
mod runner;
#[cfg(unix)]
mod shrink;
mod solution;
mod suite;
mod validate;

#[test]
fn the_project_s_own_cases_pass() {
    let outcome = common::huffkit_in(common::project_path("."), &["test", "cases", "--jobs=2"]);
    let failures: Vec<_> = outcome
        .text()
        .lines()
        .filter(|line| !line.starts_with("AC") && !line.contains(" of "))
        .collect();
    let count = common::files_under(&common::project_path("cases"), "in").len();
    assert_eq!(
        (outcome.status, failures),
        (Some(0), vec![format!("{count} passed, 0 failed").as_str()])
    );
}
