//! A package in a temporary folder, built by Cargo.

use crate::sandbox::{Ran, Sandbox, run};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Package {
    pub sandbox: Sandbox,
    name: &'static str,
}

impl Package {
    pub fn new(name: &'static str, dependencies: &str, script: &str) -> Self {
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2021'\n[workspace]\n\
             [features]\nwith_extra = []\nwith-extra = []\nSSE = []\nsse = []\n\
             only_one = []\n[profile.dev]\ndebug = false\nincremental = false\n{}",
            Self::with_paths(dependencies)
        );
        let sandbox = Sandbox::with(&[("Cargo.toml", &manifest), ("README.md", "")]);
        sandbox.write("build.rs", format!("fn main() {{ {script} }}"));
        // Like `target`, it keeps the package's root from being watched whole.
        sandbox.write(".hidden/file", "");
        std::fs::copy(workspace().join("Cargo.lock"), sandbox.path("Cargo.lock")).unwrap();
        Self { sandbox, name }
    }

    pub fn with_paths(manifest: &str) -> String {
        manifest.replace("WORKSPACE", workspace().to_str().unwrap())
    }

    /// All packages share one target directory, so dependencies are compiled once.
    pub fn cargo(&self, arguments: &[&str]) -> Ran {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments).arg("--offline").current_dir(self.sandbox.path(""));
        command.env("CARGO_TARGET_DIR", shared_target());
        for variable in ["CARGO_TERM_COLOR", "NO_COLOR", "TERM"] {
            command.env_remove(variable);
        }
        run(&mut command, b"")
    }

    #[track_caller]
    pub fn output(&self, arguments: &[&str]) -> String {
        let ran = self.cargo(arguments);
        assert_eq!(ran.status, 0, "{}", ran.stderr);
        ran.stdout
    }

    /// Saves another target directory from compiling the generator again. Other tests go on
    /// building, so fingerprints are copied before what they vouch for. What fails is compiled.
    pub fn copy_builds_to(&self, directory: &str) {
        let copy = |from: &Path| {
            let to = self.sandbox.path(directory).join(from.strip_prefix(shared_target()).unwrap());
            std::fs::create_dir_all(to.parent().unwrap())?;
            std::fs::copy(from, &to)?;
            File::options().write(true).open(to)?.set_modified(from.metadata()?.modified()?)
        };
        for part in [".fingerprint", "build", "deps"] {
            let entries = walkdir::WalkDir::new(shared_target().join("debug").join(part));
            let files = entries.into_iter().flatten().filter(|entry| entry.file_type().is_file());
            files.for_each(|file| _ = copy(file.path()));
        }
    }

    pub fn is_fresh(&self) -> bool {
        self.cargo(&["build", "-v"]).stderr.contains(&format!("Fresh {}", self.name))
    }
}

fn shared_target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("packages")
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub const NATIVE: &str = "[dependencies]\nnlalr-runtime.path = 'WORKSPACE/nlalr-runtime'\n\
    [build-dependencies]\nnlalr-build.path = 'WORKSPACE/nlalr-build'";
