//! Writes that a reader, or a build that was killed, never sees half done.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// Gives `path` these contents. A file that has them already keeps its time, so nothing is rebuilt.
pub fn write(path: &Path, contents: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == contents.as_bytes()) {
        return Ok(());
    }
    draft(path, contents)?.persist(path)?;
    Ok(())
}

/// A hidden file beside `path`. It has the permissions of any new file, not those of a secret one.
pub fn draft(path: &Path, contents: &str) -> io::Result<NamedTempFile> {
    let directory =
        path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
    fs::create_dir_all(directory)?;
    let mut draft = tempfile::Builder::new().make_in(directory, |path| File::create_new(path))?;
    draft.as_file_mut().write_all(contents.as_bytes())?;
    Ok(draft)
}

#[test]
fn a_write_leaves_an_ordinary_file_and_no_draft() {
    let directory = tempfile::tempdir().unwrap();
    let [module, plain, folder] = ["module", "plain", "folder"].map(|it| directory.path().join(it));
    write(&module, "new").unwrap();
    fs::write(&plain, "").unwrap();
    fs::create_dir(&folder).unwrap();
    assert!(write(&folder, "text").is_err());
    assert_eq!(fs::read_to_string(&module).unwrap(), "new");
    assert_eq!(module.metadata().unwrap().permissions(), plain.metadata().unwrap().permissions());
    assert_eq!(directory.path().read_dir().unwrap().count(), 3);
}
