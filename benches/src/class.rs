//! What `grade` and its sandbox add to compiling and running, and what a second job gains.

use std::fs;

use anyhow::{Context, Result};

use crate::Setup;
use crate::measure::{Process, race};

const STUDENTS: usize = 100;
const CASES: usize = 40;
const SOLUTION: &str = "#include <stdio.h>\nint main(void) { puts(\"(a,b);\"); }\n";

pub fn run(setup: &Setup) -> Result<()> {
    let folder = setup.scratch.to_str().context("a path is not UTF-8")?;
    let [suite, class, binary] =
        ["exam", "class", "solution"].map(|name| format!("{folder}/{name}"));
    for case in 0..CASES {
        let question = format!("{suite}/Q{}", case % 4 + 1);
        fs::create_dir_all(&question)?;
        fs::write(format!("{question}/{case}.in"), crate::grading::SCRIPT)?;
        fs::write(format!("{question}/{case}.out"), crate::grading::ANSWER)?;
    }
    fs::create_dir(&class)?;
    (0..STUDENTS).try_for_each(|student| fs::write(format!("{class}/{student}.c"), SOLUTION))?;

    let input = setup.scratch.join("exam/Q1/0.in");
    let grade = |jobs: &str| {
        Process::new(&setup.huffkit, &["grade", &suite, &class, "--jobs", jobs], &input)
    };
    let compile =
        Process::new("gcc", &["-O2", &format!("{class}/0.c"), "-o", &binary, "-lm"], &input);
    let solve = Process::new(&binary, &[], &input);
    let student = |_| compile.run().and_then(|()| (0..CASES).try_for_each(|_| solve.run()));
    let [one, two, bare] = race(
        3,
        [&mut || grade("1").run(), &mut || grade("2").run(), &mut || {
            (0..STUDENTS).try_for_each(student)
        }],
    )?;
    println!(
        "{STUDENTS} students with {CASES} cases each take {one:.1} s, {:.1} times as long as compiling and running: \
         {:.1} ms more a case. Two jobs are {:.2} times as fast as one.",
        one / bare,
        1e3 * (one - bare) / (STUDENTS * CASES) as f64,
        one / two
    );
    Ok(())
}
