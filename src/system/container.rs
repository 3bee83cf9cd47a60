//! A folder, a zip or a tar as one thing: list what is in it, and copy chosen files out.
//!
//! Nothing is ever written under a name that the container gives. The caller names each target.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use zip::ZipArchive;

use super::files::open_regular;
use super::folders::{all_entries, make_folder, real_path};

/// A listing stops at so many entries, and a tar, which must be read to be listed, at so many bytes.
const MOST_LISTED: usize = 200_000;
const MOST_TAR_BYTES: u64 = 1 << 30;

pub(crate) struct Container {
    path: PathBuf,
    format: Format,
    pub(crate) items: Vec<Item>,
}

#[derive(Clone, Copy)]
enum Format {
    Folder,
    Zip,
    Tar,
}

pub(crate) struct Item {
    /// With `/` between its parts. It may climb out, by `..` or a leading `/`.
    pub(crate) path: String,
    pub(crate) size: u64,
    pub(crate) kind: Kind,
    place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    File,
    /// Its path ends in `/`.
    Folder,
    /// It is not to be read, as it is this.
    Refused(&'static str),
}

enum Place {
    OnDisk(PathBuf),
    Index(usize),
}

impl Item {
    /// PowerShell parts names with `\`, and tar starts them with `./`.
    fn archived(name: &str, index: usize, size: u64, kind: Kind) -> Self {
        let kind =
            if name.ends_with(['/', '\\']) && kind == Kind::File { Kind::Folder } else { kind };
        let parts = name.split(['/', '\\']).filter(|part| !["", "."].contains(part)).join("/");
        let root = if name.starts_with(['/', '\\']) { "/" } else { "" };
        let end = if kind == Kind::Folder && !parts.is_empty() { "/" } else { "" };
        Self { path: format!("{root}{parts}{end}"), size, kind, place: Place::Index(index) }
    }
}

impl Container {
    /// A folder with all that is under it, or one file under the empty name.
    pub(crate) fn on_disk(path: &Path) -> Result<Self> {
        let root = real_path(path)?;
        let (mut items, mut to_visit) = (Vec::new(), vec![(root.clone(), String::new())]);
        while let Some((file, name)) = to_visit.pop() {
            ensure!(items.len() < MOST_LISTED, "it has over {MOST_LISTED} entries");
            let kind = if file.is_symlink()
                && !real_path(&file).is_ok_and(|real| real.starts_with(&root))
            {
                // A compiler's complaint would show whatever file the link led to.
                Kind::Refused("a link that leads out of the submission")
            } else if file.is_dir() {
                Kind::Folder
            } else if file.is_file() {
                Kind::File
            } else {
                Kind::Refused("no regular file")
            };
            let name = if kind == Kind::Folder && !name.is_empty() { name + "/" } else { name };
            if kind == Kind::Folder && !file.is_symlink() {
                to_visit.extend(all_entries(&file)?.into_iter().rev().map(|entry| {
                    let name = format!("{name}{}", entry.file_name().unwrap_or_default().display());
                    (entry, name)
                }));
            }
            let size = file.metadata().map_or(0, |metadata| metadata.len());
            items.push(Item { path: name, size, kind, place: Place::OnDisk(file) });
        }
        Ok(Self { path: root, format: Format::Folder, items })
    }

    /// A zip, tar or tar.gz, known by its first bytes.
    pub(crate) fn archive(path: &Path) -> Result<Self> {
        let is_zip = BufReader::new(open_regular(path)?).fill_buf()?.starts_with(b"PK");
        let items = if is_zip { list_zip(path) } else { list_tar(path) };
        let format = if is_zip { Format::Zip } else { Format::Tar };
        Ok(Self { path: path.into(), format, items: items? })
    }

    /// Copies each item to its target, which must be new.
    pub(crate) fn copy(&self, wanted: &[(&Item, PathBuf)]) -> Result<()> {
        let mut by_index = HashMap::new();
        for (item, target) in wanted {
            match &item.place {
                Place::OnDisk(file) => write(item, open_regular(file)?, target)?,
                Place::Index(index) => _ = by_index.insert(*index, (*item, target)),
            }
        }
        match self.format {
            Format::Folder => {}
            Format::Zip => {
                let mut zip = open_zip(&self.path)?;
                for (index, (item, target)) in by_index.into_iter().sorted_by_key(|pair| pair.0) {
                    write(item, zip.by_index(index).with_context(|| item.path.clone())?, target)?;
                }
            }
            Format::Tar => {
                let count = by_index.keys().max().map_or(0, |last| last + 1);
                for (index, entry) in open_tar(&self.path)?.entries()?.take(count).enumerate() {
                    if let Some((item, target)) = by_index.get(&index) {
                        write(item, entry?, target)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// The listed size is what was held against the limits, so no more than that is written.
fn write(item: &Item, content: impl Read, target: &Path) -> Result<()> {
    target.parent().into_iter().try_for_each(make_folder)?;
    ensure!(
        !target.exists(),
        "two files are named {}",
        target.file_name().unwrap_or_default().display()
    );
    let copied = File::create_new(target)
        .and_then(|mut file| io::copy(&mut content.take(item.size + 1), &mut file));
    let copied = copied.with_context(|| format!("cannot copy {}", item.path))?;
    ensure!(copied == item.size, "{} does not have the size that is listed for it", item.path);
    Ok(())
}

fn open_zip(path: &Path) -> Result<ZipArchive<BufReader<File>>> {
    Ok(ZipArchive::new(BufReader::new(File::open(path)?))?)
}

fn list_zip(path: &Path) -> Result<Vec<Item>> {
    let zip = open_zip(path)?;
    ensure!(zip.len() <= MOST_LISTED, "it has over {MOST_LISTED} entries");
    let item = |index| {
        let entry = zip.by_index_data(index)?;
        let kind = match (entry.is_symlink(), entry.encrypted()) {
            (true, _) => Kind::Refused("a link"),
            (_, true) => Kind::Refused("encrypted"),
            _ => Kind::File,
        };
        // macOS writes UTF-8 without saying so.
        let name = str::from_utf8(entry.name_raw())
            .map_or_else(|_| entry.name(), |name| Ok(name.into()))?;
        Ok(Item::archived(&name, index, entry.size(), kind))
    };
    (0..zip.len()).map(item).collect()
}

fn open_tar(path: &Path) -> Result<tar::Archive<impl Read>> {
    let mut file = BufReader::new(fs::File::open(path)?);
    let bytes: Box<dyn Read> = match file.fill_buf()? {
        [0x1f, 0x8b, ..] => Box::new(flate2::bufread::MultiGzDecoder::new(file)),
        _ => Box::new(file),
    };
    Ok(tar::Archive::new(bytes.take(MOST_TAR_BYTES)))
}

fn list_tar(path: &Path) -> Result<Vec<Item>> {
    let (mut tar, mut items, mut total) = (open_tar(path)?, Vec::new(), 0u64);
    for (index, entry) in tar.entries()?.enumerate() {
        // The reader's own message would quote the file's bytes.
        let Ok(entry) = entry else { bail!("it is no zip, tar or tar.gz, or it is damaged") };
        total = total.saturating_add(entry.size());
        ensure!(total < MOST_TAR_BYTES, "it holds over {} MiB", MOST_TAR_BYTES >> 20);
        ensure!(index < MOST_LISTED, "it has over {MOST_LISTED} entries");
        let kind = match entry.header().entry_type() {
            tar::EntryType::XGlobalHeader => continue,
            tar::EntryType::Directory => Kind::Folder,
            tar::EntryType::Regular | tar::EntryType::GNUSparse => Kind::File,
            tar::EntryType::Link | tar::EntryType::Symlink => Kind::Refused("a link"),
            _ => Kind::Refused("no regular file"),
        };
        let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        items.push(Item::archived(&name, index, entry.size(), kind));
    }
    // The checksum of a gzip stream comes after the tar's end.
    io::copy(&mut tar.into_inner(), &mut io::sink()).context("it is damaged")?;
    Ok(items)
}
