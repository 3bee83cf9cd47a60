//! Putting users' text into XML and JSON so that it stays text.

use super::printable;

/// `text` for an element or a quoted attribute. What XML cannot hold becomes a visible escape.
pub(crate) fn escape_xml(text: &str) -> String {
    let text = printable(text).replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// `text` as a JSON string, with its quotes.
pub(crate) fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
