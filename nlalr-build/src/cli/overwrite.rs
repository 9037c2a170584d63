//! Changes a file of the user's, which stays the same file in all but its text.

use crate::atomic;
use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::Path;

/// Fails unless the file may be changed. Renaming over it would ask only its folder, and a
/// superuser could open it whatever its mode.
pub fn open(path: &Path) -> io::Result<File> {
    if path.metadata()?.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    File::options().write(true).open(path)
}

/// It is atomic, unless a new file could not take the place of the old one.
pub fn overwrite(path: &Path, text: &str) -> io::Result<()> {
    let path = path.canonicalize()?;
    if std::fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let mut file = open(&path)?;
    let old = file.metadata()?;
    match atomic::draft(&path, text) {
        Ok(draft) if can_replace(&draft.as_file().metadata()?, &old) => {
            drop(file);
            draft.as_file().set_permissions(old.permissions())?;
            draft.persist(&path)?;
            Ok(())
        }
        Err(error) if error.kind() != io::ErrorKind::PermissionDenied => Err(error),
        draft => {
            // The draft has shown that there is room.
            drop(draft);
            file.write_all(text.as_bytes())?;
            file.set_len(text.len() as u64)
        }
    }
}

#[cfg(unix)]
fn can_replace(new: &Metadata, old: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    old.nlink() == 1 && (new.uid(), new.gid()) == (old.uid(), old.gid())
}

#[cfg(not(unix))]
fn can_replace(_: &Metadata, _: &Metadata) -> bool {
    true
}
