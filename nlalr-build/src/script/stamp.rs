//! Records of what each output was made from.
//!
//! They lie in `.nlalr` in the output directory, so that a module holds nothing that differs between
//! machines. A stamp is written after its module and has that module's hash, so an output that a
//! killed build left behind is never taken as current.

use crate::atomic;
use crate::render::Rendered;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub struct Stamp {
    /// The hash of the grammar, the settings and the generator.
    pub inputs: u64,
    /// The hash of the module.
    pub module: u64,
    /// The grammar's path, on one line.
    pub grammar: String,
    /// To be shown again when generation is skipped.
    pub warnings: Rendered,
}

/// The stamps of one output directory, as one call of the API sees them.
pub struct Stamps {
    directory: PathBuf,
    /// The hash of the path that the call was given, from the package, which may be moved. Other
    /// calls may share the directory.
    call: u64,
}

const FOLDER: &str = ".nlalr";

impl Stamps {
    pub fn new(directory: &Path, input: &Path) -> Self {
        Self { directory: directory.into(), call: hash(input) }
    }

    fn path(&self, output: &Path) -> PathBuf {
        let below = output.strip_prefix(&self.directory).unwrap_or(output);
        self.directory.join(FOLDER).join(below).with_extension("stamp")
    }

    /// The stamp of `output`, and whether this call made it.
    pub fn read(&self, output: &Path) -> Option<(Stamp, bool)> {
        let text = std::fs::read_to_string(self.path(output)).ok()?;
        let (numbers, rest) = text.split_once('\n')?;
        let (grammar, warnings) = rest.split_once('\n')?;
        let numbers: Vec<u64> = numbers.split(' ').map_while(|word| word.parse().ok()).collect();
        let [call, inputs, module] = numbers.try_into().ok()?;
        let (grammar, warnings) = (grammar.into(), Rendered(warnings.into()));
        Some((Stamp { inputs, module, grammar, warnings }, call == self.call))
    }

    pub fn write(&self, output: &Path, stamp: &Stamp) -> std::io::Result<()> {
        let Stamp { inputs, module, grammar, warnings } = stamp;
        let text = format!("{} {inputs} {module}\n{grammar}\n{}", self.call, warnings.0);
        atomic::write(&self.path(output), &text)
    }

    /// Removes what this call made in an earlier build, and no longer has a grammar for.
    pub fn remove_orphans(&self, outputs: &[PathBuf]) {
        let folder = self.directory.join(FOLDER);
        for entry in WalkDir::new(&folder).into_iter().flatten() {
            let Ok(below) = entry.path().strip_prefix(&folder) else { continue };
            let output = self.directory.join(below).with_extension("rs");
            if entry.file_type().is_file()
                && !outputs.contains(&output)
                && let Some((stamp, true)) = self.read(&output)
                && std::fs::read_to_string(&output).ok().is_none_or(|old| hash(old) == stamp.module)
            {
                for path in [&output.with_extension("report"), &output, entry.path()] {
                    // What cannot be removed is tried again in the next build.
                    let _ = std::fs::remove_file(path);
                }
            }
        }
    }
}
