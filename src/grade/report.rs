//! A run's results, for JUnit readers and for Gradescope.

use itertools::Itertools;

use super::{CaseResult, Outcome};
use crate::notation::{escape_xml, json_string, printable};

pub(crate) fn junit(results: &[CaseResult]) -> String {
    let failures = results.iter().filter(|result| result.outcome != Outcome::Accepted).count();
    let time: f64 = results.iter().map(|result| result.time.as_secs_f64()).sum();
    let totals = format!(
        "name=\"huffkit\" tests=\"{}\" failures=\"{failures}\" errors=\"0\" time=\"{time:.3}\"",
        results.len()
    );
    let case = |CaseResult { name, outcome, time, cause }: &CaseResult| {
        let (name, time, cause) = (escape_xml(name), time.as_secs_f64(), escape_xml(cause));
        let failure = match outcome {
            Outcome::Accepted => String::new(),
            _ => format!("<failure type=\"{outcome}\" message=\"{cause}\">{cause}</failure>"),
        };
        format!(
            "    <testcase classname=\"huffkit\" name=\"{name}\" time=\"{time:.3}\">{failure}</testcase>\n"
        )
    };
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals}>\n{}  </testsuite>\n</testsuites>\n",
        results.iter().map(case).join("")
    )
}

pub(crate) fn gradescope(results: &[CaseResult]) -> String {
    let test = |CaseResult { name, outcome, cause, .. }: &CaseResult| {
        let (score, status) =
            if *outcome == Outcome::Accepted { (1, "passed") } else { (0, "failed") };
        let (name, output) = (
            json_string(&printable(name)),
            json_string(printable(&format!("{outcome} {cause}")).trim_end()),
        );
        // As plain text, what a solution printed cannot become markup on the page.
        format!(
            "    {{\"name\": {name}, \"name_format\": \"text\", \"score\": {score}, \"max_score\": 1, \
             \"status\": \"{status}\", \"output\": {output}, \"output_format\": \"text\"}}"
        )
    };
    format!("{{\n  \"tests\": [\n{}\n  ]\n}}\n", results.iter().map(test).join(",\n"))
}
