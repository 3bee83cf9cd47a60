//! Who handed in what, and which file answers which question.

use std::cell::RefCell;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use itertools::Itertools;

use super::toolchain::Language;
use crate::system::folders::{entries, files_under, real_path};

pub(crate) struct Submission {
    pub(crate) student: String,
    /// The folder or file that was handed in.
    pub(super) path: PathBuf,
    /// The sources that might answer each question. More than one is ambiguous.
    pub(super) sources: Vec<Vec<PathBuf>>,
    /// What the teacher should look at.
    pub(super) notes: Vec<String>,
}

fn text(name: Option<&OsStr>) -> String {
    name.unwrap_or_default().to_string_lossy().into_owned()
}

/// A submission for each entry of `folder`, but for the teacher's `own` files.
pub(crate) fn find_submissions(
    folder: &Path,
    questions: &[&str],
    own: &[&Path],
) -> Result<Vec<Submission>> {
    let own = own.iter().filter_map(|path| real_path(path).ok()).collect_vec();
    let mut paths = entries(folder)?;
    paths.retain(|path| !real_path(path).is_ok_and(|real| own.contains(&real)));
    ensure!(!paths.is_empty(), "{}: no submissions, as the folder is empty", folder.display());
    let name =
        |path: &PathBuf| text(if path.is_dir() { path.file_name() } else { path.file_stem() });
    let namesakes = paths.iter().map(name).counts();
    let mut submissions: Vec<Submission> = Vec::new();
    for path in paths {
        let (mut student, mut notes) = (name(&path), Vec::new());
        if namesakes[&student] > 1 {
            notes.push(format!(
                "ambiguous: several entries are named {student}, and each has a row"
            ));
            student = text(path.file_name());
        }
        while submissions.iter().any(|earlier| earlier.student == student) {
            student.push('_');
        }
        let sources = vec![Vec::new(); questions.len()];
        let mut submission = Submission { student, path, sources, notes };
        if let Err(error) = submission.assign(questions) {
            submission.notes.push(format!("{error:#}"));
        }
        submissions.push(submission);
    }
    Ok(submissions)
}

impl Submission {
    /// `file` as the student knows it.
    pub(super) fn name_of(&self, file: &Path) -> String {
        let below = file.strip_prefix(&self.path).ok().filter(|below| *below != Path::new(""));
        below.map_or_else(|| text(file.file_name()), |below| below.display().to_string())
    }

    fn assign(&mut self, questions: &[&str]) -> Result<()> {
        let (real, notes) = (real_path(&self.path)?, RefCell::new(Vec::new()));
        // A compiler's complaint would show whatever file a link led to.
        let stays_inside = |target: &Path| {
            if !target.starts_with(&real) {
                notes
                    .borrow_mut()
                    .push("a link that leads out of the submission is not followed".into());
            }
            target.starts_with(&real)
        };
        let files = if real.is_dir() {
            files_under(&self.path, stays_inside)?
        } else {
            vec![self.path.clone()]
        };
        self.notes.extend(notes.take().into_iter().dedup());
        let sources = files.iter().filter(|file| Language::of(file).is_some() && file.is_file());
        let mut unnamed = Vec::new();
        for source in sources.cloned() {
            match question_of(&text(source.file_stem()), questions) {
                Some(question) => self.sources[question].push(source),
                None => unnamed.push(source),
            }
        }
        let list =
            |files: &[PathBuf]| files.iter().take(5).map(|file| self.name_of(file)).join(", ");
        let has_named = self.sources.iter().any(|sources| !sources.is_empty());
        let note = match (has_named, unnamed.is_empty(), files.is_empty()) {
            (true, false, _) => {
                format!("ambiguous, so not graded: no question's name ends {}", list(&unnamed))
            }
            (false, true, false) => {
                format!("no source file in C, C++, Rust, Java or Python among {}", list(&files))
            }
            (false, false, _) => {
                self.sources.fill(unnamed);
                return Ok(());
            }
            _ => return Ok(()),
        };
        self.notes.push(note);
        Ok(())
    }
}

/// The question with the longest name that `stem` ends in. `freq1` does not end in `Q1`, nor `x21` in `1`.
fn question_of(stem: &str, questions: &[&str]) -> Option<usize> {
    let is_named = |question: &str| {
        let split = stem.len().checked_sub(question.len()).and_then(|at| stem.split_at_checked(at));
        split.is_some_and(|(before, end)| {
            let is_digit = |c: char| c.is_ascii_digit();
            let cuts_number = before.ends_with(is_digit) && end.starts_with(is_digit);
            let is_word = !before.ends_with(char::is_alphabetic);
            !cuts_number && (end == question || (is_word && end.eq_ignore_ascii_case(question)))
        })
    };
    (0..questions.len()).filter(|&at| is_named(questions[at])).max_by_key(|&at| questions[at].len())
}
