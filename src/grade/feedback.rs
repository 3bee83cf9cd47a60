//! What a student is told.

use std::fmt;

use itertools::{EitherOrBoth, Itertools};
use unicode_width::UnicodeWidthStr;

use super::marks::rounded;
use super::{Attempt, Finding, Question, Student};
use crate::notation::printable;

const SHOWN_LINES: usize = 70;
const SHOWN_COLUMNS: usize = 300;

/// A script on which a program was run.
pub(crate) struct Example {
    pub(crate) script: Vec<u8>,
    pub(crate) ours: Vec<u8>,
    pub(crate) theirs: Vec<u8>,
    pub(crate) finding: Finding,
}

/// The start of `bytes`, as lines that are safe to show.
fn shown_lines(bytes: &[u8]) -> Vec<String> {
    let cut = |line: &str| match line.char_indices().nth(SHOWN_COLUMNS) {
        Some((end, _)) => printable(&line[..end]) + "...",
        None => printable(line),
    };
    let mut lines =
        String::from_utf8_lossy(bytes).lines().take(SHOWN_LINES + 1).map(cut).collect_vec();
    if let Some(last) = lines.get_mut(SHOWN_LINES) {
        *last = "...".into();
    }
    lines
}

/// The script, the verdict, and the two answers side by side.
impl fmt::Display for Example {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in shown_lines(&self.script) {
            writeln!(formatter, "    {line}")?;
        }
        writeln!(formatter, "\n  {} {}\n", self.finding.outcome(), printable(&self.finding.cause))?;
        let [ours, theirs] =
            [("our answer", &self.ours), ("your answer", &self.theirs)].map(|(title, answer)| {
                let lines = shown_lines(answer).into_iter().pad_using(1, |_| "(nothing)".into());
                [title.to_owned()].into_iter().chain(lines).collect_vec()
            });
        let width = ours.iter().map(|line| line.width()).max().unwrap_or(0);
        for (ours, theirs) in ours.into_iter().zip_longest(theirs).map(EitherOrBoth::or_default) {
            let line = format!("    {ours}{} | {theirs}", " ".repeat(width - ours.width()));
            writeln!(formatter, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

/// The marks, each failure, and an example for each question.
pub(crate) fn feedback(questions: &[Question], student: &Student) -> String {
    let most = rounded(questions.iter().map(|question| question.points).sum());
    let mut lines = vec![format!("{}: {} of {most}", student.name, student.total(questions))];
    lines.extend(student.notes.iter().map(|note| format!("  {note}")));
    for (attempt, question) in student.attempts.iter().zip(questions) {
        let title = format!(
            "{}: {} of {}",
            question.name,
            attempt.mark(question),
            rounded(question.points)
        );
        lines.push(String::new());
        match attempt {
            Attempt::NotCompiled { file, complaint } => {
                lines.extend([format!("{title}, for {file}"), "  CE  it does not compile:".into()]);
                lines.extend(
                    complaint.iter().map(|line| format!("    {}", line.replace('\t', " "))),
                );
            }
            Attempt::Run { file, results, example } => {
                lines.push(format!("{title}, for {file}"));
                let failures = results.iter().filter(|result| !result.is_passed());
                lines.extend(failures.map(|result| {
                    format!(
                        "  {:3} {}  {}",
                        result.finding.outcome(),
                        result.name,
                        result.finding.cause
                    )
                }));
                if let Some(example) = example {
                    lines.extend(
                        ["", "  The smallest failing script that we found:", ""].map(String::from),
                    );
                    lines.extend(example.lines().map(String::from));
                }
            }
            _ => lines
                .push(format!("{title}, {}", attempt.obstacle().unwrap_or("not attempted".into()))),
        }
    }
    lines.iter().map(|line| printable(line) + "\n").collect()
}
