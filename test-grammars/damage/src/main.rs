//! `cargo run --release -- FOLDER..`: damages the Lua, Python and Java files in the folders, and says
//! what is left of their trees. `MISTAKES` and `SEED` choose others. `MESSAGES=n` shows that many
//! messages beside the compiler's, and `LOSSES=n` those of each damage that costs as many statements.
//!
//! A file counts if both parsers take it, and a damage if nlalr then finds an error.

mod damage;
mod languages;

use damage::{Damage, Way};
use fastrand::Rng;
use languages::{LANGUAGES, Language, Reading, theirs};
use nlalr_runtime::diagnosis::render;
use std::path::PathBuf;
use std::process::Command;

/// The sizes of the files that count.
const BYTES: std::ops::Range<usize> = 500..40_000;

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

fn main() {
    let walk = |folder| walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name();
    let paths: Vec<_> =
        std::env::args().skip(1).flat_map(walk).flatten().map(|entry| entry.into_path()).collect();
    for language in &LANGUAGES {
        let own = paths
            .iter()
            .filter(|path| path.extension().is_some_and(|own| own == language.extension));
        let files: Vec<_> = own.cloned().collect();
        if !files.is_empty() {
            println!("{} files of .{}", files.len(), language.extension);
            for way in [Way::DeleteToken, Way::DeleteLine, Way::Cut, Way::WrongToken] {
                measure(language, &files, way);
            }
        }
    }
}

fn measure(language: &Language, files: &[PathBuf], way: Way) {
    let (random, mistakes) =
        (&mut Rng::with_seed(setting("SEED", 1) as u64), setting("MISTAKES", 500));
    let mut parser = tree_sitter::Parser::new();
    // The names of kinds live only as long as their grammar.
    let grammar = &*Box::leak(Box::new((language.theirs)()));
    parser.set_language(grammar).expect("the versions agree");
    let (mut counts, mut named, mut alone, mut restored) = ([[0; 2]; 2], Vec::new(), 0, 0);
    while named.len() < mistakes {
        let text = std::fs::read_to_string(&files[random.usize(..files.len())]).unwrap_or_default();
        if !BYTES.contains(&text.len()) {
            continue;
        }
        let sound = [(language.ours)(&text), theirs(&mut parser, grammar, &text)];
        if !sound.iter().all(|reading| reading.is_sound && !reading.statements.is_empty()) {
            continue;
        }
        let damage = Damage::new(way, &text, &sound[0], random);
        let ours = (language.ours)(&damage.text);
        let Some(first) = ours.errors.first() else { continue };
        if way == Way::WrongToken && named.len() < setting("MESSAGES", 0) {
            show(language, &damage.text, &ours);
        }
        let [untouched, kept] = damage.survivors(&sound[0], &ours);
        if untouched - kept >= setting("LOSSES", usize::MAX) {
            println!(
                "{way:?} of {:?} loses {}",
                &text[damage.span.clone()].lines().next(),
                untouched - kept
            );
            show(language, &damage.text, &ours);
        }
        let (_, expected) = first.message.split_once("; expected ").unwrap_or_default();
        named.push(expected.matches(", ").count() + expected.matches(" or ").count() + 1);
        alone += usize::from(ours.errors.len() == 1);
        let kinds =
            |reading: &Reading| Vec::from_iter(reading.tokens.iter().map(|&(kind, _)| kind));
        restored += usize::from(kinds(&ours) == kinds(&sound[0]));
        for ((count, sound), broken) in
            counts.iter_mut().zip(&sound).zip([ours, theirs(&mut parser, grammar, &damage.text)])
        {
            count
                .iter_mut()
                .zip(damage.survivors(sound, &broken))
                .for_each(|(sum, own)| *sum += own);
        }
    }
    named.sort_unstable();
    let share = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
    let [ours, theirs] = counts.map(|[untouched, kept]| share(kept, untouched));
    println!(
        "  {:12} statements kept {ours:6.2} % (tree-sitter {theirs:6.2} %)   one error {:5.1} %   \
         kinds restored {:4.1} %   things named: median {}, most {}",
        format!("{way:?}"),
        share(alone, mistakes),
        share(restored, mistakes),
        named[mistakes / 2],
        named[mistakes - 1],
    );
}

fn show(language: &Language, text: &str, ours: &Reading) {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("target");
    let name = format!("damaged.{}", language.extension);
    std::fs::create_dir_all(&folder)
        .and_then(|()| std::fs::write(folder.join(&name), text))
        .expect("a file");
    render(&ours.errors, &name, text).for_each(|message| println!("{message}"));
    let (program, arguments) = (language.compiler[0], &language.compiler[1..]);
    let output = Command::new(program)
        .args(arguments)
        .arg(&name)
        .current_dir(folder)
        .output()
        .expect(program);
    let said = String::from_utf8_lossy(&output.stderr);
    println!(
        "> {}\n",
        said.lines()
            .find(|line| line.contains("rror") || line.starts_with("luac"))
            .unwrap_or_default()
    );
}
