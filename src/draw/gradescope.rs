//! The file `results.json`, which an autograder hands to Gradescope.

use serde_json::json;

/// Each is worth one point.
pub(crate) struct Test {
    pub name: String,
    pub is_passed: bool,
    pub output: String,
}

pub(crate) fn results(tests: impl IntoIterator<Item = Test>) -> String {
    let tests = Vec::from_iter(tests.into_iter().map(|Test { name, is_passed, output }| {
        json!({
            "name": name,
            "score": u8::from(is_passed),
            "max_score": 1,
            "status": if is_passed { "passed" } else { "failed" },
            "output": output.trim_end(),
        })
    }));
    // In any other format, Gradescope would read a student's text as HTML or Markdown.
    let results =
        json!({ "test_name_format": "text", "test_output_format": "text", "tests": tests });
    format!("{results:#}\n")
}
