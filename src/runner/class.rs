//! Marking every student on every question.

use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Context, Result};
use itertools::Itertools;

use super::cases::Case;
use super::jobs::in_order;
use super::judge::{Budget, Judge};
use super::program::{Prepared, Program};
use super::submissions::Submission;
use crate::grade::{Attempt, Outcome, Student};
use crate::notation::natural_order;
use crate::system::folders::real_path;
use crate::system::progress::Bar;
use crate::system::sandbox::Sandbox;

/// The question that cases in no folder make up.
const LOOSE_CASES: &str = "cases";

pub(crate) struct Exam<'a> {
    /// Each question's name and cases.
    pub(crate) questions: Vec<(&'a str, Vec<&'a Case>)>,
    pub(crate) judge: Judge,
    pub(crate) sandbox: Option<Sandbox>,
    /// For each example; with none, no example is made.
    pub(crate) shrinking: Option<Budget>,
}

/// Sorts `cases` into questions. A broken case would cost every student its mark, so it is refused.
pub(crate) fn questions(cases: &[Case], judge: Judge) -> Result<Vec<(&str, Vec<&Case>)>> {
    for case in cases {
        let vetted = case.require_expected().and_then(|expected| judge.vet(case, &expected));
        vetted.with_context(|| format!("{}: the case is broken", case.input.display()))?;
    }
    let sorted = cases.iter().sorted_by(|a, b| natural_order(&a.name, &b.name));
    let groups = sorted.into_group_map_by(|case| case.question().unwrap_or(LOOSE_CASES));
    Ok(groups.into_iter().sorted_by(|a, b| natural_order(a.0, b.0)).collect())
}

impl Exam<'_> {
    pub(crate) fn mark(
        &self,
        submissions: &[Submission],
        jobs: NonZeroUsize,
    ) -> Result<Vec<Student>> {
        let (total, mut done) = (submissions.len() as u64, 0);
        let mut bar = Bar::new(Some(total));
        in_order(
            submissions,
            jobs,
            |submission| self.mark_one(submission),
            |_| {
                done += 1;
                bar.show(done, || format!("{done} of {total} students"));
            },
        )
    }

    fn mark_one(&self, submission: &Submission) -> Student {
        let mut built: Option<(&Path, Result<Prepared>)> = None;
        let mut attempts = Vec::new();
        for (sources, (_, cases)) in submission.sources.iter().zip(&self.questions) {
            let [source] = sources.as_slice() else {
                let names = sources.iter().map(|source| submission.name_of(source)).collect_vec();
                attempts.push(if names.is_empty() {
                    Attempt::None
                } else {
                    Attempt::Ambiguous(names)
                });
                continue;
            };
            // A lone source answers every question, and is built once.
            built.take_if(|(earlier, _)| earlier != source);
            let (_, program) = built.get_or_insert_with(|| {
                let shown = real_path(&submission.path);
                (
                    source,
                    shown.and_then(|shown| {
                        Program::from_source(source, [shown], self.sandbox.as_ref())
                    }),
                )
            });
            attempts.push(match program {
                Ok(program) => self.attempt(submission.name_of(source), program, cases),
                Err(error) => Attempt::NotGraded(format!("{error:#}")),
            });
        }
        Student { name: submission.student.clone(), attempts, notes: submission.notes.clone() }
    }

    fn attempt(&self, file: String, program: &Prepared, cases: &[&Case]) -> Attempt {
        let runnable = match program {
            Ok(runnable) => runnable,
            Err(complaint) => return Attempt::NotCompiled { file, complaint: complaint.clone() },
        };
        let results = cases.iter().map(|case| self.judge.run_case(program, case)).collect_vec();
        // A run that times out is slow to shrink, and a short case is quick.
        let easiest = (cases.iter().zip(&results))
            .map(|(case, result)| (case, result.finding.outcome()))
            .filter(|(_, outcome)| *outcome != Outcome::Accepted)
            .min_by_key(|(case, outcome)| {
                (*outcome == Outcome::TimeLimit, case.input.metadata().map_or(0, |file| file.len()))
            });
        let example = (easiest.zip(self.shrinking))
            .and_then(|((case, _), budget)| self.judge.example(runnable, case, budget));
        Attempt::Run { file, results, example: example.map(|example| example.to_string()) }
    }
}
