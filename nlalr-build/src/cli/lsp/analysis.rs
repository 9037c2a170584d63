//! Keeps the findings on each grammar current, on two threads.
//!
//! One reads texts and one builds automata, so a fault in the text never waits for an automaton.
//! Each skips all but the newest version of a grammar. Findings on an older one are dropped, so
//! their spans always point into the documents as they are.

use super::document::Document;
use super::findings::Findings;
use super::summary::{Summary, summaries_with_inlined};
use super::workspace::Workspace;
use crate::cli::grammar_file::{GrammarFile, settings_for};
use crate::sources::{Sources, identity};
use nlalr_core::grammar::Notation;
use nlalr_core::pipeline::Settings;
use std::collections::BTreeMap;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

/// At least that of a main thread, for which the limits on nesting are chosen.
const STACK_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    #[default]
    Waiting,
    Read,
    Done,
}

/// One version of a grammar.
struct Job {
    root: PathBuf,
    documents: Vec<Arc<Document>>,
    settings: Settings,
}

pub struct Outcome {
    job: Arc<Job>,
    stage: Stage,
    findings: Findings,
    summaries: Option<BTreeMap<String, Summary>>,
}

#[derive(Default)]
pub struct Analysis {
    job: Option<Arc<Job>>,
    stage: Stage,
    pub findings: Findings,
    /// Of the last version whose text had no error.
    pub summaries: BTreeMap<String, Summary>,
}

pub struct Analyses {
    pub by_root: BTreeMap<PathBuf, Analysis>,
    jobs: mpsc::Sender<Arc<Job>>,
    settings: Settings,
}

impl Analyses {
    pub fn start(settings: Settings, deliver: impl Fn(Outcome) + Clone + Send + 'static) -> Self {
        let deliver_last = deliver.clone();
        let automata = worker(move |job| {
            let findings = job.run(Findings::of_automaton).unwrap_or_else(Findings::of_failure);
            let summaries = job.run(summaries_with_inlined).flatten();
            deliver_last(Outcome { job, stage: Stage::Done, findings, summaries });
        });
        let jobs = worker(move |job| {
            let (findings, summaries) =
                job.run(Findings::of_text).unwrap_or_else(|| (Findings::of_failure(), None));
            let stage = if summaries.is_some() { Stage::Read } else { Stage::Done };
            deliver(Outcome { job: job.clone(), stage, findings, summaries });
            if stage == Stage::Read {
                _ = automata.send(job);
            }
        });
        Self { by_root: BTreeMap::new(), jobs, settings }
    }

    /// Starts on each grammar that has changed, and forgets those of which no file is open.
    pub fn update(&mut self, workspace: &Workspace) {
        let roots = workspace.roots();
        self.by_root.retain(|root, _| roots.contains(root));
        for root in roots {
            let documents = Vec::from_iter(workspace.included(vec![root]).into_iter().cloned());
            let analysis = self.by_root.entry(root.clone()).or_default();
            if analysis.job.as_ref().is_some_and(|job| job.has_texts(&documents)) {
                continue;
            }
            let (root, settings) = (root.clone(), self.settings.clone());
            let job = Arc::new(Job { root, documents, settings });
            _ = self.jobs.send(job.clone());
            (analysis.job, analysis.stage, analysis.findings) =
                (Some(job), Stage::Waiting, Findings::default());
        }
    }

    /// Says whether `outcome` was still current.
    pub fn take(&mut self, outcome: Outcome) -> bool {
        let Some(analysis) = self.by_root.get_mut(&outcome.job.root) else { return false };
        let is_current = analysis.job.as_ref().is_some_and(|job| Arc::ptr_eq(job, &outcome.job));
        if let Some(summaries) =
            outcome.summaries.filter(|_| is_current || outcome.stage == Stage::Read)
        {
            // The first step knows no inlined rules, so what was known of them stays until the last.
            if outcome.stage == Stage::Done {
                analysis.summaries.clear();
            }
            analysis.summaries.extend(summaries);
        }
        if is_current {
            (analysis.stage, analysis.findings) = (outcome.stage, outcome.findings);
        }
        is_current
    }

    /// How far all have come.
    pub fn stage(&self) -> Stage {
        self.by_root.values().map(|analysis| analysis.stage).min().unwrap_or(Stage::Done)
    }

    /// Those of the grammars that have the file at `path`.
    pub fn of_file<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = &'a Analysis> {
        let has_file = move |job: &Arc<Job>| job.document(path).is_some();
        self.by_root.values().filter(move |analysis| analysis.job.as_ref().is_some_and(has_file))
    }
}

impl Job {
    fn document(&self, path: &Path) -> Option<&Arc<Document>> {
        self.documents.iter().find(|document| document.path == path)
    }

    fn has_texts(&self, documents: &[Arc<Document>]) -> bool {
        let is_same = |new: &Arc<Document>| {
            self.document(&new.path).is_some_and(|old| old.bytes == new.bytes)
        };
        self.documents.len() == documents.len() && documents.iter().all(is_same)
    }

    fn run<T>(&self, step: fn(&GrammarFile) -> T) -> Option<T> {
        let read = |path: &Path| match self.document(&identity(path)) {
            Some(document) => Ok(document.bytes.clone()),
            None => path.metadata().and(Err(io::Error::other("it is no file that can be read"))),
        };
        // The server reads `.nlg` only, whatever the file is called.
        let settings = settings_for(&self.root, self.settings.clone());
        let settings = Settings { notation: Notation::Nlg, ..settings };
        let name = settings.file_name.clone();
        let analyse = || {
            let sources = Sources::load(&self.root, name, &read).ok()?;
            Some(step(&GrammarFile { sources, settings }))
        };
        catch_unwind(AssertUnwindSafe(analyse)).ok()?
    }
}

fn worker(work: impl Fn(Arc<Job>) + Send + 'static) -> mpsc::Sender<Arc<Job>> {
    let (sender, jobs) = mpsc::channel::<Arc<Job>>();
    let serve = move || {
        let mut queue = Vec::<Arc<Job>>::new();
        loop {
            let awaited = if queue.is_empty() { jobs.recv().ok() } else { None };
            for job in awaited.into_iter().chain(jobs.try_iter()) {
                queue.retain(|older| older.root != job.root);
                queue.push(job);
            }
            let Some(newest) = queue.pop() else { return };
            work(newest);
        }
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(serve).expect("the system can start a thread");
    sender
}
