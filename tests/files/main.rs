//! `compress` and `decompress` as processes: no file is ever lost, and none is left half written.
#![cfg(feature = "cli")]

mod common;

use std::fs;
use std::path::Path;

use common::{huffkit, huffkit_in};
use itertools::Itertools;
use tempfile::TempDir;

fn text() -> Vec<u8> {
    b"she sells sea shells\r\n".repeat(50_000)
}

/// A folder that holds the text as `a`, and something precious as `old`.
fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a"), text()).unwrap();
    fs::write(folder.path().join("old"), "precious").unwrap();
    folder
}

fn names(folder: impl AsRef<Path>) -> String {
    let entries = folder.as_ref().read_dir().unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).sorted().join(" ")
}

fn read(folder: &TempDir, name: &str) -> Vec<u8> {
    fs::read(folder.path().join(name)).unwrap()
}

#[track_caller]
fn assert_untouched(folder: &TempDir, listing: &str) {
    assert_eq!(names(folder), listing);
    assert!(read(folder, "a") == text() && read(folder, "old") == b"precious");
}

#[test]
fn a_file_goes_there_and_back() {
    let folder = folder();
    let verbose = huffkit_in(&folder, &["compress", "-v", "a"]);
    verbose.ends(0, &format!("a: 1100000 -> {} bytes, ratio 2.", read(&folder, "a.huf").len()));
    huffkit_in(&folder, &["decompress", "--test", "a.huf"]).ok();
    assert_untouched(&folder, "a a.huf old");
    huffkit_in(&folder, &["compress", "-f", "--rm", "a"]).ok();
    assert_eq!(names(&folder), "a.huf old");
    huffkit_in(&folder, &["decompress", "--rm", "a.huf"]).ok();
    assert_untouched(&folder, "a old");
}

#[test]
fn it_filters_and_concatenates() {
    let folder = folder();
    let packed = huffkit(&["compress", "--threads", "3"], text()).ok();
    assert!(
        packed == huffkit::huf::compress(&text())
            && huffkit(&["decompress", "-"], packed).ok() == text()
    );
    let both = huffkit_in(&folder, &["compress", "-c", "--rm", "old", "old"]);
    both.ends(0, "old: kept");
    assert_eq!(huffkit(&["decompress"], both.stdout).ok_text(), "preciousprecious");
    assert_untouched(&folder, "a old");
}

#[test]
fn refusals_change_nothing() {
    let folder = folder();
    fs::hard_link(folder.path().join("a"), folder.path().join("link")).unwrap();
    let refused =
        |arguments: &[&str], status, message| huffkit_in(&folder, arguments).ends(status, message);
    refused(&["compress", "--rm", "a", "-o", "old"], 1, "old: already exists");
    refused(&["compress", "-f", "a", "-o", "./a"], 1, "the output is the input");
    #[cfg(unix)]
    refused(&["compress", "-f", "a", "-o", "link"], 1, "the output is the input");
    refused(&["compress", "."], 1, "is a folder");
    refused(&["compress", "-f", "a", "-o", "."], 1, "is a folder");
    refused(&["compress", "a", "-o", "none/a"], 1, "cannot write none/a");
    refused(&["compress", "a", "old", "-o", "x"], 2, "-o takes one input");
    refused(&["decompress", "a"], 1, "does not end in .huf");
    refused(&["decompress", "-f", "--rm", "a", "-o", "old"], 1, "a: at byte 0: not a .huf file");
    refused(&["compress", "--format=padded", "--rm", "a", "-o", "x"], 2, "needs --tree");
    refused(
        &["compress", "--format=padded", "-f", "a", "-o", "x", "--tree", "./x"],
        1,
        "two files",
    );
    refused(
        &["compress", "--format=padded", "-f", "a", "--tree", "a"],
        1,
        "the output is the input",
    );
    refused(&["compress", "--format=listing", "--printable", "--rm", "a"], 2, "--printable");
    assert_untouched(&folder, "a link old");
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let folder = folder();
    huffkit_in(&folder, &["compress", "missing", "old"]).ends(1, "cannot open missing");
    assert_untouched(&folder, "a old old.huf");
}

#[test]
fn damage_leaves_no_output_and_keeps_the_source() {
    let folder = folder();
    let file = huffkit::huf::compress(&text());
    let mut flipped = file.clone();
    flipped[file.len() / 2] ^= 4;
    for (damaged, cause) in [(&file[..file.len() - 1], "truncated"), (&flipped, "checksum")] {
        fs::write(folder.path().join("old.huf"), damaged).unwrap();
        huffkit_in(&folder, &["decompress", "-f", "--rm", "old.huf"]).ends(1, cause);
        huffkit_in(&folder, &["decompress", "--test", "old.huf"]).ends(1, cause);
        assert_untouched(&folder, "a old old.huf");
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_source() {
    let (folder, (reader, writer)) = (folder(), std::io::pipe().unwrap());
    drop(reader);
    let outcome = common::feed(
        common::command(&["compress", "-c", "--rm", "a"]).current_dir(&folder).stdout(writer),
        b"",
    );
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(141), ""));
    assert_untouched(&folder, "a old");
}

#[cfg(unix)]
mod unix {
    use std::io::Write;
    use std::os::unix::fs::{FileTypeExt, PermissionsExt};
    use std::os::unix::process::ExitStatusExt;
    use std::time::{Duration, SystemTime};

    use super::*;
    use crate::common::shell;

    #[test]
    fn permissions_and_time_carry_over() {
        let folder = folder();
        let (file, time) = (
            fs::File::open(folder.path().join("a")).unwrap(),
            SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000),
        );
        file.set_permissions(fs::Permissions::from_mode(0o640))
            .and_then(|()| file.set_modified(time))
            .unwrap();
        shell(&folder, "huffkit compress a && huffkit decompress a.huf -o b").ok();
        let copy = fs::metadata(folder.path().join("b")).unwrap();
        assert_eq!((copy.permissions().mode() & 0o777, copy.modified().unwrap()), (0o640, time));
    }

    #[test]
    fn pipes_and_links_are_written_through() {
        let folder = folder();
        let script = "mkfifo pipe; huffkit compress --rm a -o pipe & huffkit decompress < pipe | cmp - a && wait $!";
        shell(&folder, script).ends(0, "a: kept");
        assert!(fs::metadata(folder.path().join("pipe")).unwrap().file_type().is_fifo());
        shell(
            &folder,
            "touch real; ln -s real link; huffkit compress -f a -o link && test -L link -a -s real",
        )
        .ok();
        assert_untouched(&folder, "a link old pipe real");
    }

    #[test]
    fn redirection_does_not_hide_that_the_output_is_the_input() {
        let folder = folder();
        shell(&folder, "huffkit compress -c a >> a").ends(1, "the output is the input");
        shell(&folder, "huffkit compress -f -o a < a").ends(1, "the output is the input");
        assert_untouched(&folder, "a old");
    }

    #[test]
    fn a_full_disk_loses_nothing() {
        let folder = folder();
        for format in ["huf", "listing"] {
            let script =
                format!("ulimit -f 100; huffkit compress --format {format} -f --rm a -o old");
            shell(&folder, &script).ends(1, "a: cannot write the output: File too large");
        }
        #[cfg(target_os = "linux")]
        shell(&folder, "huffkit compress --rm a > /dev/full -c").ends(1, "No space left");
        assert_untouched(&folder, "a old");
    }

    #[test]
    fn a_signal_mid_write_loses_nothing() {
        // Ctrl-C also ends the program that feeds the input, so try with and without that.
        for (signal, input_ends) in [2, 15].into_iter().cartesian_product([false, true]) {
            let folder = folder();
            let mut child = common::command(&["compress", "-f", "-o", "old"])
                .current_dir(&folder)
                .spawn()
                .unwrap();
            let mut input = child.stdin.take();
            input.as_mut().unwrap().write_all(&text()).unwrap();
            assert!(names(&folder).starts_with(".huffkit-"));
            shell(&folder, &format!("kill -{signal} {}", child.id())).ok();
            input.take_if(|_| input_ends);
            assert_eq!(child.wait().unwrap().signal(), Some(signal));
            assert_untouched(&folder, "a old");
        }
    }
}
