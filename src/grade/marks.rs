//! A class's marks: the table, the commonest causes, and the file for a spreadsheet.

use std::cmp::Reverse;

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::CaseResult;
use crate::notation::printable;

const SHOWN_CAUSES: usize = 10;

pub(crate) struct Question {
    pub(crate) name: String,
    /// What all its cases together are worth.
    pub(crate) points: f64,
}

/// What a student handed in for one question, and how it did.
pub(crate) enum Attempt {
    None,
    /// Any of these files could be the answer.
    Ambiguous(Vec<String>),
    /// For a reason that is not the student's, such as a missing compiler.
    NotGraded(String),
    NotCompiled {
        file: String,
        complaint: Vec<String>,
    },
    Run {
        file: String,
        results: Vec<CaseResult>,
        example: Option<String>,
    },
}

pub(crate) struct Student {
    pub(crate) name: String,
    /// One for each question.
    pub(crate) attempts: Vec<Attempt>,
    pub(crate) notes: Vec<String>,
}

/// Marks are rounded before they are added, so that a row adds up.
pub(super) fn rounded(mark: f64) -> f64 {
    (mark * 100.0).round() / 100.0
}

impl Attempt {
    pub(super) fn mark(&self, question: &Question) -> f64 {
        let Self::Run { results, .. } = self else { return 0.0 };
        let passed = results.iter().filter(|result| result.is_passed()).count();
        rounded(question.points * passed as f64 / results.len() as f64)
    }

    /// Why nothing was run, if the teacher has to act.
    pub(super) fn obstacle(&self) -> Option<String> {
        match self {
            Self::Ambiguous(files) => Some(format!(
                "ambiguous, so not graded: any of {} could be the answer",
                files.join(", ")
            )),
            Self::NotGraded(why) => Some(format!("not graded: {why}")),
            _ => None,
        }
    }

    fn causes(&self) -> Vec<String> {
        match self {
            Self::NotCompiled { .. } => vec!["CE does not compile".into()],
            Self::Run { results, .. } => {
                let kinds = results
                    .iter()
                    .filter(|result| !result.is_passed())
                    .map(|result| &result.finding.kind);
                kinds.map(|kind| format!("{} {}", kind.outcome, kind.summary)).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Student {
    pub(super) fn total(&self, questions: &[Question]) -> f64 {
        rounded(
            self.attempts
                .iter()
                .zip(questions)
                .map(|(attempt, question)| attempt.mark(question))
                .sum(),
        )
    }

    pub(crate) fn is_graded(&self) -> bool {
        !self.attempts.iter().any(|attempt| matches!(attempt, Attempt::NotGraded(_)))
    }

    fn row(&self, questions: &[Question], cell: fn(&Attempt, f64) -> String) -> Vec<String> {
        let marks = self
            .attempts
            .iter()
            .zip(questions)
            .map(|(attempt, question)| cell(attempt, attempt.mark(question)));
        [printable(&self.name)]
            .into_iter()
            .chain(marks)
            .chain([self.total(questions).to_string()])
            .collect()
    }

    fn remarks(&self, questions: &[Question]) -> Vec<String> {
        let obstacles = self
            .attempts
            .iter()
            .map(Attempt::obstacle)
            .zip(questions)
            .chunk_by(|pair| pair.0.clone());
        let obstacles = obstacles.into_iter().filter_map(|(obstacle, group)| {
            Some(format!("{}: {}", group.map(|pair| &pair.1.name).join(", "), obstacle?))
        });
        self.notes
            .iter()
            .cloned()
            .chain(obstacles)
            .map(|remark| printable(&format!("{}: {remark}", self.name)))
            .collect()
    }
}

fn header(questions: &[Question]) -> Vec<String> {
    let names = questions.iter().map(|question| question.name.as_str());
    ["student"].into_iter().chain(names).chain(["total"]).map(printable).collect()
}

/// The marks by question, what the teacher should look at, and the commonest causes.
pub(crate) fn class_summary(questions: &[Question], students: &[Student]) -> String {
    let cell = |attempt: &Attempt, mark: f64| match attempt {
        Attempt::None => "not attempted".into(),
        Attempt::Ambiguous(_) => "ambiguous".into(),
        Attempt::NotGraded(_) => "not graded".into(),
        Attempt::NotCompiled { .. } => "CE".into(),
        Attempt::Run { .. } => mark.to_string(),
    };
    let points = questions.iter().map(|question| question.points);
    let most = points.clone().chain([points.sum()]).map(|points| rounded(points).to_string());
    let mut rows = vec![header(questions)];
    rows.extend(students.iter().map(|student| student.row(questions, cell)));
    rows.push(["(out of)".to_owned()].into_iter().chain(most).collect());
    let widths = (0..rows[0].len())
        .map(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0))
        .collect_vec();
    let mut text = String::new();
    for row in &rows {
        let gap = |at: usize| " ".repeat(widths[at] - row[at].width());
        let marks = (1..row.len()).map(|at| format!("  {}{}", gap(at), row[at])).join("");
        text += &format!("{}{}{marks}\n", row[0], gap(0));
    }
    let mut section = |title: &str, lines: Vec<String>| {
        if !lines.is_empty() {
            text += &format!("\n{title}\n  {}\n", lines.join("\n  "));
        }
    };
    section(
        "To look at:",
        students.iter().flat_map(|student| student.remarks(questions)).collect(),
    );
    let causes = students
        .iter()
        .flat_map(|student| student.attempts.iter().flat_map(Attempt::causes).unique());
    let commonest = causes
        .counts()
        .into_iter()
        .map(|(cause, count)| (Reverse(count), cause))
        .k_smallest(SHOWN_CAUSES);
    let line = |(Reverse(count), cause): (Reverse<usize>, String)| {
        format!("{count:3}  {}", printable(&cause))
    };
    section("Commonest causes, by students:", commonest.map(line).collect());
    text
}

/// A mark that could not be found is left empty, since it is not 0.
pub(crate) fn class_csv(questions: &[Question], students: &[Student]) -> csv::Result<Vec<u8>> {
    let cell = |attempt: &Attempt, mark: f64| {
        attempt.obstacle().map_or(mark.to_string(), |_| String::new())
    };
    let mut rows = vec![header(questions)];
    rows.extend(students.iter().map(|student| student.row(questions, cell)));
    // Excel takes a file for UTF-8 only if it starts with a byte-order mark.
    let mark = if rows.iter().flatten().all(|cell| cell.is_ascii()) { "" } else { "\u{feff}" };
    let mut writer = csv::Writer::from_writer(Vec::from(mark));
    for row in &rows {
        writer.write_record(row.iter().map(|cell| as_text(cell)))?;
    }
    Ok(writer.into_inner().map_err(|error| error.into_error())?)
}

/// Puts an apostrophe before what a spreadsheet would take for a formula, also where it splits at `;`.
fn as_text(cell: &str) -> String {
    let is_formula =
        |part: &str| part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
    cell.split(';')
        .map(|part| if is_formula(part) { format!("'{part}") } else { part.into() })
        .join(";")
}
