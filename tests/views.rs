//! `inspect` and `draw`.
#![cfg(feature = "cli")]

mod common;

use common::huffkit;
use itertools::Itertools;

fn view(view: &str, flags: &[&str], input: impl AsRef<[u8]>) -> String {
    huffkit(&[&["inspect", "--as", view], flags].concat(), input).ok_text()
}

fn json(flags: &[&str], input: impl AsRef<[u8]>) -> serde_json::Value {
    serde_json::from_str(&view("json", flags, input)).unwrap()
}

#[test]
fn the_figures_of_a_dyadic_text() {
    // With probabilities 1/2, 1/4, 1/8, 1/8 the code meets the entropy, 1.75 bits.
    let expected = "symbol  count  probability  codeword\n\
                    space       1      0.12500  110\n\
                    \\xff        1      0.12500  111\n\
                    b           2      0.25000  10\n\
                    a           4      0.50000  0\n\n\
                    symbols            8 (4 distinct)\n\
                    total bits         14\n\
                    bits per symbol    1.75000\n\
                    entropy            1.75000\n\
                    efficiency         100.000%\n\
                    compression ratio  4.57143\n";
    assert_eq!(view("table", &[], b"aaaabb \xff"), expected);
    let report = json(&[], b"aaaabb \xff");
    assert_eq!(
        (report["entropy"].as_f64(), report["symbols"][1]["value"].as_u64()),
        (Some(1.75), Some(255))
    );
    assert_eq!(report["newick"], "(a,(b,(space,\\xff)));");
    assert_eq!(json(&["--max-length=2"], b"aaaabb \xff")["total_bits"], 16);
    huffkit(&["inspect", "--max-length=1"], "abc").ends(1, "the smallest that works is 2");
}

#[test]
fn steps_mark_just_the_ties() {
    let expected = "#1 (2) = a (1) + b (1)  tie: c (1) was as light\n\
                    #2 (3) = c (1) + #1 (2)\n\
                    #3 (6) = d (3) + #2 (3)  tie: either could go left\n";
    assert_eq!(view("steps", &[], "abcddd"), expected);
    assert_eq!(view("newick", &["--ties=heap"], "abcc"), "((a,b),c);\n");
    huffkit(&["inspect", "--as=steps", "--max-length=3"], "").ends(2, "--max-length");
}

#[test]
fn characters_are_counted_across_reads_and_encodings() {
    let report = json(&["--chars"], format!("\u{feff}a{}", "日".repeat(100_000)));
    assert_eq!(
        (&report["symbols"][1]["count"], &report["total_symbols"]),
        (&100_000.into(), &100_001.into())
    );
    assert_eq!(view("newick", &["--chars"], b"\xff\xfe\xe9\0a\0"), "(a,é);\n");
    huffkit(&["inspect", "--chars"], b"caf\xe9").ends(1, "at byte 3: not valid UTF-8");
}

#[test]
fn no_symbols_or_one() {
    for input in ["", "aaa"] {
        let table = view("table", &[], input);
        assert!(table.contains("entropy            0.00000") && !table.contains("NaN"), "{table}");
        assert_eq!(json(&[], input)["total_bits"], input.len());
    }
    assert_eq!(view("tree", &[], "aaa"), "• (3)\n└─0─ a (3) = 0\n");
    huffkit(&["inspect", "--as=svg"], "").ends(1, "empty");
}

#[test]
fn awkward_symbols_stay_text() {
    let awkward = "<&\"\\\x1b\0\u{202e}\u{ffff}";
    for name in ["table", "steps", "tree", "newick", "dot", "svg", "json"] {
        assert!(!view(name, &["--chars"], awkward).contains(['\x1b', '\0']), "{name}");
    }
    let svg = view("svg", &["--chars"], awkward);
    assert!(
        [">&lt;<", ">&amp;<", ">\\u{1b}<", ">\\u{ffff}<"].iter().all(|text| svg.contains(text))
    );
    let dot = view("dot", &["--chars"], awkward);
    assert!([r#""\"\n1""#, r#""\\\n1""#, r#""&amp;\n1""#].iter().all(|text| dot.contains(text)));
    let drawn = huffkit(&["draw"], "('<b>\x1b[2J',\\xe9);").ok_text();
    assert_eq!(drawn, "•\n├─0─ <b>\\u{1b}[2J = 0\n└─1─ \\xe9 = 1\n");
}

/// The left, top, right and bottom of every box and circle.
fn shapes(svg: &str) -> Vec<[i64; 4]> {
    let number = |tag: &str, name: &str| {
        tag.split(&format!(" {name}=\""))
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse::<i64>()
            .unwrap()
    };
    let shape = |tag: &str| match tag.split(' ').next()? {
        "svg" => Some([0, 0, number(tag, "width"), number(tag, "height")]),
        "rect" => Some(["x", "y", "width", "height"].map(|name| number(tag, name)))
            .map(|[x, y, w, h]| [x, y, x + w, y + h]),
        "circle" => Some(["cx", "cy", "r"].map(|name| number(tag, name)))
            .map(|[x, y, r]| [x - r, y - r, x + r, y + r]),
        _ => None,
    };
    svg.split('<').filter_map(shape).collect()
}

#[test]
fn nothing_overlaps_or_leaves_the_picture() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for spread in 0..14 {
        let text: Vec<u8> = (0..63).flat_map(|byte| vec![byte; 1 << rng.u8(..=spread)]).collect();
        let drawn = huffkit(&["draw", "--as=svg"], view("newick", &[], &text)).ok_text();
        for svg in [view("svg", &[], &text), drawn] {
            let shapes = shapes(&svg);
            let (page, shapes) = shapes.split_first().unwrap();
            assert_eq!(shapes.len(), 125 + 124);
            assert!(
                shapes.iter().all(|s| s[0] > 0 && s[1] > 0 && s[2] < page[2] && s[3] < page[3])
            );
            for (a, b) in
                shapes.iter().cartesian_product(shapes).filter(|(a, b)| !std::ptr::eq(*a, *b))
            {
                assert!(a[2] < b[0] || b[2] < a[0] || a[3] < b[1] || b[3] < a[1], "{a:?} {b:?}");
            }
        }
    }
}

#[test]
fn draw_takes_the_deepest_tree_and_refuses_bad_ones() {
    let deep = |height| format!("{}a{};", "(".repeat(height), ",)".repeat(height));
    assert_eq!(
        shapes(&huffkit(&["draw", "--as=svg"], deep(4096)).ok_text()).len(),
        1 + 4097 + 4096
    );
    huffkit(&["draw"], deep(4097)).ends(1, "limit of 4096");
    huffkit(&["draw"], "(a,b,c);").ends(1, "exactly two children (at character 5");
    assert_eq!(huffkit(&["draw"], "\u{feff}(a,\r\nb);\r\n").ok(), huffkit(&["draw"], "(a,b)").ok());
}

#[test]
fn the_readme_s_picture_is_current() {
    let picture = std::fs::read_to_string(common::project_path("docs/tree.svg")).unwrap();
    let text = "if a machine is expected to be infallible it cannot also be intelligent";
    assert!(picture.replace('\r', "") == view("svg", &[], text));
}
