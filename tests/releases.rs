//! What each release wrote still opens, and is still what is written. Its own binary made the samples.
#![cfg(feature = "cli")]

mod common;

use common::{huffkit_in, project_path};

fn run(arguments: &[&str]) -> Vec<u8> {
    huffkit_in(project_path("tests/samples/1.0.0"), arguments).ok()
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(project_path("tests/samples/1.0.0").join(name)).unwrap()
}

#[test]
fn every_format_opens_and_is_written_as_it_was() {
    for format in ["huf", "postorder", "padded", "listing", "codetable"] {
        let (file, flag) = (format!("original.{format}"), format!("--format={format}"));
        let tree = if format == "padded" { "--tree=original.tree" } else { "-k" };
        assert!(run(&["decompress", "-c", &flag, tree, &file]) == sample("original"), "{format}");
        assert!(run(&["compress", "-c", &flag, "original"]) == sample(&file), "{format}");
    }
}

#[test]
fn inspect_prints_what_it_did_but_for_new_keys() {
    for view in ["table", "steps", "tree", "newick", "dot", "json"] {
        let printed = String::from_utf8(run(&["inspect", "--as", view, "original"])).unwrap();
        let is_new = |line: &&str| {
            ["  \"average_length\"", "  \"variance\"", "  \"redundancy\"", "  \"bits_saved"]
                .iter()
                .any(|key| line.starts_with(key))
        };
        let kept: String = printed.split_inclusive('\n').filter(|line| !is_new(line)).collect();
        assert_eq!(kept, String::from_utf8(sample(&format!("inspect.{view}"))).unwrap());
    }
}

#[test]
fn every_text_view_of_release_1_1_is_printed_as_it_was() {
    let folder = project_path("tests/samples/1.1.0");
    let views = std::fs::read_to_string(folder.join("views")).unwrap();
    // Each view follows a line with `$ ` and its arguments.
    let views: Vec<_> =
        views.split("$ ").skip(1).filter_map(|view| view.split_once('\n')).collect();
    assert_eq!(views.len(), 20);
    for (arguments, shown) in views {
        let printed = huffkit_in(&folder, &arguments.split(' ').collect::<Vec<_>>());
        let is_new = |line: &&str| {
            line.starts_with("  \"redundancy\"") || line.starts_with("  \"bits_saved")
        };
        let kept: String =
            printed.text().split_inclusive('\n').filter(|line| !is_new(line)).collect();
        assert_eq!(kept, shown, "{arguments}");
    }
}
