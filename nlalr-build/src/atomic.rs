//! Writes that a reader, or a build that was killed, never sees half done.

use std::io::{self, Write};
use std::path::Path;

/// Gives `path` these contents. A file that has them already keeps its time, so nothing is rebuilt.
pub fn write(path: &Path, contents: &str) -> io::Result<()> {
    if std::fs::read(path).is_ok_and(|old| old == contents.as_bytes()) {
        return Ok(());
    }
    let directory =
        path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
    std::fs::create_dir_all(directory)?;
    // Opened like any new file, since a temporary one could be read by its owner alone.
    let mut file =
        tempfile::Builder::new().make_in(directory, |path| std::fs::File::create_new(path))?;
    file.write_all(contents.as_bytes())?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
